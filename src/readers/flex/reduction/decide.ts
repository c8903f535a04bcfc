/**
 * Chooses a way on for each test whose value may be unknown. A test after which every path does the
 * same is gone by now. The strategies for the others are in order of preference.
 */

import { describe } from "../../c/syntax.js";
import {
  constantIn,
  END,
  joinsIn,
  nodesFrom,
  postorder,
  predecessorsIn,
  UNKNOWABLE,
  type Action,
  type Caveat,
  type Node,
} from "../graph.js";
import type { TokenCodes } from "../tokens.js";
import { hasEffect } from "./slice.js";

/** Gives, for a test of this action, the step to go on with, if it knows one. */
export type Strategy = (action: Action, codes: TokenCodes) => (test: Node) => Node | undefined;

const codeOf = ({ kind, value }: Node): number =>
  kind === "return" ? Number(constantIn(value)) : NaN;

/** In an action that reports errors, to end the input early is one too. */
function errorsIn({ entry, isAtEnd }: Action, codes: TokenCodes): (node: Node) => boolean {
  const endIsError = !isAtEnd && nodesFrom(entry).some(({ kind }) => kind === "report");
  return (node) =>
    ["report", "fail", "drop"].includes(node.kind) ||
    codes.isError(codeOf(node)) ||
    (endIsError && codeOf(node) <= 0);
}

/** The paths of an action, without those through a step that is to be avoided. */
class Paths {
  readonly #kept: Set<Node>;
  readonly #joins: Map<Node, Node>;

  constructor({ entry }: Action, avoids: (node: Node) => boolean) {
    const nodes = nodesFrom(entry).filter((node) => !avoids(node));
    const kept = postorder(
      nodes.filter(({ next }) => next.length === 0),
      predecessorsIn(nodes),
    );
    this.#kept = new Set(kept);
    this.#joins = joinsIn(kept);
  }

  waysFrom = ({ next }: Node): Node[] => next.filter((it) => this.#kept.has(it));

  /** The steps after a test, up to the one where its paths meet again. */
  regionOf(test: Node): { steps: Node[]; join: Node } {
    const join = this.#joins.get(test) ?? END;
    const onward = (node: Node): Node[] => this.waysFrom(node).filter((it) => it !== join);
    return { steps: postorder(onward(test), onward), join };
  }

  /** Where to go if only one way is left, or if no way does anything before they meet. */
  onlyWay(test: Node): Node | undefined {
    const ways = this.waysFrom(test);
    if (ways.length < 2) return ways[0];
    const { steps, join } = this.regionOf(test);
    return steps.every(({ kind }) => kind === "test" || kind === "go") ? join : undefined;
  }
}

function noting(
  action: Action,
  caveat: Caveat,
  choose: (test: Node) => Node | undefined,
): ReturnType<Strategy> {
  return (test) => {
    const way = choose(test);
    if (way && !action.caveats.has(caveat)) action.caveats.set(caveat, describe(test.origin!));
    return way;
  };
}

/** Makes unknown whatever the steps assign, and goes on. */
function forgetting(steps: readonly Node[], then: Node): Node {
  const assigned = new Set(steps.flatMap((step) => (hasEffect(step) ? [] : (step.variable ?? []))));
  return [...assigned].reduce<Node>(
    (next, variable) => ({ kind: "assign", variable, value: UNKNOWABLE, next: [next] }),
    then,
  );
}

/** Leaves out the paths that report an error. */
export const withoutErrors: Strategy = (action, codes) => {
  const paths = new Paths(action, errorsIn(action, codes));
  return noting(action, "errors left out", (test) => paths.onlyWay(test));
};

/** Where every path reports an error, any will do that does not come back to the test. */
const anyError: Strategy = (action, codes) => {
  const paths = new Paths(action, errorsIn(action, codes));
  return noting(action, "errors left out", (test) => {
    if (paths.waysFrom(test).length > 0) return undefined;
    return (
      test.next.findLast((way) => !nodesFrom(way).includes(test)) ?? { kind: "fail", next: [] }
    );
  });
};

/** If the paths only assign, their variables become unknown. That may never matter. */
const byForgetting: Strategy = (action, codes) => {
  const all = new Paths(action, () => false);
  const sound = new Paths(action, errorsIn(action, codes));
  const within = (paths: Paths, test: Node): Node | undefined => {
    const { steps, join } = paths.regionOf(test);
    return join === END || steps.some(hasEffect) ? undefined : forgetting(steps, join);
  };
  const pastErrors = noting(action, "errors left out", (test) => within(sound, test));
  return (test) => within(all, test) ?? pastErrors(test);
};

/** At the end of input there is no other file to go on with; and a last token is given once. */
const atEnd =
  (caveat: Caveat, avoids: (node: Node) => boolean): Strategy =>
  (action, codes) => {
    if (!action.isAtEnd) return () => undefined;
    const isError = errorsIn(action, codes);
    const paths = new Paths(
      action,
      (node) => isError(node) || node.kind === "skip" || avoids(node),
    );
    return noting(action, caveat, (test) => paths.onlyWay(test));
  };

/** If the paths only choose among tokens that the grammar does not tell apart, the last will do. */
const equivalentTokens: Strategy = (action, codes) => {
  const paths = new Paths(action, errorsIn(action, codes));
  return noting(action, "equivalent tokens", (test) => {
    const exits = paths.regionOf(test).steps.filter(({ kind }) => kind !== "test");
    const areEquivalent = exits.every((exit) =>
      codes.areEquivalent(codeOf(exit), codeOf(exits[0])),
    );
    return areEquivalent ? exits[0] : undefined;
  });
};

const undecided: Strategy = () => (test) =>
  forgetting(nodesFrom(test), { kind: "undecided", origin: test.origin, next: [] });

export const STRATEGIES: readonly Strategy[] = [
  withoutErrors,
  anyError,
  byForgetting,
  atEnd("other files", () => false),
  atEnd("last token", (node) => codeOf(node) <= 0),
  equivalentTokens,
  undecided,
];
