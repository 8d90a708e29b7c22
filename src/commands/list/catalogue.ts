import type { Registry } from "../../arena/registry.js";
import { bundledScenarios, readScenario } from "../../scenario/load/read.js";
import { tabulate } from "../../ui/layout.js";

interface Listed {
  name: string;
  description: string;
  knows?: string;
  settings?: object;
}

/** What `list --json` prints. */
interface Catalogue
  extends Record<
    "sequential" | "oneShot" | "whole" | "strategies" | "scenarios" | "schedulers" | "attacks",
    Listed[]
  > {
  version: 1;
  mechanisms: string[];
}

export async function readCatalogue(registry: Registry): Promise<Catalogue> {
  const shown = ({ name, description, knows, settings }: Listed): Listed => ({
    name,
    description,
    knows,
    settings,
  });
  const scenarios = await Promise.all(bundledScenarios().map((name) => readScenario(name)));
  return {
    version: 1,
    mechanisms: registry.mechanismNames,
    sequential: registry.sequentials.map(shown),
    oneShot: registry.oneShots.map(shown),
    whole: registry.wholeMechanisms.map(shown),
    strategies: registry.strategies.map(shown),
    scenarios: scenarios.map(({ content }) => shown(content as Listed)),
    schedulers: registry.schedulers.map(shown),
    attacks: registry.attacks.map(shown),
  };
}

export function catalogueLines(catalogue: Catalogue): string[] {
  const { sequential, oneShot, whole, strategies, scenarios, schedulers, attacks } = catalogue;
  const row = ({ name, description, knows, settings = {} }: Listed): string[] => {
    const tunable = Object.entries(settings).map(([key, value]) => ` [${key} ${value}]`);
    return [name, ...(knows ? [knows] : []), description + tunable.join("")];
  };
  const group = (title: string, items: Listed[]): string[] => [
    title,
    ...tabulate(items.map(row), 120).map((line) => `  ${line}`),
    "",
  ];
  return [
    ...group("Sequential mechanisms", sequential),
    ...group("One-shot mechanisms", oneShot),
    ...group("Whole mechanisms", whole),
    ...group("Strategies, and what each knows", strategies),
    ...group("Scenarios", scenarios),
    ...group("Schedulers for queue, as in --set PriorityType=basic", schedulers),
    ...group("Attacks for queue", attacks),
    "Name a sequential and a one-shot mechanism, as in sama:pf, or a whole one. Settings go in brackets: karma(alpha=0).",
  ];
}
