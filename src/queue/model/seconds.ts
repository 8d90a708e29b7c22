// A queue's times are whole seconds, as Slurm's are.

export const MINUTE = 60;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
