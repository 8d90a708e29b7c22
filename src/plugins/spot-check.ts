import { differ } from "../market/problem.js";
import type { Matrix } from "../support/arrays.js";
import { Fault } from "./fault.js";

/**
 * A mechanism that is random, or keeps state of its own, would give an audit gains that are not there. So at
 * doubling intervals it is asked an earlier question again.
 */
export class SpotCheck<Question> {
  private calls = 0;
  private next = 32;
  private questions: Question[] = [];
  private answer?: Matrix;

  constructor(
    private readonly complaint: string,
    private readonly budget: number[],
    private readonly tolerance?: number,
  ) {}

  /** Counts a call. */
  isDue(): boolean {
    return ++this.calls === this.next;
  }

  /** What to ask: the question of the last check, if there was one, and then `fresh`, for the next. */
  pose(fresh: Question): Question[] {
    // The odd step moves the check from one round of an episode to another.
    this.next = 2 * this.next + 1;
    this.questions = [...this.questions.slice(-1), fresh];
    return this.questions;
  }

  verify(answers: Matrix[]): void {
    if (this.answer && differ(this.answer, answers[0], this.budget, this.tolerance))
      throw new Fault("repeatable", this.complaint);
    this.answer = answers.at(-1);
  }
}
