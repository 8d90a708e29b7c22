// Which mechanisms have an integer program, and what is known of them that makes it smaller.

import type { LieBounds, Market } from "../../market/types.js";
import { maxMin } from "../../mechanisms/one-shot/max-min.js";
import { pf } from "../../mechanisms/one-shot/pf.js";
import { quota } from "../../mechanisms/one-shot/quota.js";
import type { MechanismSpec } from "../../mechanisms/spec.js";
import { karma } from "../../mechanisms/whole/karma.js";
import { lending } from "../../mechanisms/whole/lending.js";
import { InputError } from "../../support/errors.js";

export function unprovable({ name }: MechanismSpec, reason: string): InputError {
  return new InputError(
    `${name} cannot be proved: ${reason}. Use audit, which searches any mechanism for lies.`,
  );
}

/** The one-shot half, or the whole mechanism. A plug-in's is wrapped, so it is never taken for a built-in's. */
function allocatorOf({ parts }: MechanismSpec): unknown {
  return parts[parts.length - 1].create;
}

/** Of the mechanisms that can be encoded, only Proportional Fairness reads valuations. */
export function readsValuations(spec: MechanismSpec): boolean {
  return allocatorOf(spec) === pf.create;
}

/**
 * Whether the mechanism is known to have two properties. It tells agents apart only by their weights and forecasts. And
 * it ignores unmet demand: any report from what an agent gets up to what it asked for has the same outcome.
 */
export function isRegular(spec: MechanismSpec): boolean {
  return (
    !spec.isUntrusted &&
    [pf, maxMin, quota, karma, lending].some(({ create }) => create === allocatorOf(spec))
  );
}

/** Whether each resource is shared and valued by itself. */
export function isSeparable(spec: MechanismSpec, { utility }: Market): boolean {
  return !readsValuations(spec) && utility === "linear";
}

/** Why a mechanism has no integer program, or undefined if it has one. */
export function obstacleOf(spec: MechanismSpec): string | undefined {
  const { parts, isUntrusted } = spec;
  const unwritten = "its code is not written with definePiecewiseLinear, so it has no integer program";
  if (parts.length === 1) return parts[0].piecewiseLinear ? undefined : unwritten;
  const [sequential, oneShot] = parts;
  if (!oneShot.piecewiseLinear && !readsValuations(spec))
    return `${oneShot.name} has no piecewise-linear definition, as pf, max-min and quota have`;
  if (!sequential.linearTerms)
    return `${sequential.name} has no linear definition, as sama, independent, even and fair-share have`;
  return isUntrusted ? unwritten : undefined;
}

/** The lies that a proof covers: false valuations under PF only with one resource, or with two in a given instance. */
export function coveredLies(
  spec: MechanismSpec,
  { resources }: Pick<Market, "resources">,
  lies: LieBounds,
  everyInstance: boolean,
): LieBounds {
  if (!readsValuations(spec) || resources <= (everyInstance ? 1 : 2)) return lies;
  if (lies.about !== "valuations") return { ...lies, about: "demands" };
  const limit = everyInstance ? "one resource, over every instance" : "two resources";
  throw unprovable(
    spec,
    `false valuations are covered only up to ${limit}, and no other lie is allowed here`,
  );
}
