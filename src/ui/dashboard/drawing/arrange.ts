import { largest, sum } from "../../../support/arrays.js";
import type { Panel, Size } from "./panel.js";

/** What a border and its padding take. */
export const BORDER: Size = { width: 4, height: 2 };

/** A panel's place on the screen, including its border. */
export interface Area extends Size {
  left: number;
  top: number;
}

interface SizeRequest {
  rank: number;
  least: number;
  most: number;
}

/**
 * Fills the screen with columns of panels, or with one column if it is too narrow for more. Panels are taken by rank,
 * if they fit beside those taken before. The first is always taken, and `required` comes first.
 */
export function arrange(grid: Panel[][], size: Size, required?: string): { panel: Panel; area: Area }[] {
  const needs = (requests: SizeRequest[]): number => sum(requests.map(({ least }) => least));
  const whole = needs(grid.map(widthRequest)) <= size.width ? grid : [grid.flat()];
  const columnsOf = (panels: Panel[]): Panel[][] =>
    whole
      .map((column) => column.filter((panel) => panels.includes(panel)))
      .filter(({ length }) => length > 0);
  const rankOf = ({ id, rank }: Panel): number => (id === required ? -1 : rank);
  const kept: Panel[] = [];
  for (const panel of grid.flat().sort((a, b) => rankOf(a) - rankOf(b))) {
    const fits = columnsOf([...kept, panel]).every(
      (column) => needs(column.map(heightRequest)) <= size.height,
    );
    if (fits || kept.length === 0) kept.push(panel);
  }
  const columns = columnsOf(kept);
  const widths = divide(size.width, columns.map(widthRequest));
  return columns.flatMap((column, c) => {
    const heights = divide(size.height, column.map(heightRequest));
    const left = sum(widths.slice(0, c));
    return column.map((panel, k) => ({
      panel,
      area: { left, top: sum(heights.slice(0, k)), width: widths[c], height: heights[k] },
    }));
  });
}

function widthRequest(column: Panel[]): SizeRequest {
  return { rank: 0, least: largest(column.map(({ least }) => least.width)) + BORDER.width, most: Infinity };
}

function heightRequest({ rank, least, tallest = Infinity }: Panel): SizeRequest {
  return { rank, least: Math.min(least.height, tallest) + BORDER.height, most: tallest + BORDER.height };
}

/** Shares out a length. Each gets its minimum, and the best ranked its maximum if it has one. The rest is dealt out evenly. */
function divide(total: number, requests: SizeRequest[]): number[] {
  const shares = requests.map(({ least }) => Math.min(least, total));
  const order = [...requests.keys()].sort((a, b) => requests[a].rank - requests[b].rank);
  const { most } = requests[order[0]];
  if (Number.isFinite(most)) shares[order[0]] = Math.min(most, shares[order[0]] + total - sum(shares));
  while (sum(shares) < total) {
    const wanting = order.filter((k) => shares[k] < requests[k].most);
    for (const k of (wanting.length > 0 ? wanting : order).slice(0, total - sum(shares))) shares[k]++;
  }
  return shares;
}
