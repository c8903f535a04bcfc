/** Goes through a whole input, and finds the changes after which it parses. */

import { mend, PASSED } from "./cpctplus.js";
import type { Editor } from "./editor.js";
import type { Lexeme } from "./lexemes.js";
import { isAccepted, isInsideWord, type Front } from "./recogniser.js";

/**
 * What a plan may have spent, at first and for each character read: that keeps the time linear.
 * Past the first allowance its searches are brief, and past the second, text is skipped.
 */
const THOROUGH = { first: 2_000_000, perCharacter: 16 };
const BRIEF = { first: 4_000_000, perCharacter: 128 };
/** In what has used up an allowance, a few tokens that fit are no sign that the noise has ended. */
const PASSED_IN_NOISE = 8;

export class Planner {
  readonly #workBefore: number;

  constructor(readonly editor: Editor) {
    this.#workBefore = editor.work;
  }

  /** The accepted front. There is none where the parser's stacks lead to no sentence. */
  run(): Front | undefined {
    const { recogniser } = this.editor;
    const { stepper, lexemes } = recogniser;
    let front: Front | undefined = recogniser.start();
    while (front && !isAccepted(front)) {
      const { work } = stepper;
      const next = recogniser.advance(front);
      // Text that is too ambiguous for the parser is too ambiguous here.
      lexemes.meter.spend((stepper.work - work) >> 2, front.last.end);
      front = next ?? this.repair(front);
    }
    return front;
  }

  /** A front that is past the error. */
  repair(stuck: Front): Front | undefined {
    const isThorough = this.#affords(THOROUGH, stuck.last);
    this.editor.recogniser.lexemes.meter.budget.poll();
    const mended = this.#affords(BRIEF, stuck.last) && mend(this.editor, stuck, isThorough);
    return mended || this.#skip(stuck, isThorough ? PASSED : PASSED_IN_NOISE);
  }

  #affords({ first, perCharacter }: typeof BRIEF, { end }: Lexeme): boolean {
    return this.editor.work - this.#workBefore <= first + perCharacter * end;
  }

  /** Röhrich's recovery: deletes tokens until some fit at a point on the way to the cheapest ending. */
  #skip(stuck: Front, needed: number): Front | undefined {
    const { editor } = this;
    const { recogniser } = editor;
    const along = editor.alongEnding(stuck);
    const tops = along.flatMap((front) => front.tops);
    const without = (front: Front, to: Lexeme): Front =>
      to === stuck.last ? front : recogniser.remove(front, stuck, to, 0);
    for (let last = stuck.last, count = 1; ; count++) {
      if (count % 1024 === 0) recogniser.lexemes.meter.budget.poll();
      const next = editor.deletable(last);
      if (!next) {
        const rest = without(stuck, last);
        return recogniser.isPrefix ? recogniser.advance(rest) : editor.finish(rest, stuck);
      }
      const found = this.#affords(BRIEF, last) ? recogniser.lexemes.after(last, tops) : [];
      for (const from of found.length > 0 ? along : []) {
        if (!found.some(({ terminal }) => recogniser.mayTake(from, terminal))) continue;
        const resumed = this.#readOn(without(from, last), needed);
        if (resumed) return resumed;
      }
      last = next;
    }
  }

  /** The front after that many tokens, or after all that are left. */
  #readOn(start: Front, needed: number): Front | undefined {
    const { editor } = this;
    let front = start;
    while (needed > 0 && !isAccepted(front)) {
      const next = editor.recogniser.advance(front);
      if (!next) return front === start || editor.deletable(front.last) ? undefined : front;
      front = next;
      if (!isInsideWord(next, editor.recogniser.lexemes.meter.source.text)) needed--;
    }
    return front;
  }
}
