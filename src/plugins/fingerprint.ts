import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { weightFiles } from "../mechanisms/network/weights.js";
import { digestOf, type Fingerprint } from "../runner/log/fingerprint.js";
import type { Provenance } from "../runner/log/same-run.js";
import { readWhole } from "../support/files.js";
import { manifest, packageFile } from "../support/package.js";
import type { AnyDefinition } from "./definition.js";
import { type Extensions, extensionFlags } from "./extensions.js";

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*["'](\.{1,2}\/[^"'\n]*)["']/g;
const ENDINGS = ["", ".ts", ".js", ".mts", ".mjs", ".cts", ".cjs", ".json", "/index.ts", "/index.js"];
const SHELL_WORD = /"([^"]*)"|'([^']*)'|(\S+)/g;

export function provenanceOf(extensions: Extensions<AnyDefinition>): Provenance {
  const flags = extensionFlags(extensions);
  const fingerprint = fingerprintOf(extensions);
  return {
    fingerprint,
    formerFingerprint: { ...fingerprint, externals: externalsOf(extensions, readWhole) },
    extensions: flags.length > 0 ? flags : undefined,
  };
}

export function fingerprintOf({ plugins = [], externals, model }: Extensions<AnyDefinition>): Fingerprint {
  const ofModel = (file: string) => ({
    name: basename(file),
    digest: digestOf(...[file, ...weightFiles(file)].map((part) => readWhole(part))),
  });
  return {
    program: manifest().version,
    plugins: plugins.map((plugin) =>
      typeof plugin === "string"
        ? { name: basename(plugin), digest: digestOf(...sourcesOf(resolve(plugin))) }
        : { name: plugin.name, digest: digestOf(textOf(plugin)) },
    ),
    externals: externalsOf({ externals }, portableContentOf),
    model: model === undefined ? [] : [ofModel(model)],
    bundledModels: bundledModels().map(ofModel),
  };
}

function externalsOf(
  { externals = {} }: Extensions<AnyDefinition>,
  read: (file: string) => Buffer,
): Fingerprint["externals"] {
  return Object.entries(externals).map(([name, command]) => ({
    name,
    digest: digestOf(name, ...wordsOf(command).map((word) => (isFile(word) ? read(word) : word))),
  }));
}

/** Reads a file with its line ends made alike, since they vary between checkouts. A binary file is left as it is. */
function portableContentOf(file: string): Buffer {
  const bytes = readWhole(file);
  return bytes.includes(0) ? bytes : Buffer.from(bytes.toString("latin1").replaceAll("\r\n", "\n"), "latin1");
}

/** A module's text, then that of all it imports by relative path. */
function sourcesOf(file: string, seen = new Set([file])): string[] {
  const text = portableContentOf(file).toString();
  const imported = [...text.matchAll(RELATIVE_IMPORT)].flatMap(([, specifier]) => {
    const path = resolve(dirname(file), specifier);
    const found = [...ENDINGS.map((ending) => path + ending), path.replace(/js$/, "ts")].find(isFile);
    return found === undefined || seen.has(found) ? [] : sourcesOf(found, seen.add(found));
  });
  return [text, ...imported];
}

/** The definition with the source text of its functions. The values that they have captured cannot be seen. */
function textOf(definition: AnyDefinition): string {
  return JSON.stringify(definition, (_, part: unknown) => (typeof part === "function" ? String(part) : part));
}

export function wordsOf(command: string): string[] {
  return [...command.matchAll(SHELL_WORD)].map(([, double, single, bare]) => double ?? single ?? bare);
}

function bundledModels(): string[] {
  const folder = packageFile("models");
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.filter((name) => name.endsWith(".onnx")).map((name) => join(folder, name));
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}
