import { allocate } from "../../arena/game.js";
import { withLie } from "../../market/market.js";
import { largest } from "../../support/arrays.js";
import { RunError } from "../../support/errors.js";
import { ENCODING_ERROR } from "../../support/tolerances.js";
import { randomDemands, type Scope } from "../model/family.js";
import { amountsIn, knownAmounts, Plays } from "./plays.js";

/** Rational arithmetic is slow, so a large market is played fewer times. */
const [FEWEST_PLAYS, MOST_PLAYS, MOST_DEMANDS] = [10, 200, 10_000];

/** A user's rule has had no other test of its formula. So random plays must come out in it as they do in the arena. */
export async function expectSamePlays(scope: Scope): Promise<void> {
  const { game, liars } = scope;
  const { mechanism, episode } = game;
  const { agents, resources, rounds, budget } = mechanism.market;
  const affordable = Math.min(MOST_DEMANDS / (agents * resources * rounds), MOST_PLAYS);
  for (const [needs, demands] of randomDemands(scope, Math.max(affordable, FEWEST_PLAYS))) {
    const valuations = liars.flatMap((agent) => episode.instance.valuations[agent]);
    const reports = withLie({ ...episode.instance, demands: needs }, liars, { valuations, demands });
    const stated = amountsIn(new Plays(scope, reports).allocations(knownAmounts(reports.demands)));
    const errors = (await allocate(mechanism, reports)).flatMap((rows, t) =>
      rows.flatMap((row, i) => row.map((amount, m) => Math.abs(amount - stated[t][i][m]) / (budget[m] || 1))),
    );
    if (largest(errors) <= ENCODING_ERROR) continue;
    throw new RunError(
      `Nothing is proved of ${mechanism.spec.name}: in episode ${episode.index}, a real play differs from its formula by ` +
        `${largest(errors).toPrecision(3)} of the supply. Its rule must depend only on its arguments, and act on ` +
        "amounts only through the operations.",
    );
  }
}
