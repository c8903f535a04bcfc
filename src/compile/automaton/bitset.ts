/** Rows of bits, all of one width, in one array. */

export class BitRows {
  readonly #words: Int32Array;
  readonly #width: number;

  constructor(rows: number, bits: number) {
    this.#width = (bits + 31) >> 5;
    this.#words = new Int32Array(rows * this.#width);
  }

  copy(): BitRows {
    const copy = new BitRows(this.#words.length / this.#width, 32 * this.#width);
    copy.#words.set(this.#words);
    return copy;
  }

  has(row: number, bit: number): boolean {
    return (this.#words[row * this.#width + (bit >> 5)] & (1 << bit)) !== 0;
  }

  add(row: number, bit: number): void {
    this.#words[row * this.#width + (bit >> 5)] |= 1 << bit;
  }

  delete(row: number, bit: number): void {
    this.#words[row * this.#width + (bit >> 5)] &= ~(1 << bit);
  }

  isEmpty(row: number): boolean {
    for (let i = 0; i < this.#width; i++)
      if (this.#words[row * this.#width + i] !== 0) return false;
    return true;
  }

  /** Adds a row of these or other rows. Gives whether that changed anything. */
  addRow(row: number, from: number, source: BitRows = this): boolean {
    const width = this.#width;
    const words = this.#words;
    const others = source.#words;
    let added = 0;
    for (let i = 0, to = row * width, at = from * width; i < width; i++) {
      added |= others[at + i] & ~words[to + i];
      words[to + i] |= others[at + i];
    }
    return added !== 0;
  }

  clear(row: number): void {
    this.#words.fill(0, row * this.#width, (row + 1) * this.#width);
  }

  bits(row: number): number[] {
    const bits = [];
    for (let i = 0; i < this.#width; i++) {
      for (let word = this.#words[row * this.#width + i]; word !== 0; word &= word - 1) {
        bits.push(32 * i + 31 - Math.clz32(word & -word));
      }
    }
    return bits;
  }

  /** Equal for equal rows. */
  key(): string {
    return this.#words.join();
  }

  /**
   * Makes each row include every row that it reaches by the relation: DeRemer and Pennello's
   * `digraph`, which treats a strongly connected component once, with an explicit stack.
   */
  close(relation: readonly (readonly number[])[]): void {
    const DONE = relation.length + 1;
    const low = new Int32Array(relation.length);
    const component: number[] = [];
    // For each row on the path: how deep in `component` it lies, and its next edge.
    const [depths, edges] = [new Int32Array(relation.length), new Int32Array(relation.length)];
    const path: number[] = [];
    const enter = (row: number): void => {
      low[row] = depths[row] = component.push(row);
      path.push(row);
    };
    for (let root = 0; root < relation.length; root++) {
      if (low[root] === 0 && relation[root].length > 0) enter(root);
      while (path.length > 0) {
        const row = path[path.length - 1];
        if (edges[row] < relation[row].length) {
          const other = relation[row][edges[row]];
          if (low[other] === 0 && relation[other].length > 0) enter(other);
          else {
            if (low[other] > 0 && low[other] < low[row]) low[row] = low[other];
            this.addRow(row, other);
            edges[row]++;
          }
          continue;
        }
        path.pop();
        if (low[row] < depths[row]) continue;
        while (component.length >= depths[row]) {
          const member = component.pop()!;
          low[member] = DONE;
          if (member !== row) this.addRow(member, row);
        }
      }
    }
  }
}
