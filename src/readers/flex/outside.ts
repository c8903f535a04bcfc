/** What can reach into a lexer besides its rules: the grammar's actions, and other files. */

import type { Grammar } from "../../grammar/grammar.js";
import { quoted } from "../../text/excerpt.js";
import type { FunctionDefinition } from "../c/syntax.js";
import { tokenise, writesIn } from "../c/tokens.js";
import type { Summary, Unit } from "./lowering/unit.js";
import type { Variable } from "./variables.js";

/** These run after an error, and at the end of input. */
const HARMLESS = /^(?:yyerror|yywrap)$/;

export class Outside {
  readonly #parserCode: string;
  #parserWrites: ReadonlyMap<string, number> | undefined;
  #ofRules: readonly Summary[] | undefined;

  constructor(
    private readonly unit: Unit,
    { dialect, source }: Grammar,
  ) {
    this.#parserCode = dialect === "yacc" ? source.text : "";
  }

  /** What else may change the variable, in words that follow "which". */
  changerOf({ name: path, storage }: Variable): string | undefined {
    const name = path.replace(/^.*\./, "");
    if (storage !== "static" && this.#parserAssigns(name)) return "the grammar's actions change";
    const writer = this.#functions(({ writes }) => writes.has(name)).find(
      (it) => this.#parserCalls(it) || !this.#rules.some(({ calls }) => calls.has(it.name)),
    );
    if (writer) return `${quoted(writer.name)} can change`;
    if (storage === "foreign") return "other code can change";
    const isSetting = storage === "global" && !this.#rules.some(({ writes }) => writes.has(name));
    return isSetting ? "other files can change" : undefined;
  }

  /** The functions of the flex file by which the scanner is steered, or its input or tokens changed. */
  steeringFunctions(): string[] {
    const steering = this.#functions(({ steers }) => steers).filter(
      (it) => it.name === "main" || this.#parserCalls(it),
    );
    const wrappers = this.unit.functionsNamed("yylex");
    const names = new Set([...wrappers, ...steering].map(({ name }) => name));
    return this.#readerEdits() ? [...names, "YY_INPUT"] : [...names];
  }

  /** Most lexers that define `YY_INPUT` only read from elsewhere, perhaps by lines. */
  #readerEdits(): boolean {
    const { unit } = this;
    const { calls } = unit.summaryOf(unit.reader);
    const code = [
      unit.reader,
      ...[...calls].flatMap((name) => unit.functionsNamed(name).map(({ body }) => body)),
    ];
    return code.flat().some(({ text }) => /^'(?!\\[n0]')|^to(?:low|upp)er$/.test(text));
  }

  get #rules(): readonly Summary[] {
    const { unit } = this;
    const code = [unit.prelude, unit.beforeAction, ...unit.actions.values()];
    return (this.#ofRules ??= code.map((tokens) => unit.summaryOf(tokens)));
  }

  #functions(fits: (summary: Summary) => boolean): FunctionDefinition[] {
    const { unit } = this;
    return unit.own.functions.filter(
      ({ name, body }) => !HARMLESS.test(name) && fits(unit.summaryOf(body)),
    );
  }

  #parserCalls({ name }: FunctionDefinition): boolean {
    return new RegExp(`\\b${name}\\s*\\(`).test(this.#parserCode);
  }

  #parserAssigns(name: string): boolean {
    if (!this.#parserCode.includes(name)) return false;
    return (this.#parserWrites ??= writesIn(tokenise(this.#parserCode))).has(name);
  }
}
