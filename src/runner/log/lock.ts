import { fstatSync } from "node:fs";
import { createServer } from "node:net";
import { InputError } from "../../support/errors.js";

/** Names that only one process can listen on, and that the system frees however that process ends. */
const NAMESPACES: Partial<Record<NodeJS.Platform, string>> = { linux: "\0", win32: "\\\\?\\pipe\\" };

/** Locks an open file against other runs on this machine, if the system allows. It returns the function that unlocks. */
export function lock(file: string, descriptor: number): Promise<() => void> {
  const namespace = NAMESPACES[process.platform];
  if (namespace === undefined) return Promise.resolve(() => {});
  const { dev, ino } = fstatSync(descriptor, { bigint: true });
  const server = createServer((socket) => socket.destroy()).unref();
  return new Promise((resolve, reject) => {
    server.on("error", ({ code }: NodeJS.ErrnoException) =>
      code === "EADDRINUSE" ? reject(inUse(file)) : resolve(() => {}),
    );
    server.listen({ path: `${namespace}sama-arena-${dev}-${ino}`, exclusive: true }, () =>
      resolve(() => void server.close()),
    );
  });
}

export function inUse(file: string): InputError {
  return new InputError(`Another run is writing ${file}. Let it end, or give another --log.`);
}
