/** Memoisation, and numbers for objects so that they can be part of a key. */

export function remembered<Key, Value>(made: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!made.has(key)) made.set(key, make());
  return made.get(key)!;
}

export class Numbering {
  readonly #numbers = new Map<unknown, number>();

  of(thing: unknown): number {
    return remembered(this.#numbers, thing, () => this.#numbers.size);
  }

  sorted<Thing>(things: Iterable<Thing>): Thing[] {
    return [...things].sort((a, b) => this.of(a) - this.of(b));
  }

  ofAll(things: Iterable<unknown>): string {
    return Array.from(things, (thing) => this.of(thing)).join();
  }
}
