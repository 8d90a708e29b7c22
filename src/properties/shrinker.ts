/** Says which candidates are still counterexamples. */
export interface Judge<Candidate> {
  /** A quick test of many at once, if there is one. It gives each a strength, or undefined if it fails. */
  screen?(candidates: Candidate[]): Promise<(number | undefined)[]>;
  confirm(candidate: Candidate): Promise<boolean>;
}

/** Holds a counterexample, and exchanges it for any simpler one that it is offered, until its tries run out. */
export class Shrinker<Candidate> {
  constructor(
    public current: Candidate,
    private readonly judge: Judge<Candidate>,
    public triesLeft: number,
  ) {}

  /** Moves to the first candidate that passes, or to the one that screens strongest. It returns whether it moved. */
  async offer(candidates: Iterable<Candidate>, order: "first" | "strongest" = "first"): Promise<boolean> {
    for (const candidate of await this.shortlist(this.afford(candidates), order === "strongest")) {
      if (!(await this.judge.confirm(candidate))) continue;
      this.current = candidate;
      return true;
    }
    return false;
  }

  /** Offers to do without runs of the `parts`, from runs of `longest` down to runs of `shortest`, halving each time. */
  async removeRuns(
    parts: (current: Candidate) => number[],
    without: (current: Candidate, run: number[]) => Candidate,
    [shortest, longest]: [number, number],
  ): Promise<void> {
    for (let size = longest; size >= shortest; size >>= 1) {
      const all = parts(this.current);
      for (let first = 0; first < all.length && this.triesLeft > 0; first += size)
        await this.offer([without(this.current, all.slice(first, first + size))]);
    }
  }

  private *afford(candidates: Iterable<Candidate>): Generator<Candidate> {
    for (const candidate of candidates) {
      if (this.triesLeft <= 0) return;
      this.triesLeft--;
      yield candidate;
    }
  }

  private async shortlist(candidates: Iterable<Candidate>, isRanked: boolean): Promise<Iterable<Candidate>> {
    if (!this.judge.screen) return candidates;
    const all = [...candidates];
    const strengths = await this.judge.screen(all);
    const passing = strengths.flatMap((strength, k) => (strength === undefined ? [] : { strength, k }));
    if (isRanked) passing.sort((a, b) => b.strength - a.strength);
    return passing.map(({ k }) => all[k]);
  }
}
