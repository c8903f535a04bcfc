/** What became of one input, in each format that `coppice parse` prints. */

import type { Ambiguity } from "../forest/ambiguity.js";
import { Counts } from "../forest/store/count.js";
import type { PackedForest } from "../forest/forest.js";
import type { Tree } from "../forest/trees/tree.js";
import { astActions, type Ast } from "../forest/values/ast.js";
import { Evaluator } from "../forest/values/evaluator.js";
import type { ParseError } from "../runtime/api.js";
import { printable } from "../text/excerpt.js";
import { flatTree } from "./trees/flat.js";
import { json } from "./json.js";
import { writeAst } from "./trees/ast.js";
import { writeTreeBrackets } from "./trees/brackets.js";
import { writeTreeJson } from "./trees/json.js";
import { writeTreeText } from "./trees/text.js";
import { counted, describeCount, type Write } from "./write.js";

export interface Result {
  readonly input: string;
  readonly forest: PackedForest | undefined;
  readonly errors: readonly Omit<ParseError, "severity" | "file" | "excerpt">[];
  /** Why it is not known whether the input parses. */
  readonly refused?: "unreadable" | "limit";
}

export interface ResultStyle {
  readonly maxTrees: number;
  /** There may be several inputs, so each needs its name. */
  readonly several: boolean;
  /** The output goes to a terminal. */
  readonly terminal: boolean;
}

export type WriteResult = (result: Result, style: ResultStyle, write: Write) => void;

const MOST_AMBIGUITIES = 100;
/** The trees of an input with more characters than this are kept flat. */
const LARGE_INPUT = 20_000;

export const writeResultText: WriteResult = (result, { maxTrees, several }, write) => {
  const count = result.forest?.count() ?? 0n;
  if (several || (result.forest && (count !== 1n || maxTrees === 0)))
    write(`${printable(result.input)}: ${verdictOf(result)}\n`);
  let shown = 0;
  for (const tree of firstTrees(result, maxTrees)) {
    shown++;
    if (count !== 1n) write(`\nTree ${shown}:\n`);
    writeTreeText(tree, write);
  }
  if (several && shown > 0) write("\n");
};

function verdictOf({ forest, errors, refused }: Result): string {
  if (refused) return refused === "limit" ? "past a limit" : "unreadable";
  if (!forest) return "no parse";
  const trees = describeCount(forest.count());
  return errors.length > 0 ? `${trees}, after ${counted(errors.length, "error")}` : trees;
}

export const writeResultBrackets: WriteResult = (result, { maxTrees, terminal }, write) => {
  for (const tree of firstTrees(result, maxTrees)) {
    writeTreeBrackets(tree, terminal ? printable : String, write);
    write("\n");
  }
};

/** A line for each input. Among several, one that has no tree or many is `null`. */
export const writeResultAst: WriteResult = ({ forest }, { several }, write) => {
  if (forest?.count() === 1n) {
    const { vocabulary, meter } = forest.store;
    const evaluator = new Evaluator(astActions(vocabulary, true), meter, undefined);
    writeAst(forest.foldWith(evaluator, {}) as Ast, write);
    write("\n");
  } else if (several) write("null\n");
};

export const writeResultJson: WriteResult = (result, { maxTrees }, write) => {
  const { input, forest, refused } = result;
  // Whatever may reach a limit comes first, so that no line is left half written.
  const count = String(forest?.count() ?? 0);
  const ambiguities = innermost(forest?.ambiguities() ?? []);
  const trees = firstTrees(result, maxTrees);
  const first = trees.next();
  write(`{"input":${json(input)},"count":"${count}","trees":[`);
  if (!first.done) writeTreeJson(first.value, write);
  for (const tree of trees) {
    write(",");
    writeTreeJson(tree, write);
  }
  write('],"errors":[');
  for (const [i, error] of result.errors.entries()) {
    const { offset, line, column, found, expected, message, notes, end, edits } = error;
    write(
      (i > 0 ? "," : "") +
        json({ offset, end, line, column, found, expected, message, notes, edits }),
    );
  }
  write("]");
  if (ambiguities.length > 0) write(`,"ambiguities":${json(ambiguities)}`);
  write(refused ? `,"refused":"${refused}"}\n` : "}\n");
};

/** The shortest spans, which show the cause best, still in the order of the input. */
function innermost(all: readonly Ambiguity[]): readonly Ambiguity[] {
  if (all.length <= MOST_AMBIGUITIES) return all;
  const shortest = all.toSorted((a, b) => a.end - a.start - (b.end - b.start));
  const kept = new Set(shortest.slice(0, MOST_AMBIGUITIES));
  return all.filter((ambiguity) => kept.has(ambiguity));
}

export function* firstTrees({ forest }: Result, most: number): Generator<Tree> {
  if (!forest) return;
  const { store, root } = forest;
  const count = forest.count();
  const large = store.meter.source.text.length > LARGE_INPUT;
  let counts: Counts | undefined;
  for (let index = 0; index < most && (count === "infinite" || index < count); index++) {
    // The first tree of a finite forest is that of first derivations, which needs no counts.
    if (large && (index > 0 || count === "infinite")) counts ??= new Counts(store);
    yield large ? flatTree(store, root, counts, BigInt(index)) : forest.treeAt(index)!;
  }
}
