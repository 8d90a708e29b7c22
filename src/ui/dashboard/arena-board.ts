import { ratioOf } from "../../arena/exploit.js";
import { describeLie } from "../../arena/witness/describe.js";
import type { EpisodeEntry, FindingEntry } from "../../experiments/entries.js";
import type { RunSummary } from "../../experiments/run/job.js";
import type { RunEntry } from "../../experiments/run/task.js";
import type { Settings } from "../../experiments/settings.js";
import { liarsOf } from "../../market/market.js";
import type { JobEvent } from "../../runner/job.js";
import { clamp } from "../../support/arrays.js";
import type { Stat } from "../../support/schemas.js";
import { bar, figure, withInterval } from "../format.js";
import { tabulate, wrap } from "../layout.js";
import { measureColumns } from "../measures.js";
import { headline, labelOf } from "../notes.js";
import type { Board, Line, Size } from "./board.js";
import { episodePanel, type Playback } from "./episode-panel.js";

const MOST_RECENT = 40;

interface MechanismHistory {
  latest: EpisodeEntry;
  /** The largest full gain in each recent episode. */
  recent: number[];
  bestLie?: { entry: EpisodeEntry; finding: FindingEntry };
}

/** For runs and audits: the mechanisms, the selected one's episode round by round, and its best lie. */
export class ArenaBoard implements Board<Settings, RunSummary> {
  private readonly histories = new Map<string, MechanismHistory>();
  private playback?: Playback;

  title(settings: Settings): string {
    return headline(settings);
  }

  goal(settings: Settings): { count: number; noun: string } | undefined {
    return "hunt" in settings && settings.hunt
      ? undefined
      : { count: settings.scenario.episodes, noun: "episodes" };
  }

  choices({ mechanisms }: Settings): number {
    return mechanisms.length;
  }

  onEvent(event: JobEvent<Settings, RunSummary, RunEntry>): void {
    if (event.type === "episode") {
      const history = this.histories.get(event.mechanism);
      this.histories.set(event.mechanism, {
        ...history,
        latest: event,
        recent: [...(history?.recent ?? []).slice(-MOST_RECENT), 0],
      });
    }
    if (event.type !== "finding" || event.kind !== "full") return;
    const history = this.histories.get(event.mechanism);
    if (!history) return;
    history.recent.push(Math.max(history.recent.pop() ?? 0, event.gain));
    if (ratioOf(event) > (history.bestLie ? ratioOf(history.bestLie.finding) : 1))
      history.bestLie = { entry: history.latest, finding: event };
  }

  step({ mechanisms }: Settings, selected: number): boolean {
    const latest = this.histories.get(mechanisms[selected].name)?.latest;
    const { playback } = this;
    if (
      playback &&
      playback.entry.mechanism === latest?.mechanism &&
      playback.round + 1 < playback.entry.demands.length
    ) {
      playback.round++;
      return true;
    }
    if (!latest || latest === playback?.entry) return false;
    this.playback = { entry: latest, round: 0 };
    return true;
  }

  lines(settings: Settings, summary: RunSummary, selected: number, size: Size): Line[] {
    const { name } = settings.mechanisms[selected];
    if (this.playback?.entry.mechanism !== name) this.step(settings, selected);
    const table = this.table(settings, summary, selected, {
      ...size,
      height: Math.max(size.height - (size.height < 16 ? 4 : 11), 2),
    });
    const lie = this.bestLie(settings, name, size.width);
    const room = { width: size.width, height: size.height - table.length - lie.length - 3 };
    const panel = this.playback?.entry.mechanism === name ? episodePanel(settings, this.playback, room) : [];
    return [...table, { text: "" }, ...panel, { text: "" }, ...lie];
  }

  private table(
    settings: Settings,
    { results }: RunSummary,
    selected: number,
    { width, height }: Size,
  ): Line[] {
    const isWide = width >= 110;
    const peak = Math.max(...[...this.histories.values()].flatMap(({ recent }) => recent));
    const searched = settings.search.agents > 0;
    const wide = (cell: string): string[] => (isWide ? [cell] : []);
    const columns = isWide
      ? measureColumns(settings, results, "waste")
      : measureColumns(settings, results, "waste", "geometricMean");
    const tableOf = (show: (stat: Stat) => string): string[] =>
      tabulate([
        [
          "  mechanism",
          ...columns.map(({ short }) => short),
          ...(searched ? ["exploitability", ...wide("online")] : []),
        ],
        ...results.map(({ exploitability: gains, ...result }, index) => [
          `${index === selected ? "▸" : " "} ${labelOf(settings, result.mechanism)}`,
          ...columns.map(({ cell }) => cell(result, show)),
          ...(gains ? [withInterval(gains.full), ...wide(show(gains.online))] : []),
        ]),
      ]);
    const widthOf = (lines: string[]): number => Math.max(...lines.map(({ length }) => length));
    // Where room is short, only full exploitability keeps its interval.
    const whole = tableOf(withInterval);
    const table =
      widthOf(whole) + (searched ? "  recent".length : 0) <= width
        ? whole
        : tableOf(({ mean }) => figure(mean));
    const room = clamp(width - widthOf(table) - 2, [1, MOST_RECENT]);
    const recent = results.map(({ mechanism }) =>
      (this.histories.get(mechanism)?.recent ?? [])
        .slice(-room)
        .map((gain) => bar(gain / peak))
        .join(""),
    );
    const [header, ...body] = searched
      ? tabulate(
          ["recent", ...recent].map((bars, row) => [table[row], bars]),
          width,
        )
      : table;
    const first = Math.max(selected + 2 - height, 0);
    const lines = body.map(
      (text, index): Line => ({ text, style: index === selected ? "selected" : undefined }),
    );
    return [{ text: header, style: "muted" }, ...lines.slice(first, first + height - 1)];
  }

  private bestLie({ names, search }: Settings, mechanism: string, width: number): Line[] {
    const best = this.histories.get(mechanism)?.bestLie;
    if (!best)
      return [
        {
          text:
            search.agents > 0
              ? "No lie that pays has been found so far."
              : "Lies are not being searched for.",
        },
      ];
    const { entry, finding } = best;
    const words = describeLie(entry, names, liarsOf(finding), finding, width >= 110 ? 4 : 2);
    return wrap(`Best lie so far, in episode ${entry.episode}: ${words}`, width)
      .slice(0, 3)
      .map((text) => ({ text, style: "alert" }));
  }
}
