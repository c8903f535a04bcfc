/** Words the error for a mistake that a repair has mended. */

import { diagnostic } from "../../text/diagnostic.js";
import { describeCharacter, quoted } from "../../text/excerpt.js";
import type { Edit, ParseError } from "../api.js";
import type { Editor } from "../repair/editor.js";
import { PLACE, type Lexeme } from "../repair/lexemes.js";
import type { Mistake } from "../repair/mistakes.js";
import type { Front } from "../repair/recogniser.js";
import { FAIL, kindOf, operandOf, type Column } from "../tables.js";
import { withArticle } from "./expected.js";

const MOST_NAMED = 5;
/** Among this many operators, the one that a repair picks is only a guess. */
const MANY_OPERATORS = 3;

export function errorFor(editor: Editor, mistake: Mistake, edit: Edit): ParseError {
  const { after, closer, start, end, changes } = mistake;
  const { lexemes, stepper, tables } = editor.recogniser;
  const { source } = lexemes.meter;
  const { stuck, from } = changes[0];
  const found = lexemes.next(stuck.last);
  const expected = stepper.expected(stuck.tops, found.start);
  const wanted = insertedIn(editor, mistake, from === stuck.last ? expected : []);
  const fault = start < end || closer ? lexemes.next(from).fault : undefined;

  let message = `missing ${wanted}`;
  if (closer) {
    const what = after.terminal === PLACE ? "comment" : tables.displayNames[after.terminal];
    message = `this ${what} is never closed: ${message}`;
  } else if (changes.some((change) => change.from !== change.to)) {
    const what =
      start < end ? shown(source.text.slice(start, Math.min(end, start + 100))) : "token";
    const cure = wanted ? `replace it with ${wanted}` : "remove it";
    message = `${fault?.message ?? `unexpected ${what}`}, ${cure}`;
  }
  let span = closer ? source.span(after.start, after.end) : source.span(start, end);
  let notes = fault?.notes ?? [];
  const cause =
    fault || closer
      ? []
      : causeOf(editor, stuck, found, expected, found.start === start && start < end);
  // A cause says more than a guess at the cure does.
  if (cause.length > 0) {
    [message, ...notes] = cause;
    if (found.start !== start) span = source.span(found.start, found.end);
  }
  const { terminals } = tables.vocabulary;
  return {
    ...diagnostic("error", span, message, notes),
    found: terminals[found.terminal] ?? source.text.slice(found.start, found.end),
    expected: expected.map((terminal) => terminals[terminal]),
    edits: [edit],
  };
}

/** Where many tokens would have done as the first, it is named by its kind: `an Expression`. */
function insertedIn(
  { texts, recogniser }: Editor,
  { changes, closer }: Mistake,
  expected: readonly Column[],
): string {
  const { displayNames, hints } = recogniser.tables;
  const inserted = changes.filter(({ terminal }) => terminal !== undefined);
  const names = inserted.slice(0, MOST_NAMED).map(({ terminal: given, text }, i) => {
    const terminal = given!;
    const choices = i === 0 ? expected : [];
    const operators = hints.operators.filter((it) => choices.includes(it));
    if (operators.length >= MANY_OPERATORS && operators.includes(terminal)) return "an operator";
    if (text && (texts[terminal]?.isLiteral || text !== texts[terminal]?.text)) return shown(text);
    const phrase = hints.phrases.find(
      ({ first }) => first.length === choices.length && first.every((it) => choices.includes(it)),
    );
    return phrase ? withArticle(phrase.name) : displayNames[terminal];
  });
  const more = inserted.length > MOST_NAMED ? ` and ${inserted.length - MOST_NAMED} more` : "";
  return [...(closer ? [quoted(closer)] : []), ...names].join(" ") + more;
}

/** Why the parser was stuck, if a declaration, a reserved word or a condition was the cause. */
function causeOf(
  { recogniser }: Editor,
  stuck: Front,
  found: Lexeme,
  expected: readonly Column[],
  isEdited: boolean,
): string[] {
  const { lexemes, stepper, tables } = recogniser;
  const { last, tops } = stuck;
  // The parser knows nothing of text that a repair has struck.
  if (recogniser.struck.length > 0) return [];
  stepper.step(tops, found.terminal);
  if (kindOf(stepper.error) === FAIL) {
    const { reason, note } = tables.blames[operandOf(stepper.error)];
    return [reason, note];
  }
  // Priorities leave no error in the table. But an operator that fits before the last one, and not
  // after its operand, where others still do, was refused by them.
  const { operators } = tables.hints;
  if (operators.includes(found.terminal) && expected.some((it) => operators.includes(it))) {
    const shownAt = ({ start, end }: Lexeme): string =>
      shown(lexemes.meter.source.text.slice(start, end));
    for (let front = stuck; front.previous; front = front.previous) {
      if (!operators.includes(front.last.terminal)) continue;
      if (
        stepper.takes(front.previous.tops, found.terminal) &&
        !stepper.takes(tops, front.last.terminal)
      )
        return [`${shownAt(found)} cannot follow ${shownAt(front.last)} without brackets`];
      break;
    }
  }
  // A token that the repair keeps was not at fault. And a lexer has read on since.
  if (!isEdited || lexemes.origin.lexer) return [];
  lexemes.after(last, tops);
  const reason = lexemes.scanner.whyNoToken({ tops, expected });
  if (!reason || reason.wantsChoices) return [];
  return reason.note ? [reason.message, reason.note] : [reason.message];
}

function shown(text: string): string {
  const first = text.codePointAt(0)!;
  return String.fromCodePoint(first) === text ? describeCharacter(first) : quoted(text);
}
