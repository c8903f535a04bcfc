/**
 * The order in which a search takes its configurations. The smallest first finds most, but drowns
 * where one kind comes in countless variants, as stacks of operators do. So it takes turns with a
 * second order, in which each variant of a kind that has been seen waits longer than the last.
 */

/** How much longer, in the units of a size. */
const WAIT = 4;

interface Entry<T> {
  item: T | undefined;
}

export class Agenda<T> {
  readonly #queues = [new BucketQueue<Entry<T>>(), new BucketQueue<Entry<T>>()];
  readonly #variants = new Map<string, number>();
  #turn = 0;

  add(item: T, size: number, kind: string): void {
    const earlier = this.#variants.get(kind) ?? 0;
    this.#variants.set(kind, earlier + 1);
    const entry = { item };
    this.#queues[0].push(entry, size);
    this.#queues[1].push(entry, size + WAIT * earlier);
  }

  take(): T | undefined {
    const queue = this.#queues[(this.#turn ^= 1)];
    for (let entry = queue.pop(); entry; entry = queue.pop()) {
      const { item } = entry;
      entry.item = undefined;
      if (item !== undefined) return item;
    }
    return undefined;
  }
}

class BucketQueue<T> {
  readonly #buckets: T[][] = [];
  #lowest = 0;

  push(item: T, rank: number): void {
    while (this.#buckets.length <= rank) this.#buckets.push([]);
    this.#buckets[rank].push(item);
    this.#lowest = Math.min(this.#lowest, rank);
  }

  pop(): T | undefined {
    while (this.#buckets[this.#lowest]?.length === 0) this.#lowest++;
    return this.#buckets[this.#lowest]?.pop();
  }
}
