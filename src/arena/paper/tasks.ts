import { performPoint } from "../sweep/task.js";

export const PAPER_TASKS = { sweep: performPoint };
