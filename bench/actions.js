/** Coppice's actions, which call the same functions as the peers' do. */

import { unquote } from "./peers/ast.js";

export function visitAll(forest) {
  let total = 0;
  const visit = ({ start, end }) => void (total ^= end - start);
  forest.walk({ enter: visit, token: visit });
  return total;
}

const append = (_, list, item) => (list.push(item), list);

export function arithmetic(make, dialect) {
  const assign = (_, name, _is, value) => make.assign(name, value);
  const binary = (_, left, sign, right) => make.binary(left, sign, right);
  const number = (_, text) => make.number(text);
  const variable = (_, name) => make.variable(name);
  const group = (_, _open, inner) => inner;
  const negate = (_, _minus, operand) => make.negate(operand);
  const each = (keys) => Object.fromEntries(keys.map((key) => [key, binary]));
  if (dialect === "rascal") {
    const binaries = each(["power", "multiply", "divide", "add", "subtract", "less", "greater"]);
    return { Statement: assign, Exp: { number, variable, group, negate, ...binaries } };
  }
  const binaries = each([..."^*/+-<>"].map((sign) => `exp '${sign}' exp`));
  return {
    program: { "%empty": () => [], "program statement": append },
    statement: assign,
    exp: { NUMBER: number, NAME: variable, "'(' exp ')'": group, "'-' exp": negate, ...binaries },
  };
}

export function json() {
  const put = (object, key, value) => ((object[unquote(key)] = value), object);
  return {
    value: {
      STRING: (_, text) => unquote(text),
      NUMBER: (_, text) => Number(text),
      TRUE: () => true,
      FALSE: () => false,
      NULL: () => null,
      "'{' '}'": () => ({}),
      "'[' ']'": () => [],
      "'{' members '}'": (_, _open, members) => members,
      "'[' elements ']'": (_, _open, elements) => elements,
    },
    members: {
      "STRING ':' value": (_, key, _colon, value) => put({}, key, value),
      "members ',' STRING ':' value": (_, object, _comma, key, _colon, value) =>
        put(object, key, value),
    },
    elements: {
      value: (_, value) => [value],
      "elements ',' value": (node, list, _comma, value) => append(node, list, value),
    },
  };
}
