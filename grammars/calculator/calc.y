/* Assignments of arithmetic, in yacc. The lexer is calc.l. */
%token NAME NUMBER
%nonassoc '<' '>'
%left '+' '-'
%left '*' '/'
%precedence NEGATE
%right '^'
%%
program   : %empty
          | program statement
          ;
statement : NAME '=' exp ';'
          ;
exp       : NUMBER
          | NAME
          | '(' exp ')'
          | exp '^' exp
          | '-' exp %prec NEGATE
          | exp '*' exp
          | exp '/' exp
          | exp '+' exp
          | exp '-' exp
          | exp '<' exp
          | exp '>' exp
          ;
