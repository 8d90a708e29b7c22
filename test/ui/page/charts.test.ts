import fc from "fast-check";
import { expect, test } from "vitest";
import { exactly } from "../../../dist/ui/chart.js";
import { figure } from "../../../dist/ui/format.js";
import { axisFor, placesOf } from "../../../dist/ui/page/charts/axis.js";
import { drawPanel } from "../../../dist/ui/page/charts/panel.js";
import { fitted } from "../../../dist/ui/page/charts/text.js";
import { layOut } from "../../../dist/ui/page/figure.js";
import { seriesAt } from "../../../dist/ui/series.js";

const series = seriesAt(0, "A");
const plain = { title: "Gain" };
const product = { title: "NSW", isProduct: true };
const scatterPanel = (title, x, y, points) => layOut({ kind: "scatter", title, x, y, points });
const heatMapPanel = (title, labels, values) =>
  layOut({
    kind: "heat-map",
    title,
    labels,
    cells: values.map((row) => row.map((value) => ({ value, text: figure(value) }))),
  });
const marksOf = (panel, wanted) => panel.layers.flatMap(({ type, marks }) => (type === wanted ? marks : []));

test("an undefined figure is left out and said to be, in every kind of chart", () => {
  const values = [1, null, 3, 4].map(exactly);
  const scatter = scatterPanel(
    "T",
    plain,
    plain,
    values.map((y) => ({ series, x: exactly(1), y })),
  );
  const curve = { series, points: values.map((value, at) => ({ at, value })) };
  const curves = layOut({ kind: "curves", title: "T", x: plain, y: plain, curves: [curve] });
  const dots = values.map((value) => ({ label: "A", points: [{ series, value }] }));
  const rows = layOut({ kind: "dots", title: "T", x: plain, rows: dots });
  for (const panel of [scatter, curves]) {
    expect(marksOf(panel, "point").map(({ y }) => y)).toEqual([1, 3, 4]);
    expect(panel.title).toBe("T (1 undefined, not drawn)");
  }
  expect(marksOf(curves, "line").map(({ path }) => path)).toEqual([1, 2, 2]);
  expect(marksOf(rows, "point").map(({ x }) => x)).toEqual([1, 3, 4]);
  expect(marksOf(rows, "text")).toContainEqual(expect.objectContaining({ text: "no figure", y: -1 }));
  const heat = heatMapPanel("T", ["a"], [[null]]);
  expect(marksOf(heat, "rect")).toEqual([]);
  expect(marksOf(heat, "text")[0].text).toBe("–");
});

test("very small and very large figures are drawn in a stated unit, or by their logarithm", () => {
  const small = axisFor(product, [2e-30, 3e-30].map(exactly));
  expect(small.title).toBe("NSW (× 1e-30)");
  expect(small.place(3e-30)).toBeCloseTo(3, 12);
  const wide = axisFor(product, [1e-30, 1e200].map(exactly));
  expect(wide.title).toBe("NSW (log scale)");
  expect(wide.place(1e200)).toBeCloseTo(200, 12);
  expect(axisFor(product, [0, 1e200].map(exactly)).title).toBe("NSW (× 1e200)");
});

test("whatever the figures, every mark is within its axis, and means keep their order", () => {
  const number = fc.double({ noNaN: true, noDefaultInfinity: true });
  const estimate = fc.record({ mean: number, ci95: fc.tuple(fc.option(number), fc.option(number)) });
  const measure = fc.constantFrom(plain, product, { title: "Used", isShare: true });
  fc.assert(
    fc.property(measure, fc.array(estimate, { minLength: 1, maxLength: 4 }), (measure, estimates) => {
      const axis = axisFor(measure, estimates);
      const [low, high] = axis.domain;
      expect(Number.isFinite(high - low) && low < high).toBe(true);
      const places = estimates
        .toSorted((a, b) => Math.sign(a.mean - b.mean))
        .map((each) => placesOf(axis, each));
      expect(places.flat().every((place) => Number.isFinite(place) && place >= low && place <= high)).toBe(
        true,
      );
      expect(places.every(([at], k) => k === 0 || at >= places[k - 1][0])).toBe(true);
    }),
    { numRuns: 300 },
  );
});

test("long names that differ only at the end can be told apart", () => {
  const [first, second] = [1, 2].map((k) => fitted(`${"Northern Regional ".repeat(900)}Pantry ${k}`, 150));
  // The ellipsis leaves 138 pixels. The start may take 55%, or 75.9, and takes 75.6; the end takes 56.6 of the other 62.
  expect([first, second]).toEqual(["Northern Reg…l Pantry 1", "Northern Reg…l Pantry 2"]);
});

test("a point is drawn where its axes put it", async () => {
  const panel = scatterPanel("T", plain, plain, [{ series, x: exactly(1), y: exactly(3) }]);
  panel.x.domain = [0, 4];
  panel.y.domain = [0, 4];
  const [, x, y] = /mark-symbol[^>]*><path transform="translate\(([\d.]+),([\d.]+)\)/.exec(
    await drawPanel(panel),
  );
  // The plot is 274 by 200 pixels, and its origin is at the top. A point off the middle shows a flipped axis.
  expect([Number(x), Number(y)]).toEqual([274 / 4, 200 / 4]);
});

test("every round of a witness is labelled, since some may be left out", async () => {
  const shown = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29];
  const rounds = shown.map((round) => ({ round, bars: [{ asked: 0.5, got: 0.25 }] }));
  const svg = await drawPanel(layOut({ kind: "bars", title: "T", key: [series], rounds }));
  expect([...svg.matchAll(/opacity="1">(\d+)<\/text>/g)].map(([, label]) => Number(label))).toEqual(shown);
});

test("labels that mean something to Vega or to XML are drawn as they are", async () => {
  const labels = ["__proto__", "toString", "datum.x", "a.b[0]", "'+1+'", '"<&>"', "bell\u0007\uffff"];
  const svg = await drawPanel(
    heatMapPanel(
      "{signal}",
      labels,
      labels.map(() => labels.map(() => 1)),
    ),
  );
  for (const label of [...labels.slice(0, 5), '"&lt;&amp;&gt;"', "bell\ufffd\ufffd", "{signal}"])
    expect(svg).toContain(`>${label}</text>`);
});
