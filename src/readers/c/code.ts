/** Finds its way through code in C and its relatives, past strings and comments. */

import type { Span } from "../../text/source.js";

export type CodeLanguage = "c" | "c++" | "d" | "java" | "typescript";

/** A `word` is a name or a number, a `literal` is quoted, and a `mark` is any other character. */
export type CodeKind = "word" | "literal" | "mark" | "end";

/** A string or a comment that lacks its closing text. */
export interface Unclosed {
  readonly start: number;
  readonly closer: string;
}

const RAW_PREFIX = /^(?:u8|[uUL])?R$/;
const RAW_DELIMITER = /"([^\s()\\]{0,16})\(/y;
const BEFORE_OPERAND =
  /^(?:await|case|delete|do|else|in|instanceof|new|of|return|throw|typeof|void|yield)$/;
const BEFORE_CONDITION = /^(?:for|if|while)$/;
const D_CLOSERS = new Map(Object.entries({ "(": ')"', "[": ']"', "{": '}"', "<": '>"' }));

function isWordCharacter(code: number): boolean {
  const lower = code | 32;
  return (lower >= 97 && lower <= 122) || isDigit(code) || code === 95 || code > 127;
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** Steps through code one token at a time. The code inside a template's `${}` counts as code. */
export class CodeScanner {
  /** The current token is `text.slice(start, end)`. */
  start: number;
  /** Does a line end, outside any comment, between the token before and this one? */
  startsLine = false;
  /** The first one met. An unclosed string stops at the end of its line. */
  unclosed: Unclosed | undefined;

  /** In TypeScript: what each open bracket began, and what the last token was. */
  readonly #open: ("template" | "condition" | "other")[] = [];
  #last: "operand" | "operator" | "if" = "operator";

  constructor(
    private readonly text: string,
    public end: number,
    private readonly language: CodeLanguage,
  ) {
    this.start = end;
  }

  next(): CodeKind {
    this.#skipBlanks();
    this.start = this.end;
    if (this.end >= this.text.length) return "end";
    return this.language === "typescript" ? this.#scriptToken() : this.#token();
  }

  #token(): CodeKind {
    const code = this.text.charCodeAt(this.end++);
    if (isWordCharacter(code)) return this.#word(isDigit(code));
    if (code === 34 && this.language === "java" && this.text.startsWith('""', this.end)) {
      this.end += 2;
      return this.#escapedUntil('"""', true);
    }
    if (code === 34 || code === 39) return this.#escapedUntil(code === 34 ? '"' : "'");
    return code === 96 && this.language === "d" ? this.#rawUntil("`") : "mark";
  }

  #word(isNumber: boolean): CodeKind {
    const { text } = this;
    let at = this.end;
    for (; ; at++) {
      const code = text.charCodeAt(at);
      const separatesDigits = isNumber && code === 39 && isWordCharacter(text.charCodeAt(at + 1));
      if (!isWordCharacter(code) && !separatesDigits) break;
    }
    this.end = at;
    return text.charCodeAt(at) === 34 ? this.#prefixedString(text.slice(this.start, at)) : "word";
  }

  #prefixedString(prefix: string): CodeKind {
    if (this.language === "d" && (prefix === "r" || prefix === "q")) {
      const closer = prefix === "q" ? D_CLOSERS.get(this.text[this.end + 1]) : undefined;
      this.end++;
      return this.#rawUntil(closer ?? '"');
    }
    if (this.language !== "c++" || !RAW_PREFIX.test(prefix)) return "word";
    RAW_DELIMITER.lastIndex = this.end;
    const delimiter = RAW_DELIMITER.exec(this.text)?.[1];
    return delimiter === undefined ? "word" : this.#rawUntil(`)${delimiter}"`);
  }

  /** Whether `/` divides or opens a regular expression depends on the token before it. */
  #scriptToken(): CodeKind {
    const { text, start } = this;
    const last = this.#last;
    const first = text[start];
    this.#last = "operand";
    if (first === "`" || (first === "}" && this.#open.pop() === "template"))
      return this.#template();
    if (first === "/" && last !== "operand") return this.#regularExpression();
    const kind = this.#token();
    if (kind === "word" && !/[.$]/.test(text[start - 1] ?? "")) {
      const word = text.slice(start, this.end);
      if (BEFORE_OPERAND.test(word)) this.#last = "operator";
      if (BEFORE_CONDITION.test(word)) this.#last = "if";
    } else if (kind === "mark") {
      if (first === "(" || first === "{") this.#open.push(last === "if" ? "condition" : "other");
      const doubled = /[-+]/.test(first) && [text[start - 1], text[start + 1]].includes(first);
      const isPostfix = last === "operand" && (first === "!" || doubled);
      const closes = first === "]" || (first === ")" && this.#open.pop() !== "condition");
      if (!isPostfix && !closes && first !== "$") this.#last = "operator";
    }
    return kind;
  }

  /** One piece of a template's text: up to its end, or to the next `${`. */
  #template(): CodeKind {
    const { text } = this;
    for (let at = this.end + 1; at < text.length; at += text[at] === "\\" ? 2 : 1) {
      if (text[at] === "`") return this.#closeAt(at + 1);
      if (text.startsWith("${", at)) {
        this.#open.push("template");
        this.#last = "operator";
        return this.#closeAt(at + 2);
      }
    }
    return this.#giveUp(text.length, "`");
  }

  #regularExpression(): CodeKind {
    const { text } = this;
    let at = this.end + 1;
    for (let inClass = false; at < text.length && text[at] !== "\n"; at++) {
      if (text[at] === "\\") at++;
      else if (text[at] === "[" || text[at] === "]") inClass = text[at] === "[";
      else if (text[at] === "/" && !inClass) return this.#closeAt(at + 1);
    }
    return this.#giveUp(at, "/");
  }

  #escapedUntil(closer: string, spansLines = this.language === "d" && closer === '"'): CodeKind {
    const { text } = this;
    let at = this.end;
    for (; at < text.length && (spansLines || text[at] !== "\n"); at++) {
      if (text[at] === "\\") at += text.startsWith("\r\n", at + 1) ? 2 : 1;
      else if (text.startsWith(closer, at)) return this.#closeAt(at + closer.length);
    }
    return this.#giveUp(at, closer);
  }

  #rawUntil(closer: string): CodeKind {
    const at = this.text.indexOf(closer, this.end);
    return at < 0 ? this.#giveUp(this.text.length, closer) : this.#closeAt(at + closer.length);
  }

  #closeAt(end: number): CodeKind {
    this.end = Math.min(end, this.text.length);
    return "literal";
  }

  #giveUp(end: number, closer: string): CodeKind {
    this.unclosed ??= { start: this.start, closer };
    return this.#closeAt(end);
  }

  #skipBlanks(): void {
    const { text } = this;
    this.startsLine = false;
    for (;;) {
      const code = text.charCodeAt(this.end);
      if (code === 10) this.startsLine = true;
      if (code <= 32) this.end++;
      else if (code === 92 && text[this.end + 1] === "\n") this.end += 2;
      else if (code === 92 && text.startsWith("\r\n", this.end + 1)) this.end += 3;
      else if (code !== 47 || !this.#skipComment()) return;
    }
  }

  #skipComment(): boolean {
    const second = this.text[this.end + 1];
    if (second !== "/" && second !== "*" && (second !== "+" || this.language !== "d")) return false;
    this.start = this.end;
    this.end += 2;
    if (second === "/") this.#skipLine();
    else if (second === "*") this.#rawUntil("*/");
    else this.#skipNestedComment();
    return true;
  }

  /** In C and C++, a backslash at the end of a line joins the next one to it. */
  #skipLine(): void {
    const { text } = this;
    let at = text.indexOf("\n", this.end);
    while (at >= 0 && this.language.startsWith("c") && /\\\r?$/.test(text.slice(at - 2, at))) {
      at = text.indexOf("\n", at + 1);
    }
    this.end = at < 0 ? text.length : at;
  }

  #skipNestedComment(): void {
    const bracket = /\/\+|\+\//g;
    bracket.lastIndex = this.end;
    for (let depth = 1; depth > 0; this.end = bracket.lastIndex) {
      const found = bracket.exec(this.text);
      if (!found) return void this.#giveUp(this.text.length, "+/");
      depth += found[0] === "/+" ? 1 : -1;
    }
  }
}

export interface CodeBlock {
  /** The offset of the closer, or -1 if there is none. */
  readonly close: number;
  readonly unclosed: Unclosed | undefined;
}

export type Closer = "}" | "%}" | ";";

/** Skips from just inside a `{` to its `}`, a `%{` to the next `%}`, or a statement to its `;`. */
export function skipCode(
  text: string,
  from: number,
  closer: Closer,
  language: CodeLanguage,
): CodeBlock {
  const scanner = new CodeScanner(text, from, language);
  let depth = 0;
  for (let kind = scanner.next(); kind !== "end"; kind = scanner.next()) {
    if (kind !== "mark") continue;
    const { start, unclosed } = scanner;
    const mark = text[start];
    if (closer === "%}") {
      if (mark === "%" && text[start + 1] === "}") return { close: start, unclosed };
    } else if (mark === "{") depth++;
    else if (mark === closer && depth <= 0) return { close: start, unclosed };
    else if (mark === "}") depth--;
    else if (mark === "%" && language.startsWith("c")) depth += digraphDepth(text, start);
  }
  return { close: -1, unclosed: scanner.unclosed };
}

/** C may spell braces as `<%` and `%>`. */
function digraphDepth(text: string, percent: number): number {
  if (text[percent - 1] === "<" && text[percent - 2] !== "<") return 1;
  return text[percent + 1] === ">" ? -1 : 0;
}

/** `$$`, `$1`, `$<type>-1`, `$name`, `$[name]`, or the same with `@`. */
export interface Reference {
  readonly kind: "value" | "location";
  /** A position, a name, or `"$"` for the result. */
  readonly target: number | string;
  readonly valueType?: string;
  readonly span: Span;
}

const REFERENCE = /[$@](?:<((?:->|[^\n>]){1,200})>)?(?:(-?\d+)|(\$|[A-Za-z_]\w*)|\[([\w.-]+)\])/y;

/** The references in an action, outside its strings and comments, in the order of the text. */
export function findReferences(action: Span, language: CodeLanguage): Reference[] {
  const text = action.source.text.slice(action.start, action.end);
  const scanner = new CodeScanner(text, 0, language);
  const references: Reference[] = [];
  let taken = 0;
  for (let kind = scanner.next(); kind !== "end"; kind = scanner.next()) {
    const { start } = scanner;
    if (kind !== "mark" || start < taken) continue;
    // In these languages, `a$1` is one name.
    if (/^[jt]/.test(language) && isWordCharacter(text.charCodeAt(start - 1))) continue;
    REFERENCE.lastIndex = start;
    const found = REFERENCE.exec(text);
    if (!found) continue;
    const [, valueType, position, name, bracketed] = found;
    taken = REFERENCE.lastIndex;
    references.push({
      kind: text[start] === "$" ? "value" : "location",
      target: position ? Number(position) : (name ?? bracketed),
      valueType,
      span: action.source.span(action.start + start, action.start + taken),
    });
  }
  return references;
}
