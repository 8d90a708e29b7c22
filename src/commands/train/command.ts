import { defineCommand } from "../base/command.js";
import { collect, integer, positiveInteger, positiveNumber, required, valued } from "../base/flag.js";
import { JSON_FLAG } from "../base/work-flags.js";
import { TRACE_FLAGS } from "../shared/flags/trace.js";

export default defineCommand({
  description: "train ExS-Net, and write it as an ONNX file",
  argument: [
    "<scenario...>",
    "a YAML or JSON file, a bundled scenario's name, or a trace; or several of one size",
  ],
  flags: {
    epsilon: valued("gain", "the bound on mean exploitability (default: 2% of utility)", positiveNumber),
    steps: required(valued("count", "how long to train", positiveInteger), 2000),
    mechanism: valued("name", "sama:exs-net (default) or independent:exs-net (repeatable)", collect),
    seed: valued("number", "in place of the scenario's own", integer),
    out: valued("file", "where to write the model (default: exs-net-NxM.onnx)"),
    ...JSON_FLAG,
    ...TRACE_FLAGS,
  },
  action: async (inputs, flags, host) => (await import("./action.js")).trainModel(inputs, flags, host),
});
