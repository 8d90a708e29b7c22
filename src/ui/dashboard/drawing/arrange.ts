import { largest, sum } from "../../../support/arrays.js";
import type { Panel, Size } from "./panel.js";

/** What a border and its padding take. */
export const BORDER: Size = { width: 4, height: 2 };

/** With its border. */
export interface Area extends Size {
  left: number;
  top: number;
}

interface Claim {
  rank: number;
  least: number;
  most: number;
}

/**
 * Fills the screen with columns of panels, or with one column if it is too narrow for more. Panels are taken by rank,
 * if they fit beside those taken before. The first is always taken, and `required` comes first.
 */
export function arrange(grid: Panel[][], size: Size, required?: string): { panel: Panel; area: Area }[] {
  const needs = (claims: Claim[]): number => sum(claims.map(({ least }) => least));
  const whole = needs(grid.map(widthClaim)) <= size.width ? grid : [grid.flat()];
  const columnsOf = (panels: Panel[]): Panel[][] =>
    whole
      .map((column) => column.filter((panel) => panels.includes(panel)))
      .filter(({ length }) => length > 0);
  const rankOf = ({ id, rank }: Panel): number => (id === required ? -1 : rank);
  const kept: Panel[] = [];
  for (const panel of grid.flat().sort((a, b) => rankOf(a) - rankOf(b))) {
    const fits = columnsOf([...kept, panel]).every((column) => needs(column.map(heightClaim)) <= size.height);
    if (fits || kept.length === 0) kept.push(panel);
  }
  const columns = columnsOf(kept);
  const widths = divide(size.width, columns.map(widthClaim));
  return columns.flatMap((column, c) => {
    const heights = divide(size.height, column.map(heightClaim));
    const left = sum(widths.slice(0, c));
    return column.map((panel, k) => ({
      panel,
      area: { left, top: sum(heights.slice(0, k)), width: widths[c], height: heights[k] },
    }));
  });
}

function widthClaim(column: Panel[]): Claim {
  return { rank: 0, least: largest(column.map(({ least }) => least.width)) + BORDER.width, most: Infinity };
}

function heightClaim({ rank, least, tallest = Infinity }: Panel): Claim {
  return { rank, least: Math.min(least.height, tallest) + BORDER.height, most: tallest + BORDER.height };
}

/** Each gets its least, and the first in rank its most if it has one. The rest is dealt out evenly. */
function divide(total: number, claims: Claim[]): number[] {
  const shares = claims.map(({ least }) => Math.min(least, total));
  const order = [...claims.keys()].sort((a, b) => claims[a].rank - claims[b].rank);
  const { most } = claims[order[0]];
  if (Number.isFinite(most)) shares[order[0]] = Math.min(most, shares[order[0]] + total - sum(shares));
  while (sum(shares) < total) {
    const wanting = order.filter((k) => shares[k] < claims[k].most);
    for (const k of (wanting.length > 0 ? wanting : order).slice(0, total - sum(shares))) shares[k]++;
  }
  return shares;
}
