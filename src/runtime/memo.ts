/** A hash table from four integers to a node, which is emptied in constant time. */

import type { Meter } from "../forest/store/meter.js";
import { NO_NODE, type NodeId } from "../forest/store/store.js";

/** An entry is `[era, key, key, key, key, node]`. Entries of an earlier era are free. */
const WIDTH = 6;
const VALUE = 5;

export class Memo {
  #entries: Int32Array = new Int32Array(0);
  #mask = -1;
  #era = 1;
  #used = 0;
  #found = 0;

  constructor(private readonly meter: Meter) {}

  clear(): void {
    if (this.#used > 0) this.#era++;
    this.#used = 0;
  }

  /** The node for a key. If that is `NO_NODE`, the caller must give one to `fill`. */
  find(a: number, b: number, c: number, d: number): NodeId {
    if (2 * this.#used > this.#mask) this.#grow();
    const entries = this.#entries;
    const hash = Math.imul(a + Math.imul(b + 31 * c + 961 * d, 0x632be5ab), 0x9e3779b1) >>> 7;
    for (let probe = hash; ; probe++) {
      const at = (probe & this.#mask) * WIDTH;
      if (entries[at] !== this.#era) {
        entries[at] = this.#era;
        entries[at + 1] = a;
        entries[at + 2] = b;
        entries[at + 3] = c;
        entries[at + 4] = d;
        this.#used++;
        this.#found = at;
        return NO_NODE;
      }
      if (
        entries[at + 1] === a &&
        entries[at + 2] === b &&
        entries[at + 3] === c &&
        entries[at + 4] === d
      ) {
        return entries[at + VALUE];
      }
    }
  }

  fill(node: NodeId): void {
    this.#entries[this.#found + VALUE] = node;
  }

  #grow(): void {
    const old = this.#entries;
    const capacity = Math.max(16, 4 * (this.#mask + 1));
    this.#entries = this.meter.grow(old, capacity * WIDTH, 0).fill(0);
    this.#mask = capacity - 1;
    this.#used = 0;
    for (let at = 0; at + WIDTH <= old.length; at += WIDTH) {
      if (old[at] !== this.#era) continue;
      this.find(old[at + 1], old[at + 2], old[at + 3], old[at + 4]);
      this.fill(old[at + VALUE]);
    }
  }
}
