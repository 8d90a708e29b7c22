export const TOURNAMENT_TASKS = {};
