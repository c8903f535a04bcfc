/** Reads the numbers, texts, lists and matrices that stored tables are made of. */

import { CoppiceError } from "../../text/diagnostic.js";
import { AS_IN_MODEL, BASE, DIGITS, LONG_LIST, type StoredTables } from "./format.js";

export class Reader {
  readonly format: number;
  readonly #words: readonly string[];
  readonly #digits: string;
  readonly #longLists: number[][] = [];
  #at = 0;

  constructor({ format, words, numbers }: StoredTables) {
    this.format = format;
    this.#words = words;
    this.#digits = numbers.join("");
  }

  readonly natural = (): number => {
    for (let number = 0, place = 1; ; place *= BASE) {
      const digit = DIGITS.indexOf(this.#digits[this.#at++] ?? "?");
      if (digit < 0) throw damaged();
      number += (digit % BASE) * place;
      if (digit < BASE) return number;
    }
  };

  /** Stored as 0, -1, 1, -2, … */
  readonly integer = (): number => {
    const number = this.natural();
    return number % 2 === 0 ? number / 2 : -(number + 1) / 2;
  };

  readonly flag = (): boolean => this.natural() === 1;

  readonly text = (): string => this.list(() => this.choice(this.#words)).join(" ");

  readonly naturals = (): number[] => this.list(this.natural);

  /** Stored as the steps between them, after twice their number. An odd head repeats a long list. */
  readonly ascending = (): number[] => {
    const head = this.natural() * (this.format < 2 ? 2 : 1);
    const numbers = head % 2 === 1 ? this.#longLists.at(head >> 1) : [];
    if (!numbers) throw damaged();
    if (head % 2 === 1) return numbers;
    for (let last = 0; 2 * numbers.length < head;) numbers.push((last += this.natural()));
    if (numbers.length >= LONG_LIST) this.#longLists.push(numbers);
    return numbers;
  };

  choice<T>(choices: readonly T[]): T {
    const index = this.natural();
    if (index >= choices.length) throw damaged();
    return choices[index];
  }

  list<T>(item: () => T): T[] {
    const items = [];
    for (let left = this.natural(); left > 0; left--) items.push(item());
    return items;
  }

  optional<T>(item: () => T): T | undefined {
    return this.flag() ? item() : undefined;
  }

  /** Rows of `width` cells, end to end. `convert` gives the cell for a stored value other than 0. */
  matrix(width: number, convert: (value: number) => number): Int32Array {
    const rows = this.natural();
    const cells = new Int32Array(rows * width);
    const sets: number[][] = [];
    for (let row = 0; row < rows; row++) {
      const model = this.natural();
      for (let groups = this.natural(); groups > 0; groups--) {
        const set = this.natural();
        const columns = set === 0 ? sets[sets.push(this.ascending()) - 1] : sets[set - 1];
        const code = this.natural();
        for (const column of columns) {
          cells[row * width + column] =
            code === AS_IN_MODEL ? cells[model * width + column] : convert(code);
        }
      }
    }
    return cells;
  }

  finish(): void {
    if (this.#at !== this.#digits.length) throw damaged();
  }
}

function damaged(): CoppiceError {
  return new CoppiceError(
    "the tables of this generated parser are damaged: run `coppice generate` again",
  );
}
