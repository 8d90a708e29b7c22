import { Measurements, type PaperEntry } from "../../reproduce/measurements.js";
import { cached, type Fold } from "./fold.js";

/** Each study's figures. The paper's claims are judged only on all of the work. */
export function reproduceFold(): Fold<PaperEntry> {
  const studies = new Map<string, Measurements>();
  return {
    add(entries) {
      const study = entries.find((entry) => entry.type !== "witness")?.study;
      if (study !== undefined) cached(studies, study, () => new Measurements()).accumulate(entries);
    },
    summary: () => ({
      results: [...studies].flatMap(([study, measurements]) =>
        [...measurements.measured].map((mechanism) => ({ study, ...measurements.result(mechanism, true) })),
      ),
    }),
  };
}
