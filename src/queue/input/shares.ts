/** Reads an account tree from `sshare -a -l -P` or `sacctmgr dump`. */
import { InputError } from "../../support/errors.js";
import { quoted } from "../../support/text.js";
import { type AccountTree, type Association, bareTree, ROOT } from "../model/tree.js";

const EXPORT = "Give the output of sshare -a -l -P, or a file from sacctmgr dump.";

/** The number that a dump writes for `parent`. */
const PARENT_SHARES = "2147483647";

export interface SharesFile {
  tree: AccountTree;
  /** The names of any limits that it sets, which the model leaves out. */
  limits: string[];
  /** The partition of each association that is for only one, by its place in the tree. */
  partitions: Map<number, string>;
}

export function parseShares(text: string, file: string): SharesFile {
  const lines = text.split("\n").map((line, index) => ({ line, place: `${file}:${index + 1}` }));
  const isDump = /^\s*(Cluster|Parent)\s+-\s/im.test(text);
  const read = isDump ? fromDump(lines) : fromSshare(lines, file);
  if (!read.tree.some(({ isUser }) => isUser)) throw new InputError(`${file} lists no users. ${EXPORT}`);
  return read;
}

type PlacedLine = { line: string; place: string };

function sharesOf(text: string, place: string): Association["shares"] {
  if (/^parent$/i.test(text) || text === PARENT_SHARES) return "parent";
  if (/^\d+$/.test(text)) return Number(text);
  throw new InputError(
    `${place}: ${quoted(text)} is not a number of shares. Write a whole number, or parent.`,
  );
}

/** The depth of a row is the number of spaces before its account. */
function fromSshare(lines: PlacedLine[], file: string): SharesFile {
  const namesIn = (line: string): string[] => line.toLowerCase().replaceAll(" ", "").split("|");
  const top = lines.findIndex(({ line }) =>
    ["account", "user", "rawshares"].every((name) => namesIn(line).includes(name)),
  );
  if (top < 0)
    throw new InputError(`${file} has no header with Account|User|RawShares, so it gives no tree. ${EXPORT}`);
  const header = namesIn(lines[top].line);
  const tree = bareTree();
  /** The accounts above the current row, from the root down. */
  let path: number[] = [];
  let isLimited = false;
  const partitions = new Map<number, string>();
  for (const { line, place } of lines.slice(top + 1).filter(({ line }) => /[^\s|]/.test(line))) {
    const cells = line.split("|");
    if (cells.length !== header.length)
      throw new InputError(
        `${place} has ${cells.length} cells, and the header has ${header.length}. ${EXPORT}`,
      );
    const [indented, user, shares] = ["account", "user", "rawshares"].map((name) =>
      cells[header.indexOf(name)].trimEnd(),
    );
    const account = indented.trim();
    const depth = indented.length - account.length;
    isLimited ||= Boolean(cells[header.indexOf("grptresmins")]?.trim());
    if (path.length === 0 && account === "root" && user === "") {
      path = [ROOT];
      continue;
    }
    const parent = path[depth - 1];
    if (parent === undefined || (user !== "" && tree[parent].name !== account))
      throw new InputError(
        `${place} is not indented one space below its account, and the indentation gives the tree. Export it again, with sshare -a -l -P.`,
      );
    const node =
      tree.push({
        name: user.trim() || account,
        isUser: user !== "",
        parent,
        shares: sharesOf(shares.trim(), place),
      }) - 1;
    const partition = cells[header.indexOf("partition")]?.trim();
    if (partition) partitions.set(node, partition);
    if (user === "") path = [...path.slice(0, depth), node];
  }
  return { tree, limits: isLimited ? ["GrpTRESMins"] : [], partitions };
}

/** A line such as `Parent - 'physics'` says which account the lines after it are in. */
function fromDump(lines: PlacedLine[]): SharesFile {
  const tree = bareTree();
  const accounts = new Map([["root", ROOT]]);
  const limits = new Set<string>();
  const partitions = new Map<number, string>();
  let parent = ROOT;
  for (const { line, place } of lines.filter(({ line }) => !/^\s*(#|$)/.test(line))) {
    const [, word, quotedName, bareName, rest] =
      /^\s*(\w+)\s+-\s+(?:['"]([^'"]+)['"]|([^:'"\s]+))\s*(:.*)?$/.exec(line) ?? [];
    const [kind, name] = [word?.toLowerCase(), quotedName ?? bareName];
    // Descriptions are free text, which may look like anything.
    const options = (rest ?? "").replace(/:\s*(Description|Organization|Comment)='.*?'(?=:|\s*$)/gi, "");
    if (kind === "qos") continue;
    for (const [, limit] of options.matchAll(/:\s*((?:Max|Grp)\w+)=/gi)) limits.add(limit);
    if (kind === "parent") {
      const known = accounts.get(name);
      if (known === undefined)
        throw new InputError(
          `${place}: the account ${quoted(name)} is not defined above. Add its Account line.`,
        );
      parent = known;
    } else if (kind === "account" || kind === "user") {
      const shares = sharesOf(/:\s*(?:Fair)?Shares?=['"]?([^:'"]*)/i.exec(options)?.[1].trim() ?? "1", place);
      if (kind === "account") accounts.set(name, tree.length);
      const partition = /:\s*Partition=['"]?([^:'"]+)/i.exec(options)?.[1];
      if (partition) partitions.set(tree.length, partition);
      tree.push({ name, isUser: kind === "user", parent, shares });
    } else if (kind !== "cluster")
      throw new InputError(`${place}: ${quoted(line)} is not a line of a dump. ${EXPORT}`);
  }
  return { tree, limits: [...limits], partitions };
}
