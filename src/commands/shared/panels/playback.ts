import type { EpisodeEntry } from "../entries.js";

/** However long an episode is, it plays in about this many steps. */
const STEPS = 24;
/** The last round stays for this many steps, so that the totals can be read. */
const REST = 6;

/** An episode that is shown round by round, over and over. */
export class Playback {
  entry?: EpisodeEntry;
  /** Counted from 0. */
  round = 0;
  private rested = 0;

  /** Starts on another episode, unless it is showing already. */
  show(entry: EpisodeEntry | undefined): void {
    if (entry !== this.entry) [this.entry, this.round, this.rested] = [entry, 0, 0];
  }

  /** Goes on, and after the last round starts `following`. False if there is none. */
  step(pace: "next" | "playing", following: EpisodeEntry | undefined): boolean {
    const rounds = this.entry?.demands.length ?? 0;
    if (this.round + 1 < rounds) {
      this.round = Math.min(this.round + (pace === "next" ? 1 : Math.ceil(rounds / STEPS)), rounds - 1);
      return true;
    }
    if (this.entry && pace === "playing" && this.rested++ < REST) return true;
    if (!following) return false;
    [this.entry, this.round, this.rested] = [following, 0, 0];
    return true;
  }
}
