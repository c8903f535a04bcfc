/** Makes and finds elements. A string only ever becomes a text node. */

/// <reference lib="dom" />

export type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  fill(made, ...children);
  return made;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

export function find<T extends Element = HTMLElement>(
  selector: string,
  within: ParentNode = document,
): T {
  return within.querySelector<T>(selector)!;
}

export function button(className: string, press: () => void, ...children: Child[]): HTMLElement {
  const made = element("button", className, ...children);
  made.addEventListener("click", press);
  return made;
}

/** A message, with what stands between backticks set as code. */
export function prose(message: string): Child[] {
  return message
    .split(/`(`|[^`]+)`/)
    .map((piece, i) => (i % 2 ? element("code", "", piece) : piece));
}

/** A clause, set as a sentence in a paragraph of its own. */
export function note(clause: string): HTMLElement {
  const sentence = clause.replace(/^[a-z]/, (first) => first.toUpperCase());
  return element("p", "note", ...prose(sentence.replace(/(?<![.?])$/, ".")));
}
