import fc from "fast-check";
import { expect, test } from "vitest";
import { BitRows } from "../../../src/compile/automaton/bitset.js";
import { holds } from "../../properties/support.js";
import { listOf } from "../../reference/arbitraries.js";

test("closing gives each row the bits of every row that it reaches", () => {
  const row = fc.record({ bits: listOf(fc.nat(69), 0, 2), edges: listOf(fc.nat(7), 0, 3) });
  holds(200, listOf(row, 8, 8), (all) => {
    const rows = new BitRows(all.length, 70);
    for (const [i, { bits }] of all.entries()) for (const bit of bits) rows.add(i, bit);
    rows.close(all.map(({ edges }) => edges));
    for (const i of all.keys()) {
      const reached = new Set([i]);
      for (const from of reached) for (const to of all[from].edges) reached.add(to);
      const wanted = new Set([...reached].flatMap((it) => all[it].bits));
      expect(rows.bits(i)).toEqual([...wanted].sort((a, b) => a - b));
    }
  });
});

test("closing a long chain does not overflow the stack", () => {
  const length = 200_000;
  const rows = new BitRows(length, 32);
  rows.add(length - 1, 31);
  rows.close(Array.from({ length }, (_, i) => [(i + 1) % length]));
  expect(rows.bits(0)).toEqual([31]);
});
