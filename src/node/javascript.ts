/**
 * Turns a generated module into JavaScript and its declarations. TypeScript's own compiler does it,
 * since inline actions may hold any TypeScript, and the types of their exports must be inferred.
 */

import { resolve } from "node:path";
import ts from "typescript";
import type { Grammar } from "../grammar/grammar.js";
import { findReferences } from "../readers/c/code.js";
import { CoppiceError, diagnostic, GrammarError, type Diagnostic } from "../text/diagnostic.js";
import { printable } from "../text/excerpt.js";
import { textOf, type Span } from "../text/source.js";

/** As `type` in a package.json names them. */
export type ModuleSystem = "module" | "commonjs";

export interface JavaScript {
  readonly code: string;
  readonly declarations: string;
}

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2023.d.ts"],
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  newLine: ts.NewLineKind.LineFeed,
  types: [],
  strict: true,
  isolatedModules: true,
  declaration: true,
  noCheck: true,
};

/** The compiler's own library, parsed once for all the modules that a watcher asks for. */
const library = new Map<string, ts.SourceFile | undefined>();

/** The module's own imports are looked for from `place`. Its types are not checked. */
export function toJavaScript(
  module: string,
  grammar: Grammar,
  place: string,
  system: ModuleSystem,
): JavaScript {
  const name = resolve(place, "../coppice-generated.ts").replaceAll("\\", "/");
  const source = ts.createSourceFile(name, module, OPTIONS.target!);
  const program = programOf(source, system);
  const [malformed] = program.getSyntacticDiagnostics(source);
  if (malformed) {
    const placed = syntaxErrorsIn(grammar);
    throw placed.length > 0 ? new GrammarError(placed) : refusal(malformed, module);
  }
  let [code, declarations] = ["", ""];
  const { diagnostics } = program.emit(source, (file, text) => {
    if (file.endsWith(".d.ts")) declarations = text;
    else code = text;
  });
  if (diagnostics.length > 0) throw refusal(diagnostics[0], module);
  // The compiler keeps a comment only with the statement after it, and not always at the top.
  const head = /^(\/[/*].*\n)*/.exec(module)![0];
  const headed = (text: string): string => head + text.replace(head, "");
  return { code: headed(code), declarations: headed(declarations) };
}

function programOf(source: ts.SourceFile, system: ModuleSystem): ts.Program {
  const module = system === "module" ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
  const options = { ...OPTIONS, module };
  const host = ts.createCompilerHost(options);
  const getSourceFile: typeof host.getSourceFile = (file, how) => {
    if (file === source.fileName) return source;
    if (!file.startsWith(host.getDefaultLibLocation!())) return host.getSourceFile(file, how);
    if (!library.has(file)) library.set(file, host.getSourceFile(file, how));
    return library.get(file);
  };
  const jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  return ts.createProgram([source.fileName], options, { ...host, getSourceFile, jsDocParsingMode });
}

/** Parses each piece of the grammar's code alone, so that an error has its place in the grammar. */
function syntaxErrorsIn({ settings, productions }: Grammar): Diagnostic[] {
  const firstError = (span: Span, text: string): Diagnostic[] => {
    const [found] = ts.transpileModule(text, { reportDiagnostics: true }).diagnostics!;
    if (!found) return [];
    const start = Math.min(span.start + found.start!, span.end);
    const place = span.source.span(start, Math.min(start + found.length!, span.end));
    return [diagnostic("error", place, `this is not valid TypeScript: ${messageOf(found)}`)];
  };
  const { prologue = [], epilogue } = settings;
  return [
    ...prologue.flatMap((span) => firstError(span, textOf(span))),
    ...productions.flatMap(({ action }) =>
      action ? firstError(action.span, withoutReferences(action.span)) : [],
    ),
    ...(epilogue ? firstError(epilogue, textOf(epilogue)) : []),
  ];
}

/** An action with each `@1` or `$<type>1` replaced by a name of the same length. */
function withoutReferences(action: Span): string {
  let text = textOf(action);
  for (const { span } of findReferences(action, "typescript")) {
    const [start, end] = [span.start - action.start, span.end - action.start];
    text = text.slice(0, start) + "$".repeat(end - start) + text.slice(end);
  }
  return text;
}

/** For a fault that shows only in the whole module, such as a `%type` that is no type. */
function refusal(found: ts.Diagnostic, module: string): CoppiceError {
  const line = module.slice(module.lastIndexOf("\n", found.start) + 1).split("\n", 1)[0];
  return new CoppiceError(
    `the grammar's TypeScript does not compile: ${printable(messageOf(found))}\n` +
      `note: in the module, the line is \`${printable(line.trim().slice(0, 200))}\``,
  );
}

function messageOf({ messageText }: ts.Diagnostic): string {
  return ts.flattenDiagnosticMessageText(messageText, " ").replace(/\.$/, "");
}
