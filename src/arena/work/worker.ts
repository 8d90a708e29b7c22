import { InputError, messageOf } from "../../market/errors.js";
import { say } from "./last-words.js";
import { createServer, type Request } from "./serve.js";
import { keepVigil } from "./vigil.js";

// A child process of the pool. Its arguments are the parent's process id and the extensions.

export interface Order {
  request: Request;
  /** Tell the parent of every plug-in call. It is slow, but places a death that gives no warning. */
  traced: boolean;
}

/** Errors lose their class between processes, so a failure travels as data. */
export type Reply = { result: unknown } | { failure: string; isInput: boolean };

const [parent, extensions] = process.argv.slice(2);
const serve = createServer(JSON.parse(extensions));
let isTraced = false;

keepVigil({
  parent: Number(parent),
  onCall: (place) => isTraced && say({ place }),
  onFailure: (failure) => say({ failure }),
});

process.on("message", async ({ request, traced }: Order) => {
  isTraced = traced;
  const reply: Reply = await serve(request).then(
    (result) => ({ result }),
    (error: unknown) => ({ failure: messageOf(error), isInput: error instanceof InputError }),
  );
  // If the parent has gone, the watchdog is about to end this process.
  process.send?.(reply, () => {});
});
