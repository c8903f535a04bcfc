/** Random flex files, whose actions are in the subset of C that Coppice evaluates. They always end. */

import fc from "fast-check";
import { listOf, oneOf } from "../reference/arbitraries.js";

/** A template whose holes are arbitraries. */
const c = (strings: TemplateStringsArray, ...holes) =>
  fc.tuple(...holes).map((parts) => String.raw({ raw: strings }, ...parts));
const any = (...choices) => fc.noBias(fc.oneof(...choices));
const words = (text: string) => oneOf(text.split(" "));

const variable = words("n m state.depth local flag small");
const token = words("A B C D E '+' '-' yytext[0]");
const mode = words("INITIAL X S saved");

function numbers(depth: number) {
  const leaf = any(
    variable,
    variable,
    words(
      "0 1 2 3 -1 LIMIT TWO 'a' 'b' yyleng YY_START yytext[0] *yytext yytext[yyleng-1] stack[n&3]",
    ),
  );
  if (depth === 0) return leaf;
  const inner = numbers(depth - 1);
  return any(
    leaf,
    c`(${inner} ${words("+ - & | ^ == != < <= > >= && ||")} ${inner})`,
    c`(${inner} ${words("%2 %3 /2 *3 >>1")})`,
    c`${words("! - ~ (char) (unsigned+char)").map((it) => it.replace("+", " "))}(${inner})`,
    c`(${inner} ? ${inner} : ${inner})`,
    c`${words("MAX larger")}(${inner}, ${inner})`,
    c`!${words("strcmp strcasecmp")}(yytext, ${words('"a" "ab" "B" "bb" last')})`,
    c`(strncmp(yytext, "ab", ${words("1 2")}) ${words("== < >")} 0)`,
    c`(${words('strchr(yytext,\'b\') strchr("a+",*yytext) strstr(yytext,"ab")')} != NULL)`,
    c`!!${words("isalpha isdigit isupper isspace")}(yytext[0])`,
    words("(int)strlen(yytext) (strlen(last)-2>1) atoi(yytext)%9 count('a') keyword()"),
  );
}
const number = numbers(2);

/** `exits` are the statements that may leave. */
function statements(depth: number, exits) {
  const simple = any(
    c`${variable} ${words("= = += -= ^=")} ${number} % 7;`,
    c`${variable}${words("++ --")};`,
    c`stack[m & 3] = ${number};`,
    c`BEGIN(${mode});`,
    words(
      "saved=YY_START; bump(&m); PUSH(X) PUSH(S) POP() strcpy(last,yytext); shift(last); noise=rand();",
    ),
    c`if (rand() % 2) noise += ${number};`,
    exits,
  );
  if (depth === 0) return simple;
  const inner = listOf(statements(depth - 1, exits), 1, 2).map((all) => all.join(" "));
  const leave = c`if (${number}) ${words("break; continue;")}`;
  const i = fc.constant(`i${depth}`);
  return any(
    simple,
    simple,
    c`if (${number}) { ${inner} }`,
    c`if (${number}) { ${inner} } else if (${number}) { ${inner} } else { ${inner} }`,
    c`for (int ${i} = 0; ${i} < yyleng; ${i}++) { ${leave} local += yytext[${i}] == 'a'; ${inner} }`,
    c`{ int ${i} = 2; do { ${inner} ${leave} } while (--${i}); }`,
    c`switch (${number}) { case 0: ${inner} case 'a': case 1: ${inner} break; default: ${inner} }`,
    c`{ static int once; if (once++ < 1) { ${inner} } }`,
  );
}

const give = any(
  c`return ${token};`,
  c`GIVE(${token})`,
  c`return ${number} ? ${token} : pick(${number});`,
);
const body = listOf(statements(2, give), 0, 3).map((all) => all.join(" "));

/** Real flex spoils `yytext` in these, so they come last. `fuel` bounds all that gives text back. */
const STEERING = {
  none: fc.constant(""),
  more: any(fc.constant("yymore();"), c`if (${number}) yymore();`),
  input: any(
    c`if (fuel-- > 0) unput(${words("'a' 'b' '\\n' '+' yytext[0] yytext[yyleng-1]")});`,
    c`if (fuel-- > 0) { unput('b'); unput(${words("'a' '1'")}); }`,
    c`{ int c; while ((c = input()) > 0 && c != ${words("'a' '+' '\\n'")}) n++; }`,
    c`{ int c = input(); if (c == 'a') m++; else if (c > 0) unput(c); }`,
  ),
};
const less = any(
  c`if (yyleng > 1) yyless(${words("1 yyleng-1 (yyleng+1)/2")});`,
  c`if (fuel-- > 0) { yyless(0); BEGIN(${mode}); }`,
);

const PATTERNS = String.raw`a b a b ab a+ [ab]+ [a-zB]+ [0-9]+ [-+] . . \n .|\n [ab]\n ^a ^[ab]+ b$ a/b [ab]/a+ ab+/1`;

const HEAD = String.raw`%option stack
%x X
%s S
%{
#define LIMIT 3
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define GIVE(...) { m = 1; return __VA_ARGS__; }
#define PUSH(condition) { yy_push_state(condition); pushed++; }
#define POP() if (pushed) { pushed--; yy_pop_state(); }
enum { ONE = 1, TWO };
static int n, m = 1, saved, pushed, noise, fuel = 4, stack[4];
static _Bool flag;
static unsigned char small;
static char last[4096] = "b";
static struct { int depth; } state;
static const struct { const char *word; int value; } words[] = { { "ab", 1 }, { "b", 2 } };
static int larger(int a, int b) { if (a > b) return a; return b; }
static void shift(char *s) { for (char *p = s; *p; p++) *p = *p == 'a' ? 'b' : 'a'; }
static void bump(int *counter) { *counter += 2; }
static int pick(int which) { switch (which & 3) { case 0: return F; case 1: return G; } return H; }
static int count(char c), keyword(void);
`;

const TAIL = `%%
static int count(char c) { int found = 0; for (char *p = yytext; *p; p++) found += *p == c; return found; }
static int keyword(void) {
  for (int i = 0; i < sizeof words / sizeof words[0]; i++) if (!strcmp(words[i].word, yytext)) return words[i].value;
  return 0;
}
`;

function lexers(kind: keyof typeof STEERING) {
  const none = STEERING.none;
  const rule = c`${oneOf(["", "", "<X>", "<S>", "<*>", "<*>"])}${words(kind === "none" ? `${PATTERNS} a+/b+ [0-9]+/[ab]+` : PATTERNS)} { int local = 0; ${body} ${any(none, none, less, STEERING[kind], STEERING[kind])} ${any(none, c`return ${words("A B C D")};`)} }`;
  const hook = oneOf([
    "",
    "",
    "#define YY_USER_ACTION n += yyleng;\n",
    "#define YY_USER_INIT BEGIN(S); m = 5;\n",
  ]);
  const prelude = oneOf([
    "",
    "",
    "  if (m > 2) { m = 0; return H; }\n",
    "  int calls = n; n = !calls;\n",
  ]);
  const atEnd = oneOf([
    "",
    "<X><<EOF>> { BEGIN(INITIAL); return C; }",
    "<<EOF>> { if (pushed) { POP() return D; } yyterminate(); }",
    "<<EOF>> { static int ends; return ends++ < 2 ? E : 0; }",
  ]);
  const rules = listOf(rule, 4, 7).map((all) => all.join("\n"));
  return c`${fc.constant(HEAD)}${hook}%}\n%%\n${prelude}${rules}\n${atEnd}\n${fc.constant(TAIL)}`;
}

const input = listOf(oneOf([..."aaabbB1+-\n", "ab"]), 0, 10).map((all) => all.join(""));

/** `keepsTexts`: `yytext` is the text of each token, which `input`, `unput` and `yymore` undo. */
export const flexCases = oneOf(["none", "more", "input"] as const).chain((kind) =>
  fc.record({
    lexer: lexers(kind),
    inputs: listOf(input, 25, 25),
    keepsTexts: fc.constant(kind === "none"),
  }),
);
