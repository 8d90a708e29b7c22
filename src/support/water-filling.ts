/** Water-filling: bins share one level, and each holds `width · clip(level − floor, 0, depth)`. */
export class WaterFilling {
  readonly floor: Float64Array;
  readonly depth: Float64Array;
  readonly width: Float64Array;

  constructor(capacity: number) {
    this.floor = new Float64Array(capacity);
    this.depth = new Float64Array(capacity).fill(1);
    this.width = new Float64Array(capacity).fill(1);
  }

  /** Writes `clip(L · weight − floor, 0, most)` into `result`, at the level L that hands out `min(total, Σ most)`. */
  fill(
    total: number,
    weight: Float64Array,
    floor: Float64Array,
    most: Float64Array,
    result: Float64Array,
  ): void {
    let asked = 0;
    for (let i = 0; i < result.length; i++) {
      result[i] = most[i] > 0 && total > 0 ? Math.min(most[i], total) : 0;
      asked += result[i];
    }
    if (asked <= total || asked === 0) return;
    let count = 0;
    for (let i = 0; i < result.length; i++) {
      if (result[i] === 0) continue;
      this.width[count] = weight[i];
      this.floor[count] = floor[i] / weight[i];
      this.depth[count++] = result[i] / weight[i];
    }
    const level = this.level(count, total);
    let given = 0;
    for (let i = 0, bin = 0; bin < count; i++) {
      if (result[i] === 0) continue;
      const height = this.height(bin, level);
      if (height < this.depth[bin++]) result[i] = Math.min(weight[i] * height, result[i]);
      given += result[i];
    }
    // Beside large floors, rounding can push the amounts past the total.
    if (given > total) for (let i = 0; i < result.length; i++) result[i] *= total / given;
  }

  /** How high the level stands in one bin. */
  height(bin: number, level: number): number {
    return Math.min(Math.max(level - this.floor[bin], 0), this.depth[bin]);
  }

  /**
   * The level at which the first `count` bins hold `total`. Volume is piecewise linear in the level, so this
   * narrows a bracket at its corners until none is left inside, then interpolates.
   */
  level(count: number, total: number): number {
    const { floor, depth, width } = this;
    let low = -Infinity;
    let high = Infinity;
    let lowVolume = 0;
    let highVolume = 0;
    // A large prime stride visits the corners out of order, so that sorted input is not the slow case.
    const corners = 2 * count;
    const stride = corners > 32 ? 1_000_003 % corners : 1;
    for (let visit = 0, corner = 0; visit < corners; visit++) {
      corner += stride;
      if (corner >= corners) corner -= corners;
      const level = floor[corner >> 1] + (corner & 1) * depth[corner >> 1];
      if (level <= low || level >= high) continue;
      let volume = 0;
      for (let bin = 0; bin < count; bin++) volume += width[bin] * this.height(bin, level);
      if (volume < total) {
        low = level;
        lowVolume = volume;
      } else {
        high = level;
        highVolume = volume;
      }
    }
    if (low === -Infinity) return high;
    if (high === Infinity) return low;
    return low + (high - low) * ((total - lowVolume) / (highVolume - lowVolume));
  }
}
