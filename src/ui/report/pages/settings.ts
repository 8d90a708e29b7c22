import type { Settings } from "../../../commands/shared/settings.js";
import type { Seat } from "../../../scenario/scenario.js";
import { withFlags } from "../../../support/shell.js";
import { called, counted, grouped, listed } from "../../../support/text.js";
import { exact } from "../../format.js";
import { liesAllowed, searchNote, termsText } from "../../notes.js";
import { type Content, type Html, heading, html, note, paragraph, shell, table } from "../html.js";

/** `scope` takes the place of the episodes and their seed. */
export function shapeOf({ scenario }: Settings, scope?: string): string {
  const { agents, resources, rounds, episodes, seed } = scenario;
  return [
    counted(agents, "agent"),
    counted(resources, "resource"),
    counted(rounds, "round"),
    scope ?? `${counted(episodes, "episode")} · seed ${seed}`,
  ].join(" · ");
}

/** What the figures rest on. */
export function caveat(settings: Settings, more = ""): Html {
  const limit =
    settings.search.effort !== "none" && " A search can find a lie, and can never show that there is none.";
  return html`<aside>${searchNote(settings)}${limit} ${more}</aside>`;
}

export function seatText({ name, settings }: Seat): string {
  const changes = Object.entries(settings).map(([key, value]) => `${key} ${value}`);
  return changes.length > 0 ? `${name} (${changes.join(", ")})` : name;
}

export function seatsNote({ seats }: Settings): Html[] {
  const seated = `Welfare is measured with these strategies seated: ${seats.map(seatText).join(", ")}. Any other agents are truthful.`;
  return seats.some(({ name }) => name !== "truthful") ? [paragraph(seated)] : [];
}

export type Flag = [name: string, value?: string | number];

export function commandLine(start: string, flags: Flag[], extensions: string[]): Html {
  const words = flags.flatMap(([name, ...value]) => [`--${name}`, ...value.map(String)]);
  return shell(withFlags(`sama-arena ${start}`, [...words, ...extensions]));
}

/** The flags that every command on a scenario takes. */
export function flagsOf({ scenario, mechanisms, seats, search, market }: Settings): Flag[] {
  // A flag cannot carry a strategy's settings, and would replace the seats of the scenario, which can.
  const flaggedSeats = seats.every((seat) => seatText(seat) === seat.name) ? seats : [];
  const flags: Flag[] = [
    ...mechanisms.map(({ name }): Flag => ["mechanism", name]),
    ...flaggedSeats.map(({ name }): Flag => ["strategy", name]),
    ["episodes", scenario.episodes],
    ["seed", scenario.seed],
    ["effort", search.effort],
  ];
  if (market?.utility) flags.push(["utility", market.utility]);
  const about = search.lies.about ?? "both";
  if (about !== (market?.capacity ? "demands" : "both")) flags.push(["lie-about", about]);
  if (search.lies.direction) flags.push(["lie-direction", search.lies.direction]);
  if (search.method !== "adaptive") flags.push(["search", search.method]);
  if (search.agents > 0 && search.agents < scenario.agents && !search.countsShort)
    flags.push(["sample", search.agents]);
  return flags;
}

export function mechanismsRow({ mechanisms }: Pick<Settings, "mechanisms">): string[] {
  return ["Mechanisms", mechanisms.map(({ name, label }) => `${label} is ${name}`).join("; ")];
}

/** The command that repeats the work, and all else that decided its result. */
export function settingsSection(
  command: string,
  settings: Settings & { extensions: string[] },
  flags: Flag[],
  ownRows: Content[][] = [],
): Html {
  const { scenario, names, seats, search, lambda, source, notes } = settings;
  const lies = names.resources.map((name, m) => {
    const [valuation, demand] = [search.lies.valuation[m], search.lies.demand[m]];
    return html`<div>${called("resource", name)}: valuations ${valuation.map(exact).join(" to ")}, demands ${demand.map(exact).join(" to ")}</div>`;
  });
  const searched = `${search.method}, up to ${grouped(search.trials)} trials, for ${counted(search.agents, "agent")} in each episode`;
  const rows: Content[][] = [
    ["Scenario", `${scenario.name}: ${shapeOf(settings)}`],
    ["Agents", listed(names.agents)],
    ["Resources", listed(names.resources)],
    ...(settings.market ? [["Market", termsText(settings.market)]] : []),
    mechanismsRow(settings),
    ...(seats.length > 0 ? [["Seats", `${seats.map(seatText).join(", ")}; any others are truthful`]] : []),
    ...ownRows,
    ["Caution, λ", lambda],
    ["Search", search.agents === 0 ? "none" : searched],
    [
      "Lies allowed",
      (search.lies.about ?? search.lies.direction)
        ? liesAllowed(settings).replace("Lies allowed: ", "")
        : lies,
    ],
    ...(notes.length > 0 ? [["Notes", notes.map((text) => html`<div>${text}</div>`)]] : []),
    ["Digest of the data", html`<code>${source}</code>`],
  ];
  return html`${heading("To repeat it")}${commandLine(`${command} SCENARIO`, flags, settings.extensions)}
${note("SCENARIO is the file or bundled scenario named below. Add any flags that were used and are not shown, such as those of a trace, its capacity and weights. The same data give the same digest.")}
${table([], rows, "prose")}`;
}
