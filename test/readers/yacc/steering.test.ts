import { expect, it } from "vitest";
import { readGrammar } from "../../../src/index.js";

const MACROS = String.raw`%{
#define RESUME do { yyerrok; \
  yyclearin; } while (0)
#define FAIL(why) { yyerror("no good"); YYERROR; }
#define CHECK(x) if (!(x)) YYABORT
#ifdef STRICT
#define GIVE_UP YYABORT
#else
#define GIVE_UP
#endif
%}`;

function steeringOf(code, language) {
  const text = `%language "${language}"\n${MACROS}\n%%\ns: 'a' { ${code} };`;
  const { errok, clearin, exit, message } = readGrammar(text).productions[0].action!.steering ?? {};
  return [errok && "errok", clearin && "clearin", exit, message].filter(Boolean).join(" ");
}

it.each([
  ["yyerrok;", "errok"],
  ["$$ = f($1, (x){1}); { yyclearin; } yyerrok;", "errok clearin"],
  ['/* yyerrok; */ puts("yyerrok;"); my_yyerrok;', ""],
  ["if (x) yyerrok; yyclearin;", "clearin"],
  ["if (x) { f(); } else if (y) yyerrok; else yyerrok;", ""],
  ["if (x) { yyerrok; YYABORT; } else { yyerrok; }", "errok"],
  ["x && (yyerrok); while (x) yyerrok; for (;;) { YYERROR; }", ""],
  ["switch (x) { case 1: f(); YYERROR; default: break; } yyerrok;", "errok"],
  ["foreach (x, list) { f(); YYERROR; } yyerrok;", "errok"],
  ["if (x) break; YYERROR;", ""],
  ["if (x) goto done; YYERROR; done: ;", ""],
  ["if (x) return 0; YYABORT;", ""],
  ["if (!p) YYABORT; YYACCEPT;", "accept"],
  ["if (good) YYACCEPT; YYABORT;", ""],
  ["YYACCEPT; yyerrok;", "accept"],
  ["\n#if X\n f(); yyerrok;\n#endif\n yyclearin;", "clearin"],
  ["\n#if X\n f();\n#else\n YYABORT;\n#endif\n", ""],
  ['yyerror(&@1, "bad\\n"); yyclearin; YYERROR;', "clearin error bad"],
  ['yyerror("%s", $1); YYABORT;', "abort syntax error"],
  ['if (x) yyerror("bad"); YYABORT;', "abort"],
  ['ERROR(&@2, "too late"); YYERROR;', "error too late"],
  ['ctx->add_error("bad"); YYABORT;', "abort bad"],
  ['fprintf(stderr, "bad"); YYABORT;', "abort bad"],
  ['$$ = error_node("bad"); free($1); YYERROR;', "error"],
  ["RESUME;", "errok clearin"],
  ["FAIL(x)", "error no good"],
  ["CHECK(x); GIVE_UP; yyerrok;", "errok"],
  ["{".repeat(5000) + "yyerrok;" + "}".repeat(5000), ""],
])("finds what C does for certain: %#", (code, wanted) => {
  expect(steeringOf(code, "c"), code).toBe(wanted);
});

it.each([
  ["c++", 'yyerrok (); error (@1, "bad"); YYERROR;', "errok error bad"],
  ["java", "if (x) return YYABORT; yyerrok(); return YYERROR;", "errok error"],
  ["typescript", "$$ = [$1]\n n++\n yyerrok\n yyclearin", "errok clearin"],
  ["typescript", "x &&\n yyerrok\n if (y)\n YYERROR\n", ""],
  ["typescript", "list.forEach((x) => { if (x) return; YYABORT; }); yyerrok;", "errok"],
])("and what %s does: %j", (language, code, wanted) => {
  expect(steeringOf(code, language)).toBe(wanted);
});
