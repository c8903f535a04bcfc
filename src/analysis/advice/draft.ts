/** A grammar's files with changes made to them, one after another, as edits of the files as read. */

import { lastAtMost, Source } from "../../text/source.js";
import type { Change } from "./cures/cure.js";

/** Offsets count UTF-16 code units of the file as it was read, with its byte-order mark. */
export interface Edit {
  readonly file: string;
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

type Splice = Omit<Edit, "file">;

/** As the readers see a file. The splices are in order, and no two touch. */
interface DraftFile {
  readonly original: Source;
  readonly current: string;
  readonly splices: readonly Splice[];
}

export class Draft {
  /** `texts` are the files as they were read. */
  constructor(
    private readonly texts: ReadonlyMap<string, string>,
    private readonly files: ReadonlyMap<string, DraftFile> = new Map(),
  ) {}

  /** The spans are those of this draft's text. Gives nothing if one is in no file of the user's. */
  with(changes: readonly Change[]): Draft | undefined {
    const files = new Map(this.files);
    // From the last to the first, so that spans stay true, and insertions at one place keep their order.
    for (const { span, text } of changes
      .toSorted((a, b) => a.span.start - b.span.start)
      .reverse()) {
      const { source, start, end } = span;
      if (!this.texts.has(source.name)) return undefined;
      const file = files.get(source.name) ?? {
        original: source,
        current: source.text,
        splices: [],
      };
      const native = source.text.includes("\r\n") ? text.replace(/\r?\n/g, "\r\n") : text;
      files.set(source.name, spliced(file, { start, end, text: native }));
    }
    return new Draft(this.texts, files);
  }

  get edits(): Edit[] {
    return [...this.files].flatMap(([file, { splices }]) => {
      // The readers drop a byte-order mark, and read the bare CRs of a file without LFs as LFs.
      const given = this.texts.get(file)!;
      const mark = given.startsWith("\ufeff") ? 1 : 0;
      const newline = given.includes("\r") && !given.includes("\n") ? "\r" : "\n";
      return splices.map(({ start, end, text }) => ({
        file,
        start: start + mark,
        end: end + mark,
        text: text.replaceAll("\n", newline),
      }));
    });
  }

  /** The edited files, made as a user would make them. */
  get edited(): Map<string, string> {
    const texts = new Map<string, string>();
    for (const edit of this.edits.reverse())
      texts.set(edit.file, applied(texts.get(edit.file) ?? this.texts.get(edit.file)!, edit));
    return texts;
  }

  /** For each run of changed lines its place, then the old lines after `-` and the new after `+`. */
  get diff(): string[] {
    return [...this.files.values()].flatMap(({ original, splices }) =>
      hunksOf(original, splices).flatMap((hunk) => describeHunk(original, hunk)),
    );
  }
}

const applied = (whole: string, { start, end, text }: Splice): string =>
  whole.slice(0, start) + text + whole.slice(end);

const growthOf = (splices: readonly Splice[]): number =>
  splices.reduce((sum, { start, end, text }) => sum + text.length - (end - start), 0);

/** Adds a splice of the current text, as one with the earlier splices that it touches. */
function spliced({ original, current, splices }: DraftFile, next: Splice): DraftFile {
  const starts = splices.map(({ start }, i) => start + growthOf(splices.slice(0, i)));
  const ends = splices.map(({ text }, i) => starts[i] + text.length);
  const [first, last] = [lastAtMost(ends, next.start - 1) + 1, lastAtMost(starts, next.end)];
  const from = Math.min(next.start, starts[first] ?? Infinity);
  const to = Math.max(next.end, ends[last] ?? 0);
  const merged = {
    start: from - growthOf(splices.slice(0, first)),
    end: to - growthOf(splices.slice(0, last + 1)),
    text: current.slice(from, next.start) + next.text + current.slice(next.end, to),
  };
  return {
    original,
    current: applied(current, next),
    splices: splices.toSpliced(first, last + 1 - first, merged),
  };
}

/** The splices by the runs of lines that they are on. */
function hunksOf(source: Source, splices: readonly Splice[]): Splice[][] {
  const hunks: Splice[][] = [];
  let line = -Infinity;
  for (const splice of splices) {
    if (source.position(splice.start).line > line + 1) hunks.push([]);
    hunks.at(-1)!.push(splice);
    line = source.position(splice.end).line;
  }
  return hunks;
}

function describeHunk(source: Source, splices: readonly Splice[]): string[] {
  const { line, column } = source.position(splices[0].start);
  const [from, lineEnd] = [
    splices[0].start - column + 1,
    source.text.indexOf("\n", splices.at(-1)!.end),
  ];
  const text = source.text.slice(from, lineEnd < 0 ? undefined : lineEnd);
  const shifted = splices.map((it) => ({ ...it, start: it.start - from, end: it.end - from }));
  const [old, fresh] = [text, shifted.reduceRight(applied, text)].map((it) =>
    it.split("\n").map((each) => each.trimEnd()),
  );
  let same = 0;
  for (; old.length > 0 && old[0] === fresh[0]; same++) for (const it of [old, fresh]) it.shift();
  while (old.length > 0 && old.at(-1) === fresh.at(-1)) for (const it of [old, fresh]) it.pop();
  return [
    `${source.name}:${line + same}`,
    ...old.map((it) => `- ${it}`),
    ...fresh.map((it) => `+ ${it}`),
  ];
}
