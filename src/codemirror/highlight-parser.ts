/** CodeMirror colours a Lezer tree. This one is flat: a node for each token, whose type is its tag. */

import { languageDataProp } from "@codemirror/language";
import type { Facet } from "@codemirror/state";
import { NodeSet, NodeType, Parser, Tree, type Input, type PartialParse } from "@lezer/common";
import { styleTags, type Tag } from "@lezer/highlight";
import type { Analyser } from "./analyser.js";

/** In Lezer's buffers a node is `[type, start, end, size]`. */
const NODE_SIZE = 4;

export class HighlightParser extends Parser {
  readonly #types: NodeType[];
  readonly #ids = new Map<Tag, number>();

  constructor(
    private readonly analyser: Analyser,
    data: Facet<Record<string, unknown>>,
  ) {
    super();
    this.#types = [
      NodeType.define({ id: 0, name: "Document", top: true, props: [[languageDataProp, data]] }),
    ];
  }

  createParse(
    input: Input,
    _: unknown,
    ranges: readonly { from: number; to: number }[],
  ): PartialParse {
    const { from } = ranges[0];
    const { to } = ranges.at(-1)!;
    const advance = (): Tree => {
      const buffer: number[] = [];
      for (const { tag, start, end } of this.analyser.ofText(input.read(from, to)).coloured)
        if (tag) buffer.push(this.#idOf(tag), start, end, NODE_SIZE);
      return Tree.build({ buffer, nodeSet: new NodeSet(this.#types), topID: 0, length: to - from });
    };
    // The parse cannot be stopped halfway, so it always covers the whole text.
    return { advance, parsedPos: to, stoppedAt: null, stopAt: () => {} };
  }

  #idOf(tag: Tag): number {
    if (!this.#ids.has(tag)) {
      const id = this.#types.length;
      const name = String(tag).replace(/\W+/g, "_");
      this.#types.push(NodeType.define({ id, name, props: [styleTags({ [name]: tag })] }));
      this.#ids.set(tag, id);
    }
    return this.#ids.get(tag)!;
  }
}
