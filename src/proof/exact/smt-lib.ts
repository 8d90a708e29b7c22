// Formulas as SMT-LIB 2 text, in the logic QF_LRA.

import type Fraction from "fraction.js";
import type { Expression, Formula, Inequality } from "./formula.js";

function numberText({ s, n, d }: Fraction): string {
  const size = d === 1n ? `${n}` : `(/ ${n} ${d})`;
  return s < 0n ? `(- ${size})` : size;
}

/** Applies an operator. With no operand it gives `empty`, and with one it gives that operand. */
function application(operator: string, operands: string[], empty: string): string {
  return operands.length > 1 ? `(${operator} ${operands.join(" ")})` : (operands[0] ?? empty);
}

export function expressionText({ constant, terms }: Expression): string {
  const products = [...terms].map(([name, each]) =>
    each.equals(1n) ? name : `(* ${numberText(each)} ${name})`,
  );
  return application("+", constant.n === 0n ? products : [...products, numberText(constant)], "0");
}

function inequalityText([a, b]: Inequality): string {
  return `(<= ${expressionText(a)} ${expressionText(b)})`;
}

export function formulaLines({ unknowns, clauses }: Pick<Formula, "unknowns" | "clauses">): string[] {
  return [
    "(set-logic QF_LRA)",
    ...unknowns.map((name) => `(declare-fun ${name} () Real)`),
    ...clauses.map((options) => `(assert ${application("or", options.map(inequalityText), "false")})`),
  ];
}

/** Asserts that one of some inequalities fails. */
export function denialLine(claims: Inequality[]): string {
  return `(assert (not ${application("and", claims.map(inequalityText), "true")}))`;
}
