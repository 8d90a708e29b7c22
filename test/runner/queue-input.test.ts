import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { inspect } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { run } from "../../dist/library.js";
import { cli, scratch } from "../support/cli.js";
import { auditJob, dispatcher } from "../support/jobs.js";

async function failureOf(redis) {
  const log = scratch("log.jsonl");
  const error = await run("example-2", { redis, log }).catch((thrown) => thrown);
  expect(error.name).toBe("InputError");
  expect(inspect(error, { depth: null })).not.toContain("hunter2");
  expect(existsSync(log)).toBe(false);
  return error.message;
}

test("a server that is not Redis, or is not there, is said plainly and leaves no log", async () => {
  const server = createServer((socket) =>
    socket
      .on("error", () => {})
      .resume()
      .end("HTTP/1.1 400 Bad Request\r\n\r\n"),
  );
  onTestFinished(() => void server.close());
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const place = `127.0.0.1:${server.address().port}`;
  expect(await failureOf(`redis://:hunter2@${place}`)).toMatch(/is not Redis/);
  await new Promise((resolve) => server.close(resolve));
  expect(await failureOf(`redis://:hunter2@${place}`)).toContain(
    `${place} cannot be reached: nothing is listening`,
  );
});

test.each(["", "hunter2", "redis://", "redis://:hunter2", "redis://:hunter2/x@", "redis:hunter2"])(
  "the URL %j is refused without being shown",
  async (url) => expect(await failureOf(url)).toMatch(/--redis takes a URL/),
);

test("a URL that is given as a scenario is not echoed with its password", async () => {
  await expect(run("redis://me:hunter 2@127.0.0.1")).rejects.toThrow('named "redis://***@127.0.0.1"');
});

test("nor is one that is given as any other file", { tags: "processes" }, async () => {
  const { stderr } = await cli("replay", "rediss://:hunter2@127.0.0.1");
  expect(stderr).toContain("rediss://***@127.0.0.1");
});

test("a queued unit must be whole", async () => {
  const [unit] = (await auditJob("example-2", {})).units();
  const text = JSON.stringify(unit);
  expect(dispatcher.parse(text)).toEqual(unit);
  expect(() => dispatcher.parse(text.slice(0, -1))).toThrow(/refused/);
  expect(() => dispatcher.parse(text.replace('"audit"', '"toString"'))).toThrow(/no task named/);
  expect(() => dispatcher.parse(text.replace('"budget":[6]', '"budget":[6,6]'))).toThrow(/differ in size/);
  expect(() => dispatcher.parse(text.replace('"budget":[6]', '"budget":["6"]'))).toThrow(
    /unit.episode.instance.budget.0/,
  );
});
