import { sum } from "../../support/arrays.js";
import type { Notify } from "../../support/errors.js";
import { recordOf } from "../../support/json.js";
import { counted } from "../../support/text.js";
import { Heartbeat } from "./protocol.js";

/** A worker that has sent no heartbeat for this many reviews is taken to be gone. */
const REVIEWS_OF_SILENCE = 4;
const REVIEWS_BEFORE_NOTICE = 2;
const REVIEWS_BETWEEN_NOTICES = 60;

/** The workers that a run has heard from lately. `review` is to be called once a second. */
export class LiveWorkers {
  private readonly workers = new Map<string, Heartbeat & { silence: number }>();
  private announced = 0;
  private reviewsAlone = 0;

  constructor(
    private readonly serverName: string,
    private readonly notify: Notify,
  ) {}

  get width(): number {
    return sum([...this.workers.values()].map(({ width }) => width));
  }

  record(text: string): void {
    const heartbeat = Heartbeat.safeParse(recordOf(text)).data;
    if (!heartbeat) return;
    if (heartbeat.refusal !== undefined && heartbeat.refusal !== this.workers.get(heartbeat.id)?.refusal)
      this.notify(`A worker on ${heartbeat.host} refuses this run: ${heartbeat.refusal}.`);
    this.workers.set(heartbeat.id, { ...heartbeat, silence: 0 });
  }

  review(): void {
    for (const [id, worker] of this.workers)
      if (++worker.silence > REVIEWS_OF_SILENCE) this.workers.delete(id);
    const serving = [...this.workers.values()].filter(({ width }) => width > 0).length;
    if (serving > 0 && serving !== this.announced)
      this.notify(
        `Served by ${counted(serving, "worker")}, with ${counted(this.width, "process", "processes")}.`,
      );
    this.announced = serving;
    this.reviewsAlone = serving > 0 ? 0 : this.reviewsAlone + 1;
    if (this.reviewsAlone % REVIEWS_BETWEEN_NOTICES !== REVIEWS_BEFORE_NOTICE) return;
    this.notify(
      `No workers are serving this run on Redis at ${this.serverName}, so it is waiting. ` +
        "Start one with `sama-arena worker --redis URL` and the same --plugin, --external and --model flags.",
    );
  }
}
