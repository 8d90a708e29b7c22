/** What a plug-in does in each round is called through `guarded`, or through `batched` if it answers with a promise. */
import { differ } from "../market/problem.js";
import { cloneMatrix, type Matrix } from "../support/arrays.js";
import { wrongAnswer } from "./answers.js";
import { Fault } from "./fault.js";
import type { Supervisor } from "./supervisor.js";

/** What the arena needs to know about one function of a plug-in, in order to distrust it. */
export interface Contract<Query, Response> {
  /** What a batch has to return, as in "one allocation for each problem". */
  each?: string;
  /** The round that a hang or a crash is reported in. */
  roundOf(query: Query): number;
  /** Makes a function that copies queries. It may reuse its buffers, so a copy is good only until its next call. */
  copier(): (query: Query) => Query;
  /** Throws a Fault unless the response is sound. `copy` is what the plug-in was given, as the plug-in left it. */
  check?(response: Response, query: Query, copy: Query): void;
  /** Given if the same query must always get the same response. */
  repeatable?: Repeatability<Response>;
}

interface Repeatability<Response> {
  /** The numbers in a response that have to repeat. */
  numbersOf(response: Response): Matrix;
  /** For each column of those numbers, the size that rounding is judged against. */
  scale: number[];
  tolerance?: number;
  complaint: string;
}

/** Hands `call` only copies, within the time limit. It checks every response, and now and then that one repeats. */
export function guarded<Query, Response>(
  call: (query: Query) => Response,
  contract: Contract<Query, Response>,
  supervisor: Supervisor,
): (query: Query) => Response {
  const { roundOf, check } = contract;
  const copyOf = contract.copier();
  const spot = new SpotCheck(contract);
  const ask = (query: Query): Response => {
    const copy = copyOf(query);
    const response = supervisor.callNow(roundOf(query), call, copy);
    check?.(response, query, copy);
    return response;
  };
  return (query) => {
    // A plug-in may reuse the buffer of its response, so each is compared before the next is asked for.
    if (spot.isDue()) for (const [k, again] of spot.pose(query).entries()) spot.verify(ask(again), k);
    return ask(query);
  };
}

/** The same as `guarded`, for a function that takes a list of queries and promises a list of responses. */
export function batched<Query, Response>(
  call: (queries: Query[]) => Promise<Response[]>,
  contract: Contract<Query, Response>,
  supervisor: Supervisor,
): (queries: Query[]) => Promise<Response[]> {
  const spot = new SpotCheck(contract);
  const ask = async (queries: Query[]): Promise<Response[]> => {
    const copies = queries.map((query) => contract.copier()(query));
    const responses = await supervisor.callAsync(contract.roundOf(queries[0]), () => call([...copies]));
    if (responses?.length !== queries.length)
      throw wrongAnswer(supervisor.plugin, responses, `a list of ${queries.length}, with ${contract.each}`);
    return queries.map((query, k) => {
      const response = responses[k];
      contract.check?.(response, query, copies[k]);
      return response;
    });
  };
  return async (queries) => {
    if (spot.isDue())
      for (const [k, again] of (await ask(spot.pose(queries[0]))).entries()) spot.verify(again, k);
    return ask(queries);
  };
}

/**
 * A mechanism that is random, or keeps state of its own, would give an audit gains that are not there. So at doubling
 * intervals it is given an earlier query again.
 */
class SpotCheck<Query, Response> {
  private calls = 0;
  private next = 32;
  private queries: Query[] = [];
  /** The numbers in the latest response that was verified. */
  private numbers?: Matrix;

  constructor(private readonly contract: Contract<Query, Response>) {}

  /** Counts a call. */
  isDue(): boolean {
    return ++this.calls === this.next && this.contract.repeatable !== undefined;
  }

  /** Returns the query of the previous check, if there was one, and then `fresh`, which the next check repeats. */
  pose(fresh: Query): Query[] {
    // The odd step moves the check from one round of an episode to another.
    this.next = 2 * this.next + 1;
    // Checking a response may change its query, as when a round takes the plug-in's memory. So only copies are asked.
    const clone = (query: Query): Query => this.contract.copier()(query);
    this.queries = [...this.queries.slice(-1), clone(fresh)];
    return this.queries.map(clone);
  }

  /** Takes the responses to the queries of `pose`, in their order. */
  verify(response: Response, position: number): void {
    if (!this.contract.repeatable) return;
    const { numbersOf, scale, tolerance, complaint } = this.contract.repeatable;
    const numbers = cloneMatrix(numbersOf(response));
    if (position === 0 && this.numbers && differ(this.numbers, numbers, scale, tolerance))
      throw new Fault("repeatable", complaint);
    this.numbers = numbers;
  }
}
