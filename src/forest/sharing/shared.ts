/**
 * A forest as a person would draw it: one node for each symbol and span that has the same trees,
 * with the same children as in a tree. It is the same by both routes, and it may have cycles.
 */

import type { Source } from "../../text/source.js";
import { sliceOf } from "../lexed.js";
import type { Meter } from "../store/meter.js";
import { MISSING } from "../store/store.js";
import { NIL, REST, FAMILY_WIDTH } from "./binary.js";
import type { BinaryForest, BinaryNode } from "./binary.js";
import { byName, lexicalOf, tokenOf, type Token } from "../trees/tree.js";
import type { Vocabulary } from "../vocabulary.js";

/** A symbol over a span, with all its derivations. Its parents share it, so `===` compares nodes. */
export interface SharedNode {
  readonly symbol: string;
  readonly start: number;
  readonly end: number;
  readonly text: string;
  /** In the order of their productions, and then of where their children meet. */
  readonly alternatives: readonly Alternative[];
}

/** One production of a shared node, with one division of the span among its children. */
export interface Alternative {
  readonly symbol: string;
  readonly label: string | null;
  readonly rule: string;
  readonly start: number;
  readonly end: number;
  readonly text: string;
  readonly children: readonly (SharedNode | Token)[];
  readonly fields: Readonly<Record<string, SharedNode | Token>>;
}

/** An object takes far more memory than a step of the parser does. */
const STEPS_PER_OBJECT = 8;

export class SharedForest {
  readonly source: Source;
  /** The start symbol's node. Where parses differ in their span, it is a node above them all. */
  readonly top: BinaryNode;
  readonly #views: (SharedNode | Token | undefined)[];
  readonly #work: Meter;

  constructor(
    readonly binary: BinaryForest,
    readonly vocabulary: Vocabulary,
  ) {
    const parses = binary.familiesOf(binary.root);
    this.top = parses.length === 1 ? parses[0][1] : binary.root;
    this.source = binary.meter.source;
    this.#views = new Array<undefined>(binary.size);
    this.#work = binary.meter.anew();
  }

  get root(): SharedNode | Token {
    return this.view(this.top);
  }

  /** A production of the node, or `REST`, or the complement of its terminal. */
  headOf(node: BinaryNode): number {
    return this.binary.head(this.binary.firstFamily(node));
  }

  /** Do its children take its place? */
  isHidden(node: BinaryNode): boolean {
    const head = this.headOf(node);
    if (head < 0 || node === this.top) return false;
    return head === REST || this.vocabulary.productions[head].shape === "inline";
  }

  symbolOf(node: BinaryNode): string {
    const { binary, vocabulary } = this;
    const head = this.headOf(node === binary.root ? binary.first(binary.firstFamily(node)) : node);
    return head < 0 ? vocabulary.terminals[~head & ~MISSING] : vocabulary.productions[head].symbol;
  }

  /**
   * Tells of each alternative of a node, in an array that is then used again. A list can have
   * exponentially many, or with empty elements infinitely many, so this is under the work limit.
   */
  expand(
    node: BinaryNode,
    work: Meter,
    visit: (production: number, children: readonly BinaryNode[]) => void,
  ): void {
    const { binary } = this;
    const children: BinaryNode[] = [];
    /** Families that are yet to be tried, each with the children so far and the nodes still to come. */
    const choices: { family: number; length: number; pending: Pending }[] = [];
    const offer = (parent: BinaryNode, from: number, pending: Pending): void => {
      for (
        let family = binary.familiesEnd(parent) - FAMILY_WIDTH;
        family >= from;
        family -= FAMILY_WIDTH
      ) {
        work.noteAmbiguity(binary.start(node), binary.end(node));
        work.spend(STEPS_PER_OBJECT);
        choices.push({ family, length: children.length, pending });
      }
    };
    const open = (family: number, pending: Pending): Pending =>
      before(binary.first(family), before(binary.rest(family), pending));

    for (
      let family = binary.firstFamily(node);
      family < binary.familiesEnd(node);
      family += FAMILY_WIDTH
    ) {
      choices.push({ family, length: 0, pending: undefined });
      for (let choice = choices.pop(); choice; choice = choices.pop()) {
        children.length = choice.length;
        for (let pending = open(choice.family, choice.pending); pending;) {
          const { node: child, next } = pending;
          if (this.isHidden(child)) {
            offer(child, binary.firstFamily(child) + FAMILY_WIDTH, next);
            pending = open(binary.firstFamily(child), next);
            work.spend(1);
          } else {
            children.push(child);
            pending = next;
          }
        }
        work.spend(children.length);
        visit(binary.head(family), children);
      }
    }
  }

  view(node: BinaryNode): SharedNode | Token {
    return (this.#views[node] ??= this.isToken(node) ? this.#token(node) : new Node(this, node));
  }

  alternativesOf(node: BinaryNode): Alternative[] {
    const alternatives: Alternative[] = [];
    this.expand(node, this.#work, (production, children) => {
      this.#work.spend(STEPS_PER_OBJECT);
      alternatives.push(this.alternative(node, production, children));
    });
    return alternatives;
  }

  alternative(node: BinaryNode, production: number, children: readonly BinaryNode[]): Alternative {
    const views = children.map((child) => this.view(child));
    return new Choice(this, node, production, views);
  }

  /** A lexical that holds no `syntax` sort is a token. One that does is a node, over its pieces. */
  isToken(node: BinaryNode): boolean {
    const { binary } = this;
    const head = this.headOf(node);
    if (head < 0) return true;
    if (this.vocabulary.productions[head].shape !== "token") return false;
    const [[, first, rest], other] = binary.familiesOf(node);
    return !other && rest === NIL && (first === NIL || this.headOf(first) < 0);
  }

  #token(node: BinaryNode): Token {
    const [head, start, end] = [this.headOf(node), this.binary.start(node), this.binary.end(node)];
    if (head < 0) return tokenOf(this, ~head, start, end);
    const child = this.binary.first(this.binary.firstFamily(node));
    const children = child === NIL ? [] : [this.#token(child)];
    return lexicalOf(this, this.vocabulary.productions[head], start, end, children);
  }
}

type Pending = { readonly node: BinaryNode; readonly next: Pending } | undefined;

function before(node: BinaryNode, next: Pending): Pending {
  return node === NIL ? next : { node, next };
}

abstract class Spanned {
  readonly symbol: string;
  readonly start: number;
  readonly end: number;
  readonly #source: Source;

  constructor(forest: SharedForest, node: BinaryNode) {
    this.symbol = forest.symbolOf(node);
    this.start = forest.binary.start(node);
    this.end = forest.binary.end(node);
    this.#source = forest.source;
  }

  get text(): string {
    return sliceOf(this.#source, this.start, this.end);
  }
}

class Node extends Spanned implements SharedNode {
  readonly #forest: SharedForest;
  readonly #node: BinaryNode;
  #alternatives: Alternative[] | undefined;

  constructor(forest: SharedForest, node: BinaryNode) {
    super(forest, node);
    this.#forest = forest;
    this.#node = node;
  }

  get alternatives(): Alternative[] {
    return (this.#alternatives ??= this.#forest.alternativesOf(this.#node));
  }
}

class Choice extends Spanned implements Alternative {
  readonly label: string | null;
  readonly rule: string;
  readonly #production: Vocabulary["productions"][number];

  constructor(
    forest: SharedForest,
    node: BinaryNode,
    production: number,
    readonly children: readonly (SharedNode | Token)[],
  ) {
    super(forest, node);
    this.#production = forest.vocabulary.productions[production];
    this.label = this.#production.label;
    this.rule = this.#production.rule;
  }

  get fields(): Record<string, SharedNode | Token> {
    return byName(this.#production, this.children);
  }
}
