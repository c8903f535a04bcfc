/** Follows every path through the C statements of an action, without running any. */

import type { Budget } from "../../text/limits.js";
import type { Span } from "../../text/source.js";
import { closing, nestingOf, split, type Code } from "./macros.js";

/** One way through a piece of code. */
export interface Path {
  /** The statements on the way that matter to the lexer, in order. */
  readonly steps: readonly Code[];
  /** How it leaves, unless it runs off the end. */
  readonly exit?: "return" | "break" | "continue" | "goto" | "throw";
  readonly value?: Code;
}

const EXITS = ["return", "break", "continue", "goto", "throw"] as const;
const MOST_PATHS = 64;
const STRAIGHT_ON: readonly Path[] = [{ steps: [] }];
/** Stands for paths that are too many, or too tangled, to follow. */
const LOST: readonly Path[] = [{ steps: [], exit: "goto" }];

function distinct(paths: readonly Path[]): readonly Path[] {
  if (paths.length < 2) return paths;
  const byContent = new Map(paths.map((path) => [JSON.stringify(path), path]));
  return byContent.size > MOST_PATHS ? LOST : [...byContent.values()];
}

function chain(before: readonly Path[], after: readonly Path[]): readonly Path[] {
  if (after === STRAIGHT_ON) return before;
  if (before.some(({ steps }) => steps.length > MOST_PATHS)) return LOST;
  const extend = (path: Path): Path[] =>
    path.exit ? [path] : after.map((next) => ({ ...next, steps: [...path.steps, ...next.steps] }));
  return distinct(before.flatMap(extend));
}

/** The paths as they go on after a loop or a switch that takes these exits for its own. */
function absorbing(paths: readonly Path[], ...exits: Path["exit"][]): readonly Path[] {
  return distinct(paths.map((path) => (exits.includes(path.exit) ? { steps: path.steps } : path)));
}

export class PathFinder {
  #at = 0;

  constructor(
    private readonly code: Code,
    private readonly matters: (statement: Code) => boolean,
    private readonly budget: Budget,
    private readonly span: Span,
  ) {}

  paths(): readonly Path[] {
    let paths = STRAIGHT_ON;
    while (this.#at < this.code.length) paths = chain(paths, this.#block(0));
    return paths;
  }

  /** Up to and past a `}`. Each `case` is one more way in. */
  #block(depth: number): readonly Path[] {
    let paths = STRAIGHT_ON;
    while (this.#at < this.code.length && !this.#accept("}")) {
      if (this.#accept("case") || this.#accept("default")) {
        while (this.#at < this.code.length && !this.#accept(":")) this.#at++;
        paths = distinct([...paths, ...STRAIGHT_ON]);
      } else paths = chain(paths, this.#statement(depth + 1));
    }
    return paths;
  }

  #statement(depth: number): readonly Path[] {
    this.budget.check("nesting", depth, "levels of nesting in an action", this.span);
    if (this.code[this.#at + 1] === ":") this.#at += 2;
    if (this.#accept("{")) return this.#block(depth);
    if (this.#accept("if")) return this.#conditional(depth);
    if (this.#accept("try")) return this.#statement(depth + 1);
    if (this.#accept("do")) {
      const body = absorbing(this.#statement(depth + 1), "break", "continue");
      return this.#accept("while") ? chain(body, this.#simple()) : body;
    }
    const keyword = ["while", "for", "switch", "catch"].find((word) => this.#accept(word));
    if (!keyword) return this.#simple();
    const head = this.#head();
    const bypass = keyword === "switch" && this.#hasDefault() ? [] : STRAIGHT_ON;
    const body = distinct([...this.#statement(depth + 1), ...bypass]);
    if (keyword === "catch") return body;
    return chain(head, absorbing(body, "break", keyword === "switch" ? "break" : "continue"));
  }

  /** Has the block that starts here a `default` of its own? */
  #hasDefault(): boolean {
    const block = this.code.slice(this.#at + 1, closing(this.code, this.#at));
    return split(block, "default").length > 1;
  }

  /** A chain of `else if` is read in a loop, since it may be long. */
  #conditional(depth: number): readonly Path[] {
    let tests = STRAIGHT_ON;
    let paths: readonly Path[] = [];
    do {
      tests = chain(tests, this.#head());
      paths = distinct([...paths, ...chain(tests, this.#statement(depth + 1))]);
      if (!this.#accept("else")) return distinct([...paths, ...tests]);
    } while (this.#accept("if"));
    return distinct([...paths, ...chain(tests, this.#statement(depth + 1))]);
  }

  #head(): readonly Path[] {
    const open = this.#at;
    this.#at = closing(this.code, open) + 1;
    return this.#step(this.code.slice(open, this.#at));
  }

  /** A statement up to its semicolon. */
  #simple(): readonly Path[] {
    const { code } = this;
    const start = this.#at;
    for (let depth = 0; this.#at < code.length; this.#at++) {
      depth += nestingOf(code[this.#at]);
      if (depth < 0 ? code[this.#at] === "}" : depth === 0 && code[this.#at] === ";") break;
      depth = Math.max(depth, 0);
    }
    const statement = code.slice(start, this.#at);
    this.#accept(";");
    const exit = EXITS.find((word) => word === statement[0]);
    if (exit) return [{ steps: [], exit, value: statement.slice(1) }];
    // A macro from a header may stand for a loop or a test, with a block after it.
    return statement.includes("return") ? LOST : this.#step(statement);
  }

  #step(statement: Code): readonly Path[] {
    return this.matters(statement) ? [{ steps: [statement] }] : STRAIGHT_ON;
  }

  #accept(token: string): boolean {
    const found = this.code[this.#at] === token;
    if (found) this.#at++;
    return found;
  }
}
