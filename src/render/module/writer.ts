/** Writes the numbers, texts, lists and matrices that stored tables are made of. */

import { BASE, DIGITS, FORMAT, LONG_LIST, type StoredTables } from "../../runtime/stored/format.js";
import { groupedRows } from "./rows.js";

const LINE = 96;

export class Writer {
  readonly #words = new Map<string, number>();
  readonly #longLists = new Map<string, number>();
  #digits = "";

  readonly natural = (number: number): void => {
    if (!Number.isSafeInteger(number) || number < 0) throw new RangeError(`cannot store ${number}`);
    for (; number >= BASE; number = Math.floor(number / BASE))
      this.#digits += DIGITS[BASE + (number % BASE)];
    this.#digits += DIGITS[number];
  };

  readonly integer = (number: number): void =>
    this.natural(number < 0 ? -2 * number - 1 : 2 * number);

  readonly flag = (flag: boolean): void => this.natural(flag ? 1 : 0);

  readonly text = (text: string): void =>
    this.list(text.split(" "), (word) => {
      if (!this.#words.has(word)) this.#words.set(word, this.#words.size);
      this.natural(this.#words.get(word)!);
    });

  readonly naturals = (numbers: ArrayLike<number>): void => this.list(numbers, this.natural);

  /** A long list is written once: a class of Unicode letters may stand in many conditions. */
  readonly ascending = (numbers: ArrayLike<number>): void => {
    const steps = Array.from(numbers, (number, i) => number - (i > 0 ? numbers[i - 1] : 0));
    const known = this.#longLists.get(steps.join());
    if (known !== undefined) return this.natural(2 * known + 1);
    if (steps.length >= LONG_LIST) this.#longLists.set(steps.join(), this.#longLists.size);
    this.natural(2 * steps.length);
    steps.forEach(this.natural);
  };

  choice<T>(chosen: T, choices: readonly T[]): void {
    this.natural(choices.indexOf(chosen));
  }

  list<T>(items: ArrayLike<T>, write: (item: T) => void): void {
    this.natural(items.length);
    for (let i = 0; i < items.length; i++) write(items[i]);
  }

  optional<T>(item: T | null | undefined, write: (item: T) => void): void {
    const isGiven = item !== null && item !== undefined;
    this.flag(isGiven);
    if (isGiven) write(item);
  }

  /** `convert` gives the value to store for a cell other than 0. See `AS_IN_MODEL` for the scheme. */
  matrix(cells: Int32Array, width: number, convert: (cell: number) => number): void {
    const sets = new Map<string, number>();
    this.natural(cells.length / width);
    for (const { model, groups } of groupedRows(cells, width, convert)) {
      this.natural(model);
      this.list([...groups], ([code, columns]) => {
        const key = columns.join();
        this.natural(sets.get(key) ?? 0);
        if (!sets.has(key)) {
          sets.set(key, sets.size + 1);
          this.ascending(columns);
        }
        this.natural(code);
      });
    }
  }

  finish(): StoredTables {
    const digits = this.#digits;
    const numbers = Array.from({ length: Math.ceil(digits.length / LINE) }, (_, i) =>
      digits.slice(i * LINE, (i + 1) * LINE),
    );
    return { format: FORMAT, words: [...this.#words.keys()], numbers };
  }
}
