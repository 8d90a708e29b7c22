import { isUtf8 } from "node:buffer";
import { InputError } from "./errors.js";
import { quoted } from "./text.js";

/** UTF-32's little-endian mark starts with UTF-16's, so it comes first. */
const MARKS: [hex: string, encoding: string][] = [
  ["efbbbf", "utf-8"],
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];
const FALLBACK = "windows-1252";

/** Matches what Windows-1252 text is unlikely to have: four accented letters in a row, or a sequence of UTF-8. */
const NOT_WESTERN = /[\x80-\x9f\xa1-\xff]{4}|[\xc2-\xc5][\x80-\xbf]|[\xe2-\xef][\x80-\xbf]{2}/;

interface Decoded {
  /** Every line ends in `\n`. */
  text: string;
  /** The encoding, if it had to be assumed. */
  assumed?: string;
}

export async function decode(bytes: Buffer, file: string, remedy: string, stated?: string): Promise<Decoded> {
  const start = bytes.toString("hex", 0, 4);
  const known = MARKS.find(([mark]) => start.startsWith(mark))?.[1] ?? stated ?? unmarkedUtf16(bytes);
  if ((known ?? "utf-8") === "utf-8" && isUtf8(bytes)) return { text: stripMarks(bytes.toString()) };

  const refuseAt = (text: string, index: number, fault: string): void => {
    if (index < 0) return;
    throw new InputError(`${file}:${text.slice(0, index).split(/\r\n?|\n/).length} ${fault}. ${remedy}`);
  };
  const neither = "is neither UTF-8 nor Windows-1252 text";
  if (!known && NOT_WESTERN.test(bytes.toString("latin1"))) {
    const lossy = bytes.toString();
    refuseAt(lossy, lossy.indexOf("\ufffd"), neither);
  }
  const { default: iconv } = await import("iconv-lite");
  const encoding = known ?? FALLBACK;
  if (!iconv.encodingExists(encoding))
    throw new InputError(`There is no encoding named ${quoted(encoding)}. ${remedy}`);
  const text = iconv.decode(bytes, encoding);
  refuseAt(text, text.indexOf("\ufffd"), known ? `is not ${known} text` : neither);
  return { text: stripMarks(text), assumed: known ? undefined : FALLBACK };
}

/** In UTF-16, digits and separators leave every other byte zero. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, 2000);
  const zeros = [0, 0];
  for (const [index, byte] of sample.entries()) if (byte === 0) zeros[index % 2]++;
  const [even, odd] = zeros;
  if (Math.abs(even - odd) <= sample.length / 5) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/** Joined files have byte-order marks inside them, and DOS tools end a file with Ctrl-Z. */
function stripMarks(text: string): string {
  const whole = text.endsWith("\x1a") ? text.slice(0, -1) : text;
  return whole.replaceAll("\ufeff", "").replace(/\r\n?/g, "\n");
}
