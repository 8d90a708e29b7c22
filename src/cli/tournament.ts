import type { Command } from "commander";

export function addTournament(_program: Command): void {}
