/** Finds for each row of a matrix an earlier one that is like it, and groups its columns. */

import { AS_IN_MODEL } from "../../runtime/stored/format.js";

export interface GroupedRow {
  readonly model: number;
  /** The columns for each code. */
  readonly groups: ReadonlyMap<number, number[]>;
}

/** A value that fills more columns than this is given once, whatever the model has. */
const RARE = 2;
/** So many rows are remembered for each cell, and so many of them are tried as the model. */
const REMEMBERED = 4;
const TRIED = 12;

export function* groupedRows(
  cells: Int32Array,
  width: number,
  convert: (cell: number) => number,
): Generator<GroupedRow> {
  /** For each column and value, the first rows and the last that had it. */
  const rowsWith = Array.from({ length: width }, () => new Map<number, number[]>());
  for (let index = 0; index * width < cells.length; index++) {
    const row = cells.subarray(index * width, (index + 1) * width);
    const columns = [];
    for (let column = 0; column < width; column++) if (row[column] !== 0) columns.push(column);
    const uses = tally(columns.map((column) => row[column]));
    const rare = columns.filter((column) => uses.get(row[column])! <= RARE);

    const votes = tally(rare.flatMap((column) => rowsWith[column].get(row[column]) ?? []));
    let model = 0;
    let copied: number[] = [];
    for (const [other] of [...votes].sort((a, b) => b[1] - a[1]).slice(0, TRIED)) {
      const same = rare.filter((column) => cells[other * width + column] === row[column]);
      if (same.length > copied.length) [model, copied] = [other, same];
    }

    const groups = new Map(copied.length > 0 ? [[AS_IN_MODEL, copied]] : []);
    const isCopied = new Set(copied);
    for (const column of columns) {
      const code = convert(row[column]);
      if (!isCopied.has(column) && !groups.get(code)?.push(column)) groups.set(code, [column]);
    }
    for (const column of rare) {
      const rows = rowsWith[column].get(row[column]) ?? [];
      if (rows.push(index) > REMEMBERED) rows.splice(REMEMBERED / 2, 1);
      rowsWith[column].set(row[column], rows);
    }
    yield { model, groups };
  }
}

function tally(items: readonly number[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}
