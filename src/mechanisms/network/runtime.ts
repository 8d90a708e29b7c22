import { InferenceSession, Tensor } from "onnxruntime-node";

export type Session = import("onnxruntime-common").InferenceSession;
export type FloatTensor = import("onnxruntime-common").TypedTensor<"float32">;

/** One thread, since parallel work is spread over processes. Errors are thrown, so they need not be logged too. */
const OPTIONS = { intraOpNumThreads: 1, interOpNumThreads: 1, logSeverityLevel: 4 } as const;

/** Opens a model from its path, beside which it may keep its weights, or from its bytes. */
export function openSession(model: string | Uint8Array): Promise<Session> {
  return InferenceSession.create(model as string, OPTIONS);
}

/** A tensor that shares the memory of `data`. */
export function floatTensor(data: Float32Array, shape: readonly number[]): FloatTensor {
  return new Tensor("float32", data, shape);
}
