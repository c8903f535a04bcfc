/** Reads the three sections of a flex file: definitions, rules and code. */

import { quoted } from "../../text/excerpt.js";
import type { Source, Span } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import { CodeScanner, skipCode, type Closer } from "../c/code.js";
import type { ReadContext } from "../context.js";
import { Cursor } from "../cursor.js";
import { attempt, Fault, missingCloser, reportStray } from "../faults.js";
import { buildPattern, type RulePattern } from "./pattern.js";
import { PatternScanner } from "./pattern-scanner.js";

export interface WrittenRule {
  readonly match: RulePattern | "end";
  /** Its own start conditions and those of the scopes around it. None if it names none. */
  readonly modes: readonly number[];
  /** Rules that are joined by `|` have the same. */
  readonly action: Span;
  /** The pattern. */
  readonly span: Span;
}

const SECTION_MARK = /%%/y;
const BLANKS = /[ \t\f\v\r]*/y;
const LINE_END = /[ \t\f\v\r]*(?:\n|$)/y;
const AFTER_ACTION = /[ \t\f\v\r]*(?:\/\/[^\n]*)?(?=\n|$)/y;
const OPTION = /[ \t]*([\w+-]+)(?:[ \t]*=[ \t]*("[^"\n]*"|[^\s"]+))?/y;

export class FlexFile {
  /** The index of each start condition. */
  readonly modes = new Map([["INITIAL", 0]]);
  /** The modes in which a rule applies when it names none. */
  readonly inclusive = [0];
  readonly rules: WrittenRule[] = [];
  /** The code of the first section, that before the first rule, and that of the last section. */
  readonly headCode: Span[] = [];
  readonly preludeCode: Span[] = [];
  readonly tailCode: Span;
  /** The `%%` before the rules. */
  readonly start: Span;
  /** What stands for the `yy` of flex's names. */
  prefix = "yy";
  hasDefaultRule = true;
  #caseless = false;
  readonly #definitions = new Map<string, Span>();
  readonly #scopes: { modes: readonly number[]; span: Span }[] = [];
  readonly #cursor: Cursor;
  /** Rules whose action is `|`, until the next one that has its own. */
  #waiting: Omit<WrittenRule, "action">[] = [];

  constructor(
    private readonly source: Source,
    private readonly context: ReadContext,
  ) {
    const cursor = (this.#cursor = new Cursor(source));
    this.#eachLine(() => this.#readDefinitionLine());
    if (cursor.done) {
      const note = "a flex file has its definitions, a line with `%%`, and then its rules";
      const end = source.span(cursor.at);
      context.diagnostics.error(end, "the `%%` before the rules is missing", note);
    }
    this.start = source.span(cursor.at, Math.min(cursor.at + 2, source.text.length));
    cursor.skipLine();
    this.#readRules();
    cursor.skipLine();
    this.tailCode = source.span(cursor.at, source.text.length);
  }

  /** Reads up to the next `%%`, and goes on at the next line after a fault. */
  #eachLine(read: () => void): void {
    const cursor = this.#cursor;
    while (!cursor.done && !cursor.sees(SECTION_MARK) && !this.context.diagnostics.full) {
      this.context.budget.poll();
      if (!cursor.take(LINE_END) && !this.#attempt(read)) cursor.skipLine();
    }
  }

  /** Says whether `read` met no fault. */
  #attempt(read: () => void): boolean {
    return attempt(this.context.diagnostics, () => (read(), true)) ?? false;
  }

  #readDefinitionLine(): void {
    const cursor = this.#cursor;
    if (this.#readCode(this.headCode, true)) return;
    if (cursor.take(/%top[ \t]*\{/y)) this.headCode.push(this.#readBlock("}"));
    else if (cursor.sees(/%/y)) this.#readDirective();
    else if (!cursor.sees(/#|\/\//y)) this.#readDefinition();
    cursor.skipLine();
  }

  /** A comment, a `%{ %}` block or, where they are code, indented lines. */
  #readCode(code: Span[], isIndentedCode: boolean): boolean {
    const cursor = this.#cursor;
    const start = cursor.at;
    if (cursor.take(/[ \t]*%\{/y)) code.push(this.#readUntil(/^[ \t]*%\}|%\}[ \t\r]*$/gm, "%}"));
    else if (cursor.take(/[ \t]*\/\*/y)) this.#readUntil(/\*\//g, "*/");
    else if (isIndentedCode && cursor.take(/[ \t][^\n]*(?:\n[ \t][^\n]*)*/y)) {
      code.push(cursor.spanFrom(start));
    } else if (!cursor.sees(/[ \t]+\/\//y)) return false;
    cursor.skipLine();
    return true;
  }

  #readUntil(pattern: RegExp, closer: string): Span {
    const cursor = this.#cursor;
    const start = cursor.at;
    const found = cursor.take(pattern);
    if (found) return this.source.span(start, found.index);
    throw this.#unclosed(start - 1, closer);
  }

  #unclosed(start: number, closer: string): Fault {
    this.#cursor.at = this.source.text.length;
    const fault = new Fault(this.source.span(start, start + 1), missingCloser(closer));
    this.context.diagnostics.fatal(fault.span, fault.message);
    return fault;
  }

  #readDefinition(): void {
    const cursor = this.#cursor;
    const start = cursor.at;
    const name = cursor.take(/[A-Za-z_][\w-]*/y)?.[0];
    const span = cursor.spanFrom(start);
    if (name && cursor.sees(LINE_END)) throw new Fault(span, `${quoted(name)} has no pattern`);
    if (!name || !cursor.take(/[ \t]+|(?=[!-~])/y)) {
      const note = "a definition is a name and a pattern, and rules come after `%%`";
      return reportStray(this.context.diagnostics, this.source, cursor.at, note);
    }
    const from = cursor.at;
    const body = cursor.take(/[^\r\n]*/y)![0].trimEnd();
    if (this.#definitions.has(name)) throw new Fault(span, `${quoted(name)} is defined twice`);
    this.#definitions.set(name, this.source.span(from, from + body.length));
  }

  #readDirective(): void {
    const cursor = this.#cursor;
    const start = cursor.at;
    const directive = cursor.take(/%\w*/y)![0];
    if (directive === "%option") this.#readOptions();
    else if (/^%[sx]/i.test(directive)) this.#declareModes(/^%s/i.test(directive));
    // lex's sizes of tables, and the type of `yytext`.
    else if (!/^%(?:[aceknopr]\d*|array|pointer)$/i.test(directive)) {
      const notes = didYouMean(directive, ["%option", "%array", "%pointer", "%top"]);
      throw new Fault(cursor.spanFrom(start), `unknown directive ${quoted(directive)}`, ...notes);
    }
  }

  /** Most options only shape the code that flex would write. */
  #readOptions(): void {
    const cursor = this.#cursor;
    for (let found; (found = cursor.take(OPTION));) {
      const name = found[1].replace(/^(?:no)+/, "");
      const on = (found[1].length - name.length) % 4 === 0;
      if (name === "case-insensitive" || name === "caseless") this.#caseless = on;
      else if (name === "case-sensitive" || name === "caseful") this.#caseless = !on;
      else if (name === "prefix") this.prefix = found[2]?.replaceAll('"', "") || "yy";
      else if (name === "default") this.hasDefaultRule = on;
      else if (on && (name === "lex-compat" || name === "posix-compat")) {
        const span = cursor.spanFrom(cursor.at - name.length);
        const note = "patterns are read as flex reads them without it";
        this.context.diagnostics.warn(span, `${quoted(name)} is ignored`, note);
      }
    }
  }

  #declareModes(isInclusive: boolean): void {
    for (let found; (found = this.#cursor.take(/[ \t,]+([A-Za-z_][\w-]*)/y));) {
      if (this.modes.has(found[1])) continue;
      if (isInclusive) this.inclusive.push(this.modes.size);
      this.modes.set(found[1], this.modes.size);
    }
  }

  #readRules(): void {
    const cursor = this.#cursor;
    const patterns = new PatternScanner(this.#definitions, this.#caseless, this.context);
    // Until the first rule, indented lines are code. After it they are rules.
    let begun = false;
    this.#eachLine(() => {
      if (this.#readCode(begun ? this.headCode : this.preludeCode, !begun)) return;
      begun = true;
      cursor.take(BLANKS);
      if (this.#scopes.length > 0 && cursor.take(/\}/y)) this.#scopes.pop();
      else this.#readRuleOrScope(patterns);
    });
    for (const { span } of this.#scopes) {
      this.context.diagnostics.error(span, "the closing `}` of this scope is missing");
    }
    for (const { span } of this.#waiting)
      this.context.diagnostics.error(span, "no rule follows this `|`", "give this rule an action");
  }

  #readRuleOrScope(patterns: PatternScanner): void {
    const cursor = this.#cursor;
    const start = cursor.at;
    const own = this.#readModes();
    const modes = [...new Set([...(this.#scopes.at(-1)?.modes ?? []), ...own])];
    if (own.length === 0 || !cursor.take(/\s*\{(?![\w-]+\})/y))
      return this.#readRule(patterns, modes);
    const span = cursor.spanFrom(start);
    this.context.budget.check("nesting", this.#scopes.push({ modes, span }), "nested scopes", span);
  }

  #readModes(): number[] {
    const cursor = this.#cursor;
    const start = cursor.at;
    if (!cursor.sees(/<(?!<EOF>>)/y)) return [];
    const names = cursor.take(/<([\w\s,*-]+)>/y)?.[1].split(",");
    if (!names) {
      const note = 'write `<NAME>` for a start condition, or `"<"` for the character';
      throw new Fault(this.source.span(start, start + 1), "unexpected `<`", note);
    }
    const span = cursor.spanFrom(start);
    return names.flatMap((name) => {
      return name.trim() === "*" ? [...this.modes.values()] : [this.modeNamed(name.trim(), span)];
    });
  }

  modeNamed(name: string, span: Span): number {
    const mode = this.modes.get(name);
    if (mode !== undefined) return mode;
    const { diagnostics } = this.context;
    if (diagnostics.wants(span)) {
      const notes = didYouMean(name, this.modes.keys(), "declare it with `%s` or `%x`");
      diagnostics.error(span, `${quoted(name)} is not a start condition`, ...notes);
    }
    return 0;
  }

  #readRule(patterns: PatternScanner, modes: readonly number[]): void {
    const cursor = this.#cursor;
    cursor.take(BLANKS);
    const start = cursor.at;
    let match: WrittenRule["match"] | undefined;
    const isSound = this.#attempt(() => {
      if (cursor.take(/<<EOF>>/y)) match = "end";
      else match = buildPattern(patterns.scan(cursor), cursor.spanFrom(start), this.context.budget);
    });
    if (!isSound) cursor.take(/\S*/y);
    const span = cursor.spanFrom(start);
    const action = this.#readAction();
    if (match) this.#waiting.push({ match, modes, span });
    if (action === "|") return;
    for (const rule of this.#waiting) this.rules.push({ ...rule, action });
    this.#waiting = [];
  }

  #readAction(): Span | "|" {
    const cursor = this.#cursor;
    cursor.take(BLANKS);
    if (cursor.take(/\|[^\n]*/y)) return "|";
    return cursor.take(/%\{/y) ? this.#readBlock("%}") : this.#readPlainAction();
  }

  /** From just inside a block of code. */
  #readBlock(closer: Closer): Span {
    const cursor = this.#cursor;
    const start = cursor.at;
    const { close } = skipCode(cursor.text, start, closer, "c++");
    if (close < 0) throw this.#unclosed(start - 1, closer);
    cursor.at = close + closer.length;
    return this.source.span(start, close);
  }

  /** An action ends with the first line that leaves no brace open. */
  #readPlainAction(): Span {
    const cursor = this.#cursor;
    const { text } = this.source;
    const start = cursor.at;
    const scanner = new CodeScanner(text, start, "c++");
    let depth = 0;
    while (depth > 0 || !cursor.sees(AFTER_ACTION)) {
      // A comment is passed here, so that the scanner never looks into the next rule's pattern.
      if (depth <= 0 && cursor.take(/[ \t]*\/\*/y)) this.#readUntil(/\*\//g, "*/");
      else {
        scanner.end = cursor.at;
        const kind = scanner.next();
        if (kind === "end") break;
        const mark = kind === "mark" ? text[scanner.start] : "";
        depth += Number(mark === "{") - Number(mark === "}");
        cursor.at = scanner.end;
      }
    }
    if (depth > 0) throw this.#unclosed(start, "}");
    cursor.take(AFTER_ACTION);
    return cursor.spanFrom(start);
  }
}
