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

/** Fills the screen with rows of panels, leaving out the highest ranks until the rest fit. One always stays, and so does `required`. */
export function arrange(grid: Panel[][], size: Size, required?: string): { panel: Panel; area: Area }[] {
  const rowsOf = (panels: Panel[]): Panel[][] =>
    grid.map((row) => row.filter((panel) => panels.includes(panel))).filter(({ length }) => length > 0);
  const needs = (claims: Claim[]): number => sum(claims.map(({ least }) => least));
  const fits = (rows: Panel[][]): boolean =>
    needs(rows.map(heightClaim)) <= size.height && rows.every((row) => needs(widthClaims(row)) <= size.width);
  const kept: Panel[] = [];
  const rankOf = ({ id, rank }: Panel): number => (id === required ? -1 : rank);
  for (const panel of grid.flat().sort((a, b) => rankOf(a) - rankOf(b)))
    if (kept.length === 0 || fits(rowsOf([...kept, panel]))) kept.push(panel);
  const rows = rowsOf(kept);
  const heights = divide(size.height, rows.map(heightClaim));
  return rows.flatMap((row, r) => {
    const widths = divide(size.width, widthClaims(row));
    const top = sum(heights.slice(0, r));
    return row.map((panel, k) => ({
      panel,
      area: { left: sum(widths.slice(0, k)), top, width: widths[k], height: heights[r] },
    }));
  });
}

function claimOf({ rank, least, most }: Panel, side: keyof Size): Claim {
  const end = most?.[side] ?? Infinity;
  return { rank, least: Math.min(least[side], end) + BORDER[side], most: end + BORDER[side] };
}

function widthClaims(row: Panel[]): Claim[] {
  return row.map((panel) => claimOf(panel, "width"));
}

function heightClaim(row: Panel[]): Claim {
  const claims = row.map((panel) => claimOf(panel, "height"));
  return {
    rank: Math.min(...claims.map(({ rank }) => rank)),
    least: largest(claims.map(({ least }) => least)),
    most: largest(claims.map(({ most }) => most)),
  };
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
