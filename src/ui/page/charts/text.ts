import stringWidth from "string-width";
import { sum } from "../../../support/arrays.js";
import { legible } from "../../html.js";

export const FONT = "Helvetica, Arial, sans-serif";

/** In pixels at a size of 12. There is no canvas to measure with, so each class has about its widest member's. */
const WIDTHS: [letters: RegExp, width: number][] = [
  [/[ .,:;!'|()[\]/Ifijlrt-]/, 4],
  [/[MW@%…]|\p{Extended_Pictographic}/u, 12],
  [/[\p{Lu}mw&]/u, 9.4],
];
const ORDINARY = 6.8;
/** No label shows more code units than this from either end of a name. */
const LONGEST = 500;

const graphemes = new Intl.Segmenter();

function lettersOf(text: string): string[] {
  return [...graphemes.segment(text)].map(({ segment }) => segment);
}

function letterWidth(letter: string): number {
  return WIDTHS.find(([letters]) => letters.test(letter))?.[1] ?? ORDINARY * stringWidth(letter);
}

export function widthOf(text: string): number {
  return Math.ceil(sum(lettersOf(text).map(letterWidth)));
}

/** A long name loses its middle, since names that begin alike often differ at the end. */
export function fitted(text: string, pixels: number): string {
  const safe = legible(
    text.length > 2 * LONGEST ? `${text.slice(0, LONGEST)}…${text.slice(-LONGEST)}` : text,
  );
  if (widthOf(safe) <= pixels) return safe;
  const letters = lettersOf(safe);
  const room = pixels - letterWidth("…");
  const start = leading(letters, 0.55 * room).join("");
  const end = leading(letters.toReversed(), room - widthOf(start)).reverse();
  return `${start}…${end.join("")}`;
}

function leading(letters: string[], pixels: number): string[] {
  let used = 0;
  return letters.filter((letter) => {
    used += letterWidth(letter);
    return used <= pixels;
  });
}
