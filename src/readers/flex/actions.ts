/** Works out what the action of a flex rule does to the stream of tokens. */

import type { LexerRule } from "../../grammar/lexer.js";
import { quoted } from "../../text/excerpt.js";
import type { Span } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import type { ReadContext } from "../context.js";
import { Fault } from "../faults.js";
import {
  closing,
  isName,
  Macros,
  split,
  substitute,
  type Code,
  type Definition,
} from "./macros.js";
import type { FlexFile } from "./sections.js";
import { PathFinder, type Path } from "./statements.js";
import { unwrap, type Result, type TokenNames } from "./tokens.js";

export interface Effect {
  result: Result;
  change?: LexerRule["change"];
  /** From `yyless`, and counted as in `LexerRule`. */
  keep?: number;
  /** It takes more of the input by calling `input()`. */
  readsOn?: boolean;
}

interface Outcome extends Effect {
  /** It reports an error, or stops the program. */
  fails?: boolean;
}

const CONTROLS =
  /^(?:BEGIN|REJECT|(?:yy)?(?:input|unput)|yy(?:more|less|terminate)|yy_(?:push|pop)_state)$/;
const REPORTS = /^\w*yyerror$/;
const STOPS = /^(?:YY_FATAL_ERROR|abort|exit)$/;
const MOST_CALLS = 32;
/** In tokens. No argument that can be understood comes near it. */
const LONGEST_ARGUMENT = 32;

const WITHOUT_FLEX =
  'or leave the flex file out with `--lex none` (`lex: "none"` in `loadGrammar`): a token then matches its own name, unless you give the library a lexer function';

export function undecidable(
  span: Span,
  cause: string,
  wayOut = "rewrite the action so that it always does the same, such as one `return` of a token",
): Fault {
  const { line } = span.source.position(span.start);
  const message = `only C code can decide the rule on line ${line}: ${cause}`;
  return new Fault(span, message, wayOut, WITHOUT_FLEX);
}

export class ActionReader {
  readonly #macros: Macros;
  readonly #controls = new Map<string, string[]>();
  /** The offsets of the conditionals that have had their warning. */
  readonly #warned = new Set<number>();
  /** The rule being read, and the number of calls followed for it. */
  #rule!: Span;
  #calls = 0;

  constructor(
    private readonly file: FlexFile,
    private readonly tokens: TokenNames,
    private readonly context: ReadContext,
  ) {
    const isReserved = (name: string): boolean =>
      [CONTROLS, REPORTS, STOPS].some((names) => names.test(name)) ||
      tokens.byName.has(name) ||
      file.modes.has(name);
    this.#macros = new Macros(file.code, isReserved);
  }

  effectOf(action: Span, rule: Span, isAtEnd: boolean): Effect {
    this.#rule = rule;
    this.#calls = 0;
    const code = this.#macros.tokenise(action, true);
    this.#warnOfGuesses(code);
    const outcomes = this.#paths(code.body).flatMap((path) => this.#follow(path));
    // A check on a token's value cannot be made here, so the paths on which one fails are left out.
    const sound = outcomes.filter(({ fails }) => !fails);
    if (sound.length === 0) return { ...outcomes[0], result: "invalid" };
    const chosen = isAtEnd ? this.#atEnd(sound) : sound;
    const [first] = chosen;
    const differ = (part: (effect: Effect) => unknown): boolean =>
      chosen.some((other) => part(other) !== part(first));
    const readsOn = chosen.some((other) => other.readsOn);
    if (differ(({ result }) => result)) throw this.#severalTokens(chosen);
    if (differ(({ change }) => JSON.stringify(change))) {
      throw undecidable(rule, "its start condition depends on a test");
    }
    if (differ(({ keep }) => keep)) throw undecidable(rule, "its length depends on a test");
    return { ...first, readsOn };
  }

  /** Code that only prints or counts may be compiled or not, without a word. */
  #warnOfGuesses({ guesses = [] }: Definition): void {
    for (const { token, conditional } of guesses) {
      const matters =
        token === "return" ||
        CONTROLS.test(token) ||
        this.tokens.byName.has(token) ||
        this.#macros.defines(token);
      if (!matters || this.#warned.has(conditional.start)) continue;
      this.#warned.add(conditional.start);
      this.context.diagnostics.warn(
        conditional,
        "this condition decides what a rule does, and the file does not settle it",
        "a name that the file does not define is taken as undefined, and a test too hard to read as false",
        "to choose a branch, write `#define` or `#undef` for its names between `%{` and `%}`",
      );
    }
  }

  /** The last path is the one that no test picks out, so its token is the likeliest. */
  #severalTokens(effects: readonly Effect[]): Fault {
    const last = effects.findLast(({ result }) => typeof result === "object")?.result;
    const [usual] = [...this.tokens.byName].find(([, result]) => result === last) ?? [];
    const wayOut =
      usual &&
      `change the action to \`return ${usual};\`, and give each other token a pattern of its own before this rule`;
    return undecidable(this.#rule, "its token depends on a test", wayOut);
  }

  /** At the end, a test chooses between stopping and either another file or one last token. */
  #atEnd(outcomes: readonly Effect[]): readonly Effect[] {
    const stops = outcomes.filter(({ result }) => result === this.tokens.end);
    const tokens = outcomes.filter(({ result }) => result !== this.tokens.end && result !== "skip");
    if (stops.length === 0) return outcomes;
    if (tokens.length === 0) return stops.slice(0, 1);
    const note = "it is taken to return its token once, and then to end the input";
    this.context.diagnostics.warn(this.#rule, "the token of this rule depends on a test", note);
    return tokens;
  }

  #paths(code: Code): readonly Path[] {
    const expanded = this.#macros.expand(code, this.#rule);
    const matters = (statement: Code): boolean =>
      statement.some((_, at) => this.#callAt(statement, at) !== undefined);
    return new PathFinder(expanded, matters, this.context.budget, this.#rule).paths();
  }

  /** The name of a call that matters, if one starts here. `BEGIN` and `REJECT` need no brackets. */
  #callAt(code: Code, at: number): string | undefined {
    const name = code[at];
    if (name === "BEGIN" || name === "REJECT") return name;
    if (code[at + 1] !== "(" || code[at - 1] === "." || code[at - 1] === "->") return undefined;
    const isKnown = CONTROLS.test(name) || REPORTS.test(name) || STOPS.test(name);
    return isKnown || this.#controlsUsedBy(name).length > 0 ? name : undefined;
  }

  /** The calls into flex that a function of the file makes, itself or through others. */
  #controlsUsedBy(name: string): string[] {
    const { functions } = this.#macros;
    const known = functions.has(name) ? this.#controls.get(name) : [];
    if (known) return known;
    const reached = new Set([name]);
    for (const caller of reached) {
      const body = this.#macros.expand(functions.get(caller)?.body ?? [], this.#rule);
      body.forEach((word, at) => {
        if (word === "BEGIN" || (body[at + 1] === "(" && isName(word))) reached.add(word);
      });
    }
    const controls = [...reached].filter((callee) => CONTROLS.test(callee));
    this.#controls.set(name, controls);
    return controls;
  }

  #follow({ steps, exit, value = [] }: Path, before: Outcome = { result: "skip" }): Outcome[] {
    const outcome = { ...before };
    let reported = false;
    for (const step of steps) {
      for (let at = 0; at < step.length; at++) {
        const call = this.#callAt(step, at);
        if (!call) continue;
        if (STOPS.test(call)) return [{ ...outcome, fails: true }];
        if (call === "yyterminate")
          return [{ ...outcome, result: this.tokens.end, fails: reported }];
        if (REPORTS.test(call)) reported = true;
        else this.#apply(call, step.slice(at + 1, at + LONGEST_ARGUMENT), outcome);
      }
    }
    if (exit === "goto")
      throw undecidable(this.#rule, "its action jumps, or is too tangled to follow");
    if (exit !== "return") return [{ ...outcome, fails: reported || exit === "throw" }];
    return this.#returned(value, outcome).map((after) => {
      const failed = after.result === "invalid" || (reported && after.result === this.tokens.end);
      return { ...after, fails: after.fails || failed };
    });
  }

  #apply(call: string, rest: Code, effect: Effect): void {
    const inBrackets = rest[0] === "(" ? rest.slice(1, closing(rest, 0)) : rest;
    const argument = unwrap(split(inBrackets, ",")[0]).join("");
    const isControl = CONTROLS.test(call);
    const controls = isControl ? [call] : this.#controlsUsedBy(call);
    if (controls.some((name) => name.endsWith("input"))) effect.readsOn = true;
    else if (!isControl)
      throw undecidable(this.#rule, `${quoted(call)} uses ${quoted(controls[0])}`);
    else if (call === "yymore") effect.result = "more";
    else if (call === "yy_pop_state") this.#change(effect, { kind: "pop" });
    else if (call === "BEGIN" || call === "yy_push_state") {
      this.#change(effect, {
        kind: call === "BEGIN" ? "begin" : "push",
        mode: this.#mode(argument),
      });
    } else if (!effect.readsOn) effect.keep = this.#kept(call, argument, effect);
  }

  #kept(call: string, argument: string, { keep }: Effect): number {
    const less = call === "yyless" && /^(?:yyleng(?=-[1-9])|(?=\d))(-?\d+)$/.exec(argument);
    if (less && keep === undefined) return Number(less[1]);
    if (call.endsWith("unput") && argument === "yytext[yyleng-1]" && keep === undefined) return -1;
    throw undecidable(this.#rule, `it uses ${quoted(call)}`);
  }

  #change(effect: Effect, change: NonNullable<Effect["change"]>): void {
    if (effect.change && (effect.change.kind !== "begin" || change.kind === "push")) {
      throw undecidable(this.#rule, "it changes the start condition twice");
    }
    effect.change = change;
  }

  #mode(name: string): number {
    if (name === "0") return 0;
    if (this.file.modes.has(name) || /^(?!YY)[A-Z][A-Z\d_]*$/.test(name)) {
      return this.file.modeNamed(name, this.#rule);
    }
    throw undecidable(this.#rule, `its start condition is ${quoted(name)}`);
  }

  #returned(expression: Code, before: Outcome): Outcome[] {
    const code = unwrap(expression);
    const result = this.tokens.resultOf(code);
    if (result) return [{ ...before, result }];
    const isCall = code[1] === "(" && closing(code, 1) === code.length - 1;
    const callee = isCall ? this.#macros.functions.get(code[0]) : undefined;
    if (!callee || this.#calls++ > MOST_CALLS) throw this.#unknown(code);
    this.#warnOfGuesses(callee);
    // A parameter that is assigned to no longer stands for its argument.
    const isChanged = (name: string): boolean =>
      callee.body.some((word, at) => word === name && /^[-+]?=$/.test(callee.body[at + 1] ?? ""));
    const given = split(code.slice(2, -1), ",");
    const parameters = callee.parameters?.map((name) => (isChanged(name) ? "" : name));
    const paths = this.#paths(substitute({ parameters, body: callee.body }, given));
    return paths.flatMap((path) => this.#follow(path, before));
  }

  #unknown(code: Code): Fault {
    const text = code.join("");
    const name = /^make_(\w+)\(/.exec(text)?.[1] ?? text;
    if (!/^_?[A-Z]\w*$/.test(name)) return undecidable(this.#rule, `it returns ${quoted(text)}`);
    const wayOut = "declare it in the grammar, or parse with `--lex none`";
    return new Fault(
      this.#rule,
      `this rule returns ${quoted(name)}, which is not a token of the grammar`,
      ...didYouMean(name, this.tokens.byName.keys(), wayOut),
    );
  }
}
