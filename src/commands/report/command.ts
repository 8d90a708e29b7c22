import { defineCommand } from "../base/command.js";
import { required, valued } from "../base/flag.js";

export default defineCommand({
  description: "make a page of charts from a log, finished or not",
  argument: ["<log>", "a file that --log wrote"],
  flags: {
    html: required(valued("file", "the page to write; it works offline")),
    charts: valued("folder", "also write each figure there, as an SVG file"),
  },
  async action([log], { html, charts }, host) {
    const { readReport, writeReport } = await import("./report.js");
    await writeReport(await host.read(() => readReport(log, host.reporter)), log, html, charts);
  },
});
