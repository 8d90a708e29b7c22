import { performPoint } from "../sweep/task.js";
import { performLies, performWitness } from "./lies.js";
import { performWelfare } from "./welfare.js";

export const PAPER_TASKS = {
  sweep: performPoint,
  "paper-welfare": performWelfare,
  "paper-lies": performLies,
  "paper-witness": performWitness,
};
