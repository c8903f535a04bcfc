import { errorAt, formatDiagnostic } from "coppice/runtime";
import { parser, type Ast } from "./parser.js"; // coppice generate Tally.rsc -o parser.ts

/** Runs a program, and gives the numbers that it prints. */
export function run(text: string): number[] {
  const { parsed, value: program, errors } = parser.ast(text, { repair: true });
  if (!parsed || errors.length > 0) throw new Error(errors.map(formatDiagnostic).join("\n"));

  const variables = new Map<string, number>();
  const printed: number[] = [];

  function evaluate(node: Ast["Expression"]): number {
    switch (node.$type) {
      case "number":
        return Number(node.digits);
      case "yes":
        return 1;
      case "multiply":
        return evaluate(node.lhs) * evaluate(node.rhs);
      case "add":
        return evaluate(node.lhs) + evaluate(node.rhs);
      case "subtract":
        return evaluate(node.lhs) - evaluate(node.rhs);
      case "less":
        return evaluate(node.lhs) < evaluate(node.rhs) ? 1 : 0;
      case "variable": {
        const value = variables.get(node.name);
        if (value !== undefined) return value;
        throw new Error(formatDiagnostic(errorAt(text, node, `${node.name} has no value`)));
      }
    }
  }

  function execute(node: Ast["Statement"]): void {
    if (node.$type === "assign") variables.set(node.name, evaluate(node.value));
    else if (node.$type === "print") printed.push(evaluate(node.value));
    else if (node.$type === "block") node.body.forEach(execute);
    else if (evaluate(node.test) !== 0) execute(node.then);
    else if (node.otherwise) execute(node.otherwise);
  }

  program.body.forEach(execute);
  return printed;
}
