import {
  isAlias,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  type YAMLError,
} from "yaml";
import { InputError, messageOf } from "../../support/errors.js";
import { checkLimit, LIMITS } from "../../support/limits.js";
import { grouped } from "../../support/text.js";
import { type Locate, type Path, pathText } from "../../support/validate.js";

/** JSON is valid YAML, so it is parsed here too, and its errors get line numbers. */
export function parseYaml(text: string, file: string): { content: unknown; locate: Locate } {
  const values = text.match(/[^\s,[\]{}]+|[[{]/g)?.length ?? 0;
  checkLimit(values, LIMITS.scenarioValues, "values", file, "Put the demands in a trace file.");
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, logLevel: "error" });
  const lineAt = (offset?: number): string =>
    offset === undefined ? file : `${file}:${lineCounter.linePos(offset).line}`;
  const [error] = document.errors;
  if (error) {
    const [offset] = error.pos;
    const line = text.slice(lineCounter.lineStarts[lineCounter.linePos(offset).line - 1]);
    throw new InputError(`${lineAt(offset)}${syntaxFault(error, line.trimStart())}.`);
  }
  checkAliases(document.contents, lineAt);
  const locate: Locate = (path) =>
    path.length > 0 ? `${lineAt(offsetOf(document.contents, path))}: ${pathText(path)}` : file;
  try {
    return { content: document.toJS({ maxAliasCount: -1 }), locate };
  } catch (fault) {
    throw new InputError(`${file}: ${messageOf(fault)}. Write the values out.`);
  }
}

function syntaxFault({ code, message }: YAMLError, line: string): string {
  if (code === "MULTIPLE_DOCS") return " starts a second document. Keep one scenario to a file";
  if (code === "RESOURCE_EXHAUSTION") return " is nested too deeply. Check its brackets";
  if (line.startsWith("```")) return " is a Markdown fence. Delete it";
  if (/^\/[/*]/.test(line))
    return " is a comment that JSON and YAML do not allow. Delete it, or start it with #";
  return `: ${message}. Correct the syntax on that line`;
}

/** The offset in the text of the deepest key or item on the path that the file has. */
function offsetOf(node: unknown, [step, ...rest]: Path): number | undefined {
  if (step === undefined) return undefined;
  const pair = isMap(node)
    ? node.items.find(({ key }) => isScalar(key) && String(key.value) === String(step))
    : undefined;
  const item = isSeq(node) ? node.items[Number(step)] : undefined;
  const start = pair?.key ?? item;
  return isNode(start) ? (offsetOf(pair?.value ?? item, rest) ?? start.range?.[0]) : undefined;
}

/** Counts what the aliases stand for, without expanding them. */
function checkAliases(root: unknown, lineAt: (offset?: number) => string): void {
  const sizes = new Map<string, number>();
  let aliases = 0;
  let aliased = 0;
  const sizeOf = (node: unknown): number => {
    if (isPair(node)) return sizeOf(node.key) + sizeOf(node.value);
    if (!isNode(node)) return 0;
    if (isAlias(node)) {
      const refuse = (fault: string): never => {
        throw new InputError(`${lineAt(node.range?.[0])}: *${node.source} ${fault}. Write the values out.`);
      };
      const size = sizes.get(node.source) ?? refuse("has no anchor above it");
      aliased += size;
      if (++aliases > LIMITS.aliases) refuse(`is past the limit of ${grouped(LIMITS.aliases)} aliases`);
      if (aliased > LIMITS.aliasedValues)
        refuse(`makes the aliases expand past the limit of ${grouped(LIMITS.aliasedValues)} values`);
      return size;
    }
    // An alias inside its own anchor never ends.
    if (node.anchor) sizes.set(node.anchor, Infinity);
    let size = 1;
    if (isCollection(node)) for (const item of node.items) size += sizeOf(item);
    if (node.anchor) sizes.set(node.anchor, size);
    return size;
  };
  sizeOf(root);
}
