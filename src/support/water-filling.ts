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
