/** Parses the input under one semantics, and draws the result. */

import { GrammarParser } from "../../compile/parser.js";
import { brackets } from "../../forest/trees/brackets.js";
import { shortened } from "../../render/pictures/dot.js";
import { forestDot, siftingDot } from "../../render/pictures/forest.js";
import { loadLayout } from "../../render/pictures/svg.js";
import { treeDot } from "../../render/pictures/tree.js";
import type { Parsed } from "../messages.js";
import type { Side } from "../state.js";
import type { Reading } from "./reading.js";

const MOST_BRACKETS = 2_000;
const MOST_ERRORS = 20;

export async function parseSide(reading: Reading, input: string, side: Side): Promise<Parsed> {
  const { grammar, options, parsers } = reading;
  const { semantics, view } = side;
  const parser = parsers.get(semantics) ?? new GrammarParser(grammar!, { ...options, semantics });
  parsers.set(semantics, parser);

  const { forest, errors } = parser.parse(input, { name: "input" });
  const count = forest?.count() ?? 0n;
  const index = count === "infinite" || side.tree < count ? side.tree : 0;
  const tree = forest?.treeAt(index);
  const removed =
    view === "removed" &&
    siftingDot(parser.engine.parseByForest(input, { limits: options.limits }));
  const dot = removed || (forest && (view === "tree" ? treeDot(tree!, input) : forestDot(forest)));
  return {
    count: String(count),
    tree: index,
    brackets: tree ? shortened(brackets(tree), MOST_BRACKETS) : "",
    errors: errors.slice(0, MOST_ERRORS),
    svg: dot && (await loadLayout())(dot),
  };
}
