import type { Property } from "./property.js";
import { strategyProof } from "./strategy-proof.js";

const PROPERTIES = {
  "strategy-proof": strategyProof,
} satisfies Record<string, Property>;

/** The claim that audits and proofs test, and that a witness of version 1 refutes. */
export const DEFAULT_PROPERTY: Property = PROPERTIES["strategy-proof"];
