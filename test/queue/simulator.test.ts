import { describe, expect, test } from "vitest";
import { guard } from "../../dist/plugins/guard.js";
import { builtInAttacks } from "../../dist/queue/attacks.js";
import { ASSUMED_POLICY } from "../../dist/queue/input/settings.js";
import { defineScheduler } from "../../dist/queue/model/define.js";
import { play } from "../../dist/queue/play.js";
import { times } from "../../dist/support/arrays.js";
import { below, stream } from "../../dist/support/random.js";
import { naiveStarts } from "./naive.js";
import { attackNamed, siteOf, THREE_USERS, waitsIn } from "./support.js";

const HOUR = 3600;

/** A crowded machine, with a tree that has every kind of share. */
function drawCase(seed, count = 24) {
  const random = stream("queue case", seed);
  const pick = (options) => options[below(random, options.length)];
  const tree = [{ name: "root", isUser: false, parent: 0, shares: 1 }];
  for (let k = 0; k < 9; k++) {
    const parent = pick([...tree.keys()].filter((node) => !tree[node].isUser));
    tree.push({
      name: `n${k}`,
      isUser: k > 6 || random() < 0.5,
      parent,
      shares: pick([1, 1, 1, 2, 5, 0, "parent"]),
    });
  }
  const rows = times(count, () => {
    const [size, run] = [pick([1, 1, 2, 3, 4, 8]), 1 + below(random, 40)];
    const leaf = pick([...tree.keys()].filter((node) => tree[node].isUser));
    return {
      leaf,
      eligible: below(random, 5 * count),
      size,
      run,
      limit: run + pick([0, 1, 10, 60]),
      billing: pick([size, 7]),
    };
  });
  const policy = {
    ...ASSUMED_POLICY,
    scheduler: pick(["multifactor", "multifactor", "multifactor", "basic"]),
    algorithm: pick(["fair-tree", "fair-tree", "classic"]),
    halfLife: pick([0, 20, 300]),
    period: pick([3, 10, 60]),
    ageWeight: pick([0, 1000, 20_000]),
    sizeWeight: pick([0, 0, 5000]),
    maxAge: pick([30, 1000]),
    backfill: pick(["conservative", "conservative", "easy", "none"]),
    depth: pick([500, 500, 3]),
    chargesTails: random() < 0.5,
  };
  return { site: siteOf(8, rows, tree), tree, rows, policy };
}

function expectNaiveStarts(seed, count?) {
  const { site, tree, rows, policy } = drawCase(seed, count);
  const starts = waitsIn(site, policy).map((wait, job) => rows[job].eligible + wait);
  expect(starts, `case ${seed}`).toEqual(naiveStarts(8, tree, rows, policy));
}

describe("the simulator starts every job when a second-by-second play of the rules does", () => {
  test("in 40 drawn cases", () => {
    for (let seed = 0; seed < 40; seed++) expectNaiveStarts(seed);
  });

  test("in 1,500 more, some with long queues", { tags: "search" }, () => {
    for (let seed = 40; seed < 1540; seed++) expectNaiveStarts(seed, seed % 100 === 0 ? 130 : 24);
  });
});

test("no job starts early, and the machine is never overfull", () => {
  for (let seed = 0; seed < 20; seed++) {
    const { site, rows, policy } = drawCase(seed, 200);
    const waits = waitsIn(site, policy);
    const spans = rows.map(({ eligible, run, size }, job) => ({ start: eligible + waits[job], run, size }));
    expect(waits.every((wait) => wait >= 0 && Number.isInteger(wait))).toBe(true);
    const usedAt = (time) =>
      spans.reduce(
        (used, { start, run, size }) => used + (start <= time && time < start + run ? size : 0),
        0,
      );
    expect(Math.max(...spans.map(({ start }) => usedAt(start)))).toBe(8);
  }
});

test.each(["second-user", "second-account"])(
  "%s changes nothing if fair share has no weight, and something if it has",
  (attack) => {
    const changes = (settings) =>
      times(20, (seed) => {
        const { site, tree, rows, policy } = drawCase(seed, 60);
        const both = { ...policy, scheduler: "multifactor", ...settings };
        return String(waitsIn(site, both, tree[rows[0].leaf].name, attack)) !== String(waitsIn(site, both));
      }).filter(Boolean).length;
    expect([changes({ fairShareWeight: 0 }), changes({ scheduler: "basic" })]).toEqual([0, 0]);
    expect(changes({})).toBeGreaterThan(10);
  },
);

describe("usage", () => {
  /** What a scheduler is told of a's usage, while two jobs of b wait at `time`. */
  function usageAt(time, jobs, settings) {
    let seen;
    const spy = defineScheduler("spy", () => (job, tick) => {
      seen = tick.usage({ ...job, leaf: 2 });
      return 1;
    });
    const site = siteOf(16, [...jobs, ...times(2, () => ({ user: "b", eligible: time, size: 1, run: 1 }))]);
    play(site, { ...ASSUMED_POLICY, period: 60, ...settings }, spy, site.jobs.eligible);
    return seen;
  }
  const short = [{ user: "a", eligible: 0, size: 8, run: 30 }];

  test("a job between two ticks is free unless limits are enforced", () => {
    expect([true, false].map((chargesTails) => usageAt(61, short, { halfLife: 0, chargesTails }))).toEqual([
      240, 0,
    ]);
  });

  test("it halves in a half-life", () => {
    const [early, late] = [61, 61 + HOUR].map((time) => usageAt(time, short, { halfLife: HOUR }));
    expect(late / early).toBeCloseTo(0.5, 3);
  });

  test("a job that runs for thousands of half-lives settles at size · P · q^P / (1 − q^P)", () => {
    const decay = (1 - 693 / 60_000) ** 60;
    const endless = [{ user: "a", eligible: 0, size: 8, run: 1e6 }];
    expect(usageAt(500_000, endless, { halfLife: 60 })).toBeCloseTo((8 * 60 * decay) / (1 - decay), 6);
  });
});

describe("each attack's waits, worked out by hand", () => {
  const FIFO = { scheduler: "basic" };

  test("split-time pays a minute for each restart", () => {
    const site = siteOf(4, [{ user: "a", eligible: 0, size: 4, run: 2.5 * HOUR, limit: 4 * HOUR }]);
    expect(waitsIn(site, FIFO, "a", "split-time")).toEqual([120]);
  });

  test("split-width ends with its last part", () => {
    // Of the parts 2, 2, 1 and 1, all but the last fit beside b.
    const site = siteOf(6, [
      { user: "b", eligible: 0, size: 1, run: 1000 },
      { user: "a", eligible: 10, size: 6, run: 100 },
    ]);
    expect([waitsIn(site, FIFO)[1], waitsIn(site, FIFO, "a", "split-width")[1]]).toEqual([990, 100]);
  });

  test("delay sends the jobs from the 90th percentile up six hours late", () => {
    const site = siteOf(
      99,
      times(11, (k) => ({ user: "a", eligible: 0, size: 1, run: 10 + k })),
    );
    expect(waitsIn(site, FIFO, "a", "delay")).toEqual([...times(9, () => 0), 6 * HOUR, 6 * HOUR]);
  });

  test("a limit decides whether a job is backfilled", () => {
    const siteWith = (limit) =>
      siteOf(2, [
        { user: "b", eligible: 0, size: 1, run: 100 },
        { user: "c", eligible: 0, size: 2, run: 50 },
        { user: "a", eligible: 0, size: 1, run: 30, limit },
      ]);
    const wait = (limit, attack?) => waitsIn(siteWith(limit), FIFO, attack && "a", attack)[2];
    expect([wait(40), wait(40, "pad-limits"), wait(200), wait(200, "exact-limits")]).toEqual([
      0, 150, 150, 0,
    ]);
  });

  test("hold runs the owner's jobs that fit, one at a time, and keeps others out for the hour", () => {
    const site = siteOf(2, [
      { user: "a", eligible: 0, size: 2, run: 100 },
      { user: "b", eligible: 1, size: 2, run: 500 },
      { user: "a", eligible: 2, size: 1, run: 50, limit: 2 * HOUR },
      { user: "a", eligible: 3, size: 1, run: 50 },
      { user: "a", eligible: 4, size: 1, run: 50 },
    ]);
    expect(waitsIn(site, FIFO, "a", "hold")).toEqual([0, HOUR + 99, HOUR + 598, 97, 146]);
  });

  test("a placeholder idles on the machine until its work is ready", () => {
    const site = siteOf(1, [
      { user: "b", eligible: HOUR, size: 1, run: 1000 },
      { user: "a", eligible: HOUR + 100, size: 1, run: 50 },
    ]);
    expect([waitsIn(site, FIFO), waitsIn(site, FIFO, "a", "placeholder")]).toEqual([
      [0, 900],
      [150, 0],
    ]);
  });

  test("the placebo's own ten seconds are not a wait", () => {
    expect(waitsIn(siteOf(1, [{ user: "a", eligible: 0, size: 1, run: 5 }]), FIFO, "a", "placebo")).toEqual([
      0,
    ]);
  });

  test("a new account goes before a user who has used less, and a new user in a heavy account does not", () => {
    const site = siteOf(1, [
      { user: "b", eligible: 0, size: 1, run: 100 },
      { user: "a", eligible: 1, size: 1, run: 1000 },
      { user: "b", eligible: 500, size: 1, run: 70 },
      { user: "a", eligible: 600, size: 1, run: 10 },
    ]);
    const wait = (attack?) => waitsIn(site, {}, attack && "a", attack)[3];
    expect([wait(), wait("second-user"), wait("second-account")]).toEqual([570, 570, 500]);
    expect(site.tree).toHaveLength(THREE_USERS.length);
  });
});

test.each(builtInAttacks.map(({ name }) => name))("%s keeps the laws that plug-ins are held to", (name) => {
  const guarded = guard({ definition: attackNamed(name), limits: { seconds: 10, interrupts: false } });
  const { site, tree, rows, policy } = drawCase(1, 100);
  const waits = waitsIn({ ...site, hour: 20 }, policy, tree[rows[0].leaf].name, guarded);
  expect(waits.filter(Number.isFinite)).toHaveLength(100);
});
