import { performTournament } from "./task.js";

export const TOURNAMENT_TASKS = { tournament: performTournament };
