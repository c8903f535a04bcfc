/** Groups a repair's changes into mistakes, and gives each its edit and its message. */

import { diagnostic } from "../../text/diagnostic.js";
import { describeCharacter, quoted } from "../../text/excerpt.js";
import type { Edit, ParseError } from "../api.js";
import { END_OF_INPUT, FAIL, kindOf, operandOf, type Column } from "../tables.js";
import type { Editor } from "./editor.js";
import { PLACE, type Lexeme } from "./lexemes.js";
import type { Change, Front } from "./recogniser.js";
import type { Probe } from "./token-texts.js";

/** Changes with no token of the input between them. */
export interface Mistake {
  readonly changes: Change[];
  /** The token that stays before it, which may be the one that it closes. */
  readonly after: Lexeme;
  readonly closer: string;
  readonly inserted: Column[];
  /** What it deletes. */
  start: number;
  end: number;
}

/** Between an edit and its neighbours: a blank where tokens would run together, always, or never. */
export const PADDINGS = ["needed", "always", "never"] as const;
export type Padding = (typeof PADDINGS)[number];

const PUNCTUATION = /[()[\]{};,]/;
const WORD = /[\p{L}\p{N}_]/u;
const MOST_NAMED = 5;

export function mistakesOf(editor: Editor, { change: latest }: Front): Mistake[] {
  const changes: Change[] = [];
  for (let change = latest; change; change = change.earlier) changes.push(change);
  const mistakes: Mistake[] = [];
  for (const change of changes.reverse()) {
    const { from, to, terminal, closer = "" } = change;
    if (closer || mistakes.at(-1)?.changes.at(-1)!.to !== from) {
      const after = closer ? to : from;
      mistakes.push({ changes: [], after, closer, inserted: [], start: after.end, end: after.end });
    }
    const mistake = mistakes.at(-1)!;
    mistake.changes.push(change);
    if (terminal !== undefined) mistake.inserted.push(terminal);
    else if (!closer) {
      if (from === mistake.after && !mistake.closer)
        mistake.start = editor.recogniser.lexemes.next(from).start;
      mistake.end = to.end;
    }
  }
  return mistakes;
}

export class EditWriter {
  readonly #text: string;
  readonly #blank: string;
  readonly #joins = new Map<string, boolean>();

  constructor(
    private readonly editor: Editor,
    private readonly probe: Probe | undefined,
  ) {
    this.#text = editor.recogniser.lexemes.meter.source.text;
    const isSkipped = (blank: string): boolean => !probe || probe(blank)?.terminal === END_OF_INPUT;
    this.#blank = [" ", "\n", "\t"].find(isSkipped) ?? "";
  }

  edit({ after, closer, inserted, start, end }: Mistake, padding: Padding): Edit {
    const words = inserted.map((terminal) => this.editor.texts[terminal]?.text ?? "");
    const next = /^\S{0,8}/.exec(this.#text.slice(end, end + 8))![0];
    let previous = after.end === start ? this.#text.slice(after.start, start) + closer : " ";
    let text = closer;
    for (const [i, word] of [...words, next].entries()) {
      const isBlank = previous === " " || (word === "" && end < this.#text.length);
      if (padding === "always" ? !isBlank : padding === "needed" && this.#join(previous, word))
        text += this.#blank;
      if (i < words.length) text += previous = word;
    }
    return { start, end, text };
  }

  /** Would the two be read differently if they touched? */
  #join(left: string, right: string): boolean {
    if (left.trim() === "" || right.trim() === "") return false;
    if (WORD.test(left.at(-1)!) && WORD.test(right[0])) return true;
    if (!this.probe) return !PUNCTUATION.test(left.at(-1)! + right[0]);
    const key = `${left} ${right}`;
    if (!this.#joins.has(key)) {
      const token = this.probe(left + right);
      // An opening comment hides what follows, so that nothing is read at all.
      const isOpen = (): boolean => token!.terminal !== this.probe!(left)?.terminal;
      this.#joins.set(key, !token || token.end > left.length || isOpen());
    }
    return this.#joins.get(key)!;
  }
}

export function errorFor(editor: Editor, mistake: Mistake, edit: Edit): ParseError {
  const { after, closer, inserted, start, end, changes } = mistake;
  const { lexemes, stepper, tables } = editor.recogniser;
  const { source } = lexemes.meter;
  const { stuck } = changes[0];
  const found = lexemes.next(stuck.last);
  const nameOf = (terminal: Column): string => {
    const token = editor.texts[terminal];
    return token?.isLiteral ? shown(token.text) : tables.displayNames[terminal];
  };
  const names = [...(closer ? [quoted(closer)] : []), ...inserted.slice(0, MOST_NAMED).map(nameOf)];
  const more = inserted.length > MOST_NAMED ? ` and ${inserted.length - MOST_NAMED} more` : "";
  const wanted = names.join(" ") + more;
  const fault = start < end || closer ? lexemes.next(changes[0].from).fault : undefined;

  let message = `missing ${wanted}`;
  if (closer) {
    const what = after.terminal === PLACE ? "comment" : tables.displayNames[after.terminal];
    message = `this ${what} is never closed: ${message}`;
  } else if (changes.some(({ from, to }) => from !== to)) {
    const what =
      start < end ? shown(source.text.slice(start, Math.min(end, start + 100))) : "token";
    const cure = wanted ? `replace it with ${wanted}` : "remove it";
    message = `${fault?.message ?? `unexpected ${what}`}, ${cure}`;
  }
  const { terminals } = tables.vocabulary;
  const span = closer ? source.span(after.start, after.end) : source.span(start, end);
  const expected = stepper.expected(stuck.tops, found.start);
  let notes = fault?.notes ?? (closer ? [] : causeOf(editor, stuck, expected));
  // Where the edit is to the very token that has a cause, that says more than the edit does.
  if (!fault && notes.length > 0 && found.start === start && start < end)
    [message, ...notes] = notes;
  return {
    ...diagnostic("error", span, message, notes),
    found: terminals[found.terminal] ?? source.text.slice(found.start, found.end),
    expected: expected.map((terminal) => terminals[terminal]),
    edits: [edit],
  };
}

/** Why the parser was stuck, if a declaration, a reserved word or a condition was the cause. */
function causeOf({ recogniser }: Editor, stuck: Front, expected: readonly Column[]): string[] {
  const { lexemes, stepper, tables } = recogniser;
  const { last, tops } = stuck;
  stepper.step(tops, lexemes.next(last).terminal);
  if (kindOf(stepper.error) === FAIL) {
    const { reason, note } = tables.blames[operandOf(stepper.error)];
    return [reason, note];
  }
  // Only a scannerless scanner can be put back, and it does not know what has been struck.
  if (lexemes.origin.lexer || recogniser.struck.length > 0) return [];
  lexemes.after(last, tops);
  const reason = lexemes.scanner.whyNoToken({ tops, expected });
  if (!reason || reason.wantsChoices) return [];
  return reason.note ? [reason.message, reason.note] : [reason.message];
}

function shown(text: string): string {
  const first = text.codePointAt(0)!;
  return String.fromCodePoint(first) === text ? describeCharacter(first) : quoted(text);
}
