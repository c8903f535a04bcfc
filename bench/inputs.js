/** The texts that are parsed. They are the same in every run. */

function randomFrom(seed) {
  return (below) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * below);
  };
}

function fill(size, next) {
  const pieces = [];
  for (let length = 0; length < size; length += pieces.at(-1).length) pieces.push(next());
  return pieces;
}

/** Lines such as `v3 = 12 + v7 * (v1 - 804) / -v2;`. */
export function arithmetic(size) {
  const random = randomFrom(1);
  const operand = (depth) => {
    const kind = random(10);
    if (kind === 0 && depth < 4) return `(${expression(depth + 1)})`;
    if (kind === 1) return `-v${random(50)}`;
    return kind < 6 ? String(1 + random(999)) : `v${random(50)}`;
  };
  const expression = (depth) => {
    let text = operand(depth);
    for (let more = 1 + random(5); more > 0; more--)
      text += ` ${"+-*/"[random(4)]} ${operand(depth)}`;
    return text;
  };
  return fill(size, () => `v${random(50)} = ${expression(0)};\n`).join("");
}

/** One short statement on each line. */
export const statements = (count) =>
  Array.from({ length: count }, (_, i) => `z = x${i % 50} + 2 * y;`).join("\n");

/** Arithmetic in which every hundredth line has lost its semicolon. */
export const damaged = (size) => arithmetic(size).replace(/((?:.*\n){99}.*);/g, "$1");

/** An array of records, indented as `JSON.stringify` does it. */
export function json(size) {
  const random = randomFrom(2);
  const word = () =>
    ["hazel", "sweet chestnut", "ash", "small-leaved lime", 'a "standard"'][random(5)];
  const record = () => ({
    id: random(1e6),
    name: word(),
    height: random(1e4) / 100,
    felled: random(2) === 0,
    owner: null,
    plots: Array.from({ length: random(5) }, () => ({
      at: [random(90), -random(90)],
      kind: word(),
    })),
  });
  return `[${fill(size, () => JSON.stringify(record(), null, 2)).join(",\n")}]`;
}

export const sum = (operands) => Array(operands).fill("a").join("+");
