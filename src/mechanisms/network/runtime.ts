import { createRequire } from "node:module";
import { messageOf, RunError } from "../../support/errors.js";

export type Session = import("onnxruntime-common").InferenceSession;
export type FloatTensor = import("onnxruntime-common").TypedTensor<"float32">;

/** One thread, since parallel work is spread over processes. Errors are thrown, so they need not be logged too. */
const OPTIONS = { intraOpNumThreads: 1, interOpNumThreads: 1, logSeverityLevel: 4 } as const;

const { InferenceSession, Tensor } = loadRuntime();

/** With `import`, Node would also throw a failure to load the addon where nothing can catch it. */
function loadRuntime(): typeof import("onnxruntime-common") {
  try {
    return createRequire(import.meta.url)("onnxruntime-node");
  } catch (cause) {
    const reason = messageOf(cause)
      .split("\n")[0]
      .replace(/\.?\s*$/, "");
    throw new RunError(
      `ExS-Net needs onnxruntime, which cannot be loaded: ${reason}. Run Node without --no-addons, on Linux with ` +
        "glibc (not Alpine), macOS, or Windows with the Visual C++ Redistributable. Or choose other mechanisms with --mechanism.",
      { cause },
    );
  }
}

/** Opens a model from its path, beside which it may keep its weights, or from its bytes. */
export function openSession(model: string | Uint8Array): Promise<Session> {
  return InferenceSession.create(model as string, OPTIONS);
}

/** A tensor that shares the memory of `data`. */
export function floatTensor(data: Float32Array, shape: readonly number[]): FloatTensor {
  return new Tensor("float32", data, shape);
}
