/** Goes through a whole input, and finds the changes after which it parses. */

import { mend, PASSED } from "./cpctplus.js";
import type { Editor } from "./editor.js";
import type { Lexeme } from "./lexemes.js";
import { isAccepted, type Front } from "./recogniser.js";

/**
 * What all searches together may have spent, at first and for each character read: that keeps the
 * time linear. Past the first allowance they are brief, and past the second, text is skipped.
 */
const THOROUGH = { first: 2_000_000, perCharacter: 8 };
const BRIEF = { first: 4_000_000, perCharacter: 128 };
/** In what has used up an allowance, a few tokens that fit are no sign that the noise has ended. */
const PASSED_IN_NOISE = 8;

export class Planner {
  #spent = 0;

  constructor(readonly editor: Editor) {}

  /** The accepted front. There is none where the parser's stacks lead to no sentence. */
  run(): Front | undefined {
    const { recogniser } = this.editor;
    let front: Front | undefined = recogniser.start();
    while (front && !isAccepted(front)) front = recogniser.advance(front) ?? this.repair(front);
    return front;
  }

  /** A front that is past the error. */
  repair(stuck: Front): Front | undefined {
    const { editor } = this;
    const { meter } = editor.recogniser.lexemes;
    const before = editor.work;
    const affordableAt = ({ first, perCharacter }: typeof BRIEF): number =>
      (this.#spent - first) / perCharacter;
    const isThorough = stuck.last.end >= affordableAt(THOROUGH);
    const resumeAt = affordableAt(BRIEF);
    meter.budget.poll();
    const mended =
      (stuck.last.end >= resumeAt ? mend(editor, stuck, isThorough) : undefined) ??
      this.#skip(stuck, resumeAt, isThorough ? PASSED : PASSED_IN_NOISE);
    this.#spent += editor.work - before;
    return mended;
  }

  /** Röhrich's recovery: deletes tokens until some fit at a point on the way to the cheapest ending. */
  #skip(stuck: Front, resumeAt: number, needed: number): Front | undefined {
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
      const found = next.start < resumeAt ? [] : recogniser.lexemes.after(last, tops);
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
      if (next.waiting.length === 0) needed--;
    }
    return front;
  }
}
