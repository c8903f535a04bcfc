/**
 * Lowers calls. A function of the file is inlined. One that is defined elsewhere gives an unknown
 * value and is taken to leave the scanner alone, unless its name says that it reports an error.
 */

import { OPERATIONS, type Operator } from "../../../text/c-values.js";
import { SCANNER_VARIABLES, YY_START, type Formula } from "../../../text/lexer-program.js";
import { describe, type Call, type Expression, type FunctionDefinition } from "../../c/syntax.js";
import type { Token } from "../../c/tokens.js";
import {
  apply,
  constant,
  constantIn,
  exitsFrom,
  rewrite,
  UNKNOWABLE,
  variable,
  type Node,
} from "../graph.js";
import { NO_TOKEN } from "../tokens.js";
import { ExpressionLowering, read } from "./expressions.js";
import * as known from "./library.js";

const ALL = constant(2 ** 31 - 1);
const ARITY = new Map([
  ["strlen", 1],
  ["strstr", 2],
  ["strncmp", 3],
  ["strncasecmp", 3],
]);

export abstract class CallLowering extends ExpressionLowering {
  /** Steps whose meaning depends on how the action ends, with what settles each then. */
  #open: { readonly node: Node; readonly settle: (exits: readonly Node[]) => void }[] = [];

  /** Gives nothing if the call is recursive, or the action has grown too large. */
  protected abstract inline(callee: FunctionDefinition, call: Call): Formula | undefined;

  protected call(call: Call, isUsed: boolean): Formula {
    const { callee, args } = call;
    const name = nameOf(callee);
    const isMethod = callee.kind === "member";
    if (known.CONTROL.test(name) && (!isMethod || name.startsWith("yy")))
      return this.#control(name, call);
    const message = messageIn(args);
    const reports =
      /yyerror/i.test(name) || (!isUsed && message !== undefined && known.REPORTS.test(name));
    if (reports) this.emit({ kind: "report", message });
    const value =
      (isMethod ? undefined : this.#defined(name, call)) ??
      this.#undefined(name, call, isUsed || reports);
    return reports ? constant(NO_TOKEN) : value;
  }

  #control(name: string, call: Call): Formula {
    const [value = UNKNOWABLE] = call.args.map((argument) => this.value(argument));
    if (name.endsWith("input")) {
      const { variable: index } = this.emit({ kind: "input", variable: this.newVariable() });
      return variable(index!);
    }
    if (name.endsWith("unput")) this.emit({ kind: "unput", value, origin: call });
    else if (name === "yyless") this.emit({ kind: "less", value, origin: call });
    else if (name === "yy_push_state") this.emit({ kind: "push", value, origin: call });
    else if (name === "yy_pop_state") this.emit({ kind: "pop" });
    else if (name === "yymore") this.emit({ kind: "more" });
    else this.exit({ kind: "undecided", origin: name === "REJECT" ? call.callee : call });
    return UNKNOWABLE;
  }

  /** The one function of the file that the call can mean. */
  protected calleeOf({ callee, args }: Call): FunctionDefinition | undefined {
    const named =
      callee.kind === "name" && !known.CONTROL.test(callee.name)
        ? this.unit.functionsNamed(callee.name)
        : [];
    const fitting =
      named.length > 1
        ? named.filter(({ parameters }) => parameters.length === args.length)
        : named;
    return fitting.length === 1 ? fitting[0] : undefined;
  }

  #defined(name: string, call: Call): Formula | undefined {
    const callee = this.calleeOf(call);
    const value = callee && this.inline(callee, call);
    const candidates = this.unit.functionsNamed(name);
    if (value || candidates.length === 0) return value;
    this.#passOn(name, call.args);
    for (const { body } of candidates) this.passOver(body, call);
    return UNKNOWABLE;
  }

  /** For code that is not followed: what it may assign becomes unknown, and it may not steer. */
  protected passOver(tokens: readonly Token[], origin: Expression): void {
    const { writes, steers } = this.unit.summaryOf(tokens);
    const changed = [...writes].flatMap((name) => this.variablesCalled(name));
    for (const index of changed) if (index !== YY_START) this.assign(index, UNKNOWABLE);
    if (steers) this.exit({ kind: "undecided", origin });
  }

  #undefined(name: string, call: Call, isExplained: boolean): Formula {
    const { callee, args } = call;
    const operands = this.#passOn(name, args);
    const [first = UNKNOWABLE, second = ALL] = operands;
    if (ARITY.get(name) === args.length && name in OPERATIONS)
      return apply(name as Operator, ...operands);
    if (known.DUPLICATES.test(name) && args.length === (/ndup/.test(name) ? 2 : 1))
      return apply("strndup", first, second);
    if (known.CONVERSION.test(name)) return first;
    const made = name.startsWith("make_")
      ? this.codes.byName.get(this.codes.prefix + name.slice(5))
      : undefined;
    if (made !== undefined) return constant(made);

    if (callee.kind === "member") this.#forget(callee.object);
    const level = nameOf(args[0]);
    const stops =
      known.STOPS.test(name) || (/log|report/.test(name) && known.STOPPING_LEVEL.test(level));
    if (stops || (name === "assert" && constantIn(first) === 0)) this.#stop(messageIn(args));
    else if (known.OVERWRITES.test(name)) this.overwrite(first, overwritten(name, operands));
    else if (known.PRINTS.test(name))
      this.#print(args, name === "perror" || args.some((it) => nameOf(it) === "stderr"));
    else if (known.SWITCHES_INPUT.test(name) && !this.action.isAtEnd)
      this.action.caveats.set("other files", name);
    else if (!isExplained && callee.kind === "name") this.suspect(call);
    return UNKNOWABLE;
  }

  /** The values of the arguments. What the callee could change through them becomes unknown. */
  #passOn(name: string, args: readonly Expression[]): Formula[] {
    const isLibrary =
      ARITY.has(name) ||
      [known.ONLY_READS, known.DUPLICATES, known.OVERWRITES].some((it) => it.test(name));
    return args.map((argument) => {
      while (argument.kind === "cast" && argument.type.pointers > 0) argument = argument.operand;
      const isAddress = argument.kind === "unary" && argument.operator === "&";
      const place = this.placeOf(
        isAddress ? (argument as Expression & { kind: "unary" }).operand : argument,
      );
      const changed = isAddress ? place : place?.pointee;
      if (changed?.index !== undefined) this.assign(changed.index, UNKNOWABLE);
      else if (place?.isArray && !isLibrary) this.overwrite(read(place), UNKNOWABLE);
      return changed ? UNKNOWABLE : this.value(argument);
    });
  }

  /** A method may change its object. */
  #forget(object: Expression): void {
    const index = this.placeOf(object)?.index;
    if (index === undefined) this.value(object);
    else if (index >= SCANNER_VARIABLES) this.assign(index, UNKNOWABLE);
  }

  protected announce(how: "throw" | "<<", expression: Expression): void {
    if (how === "throw") return this.#stop(messageIn([expression]));
    const parts: Expression[] = [];
    for (; expression.kind === "binary"; expression = expression.left)
      parts.unshift(expression.right);
    const stream = nameOf(expression);
    if (known.PRINTS.test(stream)) this.#print(parts, stream === "cerr");
  }

  #stop(message: string | undefined): void {
    if (message) this.emit({ kind: "report", message });
    this.exit({ kind: "fail" });
  }

  /** Printing is an error if the action then gives up, and a complaint about skipped text is a warning. */
  #print(args: readonly Expression[], isToStderr: boolean): void {
    const message = messageIn(args);
    const complains = known.COMPLAINT.test(message ?? "");
    const { isAtEnd } = this.action;
    if (!complains && (!isToStderr || isAtEnd)) return;
    const givesUp = ({ kind, value }: Node): boolean => {
      const code = constantIn(value);
      return kind === "fail" || (typeof code === "number" && (!(code > 0) || code === NO_TOKEN));
    };
    this.#defer((node, exits) => {
      if (exits.every(givesUp)) Object.assign(node, { kind: "report", message });
      else if (complains && !isAtEnd && exits.every(({ kind }) => kind === "skip"))
        node.kind = "drop";
    });
  }

  /**
   * In a rule that gives no token, a macro of a header may hide the `return`, and a function that
   * is given no data must be there for the scanner's sake.
   */
  protected suspect(statement: Expression): void {
    const { callee, args } =
      statement.kind === "call" ? statement : { callee: statement, args: [] };
    const name = nameOf(callee);
    const isMacro = /^[A-Z][A-Z\d_]+$/.test(name) && !/^YY_|DEBUG|DBG|TRACE|LOG|ASSERT/.test(name);
    const hasToken = args.some(
      (it) =>
        this.codes.byName.has(nameOf(it)) || this.codes.byName.has(this.codes.prefix + nameOf(it)),
    );
    const hasNoData = args.every((it) => nameOf(it) === "yyscanner") || /comment/i.test(name);
    if (!isMacro && !hasToken && (!hasNoData || /^yy/.test(name))) return;
    const { caveats } = this.action;
    this.#defer((node, exits) => {
      if (!exits.some(({ kind }) => kind === "skip")) return;
      if (isMacro && hasToken) rewrite(node, { kind: "undecided", origin: statement, next: [] });
      else if (!caveats.has("undefined call")) caveats.set("undefined call", describe(callee));
    });
  }

  #defer(settle: (node: Node, exits: readonly Node[]) => void): void {
    const node = this.emit({ kind: "go" });
    this.#open.push({ node, settle: (exits) => settle(node, exits) });
  }

  /** The action's graph is complete. */
  protected settleOpenSteps(): void {
    for (const { node, settle } of this.#open) settle(exitsFrom(node));
    this.#open = [];
  }
}

export function nameOf(expression: Expression | undefined): string {
  return expression?.kind === "name" || expression?.kind === "member" ? expression.name : "";
}

/** What `strcpy` and its kin leave in their first argument. */
function overwritten(
  name: string,
  [, source = UNKNOWABLE, most = ALL]: readonly Formula[],
): Formula {
  if (name === "memset" && constantIn(source) === 0) return constant({ cells: [], at: 0 });
  return /^strn?cpy$/.test(name) ? apply("strndup", source, most) : UNKNOWABLE;
}

/** The first string among the arguments, with `%s` where it prints the matched text. */
function messageIn(args: readonly Expression[]): string | undefined {
  const at = args.findIndex((it) => it.kind === "string");
  const format = args[at];
  if (format?.kind !== "string") {
    return args.map((it) => (it.kind === "call" ? messageIn(it.args) : undefined)).find(Boolean);
  }
  const rest = args.slice(at + 1).map(describe);
  const filled = format.text.replace(/%[-+ #\d.*]*[hlz]*[a-zA-Z%]/g, (conversion) => {
    if (conversion === "%%") return "%";
    const argument = rest.splice(0, conversion.split("*").length).at(-1) ?? "";
    return /[sc]$/.test(conversion) && /^\*?yytext(?:\[0\])?$/.test(argument) ? "%s" : "…";
  });
  return filled.replace(/\s+/g, " ").trim() || undefined;
}
