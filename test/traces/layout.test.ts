import { expect, test } from "vitest";
import { read, refusal } from "../scenario/support.js";

const EXPECTED = {
  agents: ["a", "b"],
  resources: ["cpu", "gpu"],
  demands: [
    [
      [1, 2],
      [3, 4],
    ],
    [
      [5, 0],
      [0, 8],
    ],
  ],
};
const REQUESTS = "1,a,cpu,1\n1,a,gpu,2\n1,b,cpu,3\n1,b,gpu,4\n2,a,cpu,5\n2,b,gpu,8\n";

test.each([
  ["one row per request", `round,agent,resource,quantity\n${REQUESTS}`],
  ["other ordinary names", `Day,user_id,Resource Type,Usage (units)\n${REQUESTS}`],
  ["resources as columns", "round,team,gpu,cpu\n1,a,2,1\n1,b,4,3\n2,a,,5\n2,b,8,\n"],
  ["a totals column", "round,team,cpu,gpu,Total\n1,a,1,2,3\n1,b,3,4,7\n2,a,5,0,5\n2,b,0,8,8\n"],
  ["a data frame's index", ",round,team,cpu,gpu\n0,1,a,1,2\n1,1,b,3,4\n2,2,a,5,0\n3,2,b,0,8\n"],
  ["agents as columns, with resources", "round,resource,b,a\n1,cpu,3,1\n1,gpu,4,2\n2,cpu,0,5\n2,gpu,8,0\n"],
  ["subtotals by agent", `round,agent,resource,quantity\n${REQUESTS}1,a Total,,3\n1,b Total,,7\n`],
])("%s needs no flags", async (_, text) => {
  expect(await read(text)).toMatchObject(EXPECTED);
});

test.each([
  ["date,x,y,total\n2024-01-01,1,2,3\n2024-01-02,4,5,9\n", ["x", "y"]],
  ["date,All teams,x,y\n2024-01-01,3,1,2\n2024-01-02,9,4,5\n", ["x", "y"]],
  ["date,day,x,y,note\n2024-01-01,Mon,1,2,\n2024-01-02,Tue,4,5,late\n", ["x", "y"]],
  ["Report\nround,10,9\n1,2,1\n2,5,4\n", ["9", "10"]],
])("agents as columns: %j", async (text, agents) => {
  expect(await read(text)).toMatchObject({
    agents,
    demands: [
      [[1], [2]],
      [[4], [5]],
    ],
  });
});

test("stated columns match in any case, and keep their order", async () => {
  const text = "when,who,CPU,lat,GPU\n1,a,1,45,2\n1,b,3,46,4\n";
  for (const quantity of ["gpu, cpu", ["gpu", "cpu"]]) {
    expect(await read(text, { round: "When", agent: " WHO", quantity })).toMatchObject({
      resources: ["GPU", "CPU"],
      demands: [
        [
          [2, 1],
          [4, 3],
        ],
      ],
    });
  }
});

test("a stated column may have a comma in its name, or be a total", async () => {
  const text = 'round,"x, y",total\n1,1,2\n';
  expect((await read(text, { quantity: "x, y" })).agents).toEqual(["x, y"]);
  expect((await read(text, { quantity: ["x, y", "total"] })).agents).toEqual(["x, y", "total"]);
});

test("unusual names get the columns, and a command that works", async () => {
  const text = `slot,lab,kind of chip,n\n${REQUESTS}`;
  const message = await refusal(read(text));
  expect(message).toContain("Its columns are: slot, lab, kind of chip, n.");
  expect(message).toMatch(
    /sama-arena run trace.csv --round slot --agent lab --resource 'kind of chip' --quantity n$/,
  );
  const flags = { round: "slot", agent: "lab", resource: "kind of chip", quantity: "n" };
  expect(await read(text, flags)).toMatchObject(EXPECTED);
});

test.each([
  ["a missing column", "round,a,b\n1,1,2\n", { agent: "team" }, /no column "team" for --agent.*round, a, b/],
  ["a column used twice", "round,a,b\n1,1,2\n", { quantity: "a,a" }, /"a" chosen twice/],
  ["two columns of one name", "round,a,a\n1,1,2\n", {}, /two columns named "a"/],
  ["two candidates for rounds", "date,hour,a,b\n2024-01-01,1,1,2\n", {}, /"date" or "hour".*--round/],
  ["agents that are numbers", "round,vc,gpus\n1,7,1\n1,8,2\n", {}, /choose one with --agent/],
  ["agents in a column of text", "round,lab,cpu,gpu\n1,a,1,2\n2,b,3,4\n", {}, /--agent lab/],
  ["resources that would be added up", `round,agent,chip,quantity\n${REQUESTS}`, {}, /"chip".*--resource/],
  ["numbers that are not demands", "round,agent,cpu,job_id\n1,a,1,70\n1,b,2,71\n", {}, /--quantity cpu$/],
  ["a header of two rows", "round,North,,South\n,a,b,c\n1,1,2,3\n", {}, /choose with --quantity/],
  ["a total that does not add up", "round,a,b,Total GPUs\n1,1,2,9\n", {}, /"Total GPUs".*--totals skip/],
  ["a column with units in it", "round,a,b,c\n1,1,2,5 GB\n", {}, /"5 GB" in column "c" is not a number/],
  ["too many quantities", "round,agent,item,x,y\n1,a,p,1,2\n", { resource: "item" }, /just one --quantity/],
  ["a sheet of a text file", "round,a,b\n1,1,2\n", { sheet: "S" }, /Leave out --sheet/],
])("%s is refused", async (_, text, flags, message) => {
  expect(await refusal(read(text, flags))).toMatch(message);
});

test("`none` turns down a column with an ordinary name", async () => {
  const wide = "round,site,other\n1,1,2\n2,3,4\n";
  expect(await refusal(read(wide))).toContain("--agent none");
  expect((await read(wide, { agent: "none" })).agents).toEqual(["other", "site"]);
  const { demands } = await read(`round,agent,type,quantity\n${REQUESTS}`, { resource: "none" });
  expect(demands.flat(2)).toEqual([3, 7, 5, 8]);
});

test("an unmarked sum is pointed out", async () => {
  expect((await read("round,a,b,cluster\n1,1,2,3\n2,4,4,8\n")).notes).toContain(
    '"cluster" is the sum of the others',
  );
});
