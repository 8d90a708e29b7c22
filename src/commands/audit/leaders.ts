import { ratioOf } from "../../arena/exploit.js";
import type { LocatedFinding } from "../../properties/shrink.js";

/** The findings with the largest gain and the largest ratio. */
export class Leaders {
  byGain?: LocatedFinding;
  byRatio?: LocatedFinding;

  consider({ episode, agent, truthful, gain, lie, trials, coalition }: LocatedFinding): void {
    // A leader goes into a unit, which a log finds by its digest. So it has these fields alone, in this order.
    const finding = { episode, agent, truthful, gain, lie, trials, coalition };
    if (gain > this.gain) this.byGain = finding;
    if (ratioOf(finding) > this.ratio) this.byRatio = finding;
  }

  get gain(): number {
    return this.byGain?.gain ?? 0;
  }

  get ratio(): number {
    return this.byRatio ? ratioOf(this.byRatio) : 1;
  }
}
