/** Ordered so that neighbours differ under the common kinds of colour blindness. */
export const COLOURS = [
  { light: "#1f6fc5", dark: "#62aaf7" },
  { light: "#d9620f", dark: "#f79a52" },
  { light: "#12896a", dark: "#45c9a0" },
  { light: "#b8478f", dark: "#ec8cc8" },
  { light: "#9a7b00", dark: "#dcc04a" },
  { light: "#6a4fc9", dark: "#ab98f5" },
  { light: "#1793ad", dark: "#5ad0e8" },
  { light: "#cc2f3a", dark: "#f97b83" },
  { light: "#6b7480", dark: "#a3adb8" },
];

/** Paths within [-1, 1]. They tell series apart without colour, and do not repeat in step with the colours. */
const SHAPES = [
  "M-.9,0A.9,.9 0 1 0 .9,0A.9,.9 0 1 0 -.9,0Z",
  "M-.8,-.8H.8V.8H-.8Z",
  "M0,-1L1,.8H-1Z",
  "M0,-1L1,0L0,1L-1,0Z",
  "M0,1L1,-.8H-1Z",
  "M-.35,-1H.35V-.35H1V.35H.35V1H-.35V.35H-1V-.35H-.35Z",
  "M1,0L-.8,1V-1Z",
];

/** The colour of the surrounding text. */
export const INK = "currentColor";

export interface Series {
  label: string;
  colour: string;
  shape: string;
}

export function seriesAt(index: number, label: string): Series {
  return { label, colour: COLOURS[index % COLOURS.length].light, shape: SHAPES[index % SHAPES.length] };
}
