import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { z } from "zod";
import { InputError, messageOf } from "../../market/errors.js";
import { weightFiles } from "../../mechanisms/network/weights.js";
import { listed } from "../../scenario/wording.js";
import type { Extensions } from "../container.js";
import type { Definition } from "../plugins/load.js";

const Parts = z.array(z.strictObject({ name: z.string(), digest: z.string() }));

/** The code and models behind a result, by content, so that they may lie anywhere on any machine. */
export const Fingerprint = z.strictObject({
  program: z.string(),
  plugins: Parts,
  externals: Parts,
  model: Parts,
  bundledModels: Parts,
});
export type Fingerprint = z.infer<typeof Fingerprint>;

const KINDS = {
  plugins: "plug-in",
  externals: "external mechanism",
  model: "model",
  bundledModels: "bundled model",
};

const ROOT = fileURLToPath(new URL("../../../", import.meta.url));
const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*["'](\.{1,2}\/[^"'\n]*)["']/g;
const ENDINGS = ["", ".ts", ".js", ".mts", ".mjs", ".cts", ".cjs", ".json", "/index.ts", "/index.js"];
const SHELL_WORD = /"([^"]*)"|'([^']*)'|(\S+)/g;

/** 64 bits: this tells accidents apart, and is no defence against a forger. */
export function digestOf(...pieces: (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const piece of pieces) hash.update(piece).update("\n");
  return hash.digest("hex").slice(0, 16);
}

export function fingerprintOf({ plugins = [], externals = {}, model }: Extensions): Fingerprint {
  const ofModel = (file: string) => ({
    name: basename(file),
    digest: digestOf(...[file, ...weightFiles(file)].map(contentOf)),
  });
  return {
    program: JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version,
    plugins: plugins.map((plugin) =>
      typeof plugin === "string"
        ? { name: basename(plugin), digest: digestOf(...sourcesOf(resolve(plugin))) }
        : { name: plugin.name, digest: digestOf(textOf(plugin)) },
    ),
    externals: Object.entries(externals).map(([name, command]) => ({
      name,
      digest: digestOf(name, ...wordsOf(command).map((word) => (isFile(word) ? contentOf(word) : word))),
    })),
    model: model === undefined ? [] : [ofModel(model)],
    bundledModels: bundledModels().map(ofModel),
  };
}

/** A phrase for each way in which two fingerprints differ. `there` and `here` say whose they are. */
export function mismatches(theirs: Fingerprint, ours: Fingerprint, there: string, here: string): string[] {
  const phrases = Object.entries(KINDS).flatMap(([key, kind]) => {
    const [their, our] = [theirs, ours].map((fingerprint) => fingerprint[key as keyof typeof KINDS]);
    const [missing, extra] = [unmatched(their, our), unmatched(our, their)];
    const changed = missing.filter((name) => extra.includes(name));
    const only = (names: string[]): string[] => names.filter((name) => !changed.includes(name));
    const say = (names: string[], fact: string): string[] =>
      names.length > 0 ? [`${kind} ${listed(names)} ${fact}`] : [];
    return [
      ...say(changed, "has different content"),
      ...say(only(missing), `is only ${there}`),
      ...say(only(extra), `is only ${here}`),
    ];
  });
  if (theirs.program === ours.program) return phrases;
  return [`sama-arena is ${theirs.program} ${there} and ${ours.program} ${here}`, ...phrases];
}

function unmatched(parts: z.infer<typeof Parts>, others: z.infer<typeof Parts>): string[] {
  return parts.filter((part) => !others.some(({ digest }) => digest === part.digest)).map(({ name }) => name);
}

/** A module's text, then that of all it imports by relative path. Line ends vary between checkouts. */
function sourcesOf(file: string, seen = new Set([file])): string[] {
  const text = contentOf(file).toString().replaceAll("\r\n", "\n");
  const imported = [...text.matchAll(RELATIVE_IMPORT)].flatMap(([, specifier]) => {
    const path = resolve(dirname(file), specifier);
    const found = [...ENDINGS.map((ending) => path + ending), path.replace(/js$/, "ts")].find(isFile);
    return found === undefined || seen.has(found) ? [] : sourcesOf(found, seen.add(found));
  });
  return [text, ...imported];
}

/** What a function has captured cannot be seen, only its text. */
function textOf(definition: Definition): string {
  return JSON.stringify(definition, (_, part: unknown) => (typeof part === "function" ? String(part) : part));
}

function wordsOf(command: string): string[] {
  return [...command.matchAll(SHELL_WORD)].map(([, double, single, bare]) => double ?? single ?? bare);
}

function bundledModels(): string[] {
  const folder = join(ROOT, "models");
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.filter((name) => name.endsWith(".onnx")).map((name) => join(folder, name));
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

function contentOf(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (cause) {
    throw new InputError(`${file} cannot be read: ${messageOf(cause)}. Check the path.`, { cause });
  }
}
