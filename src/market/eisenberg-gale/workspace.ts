/** Hands out typed arrays from one block, so that all of a solver's state is saved or restored by one copy. */
export class Workspace {
  private readonly live: Uint8Array;
  private readonly saved: Uint8Array;
  private used = 0;

  /** `words` counts 8-byte words. */
  constructor(words: number) {
    this.live = new Uint8Array(8 * words);
    this.saved = new Uint8Array(8 * words);
  }

  reals(length: number): Float64Array {
    return new Float64Array(this.live.buffer, this.take(length), length);
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.live.buffer, this.take(Math.ceil(length / 2)), length);
  }

  save(): void {
    this.saved.set(this.live);
  }

  restore(): void {
    this.live.set(this.saved);
  }

  private take(words: number): number {
    this.used += words;
    return 8 * (this.used - words);
  }
}
