import { stripVTControlCharacters } from "node:util";
import { gunzipSync } from "node:zlib";
import { decode } from "../../support/decode.js";
import { InputError, messageOf } from "../../support/errors.js";
import { checkCells } from "../../support/limits.js";
import { grouped } from "../../support/text.js";
import type { TraceOptions } from "../table/options.js";
import type { Sheet } from "../table/sheet.js";
import { countCharacter, openDelimited } from "./delimited.js";
import { openPadded } from "./sacct.js";
import { isSacctJson, openSacctJson } from "./sacct-json.js";
import { isSwf, openSwf } from "./swf.js";

const [GZIP, ZIP, PARQUET] = ["1f8b", "504b0304", "50415231"];
const RESAVE = "Save it as plain CSV or xlsx";
const UNPACK = "Unpack it first";
const OTHER_FORMATS: [hex: string, format: string, remedy: string][] = [
  ["d0cf11e0", "an old or password-protected Excel workbook", RESAVE],
  ["25504446", "a PDF file", RESAVE],
  [GZIP, "compressed with gzip twice", UNPACK],
  ["425a6839", "compressed with bzip2", UNPACK],
  ["fd377a58", "compressed with xz", UNPACK],
  ["28b52ffd", "compressed with zstd", UNPACK],
];

const OTHER_LOGS: [start: RegExp, format: string, advice: string][] = [
  [
    /^"JOB_[A-Z_]+" "\d/m,
    "an accounting file of LSF",
    `This writes one: bjobs -a -u all -o 'jobid user submit_time run_time slots delimiter=","'`,
  ],
  [
    /^\d\d\/\d\d\/\d{4} [\d:]{8};[A-Za-z];[^;]*;\w+[ =]/m,
    "an accounting log of PBS or Torque",
    "Its lines of type E have these as user, qtime, resources_used.walltime and Resource_List.ncpus",
  ],
];

/** The cells of a file. What the file holds decides how it is read, whatever its name. */
export async function openSheet(
  packed: Buffer,
  file: string,
  options: TraceOptions,
  notes: string[],
  mostBytes: number,
): Promise<Sheet> {
  const bytes = packed.toString("hex", 0, 2) === GZIP ? gunzip(packed, file, mostBytes) : packed;
  const start = bytes.toString("hex", 0, 4);
  const other = OTHER_FORMATS.find(([mark]) => start.startsWith(mark));
  if (other) throw new InputError(`${file} is ${other[1]}. ${other[2]}.`);
  if (bytes.toString("latin1", 257, 263).match(/^ustar[\0 ]/))
    throw new InputError(`${file} is a tar archive. ${UNPACK}.`);
  if (start === ZIP) {
    const { openWorkbook } = await import("./workbook.js");
    return openWorkbook(bytes, file, options);
  }
  if (options.sheet !== undefined)
    throw new InputError(`${file} is not a workbook, and has no sheets. Leave out --sheet.`);
  if (start === PARQUET) {
    const { openParquet } = await import("./parquet.js");
    return openParquet(bytes, file);
  }
  const remedy = "Save it as UTF-8, or give --encoding, such as windows-1251, shift_jis or gbk.";
  const { text: decoded, assumed } = await decode(bytes, file, remedy, options.encoding);
  // Output that was saved from a terminal can have its colours in it.
  const text = decoded.includes("\x1b[") ? stripVTControlCharacters(decoded) : decoded;
  if (assumed) notes.push(`The text is not UTF-8, and was read as ${assumed}; --encoding gives another.`);
  const breaks = countCharacter(text, "\n");
  checkCells(breaks, file);
  const top = text.slice(0, 1000);
  if (isSacctJson(top)) return openSacctJson(text, file);
  const foreign = OTHER_LOGS.find(([form]) => form.test(top));
  if (foreign)
    throw new InputError(
      `${file} is ${foreign[1]}, which is not read. Export a table with each job's user, submit time, run time and size. ${foreign[2]}.`,
    );
  const sheet = isSwf(text, file)
    ? openSwf(text, file)
    : (openPadded(text, file) ?? openDelimited(text, file, options));
  return { ...sheet, mostRows: breaks + 1 };
}

function gunzip(bytes: Buffer, file: string, mostBytes: number): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: mostBytes, chunkSize: 1 << 20 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE")
      throw new InputError(
        `${file} unpacks to more than the limit of ${grouped(mostBytes)} bytes. Cut the file.`,
      );
    throw new InputError(`${file} is a damaged gzip file (${messageOf(error)}). Copy or download it again.`);
  }
}
