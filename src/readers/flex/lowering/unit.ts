/** The C of a flex file, preprocessed and parsed, in the order in which flex would write it out. */

import type { Budget } from "../../../text/limits.js";
import type { Span } from "../../../text/source.js";
import { Parser, type TranslationUnit } from "../../c/parser.js";
import { Preprocessor } from "../../c/preprocessor.js";
import type { FunctionDefinition, Statement, Type } from "../../c/syntax.js";
import { isName, writesIn, type Token } from "../../c/tokens.js";
import type { FlexFile } from "../sections.js";
import type { TokenCodes } from "../tokens.js";
import {
  AFTER_ACTION,
  BEFORE_ACTION,
  BEFORE_SCANNING,
  DEFAULTS,
  CONTROL,
  isFlexName,
  LIBRARY,
  READER,
} from "./library.js";

/** What some code may do, as far as its names tell, with the functions that it calls. */
export interface Summary {
  readonly calls: ReadonlySet<string>;
  readonly writes: ReadonlySet<string>;
  /** Does it use `BEGIN`, `input` or their kin? */
  readonly steers: boolean;
}

export class Unit {
  /** See `Preprocessor.openNames`. */
  readonly openNames: ReadonlyMap<string, Span>;
  readonly library: TranslationUnit;
  readonly own: TranslationUnit;
  /** The code that runs at each call of `yylex`, before it scans. */
  readonly prelude: readonly Token[];
  /** `YY_USER_ACTION` */
  readonly beforeAction: readonly Token[];
  /** `YY_INPUT` */
  readonly reader: readonly Token[];
  readonly actions = new Map<Span, readonly Token[]>();
  /** The variables and members that any code of the file may assign to. */
  readonly writes: ReadonlyMap<string, number>;
  /** All the code but the library's. */
  readonly tokens: readonly Token[];

  readonly #functions = new Map<string, FunctionDefinition[]>();
  readonly #typedefs = new Map<string, Type>();
  readonly #statements = new Map<readonly Token[], Statement[]>();
  readonly #summaries = new Map<readonly Token[], Summary>();

  constructor(
    private readonly file: FlexFile,
    actions: Iterable<Span>,
    codes: TokenCodes,
    private readonly budget: Budget,
    inverted?: readonly string[],
  ) {
    const isReserved = (name: string): boolean =>
      isFlexName(name) || codes.byName.has(name) || file.modes.has(name);
    const preprocessor = new Preprocessor(budget, isReserved, inverted);
    const run = (...pieces: Span[]): Token[] => preprocessor.run(...pieces).map(this.#unprefixed);
    const library = run(LIBRARY);
    const head = [...run(...file.headCode), ...run(DEFAULTS)];
    this.prelude = [...run(BEFORE_SCANNING), ...run(...file.preludeCode)];
    this.beforeAction = run(BEFORE_ACTION);
    this.reader = run(READER);
    for (const action of actions) this.actions.set(action, [...run(action), ...run(AFTER_ACTION)]);
    const tail = run(file.tailCode);
    this.openNames = preprocessor.openNames;
    this.tokens = [head, this.prelude, this.beforeAction, ...this.actions.values(), tail].flat();
    this.writes = writesIn(this.tokens);
    this.library = this.#parser(library).translationUnit();
    this.own = this.#parser([...head, ...tail]).translationUnit();
    for (const it of this.own.functions)
      this.#functions.set(it.name, [...this.functionsNamed(it.name), it]);
    for (const it of this.library.functions)
      if (!this.#functions.has(it.name)) this.#functions.set(it.name, [it]);
  }

  /** C++ may have several. */
  functionsNamed(name: string): readonly FunctionDefinition[] {
    return this.#functions.get(name) ?? [];
  }

  /** The same tokens give the same statements, so a `static` in them is one variable. */
  statementsOf(tokens: readonly Token[]): readonly Statement[] {
    if (!this.#statements.has(tokens))
      this.#statements.set(tokens, this.#parser(tokens).statements());
    return this.#statements.get(tokens)!;
  }

  summaryOf(tokens: readonly Token[]): Summary {
    let summary = this.#summaries.get(tokens);
    if (summary) return summary;
    const calls = new Set<string>();
    const writes = new Set<string>();
    const bodies = new Set([tokens]);
    for (const body of bodies) {
      for (const name of writesIn(body).keys()) writes.add(name);
      body.forEach(({ text }, at) => {
        if (!isName(text) || body[at + 1]?.text !== "(") return;
        calls.add(text);
        for (const callee of this.functionsNamed(text)) bodies.add(callee.body);
      });
    }
    const steers =
      writes.has("YY_START") || [...calls].some((name) => name !== "yylex" && CONTROL.test(name));
    this.#summaries.set(tokens, (summary = { calls, writes, steers }));
    return summary;
  }

  /** With `%option prefix="jq"`, `jqtext` is another name of `yytext`. */
  readonly #unprefixed = (token: Token): Token => {
    const { prefix } = this.file;
    const rest = token.text.startsWith(prefix) ? token.text.slice(prefix.length) : "";
    return /^(?:text|leng|lex|lineno|error)$/.test(rest) ? { ...token, text: `yy${rest}` } : token;
  };

  #parser(tokens: readonly Token[]): Parser {
    const checkDepth = (depth: number): void => {
      if (depth <= this.budget.limits.nesting) return;
      const action = [...this.actions].find(([, own]) => own === tokens)?.[0];
      throw this.budget.refusal(
        "nesting",
        "levels of nesting in C code",
        action ?? this.file.start,
      );
    };
    return new Parser(tokens, checkDepth, this.#typedefs);
  }
}
