/**
 * Abstract syntax from a grammar's labels and names alone, after Rascal's `implode`. It departs in
 * needing no data type to aim at: each production says what its node keeps (`ProductionInfo.ast`).
 */

import { CoppiceError } from "../../text/diagnostic.js";
import { sliceOf } from "../lexed.js";
import type { ProductionInfo, Vocabulary } from "../vocabulary.js";
import type { Action } from "./actions.js";
import type { ValueStack } from "./reduction.js";
import { BUILD, FORWARD, kindByShape, type Resolved } from "./resolve.js";

/** A production's node. It also has a property for each child that the grammar names. */
export interface AstNode {
  /** The production's label, or else its symbol. */
  $type: string;
  $start: number;
  $end: number;
  /** The children that are neither named nor literals, if there are any. */
  $children?: Ast[];
  [name: string]: Ast | number;
}

/** A token is its text, a list is an array, and an option that is absent is `undefined`. */
export type Ast = AstNode | string | Ast[] | undefined;

type Build = (run: ValueStack) => unknown;

const known = new WeakMap<Vocabulary, { ofText: Resolved; ofTokens: Resolved }>();
const textOfToken: Action = ({ text }) => text;

/** `isFed`: the tokens come from the caller, and may carry values in place of their texts. */
export function astActions(vocabulary: Vocabulary, isFed: boolean): Resolved {
  let both = known.get(vocabulary);
  if (!both) {
    const { productions, terminals } = vocabulary;
    const ofText: Resolved = {
      vocabulary,
      kinds: Uint8Array.from(productions, kindOf),
      productions: productions.map(() => undefined),
      terminals: terminals.map(() => undefined),
      astBuilders: productions.map(builderOf),
    };
    both = { ofText, ofTokens: { ...ofText, terminals: terminals.map(() => textOfToken) } };
    known.set(vocabulary, both);
  }
  return isFed ? both.ofTokens : both.ofText;
}

function kindOf({ shape, ast }: ProductionInfo): number {
  if (ast?.form === "plain" && shape !== "list") return kindByShape(shape);
  return ast?.form === "child" ? FORWARD : BUILD;
}

function builderOf(info: ProductionInfo): Build {
  if (!info.ast) {
    throw new CoppiceError(
      "this module was generated before `ast` was offered: run `coppice generate` again",
    );
  }
  const { form, kept } = info.ast;
  if (form === "node") return nodeBuilder(info, kept);
  if (form === "text") return (run) => sliceOf(run.source, run.start, run.end);
  return (run) => {
    placeEmptyChildren(run);
    if (form === "plain") return run.gather(info);
    const { values, slot } = run;
    return form === "child" ? values[slot + kept[0]] : pick(values, slot, kept);
  };
}

/** Where a name is given twice the later child has it, and the earlier counts as unnamed. */
export function partition(
  fields: ProductionInfo["fields"] = [],
  kept: readonly number[],
): { named: number[]; unnamed: number[] } {
  const isNamed = (i: number): boolean => !!fields[i] && fields.lastIndexOf(fields[i]) === i;
  return { named: kept.filter(isNamed), unnamed: kept.filter((i) => !isNamed(i)) };
}

function nodeBuilder({ symbol, label, fields }: ProductionInfo, kept: readonly number[]): Build {
  const { named, unnamed } = partition(fields, kept);
  const names = named.map((i) => fields![i]!);
  const hasProto = names.includes("__proto__");
  const type = label ?? symbol;
  const blank = BLANKS[Math.min(names.length + Math.sign(unnamed.length), BLANKS.length - 1)];

  return (run) => {
    placeEmptyChildren(run);
    const { slot } = run;
    const values = run.values as Ast[];
    const { start, end } = run;
    const node = start < end || !run.knowsLeft ? blank(type, start, end) : blank(type, 0, 0);
    if (hasProto) Object.defineProperty(node, "__proto__", ORDINARY);
    for (let i = 0; i < names.length; i++) node[names[i]] = values[slot + named[i]];
    if (unnamed.length > 0) node.$children = pick(values, slot, unnamed);
    return node;
  };
}

/** By literals where it can, for the reason below. */
function pick<T>(values: readonly T[], slot: number, positions: readonly number[]): T[] {
  if (positions.length === 1) return [values[slot + positions[0]]];
  if (positions.length === 2) return [values[slot + positions[0]], values[slot + positions[1]]];
  return positions.map((i) => values[slot + i]);
}

const END: string = "$end";

/**
 * Nodes with room for 0 to 4 more properties. A large AST's time goes to the garbage collector,
 * unless each node is one allocation by a literal, which V8 learns to make in the old generation.
 * It gives a literal a slot for each computed key, even for one that only repeats another.
 */
const BLANKS: readonly (($type: string, $start: number, $end: number) => AstNode)[] = [
  ($type, $start, $end) => ({ $type, $start, $end }),
  ($type, $start, $end) => ({ $type, $start, $end, [END]: $end }),
  ($type, $start, $end) => ({ $type, $start, $end, [END]: $end, [END]: $end }),
  ($type, $start, $end) => ({ $type, $start, $end, [END]: $end, [END]: $end, [END]: $end }),
  (t, s, e) => ({ $type: t, $start: s, $end: e, [END]: e, [END]: e, [END]: e, [END]: e }),
];

const ORDINARY = { writable: true, enumerable: true, configurable: true };

/**
 * The parser makes an empty node wherever it stands, which may be outside the node's parent. So it
 * is the first non-empty ancestor that places it, as in a tree; but not where a forest gives it several.
 */
function placeEmptyChildren(run: ValueStack): void {
  if (run.start === run.end || !run.knowsLeft) return;
  let at = run.start;
  for (let slot = run.slot; slot < run.slot + run.length; slot++) {
    if (run.startOf(slot) < run.endOf(slot)) at = run.endOf(slot);
    else place(run.values[slot] as Ast, at);
  }
}

/** Moves an AST that has no text. */
function place(empty: Ast, at: number): void {
  if (typeof empty !== "object" || (Array.isArray(empty) && empty.length === 0)) return;
  const todo: AstNode[string][] = [empty];
  while (todo.length > 0) {
    const part = todo.pop();
    if (typeof part !== "object") continue;
    if (!Array.isArray(part)) part.$start = part.$end = at;
    for (const inner of Object.values(part)) todo.push(inner);
  }
}
