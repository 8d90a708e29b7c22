// Reads the examples of a Markdown page as steps that a reader would take.

interface Placed {
  /** Of the page, counted from 1. */
  line: number;
  /** The output that the page shows. */
  shown: string[];
}

export interface Command extends Placed {
  kind: "command";
  text: string;
  status: number;
}

interface SourceFile extends Placed {
  kind: "file";
  name: string;
  text: string;
}

export type Step = Command | SourceFile;

interface Block {
  language: string;
  line: number;
  lines: string[];
}

/** A first line such as `// policy.ts` or `# teams.yaml`. */
const FILE_NAME = /^(?:\/\/|#) ([\w.-]+\.\w+)$/;
const STATUS = /# exits (\d+)$/;
const GAP = "…";

/**
 * - In a `console` block, each `$ ` line is a command, and its output follows. In an `sh` block each line is one.
 * - A command must exit with 0, unless it ends in a comment such as `# exits 1`.
 * - An `sh` block that starts with `npm ci` is for a clone, and is left out.
 * - A `ts` block is a file, and so is any block whose first line is a comment with a file's name.
 * - A `text` block right after a `ts` block is its output.
 */
export function stepsOf(markdown: string): Step[] {
  const blocks = blocksOf(markdown);
  return blocks.flatMap((block, index): Step[] => {
    const { language, line, lines } = block;
    if (language === "console") return commandsOf(block, "$ ");
    if (language === "sh") return lines[0].startsWith("npm ci") ? [] : commandsOf(block, "");
    const name = FILE_NAME.exec(lines[0])?.[1] ?? (language === "ts" ? `line-${line}.ts` : undefined);
    if (name === undefined) return [];
    const next = blocks.at(index + 1);
    const isOutput =
      name.endsWith(".ts") && next?.language === "text" && next.line <= line + lines.length + 3;
    return [{ kind: "file", line, name, text: `${lines.join("\n")}\n`, shown: isOutput ? next.lines : [] }];
  });
}

function blocksOf(markdown: string): Block[] {
  return [...markdown.matchAll(/^```(\w*)\n([\s\S]*?)\n```$/gm)].map(({ 1: language, 2: body, index }) => ({
    language,
    line: markdown.slice(0, index).split("\n").length + 1,
    lines: body.split("\n"),
  }));
}

function commandsOf({ line, lines }: Block, prompt: string): Command[] {
  const commands: Omit<Command, "status">[] = [];
  for (const [offset, text] of lines.entries()) {
    const last = commands.at(-1);
    if (last?.text.endsWith("\\")) last.text += `\n${text}`;
    else if (text !== "" && text.startsWith(prompt))
      commands.push({ kind: "command", line: line + offset, text: text.slice(prompt.length), shown: [] });
    else if (last) last.shown.push(text);
    else throw new Error(`Line ${line + offset} shows output before any command. Start it with "${prompt}".`);
  }
  return commands.map((command) => ({ ...command, status: Number(STATUS.exec(command.text)?.[1] ?? 0) }));
}

/**
 * The first passage of `shown` that the output lacks, if any. Passages are parted by lines of `…`, which stand for any
 * lines, and nothing else may be left out. Blank lines and spaces at the end of a line do not count. A page that shows
 * no output accepts any.
 */
export function missingPassage(shown: string[], output: string): string | undefined {
  const tidy = (lines: string[]): string => {
    const kept = lines.map((line) => line.trimEnd()).filter((line) => line !== "");
    return ["", ...kept, ""].join("\n");
  };
  if (tidy(shown) === tidy([])) return undefined;
  const passages: string[][] = [[]];
  for (const line of shown) {
    if (line.trim() === GAP) passages.push([]);
    else passages[passages.length - 1].push(line);
  }
  let rest = tidy(output.split("\n"));
  for (const [index, passage] of passages.map(tidy).entries()) {
    const isLast = index === passages.length - 1;
    const start = isLast ? rest.lastIndexOf(passage) : rest.indexOf(passage);
    if (start < 0 || (index === 0 && start > 0) || (isLast && !rest.endsWith(passage)))
      return passage.slice(1, -1);
    rest = rest.slice(start + passage.length - 1);
  }
  return undefined;
}
