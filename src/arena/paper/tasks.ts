export const PAPER_TASKS = {};
