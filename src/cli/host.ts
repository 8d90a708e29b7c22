import { Console } from "node:console";
import { closeSync } from "node:fs";
import { currentCall } from "../arena/plugins/supervisor.js";
import { keepVigil } from "../arena/work/vigil.js";
import { plain } from "../ui/plain.js";
import { fail } from "./exit.js";

/** Readies the command's own process for plug-ins. It loads them to learn their names, and `replay` plays them. */
export function hostPlugins(): void {
  const { stdout, stderr } = process;
  Object.assign(console, new Console(stderr));
  const write = stdout.write.bind(stdout);
  stdout.write = (...given: unknown[]) =>
    currentCall() ? Reflect.apply(stderr.write, stderr, given) : Reflect.apply(write, stdout, given);
  keepVigil({
    onFailure(message) {
      fail(plain(message));
      // After an interruption, Node would add a line about a debugger.
      closeSync(stderr.fd);
    },
  });
}
