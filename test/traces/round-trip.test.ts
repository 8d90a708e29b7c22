import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { sum, times } from "../../dist/support/arrays.js";
import { shuffle, stream } from "../../dist/support/random.js";
import { read, workbook } from "../scenario/support.js";

/** In the order that the reader gives them. */
const AGENTS = ["7", "12", 'Ann "B"', "Müller, Jörg", "north; south"];
const RESOURCES = ["cpu", "gpu", "réseau"];

const two = (value) => String(value).padStart(2, "0");
const fields = (date) => [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
const ROUNDS = {
  integer: (_, t) => t + 8,
  iso: (date) => date.toISOString().slice(0, 10),
  zoned: (date) => date.toISOString(),
  dayFirst: (date) => fields(date).reverse().map(two).join("."),
  monthFirst: (date) => `${fields(date)[1]}/${fields(date)[2]}/${fields(date)[0]} 9:30 PM`,
  native: (date) => date,
};

const traces = fc
  .record({
    agents: fc.subarray(AGENTS, { minLength: 2 }),
    resources: fc.subarray(RESOURCES, { minLength: 1 }),
    rounds: fc.integer({ min: 1, max: 6 }),
  })
  .chain(({ agents, resources, rounds }) => {
    const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });
    const quarters = fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 40_000_000 })).map((n) => n / 4);
    const demands = exactly(exactly(exactly(quarters, resources.length), agents.length), rounds);
    return fc.record({ agents: fc.constant(agents), resources: fc.constant(resources), demands });
  })
  .filter(({ demands }) => sum(demands.flat(2)) > 0);

const forms = fc.record({
  layout: fc.constantFrom("requests", "resources", "agents"),
  round: fc.constantFrom(...Object.keys(ROUNDS)),
  encoding: fc.constantFrom("utf-8", "utf-16le", "utf-16be", "windows-1252", "xlsx"),
  mark: fc.boolean(),
  delimiter: fc.constantFrom(",", ";", "\t"),
  end: fc.constantFrom("\n", "\r\n", "\r"),
  numbers: fc.constantFrom([".", ""], [",", ""], [".", ","], [",", "."], [",", "\u00a0"]),
  sepLine: fc.boolean(),
  title: fc.boolean(),
  totals: fc.boolean(),
  shouting: fc.boolean(),
  emptyZeros: fc.boolean(),
  seed: fc.nat(),
});

function rowsOf({ agents, resources, demands }, form) {
  const name = (text) => (form.shouting ? ` ${text.toUpperCase()} ` : text);
  // 29 December settles the order of day and month, and the rounds cross into a new year.
  const round = (t) => ROUNDS[form.round](new Date(Date.UTC(2023, 11, 29 + 2 * t)), t);
  const perRound = {
    requests: (matrix) =>
      agents.flatMap((agent, i) => resources.map((kind, m) => [agent, kind, matrix[i][m]])),
    resources: (matrix) => agents.map((agent, i) => [agent, ...matrix[i]]),
    agents: (matrix) => resources.map((kind, m) => [kind, ...matrix.map((row) => row[m])]),
  };
  const header = {
    requests: ["date", "team", "resource", "quantity"].map(name),
    resources: [name("date"), name("team"), ...resources],
    agents: [name("date"), name("resource"), ...agents],
  }[form.layout];
  const data = demands.flatMap((matrix, t) =>
    perRound[form.layout](matrix).map((row) => [
      form.round === "integer" ? String(round(t)) : round(t),
      ...row.map((cell) => (cell === 0 && form.emptyZeros ? "" : cell)),
    ]),
  );
  const totals = header.map((_, c) =>
    c === 0 ? "Total" : typeof data[0][c] === "number" ? sum(data.map((row) => Number(row[c]))) : "",
  );
  const random = stream(form.seed);
  const order = shuffle(
    random,
    times(header.length, (c) => c),
  );
  const table = [header, ...shuffle(random, [...data, []]), ...(form.totals ? [totals] : [])];
  return [
    ...(form.title ? [["Demand, by team; draft"], []] : []),
    ...table.map((row) => order.map((c) => row[c] ?? "")),
  ];
}

function fileOf(rows, { encoding, mark, delimiter, end, numbers: [decimal, thousands], sepLine }) {
  if (encoding === "xlsx") return workbook({ Demand: rows });
  const textOf = (cell) => {
    if (cell instanceof Date) return cell.toISOString().replace("T", " ").slice(0, 19);
    if (typeof cell === "string") return cell;
    const [whole, cents] = cell.toFixed(2).split(".");
    return whole.replace(/\B(?=(\d{3})+$)/g, thousands) + decimal + cents;
  };
  const quote = (text) =>
    text.includes(delimiter) || text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
  const lines = rows.map((row) => row.map(textOf).map(quote).join(delimiter));
  return iconv.encode([...(sepLine ? [`sep=${delimiter}`] : []), ...lines].join(end), encoding, {
    addBOM: mark,
  });
}

test("a random trace in a random form reads back as it was, with no flags", { tags: "search" }, async () => {
  const property = fc.asyncProperty(traces, forms, async (trace, form) => {
    expect(await read(fileOf(rowsOf(trace, form), form))).toMatchObject(trace);
  });
  await fc.assert(property, { numRuns: 150 });
});

test("the order of rows changes no bit of a sum", { tags: "search" }, async () => {
  const row = fc.tuple(
    fc.integer({ min: 1, max: 2 }),
    fc.constantFrom("a", "b"),
    fc.double({ min: 1e-3, max: 1e9, noNaN: true }),
  );
  const demandsOf = async (rows) => (await read(["round,agent,quantity", ...rows].join("\n"))).demands;
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 12, maxLength: 30 }),
    fc.nat(),
    async (rows, seed) => {
      expect(await demandsOf(shuffle(stream(seed), rows))).toEqual(await demandsOf(rows));
    },
  );
  await fc.assert(property, { numRuns: 50 });
});
