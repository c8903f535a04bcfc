/**
 * What the peers' actions make. Each peer has one grammar, and calls these: `tree` builds a plain
 * syntax tree, and `value` computes as it goes.
 */

export const tree = () => ({
  number: (text) => ({ type: "number", text }),
  variable: (name) => ({ type: "variable", name }),
  negate: (operand) => ({ type: "negate", operand }),
  binary: (left, operator, right) => ({ type: "binary", operator, left, right }),
  assign: (name, value) => ({ type: "assign", name, value }),
});

export const value = () => ({
  number: Number,
  variable: (name) => name.length,
  negate: (operand) => -operand,
  binary(left, operator, right) {
    switch (operator) {
      case "+":
        return left + right;
      case "-":
        return left - right;
      case "*":
        return left * right;
      case "/":
        return left / right;
      case "^":
        return left ** right;
      default:
        return Number(operator === "<" ? left < right : left > right);
    }
  },
  assign: (_name, result) => result,
});

export const unquote = (text) => (text.includes("\\") ? JSON.parse(text) : text.slice(1, -1));
