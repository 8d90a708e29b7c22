import type { Command } from "commander";
import { type ExtensionFlags, extensionsOf, withExtensionFlags } from "./extension-flags.js";
import { JSON_FLAG, printJson, printLines } from "./print.js";

interface Item {
  name: string;
  description: string;
  settings?: object;
}

export function addList(program: Command): void {
  const command = program
    .command("list")
    .description("show the mechanisms, strategies and bundled scenarios")
    .option(...JSON_FLAG);
  withExtensionFlags(command).action(list);
}

async function list(flags: ExtensionFlags & { json?: boolean }): Promise<void> {
  const { createContainer } = await import("../container.js");
  const { bundledScenarios, readScenario } = await import("../scenario/load/read.js");
  const { tabulate } = await import("../ui/layout.js");
  const { Registry } = await import("../arena/registry.js");
  const registry = (await createContainer(extensionsOf(flags))).get(Registry);
  const item = ({ name, description }: Item): Item => ({ name, description });
  const [sequential, oneShot, whole] = [
    registry.sequentials,
    registry.oneShots,
    registry.wholeMechanisms,
  ].map((known) => known.map((mechanism) => ({ ...item(mechanism), settings: mechanism.settings })));
  const strategies = registry.strategies.map((strategy) => ({
    ...item(strategy),
    knows: strategy.knows,
    settings: strategy.settings,
  }));
  const scenarios = await Promise.all(
    bundledScenarios().map(async (name) => item((await readScenario(name)).content as Item)),
  );
  if (flags.json) {
    const mechanisms = registry.mechanismNames;
    return printJson({ version: 1, mechanisms, sequential, oneShot, whole, strategies, scenarios });
  }
  const section = (title: string, rows: string[][]): string[] => [
    title,
    ...tabulate(rows, 120).map((line) => `  ${line}`),
    "",
  ];
  const row = ({ name, description, settings = {} }: Item): string[] => [
    name,
    description + tunable(settings),
  ];
  const tunable = (settings: object): string =>
    Object.entries(settings)
      .map(([key, value]) => ` [${key} ${value}]`)
      .join("");
  printLines([
    ...section("Sequential mechanisms", sequential.map(row)),
    ...section("One-shot mechanisms", oneShot.map(row)),
    ...section("Whole mechanisms", whole.map(row)),
    ...section(
      "Strategies, and what each knows",
      strategies.map(({ name, knows, description, settings }) => [
        name,
        knows,
        description + tunable(settings),
      ]),
    ),
    ...section("Scenarios", scenarios.map(row)),
    "Name a sequential and a one-shot mechanism, as in sama:pf, or a whole one. Settings go in brackets: karma(alpha=0).",
  ]);
}
