/** Shows a picture, and tells which span of the input is under the pointer or the arrow keys. */

import type { Extent } from "../../render/pictures/sketch.js";
import { fill } from "./dom.js";

/** A wide picture shrinks to fit, until its text would be too small to read. Then it scrolls. */
const LEAST_SCALE = 0.72;
const MOST_SCALE = 1.2;
const STEPS = new Map([
  ["ArrowRight", 1],
  ["ArrowDown", 1],
  ["ArrowLeft", -1],
  ["ArrowUp", -1],
]);

export class Picture {
  #svg: string | undefined;
  #nodes: Element[] = [];
  #current: Element | undefined;

  constructor(
    private readonly frame: HTMLElement,
    private readonly light: (span: Extent | undefined, words?: string) => void,
  ) {
    frame.addEventListener("pointerover", ({ target }) => {
      this.#point((target as Element).closest(".node") ?? undefined);
    });
    frame.addEventListener("pointerleave", ({ pointerType }) => {
      if (pointerType !== "touch") this.#point(undefined);
    });
    frame.addEventListener("blur", () => this.#point(undefined));
    frame.addEventListener("keydown", (event) => this.#walk(event));
  }

  show(svg: string | undefined): void {
    if (svg === this.#svg) return;
    this.#svg = svg;
    this.#point(undefined);
    fill(this.frame, svg !== undefined && drawingOf(svg));
    // A note that the picture is cut down stands at the left, and must be seen.
    const hasNote = this.frame.querySelector(".graph > text") !== null;
    this.frame.scrollLeft = hasNote ? 0 : (this.frame.scrollWidth - this.frame.clientWidth) / 2;
    // In the order of the input, and the outer before the inner.
    this.#nodes = [...this.frame.querySelectorAll(".node")].filter(spanOf).sort((a, b) => {
      const [first, second] = [spanOf(a)!, spanOf(b)!];
      return first.start - second.start || second.end - first.end;
    });
  }

  #walk(event: KeyboardEvent): void {
    const step = STEPS.get(event.key);
    if (!step || this.#nodes.length === 0) return;
    event.preventDefault();
    const at = this.#current ? this.#nodes.indexOf(this.#current) + step : Math.min(step, 0);
    const node = this.#nodes.at(at % this.#nodes.length)!;
    node.scrollIntoView({ block: "nearest", inline: "nearest" });
    const words = [...node.querySelectorAll("text")].map(({ textContent }) => textContent);
    this.#point(node, words.join(", "));
  }

  #point(node: Element | undefined, words?: string): void {
    if (node === this.#current) return;
    this.#current?.classList.remove("current");
    this.#current = node;
    node?.classList.add("current");
    this.light(node && spanOf(node), words);
  }
}

function drawingOf(svg: string): Element {
  const drawing = new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("svg")!;
  // Two pictures share the page.
  for (const named of drawing.querySelectorAll("[id]")) named.removeAttribute("id");
  const { width } = drawing.viewBox.baseVal;
  drawing.removeAttribute("height");
  drawing.style.width = `clamp(${width * LEAST_SCALE}px, 100%, ${width * MOST_SCALE}px)`;
  return drawing;
}

function spanOf(node: Element): Extent | undefined {
  const found = /span_(\d+)_(\d+)/.exec(node.getAttribute("class") ?? "");
  return found ? { start: Number(found[1]), end: Number(found[2]) } : undefined;
}
