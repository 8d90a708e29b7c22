import { sum } from "../../support/arrays.js";
import type { Notify } from "../../support/errors.js";
import { recordOf } from "../../support/json.js";
import { counted } from "../../support/text.js";
import { Answer } from "./protocol.js";

/** Workers answer several times a second. One that has not for this many reviews has gone. */
const REVIEWS_OF_SILENCE = 4;
const REVIEWS_BEFORE_NOTICE = 2;
const REVIEWS_BETWEEN_NOTICES = 60;

/** The workers that a run has heard from lately. `review` is to be called once a second. */
export class LiveWorkers {
  private readonly workers = new Map<string, Answer & { silence: number }>();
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
    const answer = Answer.safeParse(recordOf(text)).data;
    if (!answer) return;
    if (answer.refusal !== undefined && answer.refusal !== this.workers.get(answer.id)?.refusal)
      this.notify(`A worker on ${answer.host} refuses this run: ${answer.refusal}.`);
    this.workers.set(answer.id, { ...answer, silence: 0 });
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
