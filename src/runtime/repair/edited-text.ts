/** A text with edits applied, and the way to move its forest back onto the text as it was. */

import type { Meter } from "../../forest/store/meter.js";
import { postorder } from "../../forest/store/postorder.js";
import { END, MISSING, NO_NODE, START, Store, type NodeId } from "../../forest/store/store.js";
import { lastAtMost } from "../../text/source.js";
import type { Edit } from "../api.js";

export class EditedText {
  readonly text: string;
  /** Where each edit's text starts in the edited text. */
  readonly #starts: number[] = [];

  /** `closers`: how much of each edit's text is the end of the token before it. */
  constructor(
    original: string,
    readonly edits: readonly Edit[],
    private readonly closers: readonly number[],
  ) {
    let text = "";
    let kept = 0;
    for (const edit of edits) {
      text += original.slice(kept, edit.start);
      this.#starts.push(text.length);
      text += edit.text;
      kept = edit.end;
    }
    this.text = text + original.slice(kept);
  }

  /** An offset inside an edit's text stands where the edit starts. */
  original(offset: number, index = lastAtMost(this.#starts, offset)): number {
    if (index < 0) return offset;
    const { start, end, text } = this.edits[index];
    const past = offset - this.#starts[index] - text.length;
    return past < 0 ? start : end + past;
  }

  /**
   * The store over the original text, in which tokens that an edit inserted are missing. It takes
   * over the old one's records. Gives an offset instead if a token of some tree runs across an edit.
   */
  moveBack(edited: Store, root: NodeId, meter: Meter): Store | number {
    const store = new Store(edited.vocabulary, meter, 0);
    const { data, size, packed } = edited;
    Object.assign(store, { data, size, packed });
    const across = new Set<NodeId>();
    for (let record = 1; record < size; record += store.width(record)) {
      if (store.isToken(record)) {
        if (!this.#moveToken(data, record)) across.add(record);
      } else if (store.arity(record) === 0) {
        data[record + START] = data[record + END] = this.original(data[record + START]);
      } else {
        // Children are older than their parents, and so have been moved.
        data[record + START] = store.start(store.child(record, 0));
        data[record + END] = store.end(store.child(record, store.arity(record) - 1));
      }
    }
    for (const node of across.size > 0 ? postorder(store, root).nodes : [])
      for (let derivation = node; derivation !== NO_NODE; derivation = store.next(derivation))
        for (let i = 0; i < store.arity(derivation); i++)
          if (across.has(store.child(derivation, i))) return store.end(store.child(derivation, i));
    return store;
  }

  #moveToken(data: Int32Array, token: NodeId): boolean {
    const starts = this.#starts;
    const start = data[token + START];
    const end = data[token + END];
    const index = lastAtMost(starts, start);
    const moved = (data[token + START] = data[token + END] = this.original(start, index));
    const inserted = index < 0 ? 0 : starts[index] + this.edits[index].text.length;
    if (start < inserted && start < end) {
      data[token] = ~(~data[token] | MISSING);
      return end <= inserted;
    }
    const limit = index + 1 < starts.length ? starts[index + 1] : end;
    data[token + END] = moved + Math.min(end, limit) - start;
    return end <= limit || end <= limit + this.closers[index + 1];
  }
}
