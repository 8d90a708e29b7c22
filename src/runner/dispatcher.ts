import { defer, type Observable } from "rxjs";
import { z } from "zod";
import type { Registry } from "../arena/registry.js";
import { messageOf } from "../support/errors.js";
import { fromExactJson } from "../support/json.js";
import { quoted } from "../support/text.js";
import type { Entry, Task, Unit } from "./task.js";

/** Hands each unit to its task, in this process. */
export class Dispatcher {
  constructor(
    private readonly tasks: Task[],
    private readonly registry: Registry,
  ) {}

  perform(unit: Unit): Observable<Entry[]> {
    return defer(() => this.taskOf(unit).perform(unit, this.registry));
  }

  /** Parses a unit from another machine, and checks it against its task's schema. */
  parse(text: string): Unit {
    try {
      const unit = fromExactJson(text);
      this.taskOf(z.object({ task: z.string() }).parse(unit)).unit.parse(unit);
      return unit as Unit;
    } catch (error) {
      const issue = error instanceof z.ZodError ? error.issues[0] : undefined;
      const fault = issue ? `${["unit", ...issue.path].join(".")}: ${issue.message}` : messageOf(error);
      throw new Error(`A queued unit was refused: ${fault}.`);
    }
  }

  private taskOf(unit: Unit): Task {
    const task = this.tasks.find(({ name }) => name === unit.task);
    if (!task) throw new Error(`there is no task named ${quoted(unit.task)}`);
    return task;
  }
}
