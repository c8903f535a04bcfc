Assignments of arithmetic, in literate Happy. To parse text with it, give it the lexer of
the yacc calculator: --lex calc.l

> %name calculate
> %tokentype { Token }
> %error { failAt }
> %token
>   NAME   { Name $$ }
>   NUMBER { Number $$ }
>   '='    { Sign '=' }
>   ';'    { Sign ';' }
>   '('    { Sign '(' }
>   ')'    { Sign ')' }
>   '^'    { Sign '^' }
>   '*'    { Sign '*' }
>   '/'    { Sign '/' }
>   '+'    { Sign '+' }
>   '-'    { Sign '-' }
>   '<'    { Sign '<' }
>   '>'    { Sign '>' }
> %nonassoc '<' '>'
> %left '+' '-'
> %left '*' '/'
> %left NEGATE
> %right '^'
> %%

> Program : many(Statement)  { reverse $1 }

> many(item) : {- empty -}     { [] }
>            | many(item) item { $2 : $1 }

> Statement : NAME '=' Exp ';' { Assign $1 $3 }

> Exp : NUMBER               { Constant $1 }
>     | NAME                 { Variable $1 }
>     | '(' Exp ')'          { $2 }
>     | Exp '^' Exp          { Binary '^' $1 $3 }
>     | '-' Exp %prec NEGATE { Negate $2 }
>     | Exp '*' Exp          { Binary '*' $1 $3 }
>     | Exp '/' Exp          { Binary '/' $1 $3 }
>     | Exp '+' Exp          { Binary '+' $1 $3 }
>     | Exp '-' Exp          { Binary '-' $1 $3 }
>     | Exp '<' Exp          { Binary '<' $1 $3 }
>     | Exp '>' Exp          { Binary '>' $1 $3 }
