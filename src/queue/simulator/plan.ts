/** Free units over time, as a step function. It lets backfill start a job only if that delays no reservation. */
export class Plan {
  /** Step k lasts from `times[k]` to the next time, and has `free[k]` units. The last lasts for ever. */
  private times = new Float64Array(64);
  private free = new Float64Array(64);
  private steps = 0;
  /** The times at which running jobs reach their limits, latest first, and the units that come back at each. */
  private readonly returns: number[] = [];
  private readonly returned: number[] = [];

  /** Expects a running job's units back at `time`. A negative size takes that back, when the job ends. */
  expect(time: number, size: number): void {
    const { returns, returned } = this;
    let [low, high] = [0, returns.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (returns[middle] > time) low = middle + 1;
      else high = middle;
    }
    if (returns[low] !== time) {
      for (let at = returns.length; at > low; at--) {
        returns[at] = returns[at - 1];
        returned[at] = returned[at - 1];
      }
      returns[low] = time;
      returned[low] = size;
      return;
    }
    returned[low] += size;
    if (returned[low] > 0) return;
    for (let at = low + 1; at < returns.length; at++) {
      returns[at - 1] = returns[at];
      returned[at - 1] = returned[at];
    }
    returns.pop();
    returned.pop();
  }

  /** Draws the plan anew from the running jobs, with room for this many more. */
  reset(now: number, freeNow: number, jobs: number): void {
    const { returns, returned } = this;
    const most = returns.length + jobs + 1;
    if (most > this.times.length)
      [this.times, this.free] = [new Float64Array(2 * most), new Float64Array(2 * most)];
    const { times, free } = this;
    times[0] = now;
    free[0] = freeNow;
    this.steps = returns.length + 1;
    for (let step = 1; step < this.steps; step++) {
      times[step] = returns[returns.length - step];
      free[step] = free[step - 1] + returned[returns.length - step];
    }
  }

  /** Whether there is room from now on for this many seconds. */
  fitsNow(size: number, seconds: number): boolean {
    const { times, free, steps } = this;
    const end = times[0] + seconds;
    for (let step = 0; step < steps && times[step] < end; step++) if (free[step] < size) return false;
    return true;
  }

  /** Takes the units at the earliest time that has room, and gives that time. */
  reserve(size: number, seconds: number): number {
    const { times, free, steps } = this;
    let first = 0;
    let after = 0;
    while (after < steps && (after === first || times[after] < times[first] + seconds))
      if (free[after++] < size) first = after;
    const end = times[first] + seconds;
    if (after === steps || times[after] > end) {
      for (let step = this.steps++; step > after; step--) {
        times[step] = times[step - 1];
        free[step] = free[step - 1];
      }
      times[after] = end;
      free[after] = free[after - 1];
    }
    for (let step = first; step < after; step++) free[step] -= size;
    return times[first];
  }
}
