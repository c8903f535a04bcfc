/** Numbers a filter's contexts, so that equal ones are the same. */

import type { Context } from "../../forest/filters/sift.js";

export class Contexts<T> {
  readonly #all: T[] = [];
  readonly #byKey = new Map<unknown, Context>();

  constructor(private readonly keyOf: (context: T) => unknown) {}

  numberOf(context: T): Context {
    const key = this.keyOf(context);
    if (!this.#byKey.has(key)) this.#byKey.set(key, this.#all.push(context) - 1);
    return this.#byKey.get(key)!;
  }

  at(number: Context): T {
    return this.#all[number];
  }
}
