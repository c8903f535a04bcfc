/** Advice on a witness. Each cure is applied to the grammar's text, read again, and judged. */

import type { Engine } from "../../compile/engine.js";
import type { TableKind } from "../../compile/table.js";
import type { Tree } from "../../forest/trees/tree.js";
import type { Production } from "../../grammar/grammar.js";
import { isDeterministic, SEMANTICS, type Semantics } from "../../semantics/semantics.js";
import { quoted } from "../../text/excerpt.js";
import { treesOf } from "../findings.js";
import type { Clock } from "../search/clock.js";
import { tracesOf } from "../search/traces.js";
import { TrialParser } from "../search/trial-parser.js";
import { Attempt, type Subject } from "./attempt.js";
import { lineBefore, type Cure } from "./cure.js";
import { directiveCures, endOfDeclarations } from "./directives.js";
import type { Edit } from "./draft.js";
import { inlineCures } from "./inline.js";
import { Judge, type Verdict } from "./judge.js";
import { lexicalCures } from "./lexical.js";
import { priorityCures } from "./priorities.js";
import { RascalText } from "./rascal-text.js";
import { exceptCures, followCures } from "./restrictions.js";
import { AmbiguousText } from "./witness.js";

export interface Suggestion extends Verdict {
  /** What to write, or which option to give. */
  readonly declaration: string;
  /** The whole advice, with where to write it. */
  readonly advice: string;
  /** The one tree that the witness then has, in brackets. */
  readonly tree: string;
  /** The option to give, for advice that has no edits. */
  readonly semantics: Semantics | null;
  readonly tables: TableKind | null;
  /** In the order of each file. No two touch. */
  readonly edits: readonly Edit[];
  /** The same, as lines to read. */
  readonly diff: readonly string[];
}

export interface Advice {
  /** The best first. Each has been tried, and leaves the witness one tree. */
  readonly suggestions: readonly Suggestion[];
  /** These would settle it too, at the price of the sentence that each `loses`. */
  readonly tradeoffs: readonly Suggestion[];
}

/** Each trial builds tables, so a large grammar gets few: this many productions' worth. */
const TRIALS = { productions: 2_400, least: 3, most: 40 };
/** The most cures in one suggestion. */
const MOST_STEPS = 3;

export function adviseOnAmbiguity(text: string, subject: Subject, clock: Clock): Advice {
  const { engine } = subject;
  const found = { suggestions: [] as Suggestion[], tradeoffs: [] as Suggestion[] };
  if (engine.spec.semantics === "none") return found;
  const original = Attempt.of(subject, clock);
  const judge = new Judge(original, clock);
  const focus = productionsIn(original.parser, text);
  const affordable = Math.floor(TRIALS.productions / engine.spec.grammar.productions.length);
  let trials = Math.max(TRIALS.least, Math.min(TRIALS.most, affordable));
  /** The trees for which an edit is known, by their derivations. */
  const settled = new Set<string>();

  /** Follows each cure, and then others if it leaves fewer trees but still several. Did any succeed? */
  const explore = (from: Attempt): boolean => {
    const witness = new AmbiguousText(text, from.parser, from.language);
    const count = countOf(from, text);
    const won = new Set<number | undefined>();
    for (const cure of curesFor(witness, judge)) {
      const isOption = cure.changes.length === 0;
      if (
        isOption ? found.suggestions.length > 0 : cure.leaves !== undefined && won.has(cure.leaves)
      )
        continue;
      if (settled.size >= 2 || trials-- <= 0) break;
      const attempt = from.with(cure);
      const left = attempt ? countOf(attempt, text) : 0;
      const mayGoOn =
        attempt &&
        attempt.cures.length < MOST_STEPS &&
        !isOption &&
        (left < count || cure.kind === "rewrite");
      const success = left === 1 ? offer(attempt!) : left > 1 && mayGoOn && explore(attempt);
      if (success && !isOption) won.add(cure.leaves);
    }
    return won.size > 0;
  };

  const offer = (attempt: Attempt): boolean => {
    const derivation = keyOf(attempt.parser.parse(text)!.treeAt(0)!);
    if (settled.has(derivation)) return true;
    const verdict = judge.ofRemoval(attempt, text, focus);
    if (!verdict) return false;
    const suggestion = suggestionOf(attempt, attempt.parser, text, verdict);
    const isTradeoff =
      verdict.loses !== null && attempt.cures.some(({ kind }) => kind === "reservation");
    (isTradeoff ? found.tradeoffs : found.suggestions).push(suggestion);
    if (!isTradeoff && suggestion.edits.length > 0) settled.add(derivation);
    return !isTradeoff;
  };

  clock.allows(() => explore(original));
  return found;
}

function* curesFor(witness: AmbiguousText, judge: Judge): Generator<Cure> {
  const { grammar, engine, text } = witness;
  const { semantics } = engine.spec;
  const rascal =
    grammar.dialect === "rascal" && grammar.files ? new RascalText(grammar) : undefined;
  const lexical = rascal ? lexicalCures(witness, rascal) : [];
  if (lexical.length > 0) return yield* lexical;

  if (semantics === "priority" && judge.countOrdered(text) === 1)
    yield withSemantics(
      "deep",
      "which applies the priorities to the operands of operands too",
      witness,
    );
  if (grammar.files) {
    yield* inlineCures(witness, rascal);
    yield* rascal ? priorityCures(witness, rascal) : directiveCures(witness);
  }
  if (
    (semantics === "priority" || semantics === "deep") &&
    SEMANTICS.includes("greedy" as Semantics)
  )
    yield withSemantics(
      "greedy" as Semantics,
      "which lets each construct reach as far as it can",
      witness,
    );
  if (rascal) yield* [...exceptCures(witness, rascal), ...followCures(witness, rascal)];
}

function withSemantics(semantics: Semantics, effect: string, { engine }: { engine: Engine }): Cure {
  const declaration = `--semantics ${semantics}`;
  const { dialect } = engine.spec.grammar;
  const inFile =
    dialect === "rascal"
      ? `@semantics{${semantics}}`
      : dialect === "yacc" && semantics === "precedence"
        ? "%glr-parser"
        : undefined;
  const advice = `use ${quoted(declaration)}${inFile ? ` (or ${quoted(inFile)} in the grammar)` : ""}, ${effect}`;
  return { kind: "order", declaration, advice, changes: [], semantics };
}

/** For a sentence that a deterministic parser loses for want of lookahead. */
export function adviseOnLoss(text: string, subject: Subject, clock: Clock): Suggestion[] {
  const { engine, language, options } = subject;
  const { grammar, semantics, kind, nesting } = engine.spec;
  if (nesting) return [];
  const effect = "which keeps apart the states that LALR merges into a conflict";
  const define = "%define lr.type ielr";
  const canDefine =
    grammar.dialect === "yacc" && grammar.files && !options.tables && !grammar.settings.lrType;
  const finer: Cure = canDefine
    ? {
        kind: "order",
        declaration: define,
        advice: `add ${quoted(define)}, ${effect}`,
        changes: [lineBefore(endOfDeclarations(grammar), define)],
      }
    : {
        kind: "order",
        declaration: "--tables ielr",
        advice: `use \`--tables ielr\`, ${effect}`,
        changes: [],
        tables: "ielr",
      };
  const forking = withSemantics("precedence", "which tries every action of a conflict", { engine });
  const original = Attempt.of(subject, clock);
  const judge = new Judge(original, clock);
  const suggestions: Suggestion[] = [];
  clock.allows(() => {
    const forks = countOf(original, text);
    const cures = [
      ...(kind === "lalr" || kind === "slr" ? [finer] : []),
      ...(isDeterministic(semantics) && forks === 1 ? [forking] : []),
    ];
    for (const cure of cures) {
      const attempt = original.with(cure);
      if (!attempt || countOf(attempt, text) !== 1) continue;
      const parser = new TrialParser(attempt.engine);
      const verdict =
        parser.parse(text) && judge.ofGain(attempt, productionsIn(language.whole, text));
      if (verdict) suggestions.push(suggestionOf(attempt, parser, text, verdict));
    }
  });
  return suggestions;
}

function suggestionOf(
  attempt: Attempt,
  parser: TrialParser,
  text: string,
  verdict: Verdict,
): Suggestion {
  const { cures, expectations } = attempt;
  const isEdit = cures.some(({ changes }) => changes.length > 0);
  const { edits, diff } = isEdit ? attempt.draft.with(expectations)! : attempt.draft;
  const steps = [
    ...cures.map(({ advice }) => advice),
    ...(isEdit ? expectations : []).map(({ text }) => `write ${quoted(text)}`),
  ];
  return {
    declaration: cures.map(({ declaration }) => declaration).join("\n"),
    advice: steps.join(", then "),
    tree: treesOf(parser.parse(text)).trees[0],
    semantics: cures.findLast((it) => it.semantics)?.semantics ?? null,
    tables: cures.findLast((it) => it.tables)?.tables ?? null,
    edits,
    diff,
    ...verdict,
  };
}

function countOf({ parser }: Attempt, text: string): number {
  const count = parser.parse(text)?.count() ?? 0;
  return count === "infinite" ? Infinity : Number(count);
}

/** Those of the first two trees of a text. */
function productionsIn(parser: TrialParser, text: string): Production[] {
  const steps = tracesOf(parser.derive({ text })!, 2).flat();
  return [...new Set(steps)].flatMap((step) =>
    typeof step === "number" ? [parser.engine.spec.grammar.productions[step]] : [],
  );
}

/** Tells trees apart across edits, which may add labels and empty nodes, and write operators inline. */
function keyOf(root: Tree): string {
  const nodes = [root];
  for (const { children = [] } of nodes) nodes.push(...children);
  const keys = nodes.flatMap((it) => {
    if ("token" in it) return [`${it.token} ${it.start}`];
    return it.start === it.end || (it.children.length === 1 && "token" in it.children[0])
      ? []
      : [`${it.symbol} ${it.start} ${it.end}`];
  });
  return keys.sort().join();
}
