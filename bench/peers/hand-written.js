/** The limit: precedence climbing by hand, filling a typed array with `[kind, start, end, left, right]`. */

const LEVELS = new Uint8Array(128);
for (const [level, signs] of ["<>", "+-", "*/", "", "^"].entries()) {
  for (const sign of signs) LEVELS[sign.charCodeAt(0)] = level + 1;
}
const [NEGATE, POWER] = [4, 5];
const [OPEN, CLOSE, MINUS, DOT, EQUALS, SEMICOLON] = [..."()-.=;"].map((sign) =>
  sign.charCodeAt(0),
);
const isDigit = (code) => code >= 48 && code <= 57;
const isLetter = (code) => code >= 97 && code <= 122;

class Parser {
  at = 0;
  size = 0;

  constructor(text) {
    this.text = text;
    this.nodes = new Int32Array(5 * text.length);
  }

  peek() {
    for (; this.at < this.text.length; this.at++) {
      const code = this.text.charCodeAt(this.at);
      if (code > 32) return code;
    }
    return 0;
  }

  expect(code) {
    if (this.peek() !== code) throw new Error(`unexpected text at ${this.at}`);
    this.at++;
  }

  node(kind, start, left, right) {
    const { nodes, size } = this;
    nodes[size] = kind;
    nodes[size + 1] = start;
    nodes[size + 2] = this.at;
    nodes[size + 3] = left;
    nodes[size + 4] = right;
    this.size += 5;
    return size;
  }

  operand() {
    const { text } = this;
    const first = this.peek();
    const start = this.at++;
    if (first === MINUS) return this.node(first, start, this.expression(NEGATE), 0);
    if (first === OPEN) {
      const inner = this.expression(1);
      this.expect(CLOSE);
      return this.node(first, start, inner, 0);
    }
    if (!isDigit(first) && !isLetter(first)) throw new Error(`unexpected text at ${start}`);
    for (
      let code;
      isDigit((code = text.charCodeAt(this.at))) ||
      (isDigit(first) ? code === DOT : isLetter(code));
    )
      this.at++;
    return this.node(first, start, 0, 0);
  }

  expression(least) {
    let left = this.operand();
    for (let sign; LEVELS[(sign = this.peek())] >= least;) {
      this.at++;
      const right = this.expression(Math.min(LEVELS[sign] + 1, POWER));
      left = this.node(sign, this.nodes[left + 1], left, right);
    }
    return left;
  }

  program() {
    while (this.peek() !== 0) {
      const name = this.operand();
      this.expect(EQUALS);
      const value = this.expression(1);
      this.expect(SEMICOLON);
      this.node(EQUALS, this.nodes[name + 1], name, value);
    }
    return this.nodes;
  }
}

export const arithmetic = () => (text) => new Parser(text).program();
