/** Users' text, made safe to stand in TypeScript. */

/** A string in printable ASCII, which also cannot end a comment or a `<script>` around it. */
export function literal(text: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  // Rules are full of double quotes, and read better between single ones.
  const quotes =
    text.includes('"') && !text.includes("'")
      ? `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"')}'`
      : JSON.stringify(text);
  return quotes.replace(/[^ -~]|(?<=[<*])\/|(?<=<)!/g, escape);
}

/** A property's name in a type. */
export function key(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) && name !== "new" ? name : literal(name);
}

/** A property's name in an object, where a plain `__proto__` would set the prototype. */
export function ownKey(name: string): string {
  return name === "__proto__" ? `[${literal(name)}]` : key(name);
}

export function union(types: Iterable<string>): string {
  return [...new Set(types)].join(" | ") || "never";
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** Items with commas, as many on each line as fit. */
export function filled(items: readonly string[]): string[] {
  const lines: string[] = [];
  for (const item of items) {
    if (lines.length > 0 && lines[lines.length - 1].length + item.length < 96)
      lines[lines.length - 1] += ` ${item},`;
    else lines.push(`${item},`);
  }
  return lines;
}
