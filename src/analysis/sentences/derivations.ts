/** Random derivations of a grammar's sentences, and the smaller ones that each shrinks to. */

import type { Column, RuleId } from "../../runtime/tables.js";
import { CoppiceError } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import { tracesOf } from "../search/traces.js";
import type { TrialParser } from "../search/trial-parser.js";
import { RandomTexts, type Random } from "../spelling/random-texts.js";
import type { Spelling } from "../spelling/speller.js";
import type { Language } from "./language.js";
import { terminalsOf, tokenOf, type Sentence } from "./sentence.js";
import type { Yields } from "./yields.js";

/** A token has no children, and `choice` picks its text. A shortest derivation lists only its tokens. */
export interface Derivation {
  readonly column: Column;
  readonly children?: readonly Derivation[];
  readonly choice?: number;
  /** For a token: a text to try in place of the chosen one, and a comment to try before it. */
  readonly text?: string;
  readonly comment?: string;
  /** In tokens. */
  readonly length: number;
}

/** Texts to try in place of a span, the best first. */
interface Edit {
  readonly start: number;
  readonly end: number;
  readonly texts: readonly string[];
}

/** Deeper than this, or after this many nodes for each token, the shortest way out is taken. */
const DEEPEST = 400;
const NODES_PER_TOKEN = 40;

export class Derivations {
  readonly #yields: Yields;
  readonly #root: Column;
  readonly #texts: RandomTexts;
  #nodesLeft = 0;

  constructor(
    private readonly language: Language,
    private readonly parser: TrialParser,
  ) {
    this.#texts = new RandomTexts(language.grammar);
    this.#yields = language.yields(language.hasText);
    [this.#root] = this.#yields.rules.after[0];
    if (this.#yields.ofColumn[this.#root] !== undefined) return;
    const symbol = quoted(language.engine.entry.symbol.name);
    const derives = language.yields().ofColumn[this.#root] !== undefined;
    throw new CoppiceError(
      derives
        ? `every sentence of ${symbol} needs a token for which no text was found`
        : `${symbol} derives no sentence`,
    );
  }

  /** Of at most `tokens` tokens, unless the shortest sentence has more. */
  random(tokens: number, random: Random): Derivation {
    this.#nodesLeft = NODES_PER_TOKEN * (tokens + 1);
    return this.#grow(this.#root, Math.max(0, tokens - this.#least(this.#root)), 0, random);
  }

  /** A text that spells it and that the parser accepts, if one is found. */
  textOf(derivation: Derivation): string | undefined {
    const tokens = nodesOf(derivation).filter(({ children }) => !children);
    const sentence = tokens.map(({ column }) => tokenOf(column)).join("");
    const choices = tokens.map(({ choice = 0 }) => choice);
    const spellings = this.language.speller.spell(sentence, choices);
    const plain = spellings.find(({ text }) => this.parser.parse(text));
    return plain && this.#varied(plain, tokens);
  }

  /** Puts in each random text and comment with which the parser still reads the same tokens. */
  #varied(plain: Spelling, tokens: readonly Derivation[]): string {
    const edits = this.#editsOf(plain, tokens);
    if (edits.length === 0) return plain.text;
    const wanted = this.#tokensOf(plain.text);
    const fits = (text: string): boolean => this.#tokensOf(text) === wanted;
    const edited = (text: string, { start, end }: Edit, by: string): string =>
      text.slice(0, start) + by + text.slice(end);
    // Most often they all fit, which one parse shows.
    const all = edits.reduce((text, edit) => edited(text, edit, edit.texts[0]), plain.text);
    if (fits(all)) return all;
    return edits.reduce(
      (text, edit) => edit.texts.map((by) => edited(text, edit, by)).find(fits) ?? text,
      plain.text,
    );
  }

  /** From right to left, so that each leaves the offsets of the next true. */
  #editsOf({ text, offsets }: Spelling, tokens: readonly Derivation[]): Edit[] {
    const { speller, grammar } = this.language;
    const edits: Edit[] = [];
    for (const [i, { column, choice = 0, text: other, comment }] of tokens.entries()) {
      const words = speller.textsOf(grammar.terminals[column]);
      const word = words[choice % words.length];
      // A flex token starts at its last match, after those that led to its start condition.
      const start = text.lastIndexOf(word, offsets[i]);
      const end = start + word.length;
      if (start < 0 || end <= offsets[i]) continue;
      if (comment) edits.push({ start, end: start, texts: [comment, `${comment}\n`] });
      if (other && other !== word) edits.push({ start, end, texts: [other] });
    }
    return edits.reverse();
  }

  #tokensOf(text: string): string | undefined {
    const forest = this.parser.derive({ text });
    const steps = forest && tracesOf(forest, 1)[0];
    return steps?.flatMap((step) => (typeof step === "number" ? [] : step.token)).join("\n");
  }

  /** Those with fewer tokens first, and then those with plainer texts. */
  *smaller(root: Derivation): Generator<Derivation> {
    const nodes = nodesOf(root);
    for (const node of nodes.filter(({ children }) => children)) {
      const inner = nodesOf(node).filter(({ column }) => column === node.column);
      const rules = this.#yields.rules.rulesOf[node.column];
      const shortest = rules
        .flatMap((rule) => this.#yieldOf(rule) ?? [])
        .map((it) => flat(node.column, it));
      const others = [...shortest, ...inner].filter(({ length }) => length < node.length);
      for (const other of others.sort((a, b) => a.length - b.length))
        yield replaced(root, node, other);
    }
    for (const detail of ["comment", "text", "choice"] as const)
      for (const node of nodes.filter((it) => it[detail]))
        yield replaced(root, node, { ...node, [detail]: undefined });
  }

  #least(column: Column): number {
    return this.#yields.ofColumn[column]!.length;
  }

  #yieldOf(rule: RuleId): Sentence | undefined {
    return this.#yields.ofRest[this.#yields.rules.firstItem[rule]];
  }

  /** The derivation may have `spare` more tokens than the shortest. */
  #grow(column: Column, spare: number, depth: number, random: Random): Derivation {
    const { rules, ofColumn } = this.#yields;
    const least = this.#least(column);
    if (rules.isTerminal(column) && least > 0) {
      const terminal = rules.grammar.terminals[column];
      const choice = random(this.language.speller.textsOf(terminal).length - 1);
      const text = random(2) === 0 ? this.#texts.token(terminal, random) : undefined;
      const comment = random(5) === 0 ? this.#texts.comment(random) : undefined;
      return { column, length: 1, choice, text, comment };
    }
    if (rules.isTerminal(column) || depth > DEEPEST || this.#nodesLeft-- <= 0)
      return flat(column, ofColumn[column]!);

    const canGrow = (rule: RuleId): boolean =>
      rules.rules[rule].rhs.some(([it]) => !rules.isTerminal(it));
    const fitting = rules.rulesOf[column].filter(
      (rule) => (this.#yieldOf(rule)?.length ?? Infinity) <= least + spare,
    );
    const growing = fitting.filter(canGrow);
    const choices = growing.length > 0 && random(spare) > 0 ? growing : fitting;
    const rule = choices[random(choices.length - 1)];
    const parts = rules.rules[rule].rhs.map(([part]) => part);
    let left = least + spare - this.#yieldOf(rule)!.length;
    let sharers = parts.filter((part) => !rules.isTerminal(part)).length;
    const children = parts.map((part) => {
      const isLast = !rules.isTerminal(part) && --sharers === 0;
      const share = isLast ? left : random(Math.min(left, Math.ceil((2 * left) / (sharers + 1))));
      const child = this.#grow(part, share, depth + 1, random);
      left -= child.length - this.#least(part);
      return child;
    });
    return branch(column, children);
  }
}

function branch(column: Column, children: readonly Derivation[]): Derivation {
  return { column, children, length: children.reduce((sum, { length }) => sum + length, 0) };
}

function flat(column: Column, sentence: Sentence): Derivation {
  return branch(
    column,
    terminalsOf(sentence).map((terminal) => ({ column: terminal, length: 1 })),
  );
}

/** Each before its children, from left to right. */
function nodesOf(root: Derivation): Derivation[] {
  const nodes: Derivation[] = [];
  const todo = [root];
  for (let node = todo.pop(); node; node = todo.pop()) {
    nodes.push(node);
    todo.push(...(node.children?.toReversed() ?? []));
  }
  return nodes;
}

function replaced(node: Derivation, old: Derivation, by: Derivation): Derivation {
  if (node === old) return by;
  return node.children
    ? branch(
        node.column,
        node.children.map((child) => replaced(child, old, by)),
      )
    : node;
}
