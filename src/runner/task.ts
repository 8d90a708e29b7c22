import { lastValueFrom, type Observable, type ObservableInput, toArray } from "rxjs";
import type { z } from "zod";
import type { Registry } from "../arena/registry.js";

/** A piece of work, as plain data. Its result depends on nothing else. */
export interface Unit {
  task: string;
  /** Named in the message if its worker dies. */
  mechanism?: string;
  /** In a sweep, the value of the parameter. */
  value?: number;
  /** Data that follows from the job's settings. It is left out of the unit's digest, so a release can add to it. */
  derived?: object;
}

/** Part of a unit's result. It must survive JSON unchanged, so that a resumed run adds up the same numbers. */
export interface Entry {
  type: string;
}

/** How far a long unit has come, from 0 to 1. It is passed on as an event, and is no part of the result. */
export interface PartialProgress extends Entry {
  type: "partial";
  share: number;
}

/** One kind of unit. `perform` may give its entries at once, as a promise, or in batches as they come. */
export interface Task<OwnUnit extends Unit = Unit> {
  name: string;
  unit: z.ZodType<OwnUnit>;
  perform(unit: OwnUnit, registry: Registry): ObservableInput<Entry[]>;
}

/** A task, named by the `task` literal of its unit's schema. */
export function defineTask<OwnUnit extends Unit>(
  unit: z.ZodType<OwnUnit> & { shape: { task: { value: string } } },
  perform: Task<OwnUnit>["perform"],
): Task<OwnUnit> {
  return { name: unit.shape.task.value, unit, perform };
}

/** Performs units: in this process, in a pool of processes, or through Redis. */
export interface Runner {
  /** How many units it can work on at once. */
  readonly width: number;
  perform(unit: Unit): Observable<Entry[]>;
  /** Abandons any work in hand. */
  close(): Promise<void>;
}

/** A unit's whole result. Only the caller knows the kind of entry that its task gives. */
export async function resultOf<OwnEntry extends Entry>(runner: Runner, unit: Unit): Promise<OwnEntry[]> {
  return (await lastValueFrom(runner.perform(unit).pipe(toArray()))).flat() as OwnEntry[];
}
