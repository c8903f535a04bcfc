/** What every picture is made of: its colours, and DOT in which users' text stays text. */

import { printable } from "../../text/excerpt.js";

/** Text always stands on a fill, and lines are mid-tones, so a picture suits any background. */
export const COLOURS = {
  ink: "#1f2a24",
  faint: "#5c6b62",
  line: "#86948b",
  paper: "#ffffff",
  node: "#f1f5f0",
  token: "#dcefd9",
  tokenLine: "#5a9a62",
  choice: "#ffe7b3",
  choiceLine: "#c98a12",
  removed: "#f6f6f6",
  removedInk: "#727272",
  removedLine: "#a9a9a9",
  fault: "#b3372c",
  first: "#3f8fd6",
  second: "#d9694a",
  third: "#a273d6",
  fourth: "#24a394",
};

/** A label in Graphviz's HTML-like form. All the text in it has been through `text`. */
export class Markup {
  constructor(readonly html: string) {}
}

export type Attributes = Readonly<Record<string, string | number | Markup | undefined>>;

export interface TextStyle {
  readonly colour?: string;
  readonly size?: number;
  readonly code?: boolean;
  readonly bold?: boolean;
  /** The most characters to show. */
  readonly most?: number;
}

/** Graphviz reads `\N` and the like even here, and XML has no place for U+FFFE and U+FFFF. */
function escaped(raw: string): string {
  return printable(raw)
    .replace(/[\ufffe\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`)
    .replace(/\\/g, "\\\\")
    .replace(/[&<>"[\]]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Both ends of a long text, since either may be what tells it from its neighbour. */
export function shortened(whole: string, most: number): string {
  if (whole.length <= most) return whole;
  const head = whole.slice(0, most >> 1).replace(/[\ud800-\udbff]$/, "");
  return `${head}…${whole.slice(-((most - 1) >> 1)).replace(/^[\udc00-\udfff]/, "")}`;
}

export function text(raw: string, style: TextStyle = {}): Markup {
  const { colour, size, code, bold, most = 72 } = style;
  // Graphviz refuses an element with nothing in it.
  const plain = escaped(shortened(raw, most)) || " ";
  const inner = bold ? `<b>${plain}</b>` : plain;
  const font = [
    colour && ` color="${colour}"`,
    size && ` point-size="${size}"`,
    code && ' face="Courier"',
  ].filter(Boolean);
  return new Markup(font.length > 0 ? `<font${font.join("")}>${inner}</font>` : inner);
}

/** Lines, one above the other. */
export function stacked(lines: readonly Markup[], align = "center", fill?: string): Markup {
  const rows = lines.map(({ html }) => `<tr><td align="${align}">${html}</td></tr>`);
  const spacing = fill ? `cellpadding="3" bgcolor="${fill}"` : 'cellpadding="1"';
  return new Markup(`<table border="0" cellspacing="0" ${spacing}>${rows.join("")}</table>`);
}

/** The first few of some lines, and one that counts the others. */
export function firstLines(lines: readonly Markup[], most: number): readonly Markup[] {
  if (lines.length <= most + 1) return lines;
  const more = text(`and ${lines.length - most} more`, { colour: COLOURS.faint, size: 10 });
  return [...lines.slice(0, most), more];
}

/** Ids and plain attributes are our own words. Users' text comes in only as `Markup`. */
export class Dot {
  readonly #lines: string[] = [];

  constructor(
    private readonly name: string,
    attributes: Attributes,
  ) {
    const font = { fontname: "Helvetica", fontsize: 12, fontcolor: COLOURS.ink };
    const box = { shape: "box", style: "rounded,filled", width: 0.3, height: 0.3 };
    this.#add("graph", { ...font, pad: 0.1, nslimit: 20, ...attributes });
    this.#add("node", { ...font, ...box, color: COLOURS.line, fillcolor: COLOURS.node });
    this.#add("edge", { ...font, color: COLOURS.line, arrowsize: 0.6 });
  }

  node(id: string, attributes: Attributes): void {
    this.#add(id, attributes);
  }

  edge(from: string, to: string, attributes: Attributes = {}): void {
    this.#add(`${from} -> ${to}`, attributes);
  }

  /** Puts nodes on the last rank, in this order. */
  lastRow(ids: readonly string[]): void {
    const order = ids.length > 1 ? " [style=invis]" : "";
    if (ids.length > 0) this.#lines.push(`{ rank=sink; ${ids.join(" -> ")}${order}; }`);
  }

  /** Sentences above the picture. */
  notes(notes: readonly string[]): void {
    if (notes.length === 0) return;
    const lines = notes.map((note) => text(note, { colour: COLOURS.faint, size: 11, most: 160 }));
    const label = stacked(lines, "left", COLOURS.paper);
    this.#add("graph", { label, labelloc: "t", labeljust: "l" });
  }

  toString(): string {
    return `digraph ${this.name} {\n${this.#lines.map((line) => `  ${line}\n`).join("")}}\n`;
  }

  #add(subject: string, attributes: Attributes): void {
    const pairs = Object.entries(attributes).flatMap(([name, value]) => {
      if (value === undefined) return [];
      return `${name}=${value instanceof Markup ? `<${value.html}>` : `"${value}"`}`;
    });
    this.#lines.push(pairs.length > 0 ? `${subject} [${pairs.join(", ")}];` : `${subject};`);
  }
}
