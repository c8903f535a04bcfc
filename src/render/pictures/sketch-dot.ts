/** Draws a sketch: tokens along the bottom, and a colour for each alternative of a choice point. */

import type { Cause } from "../../semantics/semantics.js";
import { COLOURS, Dot, firstLines, stacked, text, type Attributes, type Markup } from "./dot.js";
import { childrenOf, isChoice, type Box, type Drawn, type Sketch } from "./sketch.js";

const READINGS = [COLOURS.first, COLOURS.second, COLOURS.third, COLOURS.fourth];
const MOST_TEXT = 28;
const MOST_CAUSES = 2;
const SMALL = { size: 10, colour: COLOURS.faint, most: 40 };
const FOLDED = { shape: "box3d", margin: "0.12,0.07" };
const REMOVED = {
  style: "rounded,filled,dashed",
  color: COLOURS.removedLine,
  fillcolor: COLOURS.removed,
  fontcolor: COLOURS.removedInk,
};

export function sketchDot(sketch: Sketch): string {
  return new Drawing(sketch).draw();
}

class Drawing {
  readonly #dot = new Dot("forest", { bgcolor: "transparent", nodesep: 0.2, ranksep: 0.28 });
  readonly #ids: Map<Box, string>;
  readonly #drawn = new Set<Box>();
  /** The colours of the edges that lead to a box. It takes one on only if there is no other. */
  readonly #reached = new Map<Box, Set<string>>();

  constructor(private readonly sketch: Sketch) {
    this.#ids = new Map(sketch.boxes.map((box, i) => [box, `n${i}`]));
  }

  draw(): string {
    const { boxes, notes } = this.sketch;
    this.#dot.notes(notes);
    for (const box of boxes) {
      this.#drawn.add(box);
      if (isChoice(box)) this.#choice(box);
      else if (box.kind === "node") this.#node(box);
      else this.#leaf(box);
    }
    const leaves = boxes.filter((box) => childrenOf(box).length === 0 && !isChoice(box));
    leaves.sort((a, b) => a.start - b.start || a.end - b.end);
    this.#dot.lastRow(leaves.map((box) => this.#ids.get(box)!));
    return this.#dot.toString();
  }

  #leaf(box: Box): void {
    const { kind, name, start, end } = box;
    const spelling = this.sketch.text.slice(start, end);
    const code = text(spelling, { code: true, size: 13, most: MOST_TEXT });
    if (kind === "gap") return this.#box(box, "gap", [text(name, SMALL)], { color: "transparent" });
    if (kind === "folded") return this.#box(box, kind, [code, text(name, SMALL)], FOLDED);
    const saysIt = name === spelling || /^['"]/.test(name);
    const lines = spelling === "" ? [text(name)] : saysIt ? [code] : [code, text(name, SMALL)];
    const look = { style: "filled", color: COLOURS.tokenLine, fillcolor: COLOURS.token };
    this.#box(box, kind, lines, look);
  }

  #node(box: Box): void {
    const [alternative] = box.alternatives;
    const { label, children, fate } = alternative;
    const [colour, other] = this.#reached.get(box) ?? [];
    const line = colour && !other ? colour : COLOURS.line;
    const caption = label ?? (children.length === 0 ? "empty" : undefined);
    const lines = [text(box.name, { most: 40 }), ...(caption ? [text(caption, SMALL)] : [])];
    const look = fate?.removed ? REMOVED : { color: line };
    this.#box(box, fate?.removed ? "removed" : "symbol", [...lines, ...why(alternative)], look);
    this.#children(this.#ids.get(box)!, alternative, line);
  }

  #choice(box: Box): void {
    const id = this.#ids.get(box)!;
    const left = box.alternatives.filter(({ fate }) => !fate?.removed);
    const name = text(box.name, { most: 40 });
    if (left.length > 1) {
      const ways = text(`${left.length}${box.more ? " or more" : ""} ways`, SMALL);
      const look = { color: COLOURS.choiceLine, fillcolor: COLOURS.choice, penwidth: 1.6 };
      this.#box(box, "choice", [name, ways], look);
    } else if (left.length === 1) this.#box(box, "symbol", [name], {});
    else this.#box(box, "removed", [name], REMOVED);

    for (const [i, alternative] of box.alternatives.entries()) {
      const { label, rule, fate } = alternative;
      const colour =
        left.length > 1 ? READINGS[left.indexOf(alternative) % READINGS.length] : COLOURS.line;
      const title = text(label ?? (rule || "empty"), { size: 11, most: 40 });
      this.#dot.node(`${id}_${i}`, {
        class: classOf(box, fate?.removed ? "alternative removed" : "alternative"),
        label: stacked([title, ...why(alternative)]),
        margin: "0.08,0.02",
        height: 0.25,
        ...(fate?.removed ? REMOVED : { color: colour, fillcolor: COLOURS.paper, penwidth: 1.6 }),
      });
      this.#dot.edge(id, `${id}_${i}`, edgeOf(alternative, colour));
      this.#children(`${id}_${i}`, alternative, colour);
    }
    if (!box.more) return;
    this.#dot.node(`${id}_more`, { label: text("more", SMALL), color: "transparent" });
    this.#dot.edge(id, `${id}_more`, { dir: "none", style: "dotted" });
  }

  #children(id: string, alternative: Drawn, colour: string): void {
    for (const child of alternative.children) {
      if (!alternative.fate?.removed)
        this.#reached.set(child, (this.#reached.get(child) ?? new Set<string>()).add(colour));
      // Only an edge that closes a cycle runs upwards, so only that needs an arrow.
      const upwards = this.#drawn.has(child) && { dir: "forward" };
      this.#dot.edge(id, this.#ids.get(child)!, { ...edgeOf(alternative, colour), ...upwards });
    }
  }

  #box(box: Box, role: string, lines: readonly Markup[], look: Attributes): void {
    const content = { class: classOf(box, role), label: stacked(lines), margin: "0.08,0.03" };
    this.#dot.node(this.#ids.get(box)!, { ...content, ...look });
  }
}

/** SVG keeps a node's class, so a page can tell its role and its span. */
function classOf({ start, end }: Box, role: string): string {
  return `${role} span_${start}_${end}`;
}

function edgeOf({ fate }: Drawn, colour: string): Attributes {
  if (fate?.removed) return { dir: "none", color: COLOURS.removedLine, style: "dashed" };
  return colour === COLOURS.line ? { dir: "none" } : { dir: "none", color: colour, penwidth: 1.5 };
}

function why({ fate }: Drawn): readonly Markup[] {
  const lead = fate?.removed ? "" : "not in every tree: ";
  const lines = (fate?.causes ?? []).flatMap((cause) => [
    text(lead + cause.reason, { size: 10, colour: COLOURS.fault }),
    text(declarationOf(cause), { size: 10, colour: COLOURS.removedInk }),
  ]);
  return firstLines(lines, 2 * MOST_CAUSES);
}

/** `line 4: %left '+' '-'` */
export function declarationOf({ declaration }: Cause): string {
  if (!declaration) return "by default: no declaration decides";
  const { source, start } = declaration.span;
  return `line ${source.position(start).line}: ${declaration.text}`;
}
