/** Messages that give a place, a cause and a way out. */

import { excerptOf, printable, withGutter } from "./excerpt.js";
import { Source, type Span } from "./source.js";

type Severity = "error" | "warning";

export interface Diagnostic {
  readonly severity: Severity;
  readonly message: string;
  readonly file: string;
  /** The text that it is about is from here to `end`. */
  readonly offset: number;
  readonly end: number;
  readonly line: number;
  readonly column: number;
  /** The line of the source, and a line of carets. */
  readonly excerpt: string;
  readonly notes: readonly string[];
}

export function diagnostic(
  severity: Severity,
  span: Span,
  message: string,
  notes: readonly string[] = [],
): Diagnostic {
  const { source, start, end } = span;
  const place = { file: source.name, offset: start, end, ...source.position(start) };
  return { severity, message, ...place, excerpt: excerptOf(span), notes };
}

/** An error of your own about a part of a text, such as a node, with its line, column and excerpt. */
export function errorAt(
  text: string,
  place:
    | { readonly start: number; readonly end: number }
    | { readonly $start: number; readonly $end: number },
  message: string,
  file = "input",
): Diagnostic {
  const [start, end] = "$start" in place ? [place.$start, place.$end] : [place.start, place.end];
  return diagnostic("error", new Source(file, text).span(start, end), message);
}

/** A diagnostic or a syntax error as the command prints it. */
export function formatDiagnostic(found: Diagnostic): string {
  return [
    `${found.severity}: ${printable(found.message)}`,
    `  --> ${printable(found.file)}:${found.line}:${found.column}`,
    ...withGutter(found.excerpt),
    ...found.notes.map((note) => `note: ${printable(note)}`),
  ].join("\n");
}

/** Under this key an error has the `CoppiceError` of the copy of the package that made it. */
const BRAND = Symbol.for("coppice.error");

/** The base of every error that Coppice throws on purpose. Its message is fit to show to a user. */
export class CoppiceError extends Error {
  override name = "CoppiceError";

  /** A program may load two copies of the package, by `import` and by `require`. `instanceof` holds for both. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (super[Symbol.hasInstance](value)) return true;
    const { name, [BRAND]: base } = (value ?? {}) as { name?: string; [BRAND]?: unknown };
    const isForeign = base !== undefined && base !== CoppiceError;
    return isForeign && (this === CoppiceError || name === this.name);
  }
}
Object.defineProperty(CoppiceError.prototype, BRAND, { value: CoppiceError });

/** A grammar cannot be used. It carries everything that was found, warnings too. */
export class GrammarError extends CoppiceError {
  override name = "GrammarError";

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join("\n\n"));
  }
}

/** The most errors, and the most warnings, that one grammar gets. */
const MOST_SHOWN = 500;

/** Collects what is wrong with a grammar, so that its author hears all of it, and each thing once. */
export class Diagnostics {
  #found: Diagnostic[] = [];
  readonly #reported = { error: new Set<string>(), warning: new Set<string>() };
  readonly #abandoned = new Set<Source>();

  /** A place gets one error: more would be echoes of the first. */
  error(span: Span, message: string, ...notes: string[]): void {
    this.#add("error", keyOf(span), span, message, notes);
  }

  warn(span: Span, message: string, ...notes: string[]): void {
    this.#add("warning", `${keyOf(span)} ${message}`, span, message, notes);
  }

  /** Ends a file's errors: after an unclosed comment, say, all that follows would seem missing. */
  fatal(span: Span, message: string, ...notes: string[]): void {
    this.error(span, message, ...notes);
    this.#abandoned.add(span.source);
  }

  get failed(): boolean {
    return this.#reported.error.size > 0;
  }

  /** No more errors will be shown, so there is no point in reading on. */
  get full(): boolean {
    return this.#reported.error.size >= MOST_SHOWN;
  }

  /** Would an error here be shown? Ask before working out a costly note. */
  wants(span: Span): boolean {
    return this.#isNew("error", keyOf(span), span);
  }

  #isNew(severity: Severity, key: string, { source }: Span): boolean {
    const reported = this.#reported[severity];
    return reported.size < MOST_SHOWN && !reported.has(key) && !this.#abandoned.has(source);
  }

  #add(severity: Severity, key: string, span: Span, message: string, notes: string[]): void {
    if (!this.#isNew(severity, key, span)) return;
    const isLast = this.#reported[severity].add(key).size === MOST_SHOWN;
    if (isLast) notes.push(`only the first ${MOST_SHOWN} ${severity}s are shown`);
    this.#found.push(diagnostic(severity, span, message, notes));
  }

  /** Makes one warning of any three or more that differ only in the names that they quote. */
  mergeWarnings(): void {
    const kinds = new Map<string, Diagnostic[]>();
    for (const found of this.#found) {
      const kind = found.severity === "warning" ? found.message.replace(/`.*?`/g, "") : "";
      if (!kinds.get(kind)?.push(found)) kinds.set(kind, [found]);
    }
    const merged = [...kinds].flatMap(([kind, all]) => (kind && all.length > 2 ? asOne(all) : all));
    // Files are reported in the order in which they first appear.
    const files = [...new Set(this.#found.map(({ file }) => file))];
    this.#found = files.flatMap((name) => merged.filter(({ file }) => file === name));
  }

  /** Gives the warnings in the order of the text, or throws if there was an error. */
  finish(): Diagnostic[] {
    const files = [...new Set(this.#found.map(({ file }) => file))];
    const sorted = this.#found.toSorted(
      (a, b) => files.indexOf(a.file) - files.indexOf(b.file) || a.offset - b.offset,
    );
    if (this.failed) throw new GrammarError(sorted);
    return sorted;
  }
}

const MOST_PLACES = 8;

function asOne([first, ...others]: readonly Diagnostic[]): Diagnostic {
  const places = others.slice(0, MOST_PLACES).map(({ message, file, line, column }) => {
    const name = message === first.message ? "" : ` (${/`.*?`/.exec(message)![0]})`;
    return `${file === first.file ? "" : `${file}:`}${line}:${column}${name}`;
  });
  const rest = others.length > MOST_PLACES ? ", …" : "";
  const note = `${others.length} more of this kind, at ${places.join(", ")}${rest}`;
  return { ...first, notes: [...first.notes, note] };
}

function keyOf({ source, start }: Span): string {
  return `${start} ${source.name}`;
}
