/** The trees of an ambiguous sentence, and the place where the first two of them part. */

import type { Engine } from "../../compile/engine.js";
import type { Token, Tree, TreeNode } from "../../forest/trees/tree.js";
import type { Grammar, Production, Terminal } from "../../grammar/grammar.js";
import { firstTrees, sharedSteps, tracesOf, type Step, type Trace } from "../search/traces.js";
import type { TrialParser } from "../search/trial-parser.js";
import { Edges } from "../../grammar/edges.js";
import type { Language } from "../sentences/language.js";

/** A shift/reduce conflict, as two trees meet it. */
export interface Dispute {
  readonly reduced: Production;
  readonly terminal: Terminal;
  /** The production that is built if the terminal is shifted. */
  readonly shifted: Production | undefined;
  /** The index of the tree that takes each action. */
  readonly trees: { readonly reduce: number; readonly shift: number };
}

/** A child, in the nearest node above it that the author wrote as a production. */
export interface Place {
  readonly child: Tree;
  readonly owner: Production;
  /** Its index in that production, unless a list or the like lies between. */
  readonly position: number | undefined;
}

export class AmbiguousText {
  readonly engine: Engine;
  readonly grammar: Grammar;
  readonly edges: Edges;
  /** The first two, with a node for every production. */
  readonly trees: readonly Tree[];
  /** The first two cut the text into the same tokens. */
  readonly hasOneTokenisation: boolean;
  /** Missing if the trees cut the text into different tokens, or differ only in what they reduce. */
  readonly dispute: Dispute | undefined;

  constructor(
    readonly text: string,
    parser: TrialParser,
    readonly language: Language,
  ) {
    this.engine = parser.engine;
    this.grammar = this.engine.spec.grammar;
    this.edges = new Edges(this.grammar);
    const forest = parser.derive({ text })!;
    this.trees = firstTrees(forest, 2);
    const [ours, theirs] = this.trees.map((tree) => tokensOf(tree).map(keyOfToken).join());
    this.hasOneTokenisation = ours === theirs;
    this.dispute = ours === theirs ? this.#disputeOf(tracesOf(forest, 2)) : undefined;
  }

  productionOf(node: TreeNode): Production {
    return this.grammar.productions[Number(node.label)];
  }

  terminalOf({ token }: Pick<Token, "token">): Terminal {
    return this.grammar.terminals.find(({ name }) => name === token)!;
  }

  placesIn(root: Tree): Place[] {
    const places: Place[] = [];
    const todo: [Tree, Production | undefined][] = [[root, undefined]];
    for (const [node, above] of todo) {
      if ("token" in node) continue;
      const production = this.productionOf(node);
      const owner = production.lhs.shape === "node" ? production : above;
      for (const [i, child] of node.children.entries()) {
        if (owner) places.push({ child, owner, position: owner === production ? i : undefined });
        todo.push([child, owner]);
      }
    }
    return places;
  }

  #disputeOf(traces: readonly Trace[]): Dispute | undefined {
    const { productions } = this.grammar;
    const at = sharedSteps(traces[0], traces[1]);
    // Of two reductions, an empty one most likely starts a part of the production that shifts.
    const weight = (step: Step): number =>
      typeof step === "number" ? Math.min(productions[step].rhs.length, 1) : -1;
    const [reduce, shift] = weight(traces[0][at]) >= weight(traces[1][at]) ? [0, 1] : [1, 0];
    const reduced = traces[reduce][at];
    const token = traces[shift].slice(at).find((step) => typeof step === "object");
    if (typeof reduced !== "number" || !token) return undefined;
    return {
      reduced: productions[reduced],
      terminal: this.terminalOf(token),
      shifted: firstSpanning(productions, traces[shift], at),
      trees: { reduce, shift },
    };
  }
}

/** The first node, from this step on, that has children from both before and after the step. */
function firstSpanning(
  productions: readonly Production[],
  trace: Trace,
  from: number,
): Production | undefined {
  let height = 0;
  for (const step of trace.slice(from)) {
    const taken = typeof step === "number" ? productions[step].rhs.length : 0;
    if (taken > height) return productions[step as number];
    height += 1 - taken;
  }
  return undefined;
}

export const keyOfToken = ({ token, start, end }: Token): string => `${token} ${start} ${end}`;

function nodesOf(root: Tree): Tree[] {
  const nodes = [root];
  for (const node of nodes) if ("symbol" in node) nodes.push(...node.children);
  return nodes;
}

export function tokensOf(root: Tree): Token[] {
  return nodesOf(root)
    .filter((node) => "token" in node)
    .sort((a, b) => a.start - b.start);
}
