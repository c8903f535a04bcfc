/** The syntax tree of C, with as much of C++ as lexers' actions use. */

import type { Token } from "./tokens.js";

export interface Type {
  /** As in `unsigned char`, without qualifiers and namespaces. */
  readonly name: string;
  /** The number of `*`s. */
  readonly pointers: number;
}

export type Expression =
  /** NaN if it is no integer. */
  | { readonly kind: "number"; readonly value: number; readonly text?: string }
  | { readonly kind: "string"; readonly text: string }
  /** Without its namespaces. */
  | { readonly kind: "name"; readonly name: string }
  /** `-`, `+`, `!`, `~`, `*`, `&`, `sizeof` or `throw`. `a[i]` is read as `*(a + i)`. */
  | { readonly kind: "unary"; readonly operator: string; readonly operand: Expression }
  | Binary
  | Assignment
  | {
      readonly kind: "conditional";
      readonly test: Expression;
      readonly yes: Expression;
      readonly no: Expression;
    }
  | Call
  /** `p->a` is read as `(*p).a`. */
  | { readonly kind: "member"; readonly object: Expression; readonly name: string }
  | { readonly kind: "cast"; readonly type: Type; readonly operand: Expression }
  /** `{ a, b }` */
  | { readonly kind: "list"; readonly items: readonly Expression[] };

export interface Binary {
  readonly kind: "binary";
  readonly operator: string;
  readonly left: Expression;
  readonly right: Expression;
}

/** `++a` is read as `a += 1`, and `a++` as the same with `givesOld`. */
export interface Assignment {
  readonly kind: "assignment";
  /** The `+` of `+=`. Empty for `=`. */
  readonly operator: string;
  readonly target: Expression;
  readonly value: Expression;
  readonly givesOld?: boolean;
}

export interface Call {
  readonly kind: "call";
  readonly callee: Expression;
  readonly args: readonly Expression[];
}

export interface Declaration {
  /** Empty for a parameter that has none. */
  readonly name: string;
  readonly type: Type;
  /** Such as `static`, `extern` and `const`. */
  readonly qualifiers: ReadonlySet<string>;
  readonly isArray?: boolean;
  readonly length?: Expression;
  readonly isReference?: boolean;
  /** An enumerator is a `const` whose value is given here. */
  readonly initial?: Expression;
}

export interface FunctionDefinition {
  readonly name: string;
  readonly result: Type;
  readonly parameters: readonly Declaration[];
  readonly body: readonly Token[];
}

export type Statement =
  | { readonly kind: "block"; readonly body: readonly Statement[] }
  | { readonly kind: "expression"; readonly value: Expression }
  | { readonly kind: "declarations"; readonly declarations: readonly Declaration[] }
  /** A whole chain of `else if`, which may be too long to nest. */
  | { readonly kind: "if"; readonly arms: readonly Arm[]; readonly otherwise?: Statement }
  | Loop
  | { readonly kind: "switch"; readonly value: Expression; readonly body: Statement }
  /** `default` has no value, and GNU's `case 'a' ... 'z'` has two. */
  | { readonly kind: "case"; readonly values: readonly Expression[] }
  | { readonly kind: "label" | "goto"; readonly label: string }
  | { readonly kind: "break" | "continue" }
  | { readonly kind: "return"; readonly value?: Expression }
  /** What the parser cannot read, up to its `;` or `}`. */
  | { readonly kind: "unparsed"; readonly tokens: readonly Token[] };

export interface Arm {
  readonly test: Expression;
  readonly body: Statement;
}

export interface Loop {
  readonly kind: "loop";
  readonly test?: Expression;
  readonly step?: Expression;
  readonly body: Statement;
  /** `do … while` */
  readonly testsLast?: boolean;
}

/** The expression as C, for messages. Brackets that only group are not kept. */
export function describe(expression: Expression): string {
  switch (expression.kind) {
    case "number":
      return expression.text ?? (Number.isNaN(expression.value) ? "…" : String(expression.value));
    case "string":
      return JSON.stringify(expression.text);
    case "name":
      return expression.name;
    case "unary": {
      const { operator, operand } = expression;
      if (operator !== "*" || operand.kind !== "binary") return operator + describe(operand);
      return `${describe(operand.left)}[${describe(operand.right)}]`;
    }
    case "binary":
      return `${describe(expression.left)} ${expression.operator} ${describe(expression.right)}`;
    case "assignment":
      return `${describe(expression.target)} ${expression.operator}= ${describe(expression.value)}`;
    case "conditional":
      return `${describe(expression.test)} ? … : …`;
    case "call":
      return `${describe(expression.callee)}(${expression.args.map(describe).join(", ")})`;
    case "member":
      return `${describe(expression.object)}.${expression.name}`.replace(/^\*(.*)\./, "$1->");
    case "cast":
      return describe(expression.operand);
    case "list":
      return "{…}";
  }
}
