/* A fragment of C. `a * b;` declares b if a names a type, and otherwise multiplies. */
%token NAME TYPE_NAME NUMBER TYPEDEF "typedef" INT "int"
%left '*'
%%
items      : %empty
           | items item
           ;
item       : "typedef" type declarator ';'
           | type declarator ';'
           | exp ';'
           | open items '}'
           ;
open       : '{'
           ;
type       : "int"
           | TYPE_NAME
           ;
/* A declaration may use the name of a type for something else. */
declarator : NAME
           | TYPE_NAME
           | '*' declarator
           ;
exp        : NAME
           | NUMBER
           | exp '*' exp
           ;
