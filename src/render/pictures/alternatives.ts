/** The first few alternatives of a shared node, which may have exponentially many. */

import type { SharedForest } from "../../forest/sharing/shared.js";
import type { BinaryNode } from "../../forest/sharing/binary.js";

export interface Found {
  readonly production: number;
  readonly children: readonly BinaryNode[];
}

class Enough extends Error {}

export function firstAlternatives(forest: SharedForest, node: BinaryNode, most: number): Found[] {
  const found: Found[] = [];
  try {
    forest.expand(node, forest.binary.meter.anew(), (production, children) => {
      if (found.push({ production, children: [...children] }) >= most) throw new Enough();
    });
  } catch (error) {
    if (!(error instanceof Enough)) throw error;
  }
  return found;
}
