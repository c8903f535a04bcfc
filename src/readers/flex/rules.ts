/** Turns reduced actions into the model's terms: a constant action where one will do, else a program. */

import type { Terminal } from "../../grammar/grammar.js";
import type { LexerRule } from "../../grammar/lexer.js";
import { integer, UNKNOWN, type Value } from "../../text/c-values.js";
import {
  SCANNER_VARIABLES,
  YY_START,
  YYLENG,
  YYTEXT,
  type Formula,
  type Program,
} from "../../text/lexer-program.js";
import {
  constantIn,
  nodesFrom,
  substituted,
  variable,
  variablesIn,
  type Action,
  type Node,
} from "./graph.js";
import type { TokenCodes } from "./tokens.js";
import { persists, type Variable } from "./variables.js";

export interface ConstantAction extends Pick<LexerRule, "result" | "change"> {
  /** From `yyless`, and counted as `LexerRule.keep` is. */
  readonly less?: number;
}

const numberIn = (formula?: Formula): number => integer(constantIn(formula) ?? UNKNOWN);
const isVariable = (it: Formula, index: number): boolean =>
  it.op === "variable" && it.index === index;

/** The action, if it always does the same few things. */
export function constantAction(
  { entry }: Action,
  codes: TokenCodes,
  modes: number,
): ConstantAction | undefined {
  const nodes = nodesFrom(entry).reverse().slice(1);
  const exit = nodes.pop()!;
  if (exit.next.length > 0) return undefined;
  let result = resultOf(exit, codes);
  let change: LexerRule["change"];
  let less: number | undefined;
  for (const { kind, variable: assigned, value } of nodes) {
    const mode = numberIn(value);
    const mayChange = !change || change.kind === "begin";
    if ((kind === "more" || kind === "drop") && result === "skip") result = kind;
    else if (kind === "pop" && mayChange) change = { kind };
    else if (kind === "push" && !change && mode >= 0 && mode < modes) change = { kind, mode };
    else if (assigned === YY_START && mayChange && mode >= 0 && mode < modes)
      change = { kind: "begin", mode };
    else if (less === undefined && !Number.isNaN((less = lessBy(kind, value)))) continue;
    else return undefined;
  }
  return result && !(result === "character" && less === 0) ? { result, change, less } : undefined;
}

function resultOf({ kind, value }: Node, codes: TokenCodes): LexerRule["result"] | undefined {
  if (kind !== "return") return kind === "skip" ? kind : kind === "fail" ? "invalid" : undefined;
  const index = indexIntoText(value!);
  if (index) return constantIn(index) === 0 ? "character" : undefined;
  return Number.isNaN(numberIn(value))
    ? undefined
    : (codes.terminalOf(numberIn(value)) ?? "invalid");
}

/** `yyless(2)`, `yyless(yyleng - 2)` and `unput(yytext[yyleng - 1])`. NaN for any other step. */
function lessBy(kind: Node["kind"], value: Formula | undefined): number {
  const fromEnd = (it?: Formula): number =>
    it?.op === "-" && isVariable(it.operands[0], YYLENG) && numberIn(it.operands[1]) > 0
      ? -numberIn(it.operands[1])
      : NaN;
  if (kind === "unput") return fromEnd(indexIntoText(value!)) === -1 ? -1 : NaN;
  return kind !== "less" ? NaN : numberIn(value) >= 0 ? numberIn(value) : fromEnd(value);
}

/** The `i` of `yytext[i]`, with or without a conversion to a byte. */
function indexIntoText(formula: Formula): Formula | undefined {
  if (!("operands" in formula)) return undefined;
  const {
    op,
    operands: [first, second],
  } = formula;
  if (op === "signed" || op === "unsigned" || (op === "&" && constantIn(second) === 255))
    return indexIntoText(first);
  return op === "element" && isVariable(first, YYTEXT) ? second : undefined;
}

/** The terminals that the action may return. */
export function terminalsOf({ entry }: Action, codes: TokenCodes): Terminal[] {
  const returned = nodesFrom(entry).flatMap(({ kind, value }) => {
    if (kind !== "return") return kind === "undecided" ? [...codes.terminals.values()] : [];
    if (!Number.isNaN(numberIn(value))) return codes.terminalOf(numberIn(value)) ?? [];
    return [...codes.terminals].flatMap(([code, it]) =>
      code < 256 || !indexIntoText(value!) ? it : [],
    );
  });
  return [...new Set(returned)];
}

/** Numbers the variables that are left: those that persist for the whole lexer, then each program's locals. */
export class Assembler {
  /** The old numbers of those that persist. */
  readonly shared: readonly number[];

  constructor(
    actions: readonly Action[],
    private readonly variables: readonly Variable[],
  ) {
    this.shared = [...new Set(actions.flatMap((it) => usedBy(it)))].filter((index) =>
      persists(variables[index]),
    );
  }

  get initialValues(): Value[] {
    return this.shared.map((index) => this.variables[index].initial);
  }

  /** The same for two actions of any two lexers, if they do the same. */
  fingerprint(action: Action): string {
    const shared = [...new Set(usedBy(action))].filter((index) => this.shared.includes(index));
    const { steps } = new Assembler([action], this.variables).program(action, 0);
    return JSON.stringify([steps, shared.map((index) => this.variables[index].initial)]);
  }

  program(action: Action, line: number): Program {
    const nodes = nodesFrom(action.entry.next[0]).reverse();
    const places = new Map(nodes.map((node, i) => [node, i]));
    const own = [...new Set([...this.shared, ...usedBy(action)])].filter(
      (index) => index >= SCANNER_VARIABLES,
    );
    const numbers = new Map(own.map((index, i) => [index, SCANNER_VARIABLES + i]));
    const renumbered = (index: number): number => numbers.get(index) ?? index;
    const steps = nodes.map(({ kind, variable: assigned, value, message, next }) => ({
      kind,
      variable: assigned === undefined ? undefined : renumbered(assigned),
      value: value && substituted(value, (index) => variable(renumbered(index))),
      message,
      next: next.map((node) => places.get(node)!),
    }));
    return { line, steps };
  }
}

/** The variables that the action reads, and unless told otherwise those that it assigns. */
export function usedBy({ entry }: Action, withAssigned = true): number[] {
  return nodesFrom(entry).flatMap((node) =>
    variablesIn(node.value).concat(withAssigned ? (node.variable ?? []) : []),
  );
}
