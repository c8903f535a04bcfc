/* A calculator with `let`. The value of an expression is a function of its environment. */
%language "typescript"

%code {
export type Environment = ReadonlyMap<string, number>;
export type Meaning = (names: Environment) => number;

export class Unbound extends Error {}
}

%token <number> NUMBER
%token NAME LET "let" IN "in"
%type <Meaning> exp

%precedence "in"
%left '+' '-'
%left '*' '/'
%precedence NEGATE
%%
exp : "let" NAME '=' exp[bound] "in" exp[body]
        { $$ = (names) => $body(new Map(names).set($NAME, $bound(names))); }
    | exp '+' exp           { $$ = (names) => $1(names) + $3(names); }
    | exp '-' exp           { $$ = (names) => $1(names) - $3(names); }
    | exp '*' exp           { $$ = (names) => $1(names) * $3(names); }
    | exp '/' exp           { $$ = (names) => $1(names) / $3(names); }
    | '-' exp %prec NEGATE  { $$ = (names) => -$2(names); }
    | '(' exp ')'           { $$ = $2; }
    | NUMBER                { $$ = () => $1; }
    | NAME                  {
        const { line, column } = @1;
        $$ = (names) => {
          if (!names.has($1)) throw new Unbound(`${line}:${column}: ${$1} is not bound`);
          return names.get($1)!;
        };
      }
    ;
%%
export function calculate(text: string, names: Environment = new Map()): number {
  const { parsed, value, errors } = parser.evaluate(text, actions);
  if (!parsed) throw new SyntaxError(errors.map(coppice.formatDiagnostic).join("\n"));
  return value(names);
}
