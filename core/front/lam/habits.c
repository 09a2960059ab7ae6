#include "core/front/lam/habits.h"

#include <assert.h>
#include <regex.h>
#include <string.h>

// A pattern is an extended regular expression over the text around the fault, without its comments.
// `@` stands at the fault. The first row that fits gives the hint.
typedef struct {
    unsigned symptoms;
    const char *pattern;
    const char *hint;
} Habit;

enum {
    SYNTAX = SYMPTOM_SYNTAX,
    ANY_SYNTAX = SYMPTOM_SYNTAX | SYMPTOM_OTHER_SYNTAX,
    UNBOUND = SYMPTOM_UNBOUND,
    EITHER = SYMPTOM_SYNTAX | SYMPTOM_UNBOUND,
    RUN_TIME = SYMPTOM_RUN_TIME,
};

#define NAME "[A-Za-z_][A-Za-z0-9_']*"
#define NAMES NAME "( +" NAME ")*"
#define BINDER "\\b(let|rec|and) +" NAMES
#define DEFINES " *=([^=>]|$)"
#define HOST "(compose|map|filter|fold|head|tail|not|null|cons|print)\\b"
#define DECLARED "\\bdata +" NAMES " *=[A-Za-z0-9_'|[:space:]]*"
#define IN_PATTERN "(\\bwith\\s|(^|[^|])\\|)[^|>\n]*"
#define INTEGER_OPERATOR "([-+*/]|[<>]=?)"
#define AT(words) "@(" words ")\\b"

// Another language's keyword, after `prefix`, is unbound itself or upsets the rest of its line.
#define KEYWORD(prefix, words, hint)                \
    {EITHER, prefix AT(words), hint}, {             \
        SYNTAX, prefix "\\b(" words ")\\b.*@", hint \
    }

#define FUNCTION "a function is `\\x y. body`"
#define DEFINITION "a definition is `let f x = body in rest`, with `let rec` for recursion"
#define DEFINITIONS "write `let a = 1; b = 2 in rest`"
#define NEEDS_LET "`=` without `let` compares; " DEFINITION
#define NEEDS_SEMICOLON "a line end does not end a definition; " DEFINITIONS
#define COMMENT "a comment starts with `--` and ends with its line"
#define CONDITIONAL "a conditional is `if test then a else b`"
#define MATCH "write `match l with [] -> a | cons x rest -> b end`"
#define NO_CASES "a function has one definition, with bare parameters; " MATCH
#define DATA "write `data Tree = Leaf | Node left key right in rest`"
#define FLOATS "floats have operators of their own, as in `1.0 +. to_float n` and `x <. 2.0`"
#define CONNECTIVES "the connectives are `a && b`, `a || b` and `not a`"
#define CALL "a call is `f a (g b)`"
#define NO_APPEND "no operator joins lists; use `cons x l`, `append a b` or `string_append a b`"
#define NO_INDEX \
    "there are no indices or slices; write `head l`, `vector_get v i` or `string_get s i`"

// clang-format off
static const Habit habits[] = {
    // Comments
    {SYNTAX, "@#(t|f|true|false)\\b", "`#t` and `#f` are Scheme; write `true` and `false`"},
    {ANY_SYNTAX, "@#", "`#` starts no comment; " COMMENT},
    {SYNTAX, "[^ \n] */@/", "`//` is no comment and no division; write `-- text`, or `a / b`"},
    {ANY_SYNTAX, "@//|/@/", "`//` starts no comment; " COMMENT},
    {ANY_SYNTAX, "@/\\*|/@\\*|\\(@\\*(.|\n)*\\*\\)|@\\{-|@\"\"\"|@'''",
     "there are no block comments; " COMMENT},
    {ANY_SYNTAX, "^ *@%", "`%` starts no comment; " COMMENT},
    {SYNTAX, "[^ \n] *(@;;|;@;) *$", "`;;` ends nothing; " DEFINITION},
    {ANY_SYNTAX, "^ *@;|@;;|;@;", "`;` starts no comment; " COMMENT},

    // Data and patterns
    {EITHER, "@(type|datatype|newtype|enum) [^=\n]*[={]|\\b(type|datatype|newtype|enum) [^=\n]*[={](.|\n)*@",
     "`data` declares a type, and fields have names only; " DATA},
    {SYNTAX, "\\b(type|datatype|data) [^=\n]*@'", "a type needs no parameters; " DATA},
    {SYNTAX, DECLARED "@(of\\b|[*([{!:,.]|->)", "fields are bare names; " DATA},
    {SYNTAX, DECLARED "@(let\\b|=|$)", "`in` ends a declaration; " DATA},
    {EITHER, "@case\\b(.|\n)*\\bof\\b|\\bcase\\b(.|\n)*\\bof\\b(.|\n)*@",
     "there is no `case ... of`; " MATCH},
    {SYNTAX, "\\b(function|fn)\\s*([^|\n]*(->|=>).*)?@\\||\\bfunction\\s.*@->", "a function has no cases of its own; " MATCH},
    {SYNTAX, "(" IN_PATTERN "|\\blet +\\([^=\n]*)@::?[^=]", "the pattern of a list is `cons x l`"},
    {SYNTAX, IN_PATTERN "\\b(when|if)\\b[^\n]*@|" IN_PATTERN "@(when|if)\\b",
     "an arm has no guard; write `pattern -> if test then a else b`"},
    {SYNTAX, IN_PATTERN "@(as\\b|\001)", "a pattern names no whole; match on a variable"},
    {SYNTAX, IN_PATTERN "[^|[:space:]]\\s*@\\|", "an arm has one pattern; write an arm for each"},
    {SYNTAX, IN_PATTERN "@,", "a tuple has parentheses: `(a, b)`"},
    {SYNTAX, IN_PATTERN "@[A-Z][A-Za-z0-9_']* *\\([^()]*,",
     "fields are not listed in parentheses; write `Node l k r`"},
    {SYNTAX, "\\bwith\\b(.|\n)*->[^|>]*\n[^|>\n]*@->", "`|` separates the arms; " MATCH},
    {SYNTAX, "\\blet +" NAME " *@,", "a tuple has parentheses: `let (a, b) = pair in rest`"},
    {UNBOUND, AT("fst|snd"), "a pattern takes a tuple apart: `let (a, b) = pair in rest`"},
    {SYNTAX, "\\[@\\|", "`vector n item` makes a vector, and `vector_set v i item` fills it"},
    {SYNTAX, "[0-9]@\\.([^.]|$)|[ (]@\\.[0-9]", "a float has digits on both sides of its point: `1.0`"},
    {RUN_TIME, "[0-9]\\.[0-9]+ *@" INTEGER_OPERATOR "|@" INTEGER_OPERATOR " *[0-9]+\\.[0-9]|"
               "(^|[ (])[0-9]+ *@[-+*/<>]=?\\.|@[-+*/<>]=?\\. *[0-9]+([ )]|$)", FLOATS},
    {RUN_TIME, "\" *@\\+|@\\+ *\"", "`string_append a b` joins strings"},
    {SYNTAX, "\" *@\\^|@\\^ *\"", "`string_append a b` joins strings"},

    // Definitions
    KEYWORD("\\( *", "define|defun|defn", "`define` is Scheme; " DEFINITION),
    {EITHER, "\\( *(let *@\\*|let *\\(\\(" NAME " +@|@letrec\\b|let " NAME " *@\\(\\()",
     "this `let` is Scheme; " DEFINITIONS},
    KEYWORD("^ *", "def", "`def` is Python; " DEFINITION),
    {EITHER, "@function +" NAME " *\\(|\\bfunction +" NAME " *\\(.*@",
     "`function` is JavaScript; " DEFINITION},
    KEYWORD("(^|;|\\blet) *", "const|var|val", "`let` alone defines; " DEFINITION),
    {EITHER, "^ *(@fun +" NAMES DEFINES "|fun +" NAMES DEFINES ".*@)", "`fun` is ML; " DEFINITION},
    {SYNTAX, BINDER " +@([0-9[]|\\(" NAME "::?" NAME "\\))", NO_CASES},
    {SYNTAX, "^ *(let +)?" NAME " *@:: *([[(]*[A-Z]|.*->)|" BINDER " *@(\\(" NAME " *)?:[^=]",
     "there are no type annotations; leave this one out"},
    {SYNTAX, BINDER " *@\\(", "parameters are bare names: `let f x y = body in rest`"},
    {SYNTAX, BINDER "@-[A-Za-z]", "a name has no `-`; write `is_zero`"},
    KEYWORD("", "where", "there is no `where`; " DEFINITION),
    {UNBOUND, "@.*\\s+where\\s+" NAMES DEFINES, "there is no `where`; " DEFINITION},
    {EITHER, AT("letrec") "|\\bletrec +" NAMES DEFINES "(.|\n)*@",
     "`letrec` is two words: `let rec f x = body in rest`"},
    {SYNTAX, "\\blet\\b(.|\n)*@and +" NAMES DEFINES "(.|\n)*\\bin\\b",
     "only `let rec` has `and`; " DEFINITIONS},
    {SYNTAX, ";\\s*@in\\b", "no `;` follows the last definition; " DEFINITIONS},
    {SYNTAX, "@let\\b", "each `let` needs its `in`: `let a = 1 in let b = 2 in rest`"},
    KEYWORD("^ *", "import|from|module|open|require",
            "there are no modules; a program is one expression, such as `let a = 1 in a + 1`"),
    {UNBOUND, AT("ref"), "a reference needs no making; `r := 0` sets it and `!r` reads it"},

    // Functions
    KEYWORD("", "lambda", "`lambda` is not a keyword; " FUNCTION),
    KEYWORD("", "case|switch|cond", "the choice among cases is `match`; " MATCH),
    KEYWORD("", "fun|fn|function", "`fun`, `fn` and `function` are not keywords; " FUNCTION),
    {SYNTAX, "(\\\\|λ) *(@\\(|" NAMES " *@[,(])", "parameters are bare names; " FUNCTION},
    {SYNTAX, "(\\\\|λ) *" NAMES " *@(\\\\|λ|=|:)", "a dot follows the parameters; " FUNCTION},
    {SYNTAX, "@(=>|->)|\\(" NAME " *@,[^()]*\\) *=>|\\(@\\) *=>",
     "an arrow makes no function; " FUNCTION},
    KEYWORD("", "return", "there is no `return`; a function's value is its body: `\\x. x + 1`"),

    // Booleans and conditionals
    {EITHER, AT("True|False|TRUE|FALSE"), "the booleans are `true` and `false`"},
    {EITHER, AT("and|or|andalso|orelse") "|@&", CONNECTIVES},
    KEYWORD("", "elif|elsif|elseif", "there is no `elif`; write `else if test then a else b`"),
    {SYNTAX, "\\b(null|empty|zero|pair|eq|equal|even|odd)@\\?",
     "a name has no `?`; the tests are `null l`, `n == 0` and `a == b`"},
    {SYNTAX, "@\\?", "there is no `?:`; " CONDITIONAL},
    {SYNTAX, "\\bif\\b([^t\n]|t[^h])*@(else\\b|[:{)])", "`if` needs `then`; " CONDITIONAL},
    {SYNTAX, "!@(\\(|true|false)", "`!` reads a reference; negation is `not a`"},
    {RUN_TIME, "@![^=]", "`!r` reads a reference, which `r := value` sets; negation is `not a`"},

    // Operators
    {SYNTAX, "[=!]=@=", "the comparisons are `==` and `!=`"},
    {SYNTAX, "/@=[^=]|<@>|@~=", "inequality is `a != b`"},
    {SYNTAX, "[-+*]@=|" NAME "\\+@\\+ *($|[;)])",
     "a variable never changes; a reference does: `r := !r + 1`"},
    {SYNTAX, "\\*@\\*|@\\^", "there is no power; multiply, as in `x * x`"},
    {EITHER, "@`?(mod|rem|div|quot|modulo|remainder|quotient)\\b",
     "division is `a / b`, and its remainder `a % b`"},
    {SYNTAX, "@`", "backquotes make no operator; " CALL},
    {SYNTAX, "@\\$|@\\|>", "there is no operator for application; " CALL},
    {SYNTAX, "\\(@([+*/%]|[<>=!]=?) *[^ ()]+ *\\)|\\([^ ()]+ *[-+*/%<>=]+ *@\\)",
     "there are no sections; write `\\x. x + 1`, or `(+) 1`"},
    {SYNTAX, "\\(@([+*/%]|[<>=]=?) ", "an operator goes between its operands: `a + b`"},
    {RUN_TIME, "[A-Za-z_] @-[0-9]", "`f -1` subtracts; a negative argument is `f (-1)`"},

    // Lists
    {SYNTAX, "\\[.*@(\\||\\.\\.)|\\[.*\\bfor\\b.*@",
     "there are no ranges or comprehensions; use `map f l`, `filter p l` and `[1, 2, 3]`"},
    {SYNTAX, "\\[[^]]*@;", "commas separate the items of a list: `[1, 2, 3]`"},
    {SYNTAX, "@'[([]", "nothing is quoted; a list is `[1, 2, 3]`, and the empty one `[]`"},
    {SYNTAX, ",\\s*@\\]", "a list has no comma after its last item: `[1, 2, 3]`"},
    {SYNTAX, "\\+@\\+|@\001", NO_APPEND},
    {RUN_TIME, "\\] *@\\+|@\\+ *\\[", NO_APPEND},
    {SYNTAX, "\\[[0-9 ]*@:[0-9 ]*\\]|!@!", NO_INDEX},
    {RUN_TIME, "@(" NAME "|\\[[^]]*\\])\\[[^],]+\\]", NO_INDEX},
    {SYNTAX, "@::?[^=]", "no operator makes a list; write `cons x l`"},
    {UNBOUND, AT("car|cdr|hd|tl"), "the parts of a list are `head l` and `tail l`"},
    {UNBOUND, AT("nil|Nil|None|empty") "|\\(@list\\b",
     "a list is `[1, 2, 3]`, and the empty one `[]`"},
    {UNBOUND, AT("foldl|foldr|fold_left|reduce"), "the fold is `fold f start l`, from the left"},

    // The rest
    {EITHER, AT("display|putStrLn|print_int|println|printf") "|\\bconsole@\\.",
     "output is `print value`"},
    {SYNTAX, "[]A-Za-z_)]@\\.[A-Za-z_]", "there are no methods or modules; write `map f l`"},
    {SYNTAX, "@(\\.|∘)", "a dot only follows parameters; composition is `compose f g`"},
    {RUN_TIME, "@.*[A-Za-z0-9_']\\(([^()]|\\([^()]*\\))*,|[A-Za-z0-9_']\\(([^()]|\\([^()]*\\))*,.*@",
     "`f(a, b)` gives `f` one tuple; " CALL},
    {SYNTAX, NAME "\\(@\\)", "arguments are not listed in parentheses; " CALL},
    {SYNTAX, "@('|“|‘)", "a string is in straight double quotes: `\"text\"`"},
    KEYWORD("^ *", "for|while", "there are no loops; use `let rec`, `map f l` or `fold f start l`"),
    {SYNTAX, "@\\|", "there are no guards; " CONDITIONAL ", and a disjunction `a || b`"},
    {SYNTAX, "@\\{", "braces group nothing; write `(a)`, or `begin a; b end`"},
    {SYNTAX, "@;", "`;` ends no expression and starts no comment; write `begin a; b end`, or `--`"},

    // What reads as something else
    {UNBOUND, "\\blet\\b(.|\n)*[^;[:space:]]\\s*\n *@" NAMES DEFINES "(.|\n)*\\bin\\b",
     NEEDS_SEMICOLON},
    {UNBOUND, "^ *@" NAME "[^=\n]*" DEFINES "|^ *" HOST "( +" NAME ")* +@" NAMES DEFINES,
     NEEDS_LET},
    {RUN_TIME, "^ *" HOST " *@=[^=]|@= *(\\\\|λ)", NEEDS_LET},
    {RUN_TIME, "@.*[^;\n]\n *" HOST DEFINES, NEEDS_SEMICOLON},
    {SYMPTOM_DEFINED_LATER, "@",
     "`let` is not recursive; write `let rec f x = a in rest`, or `let rec f x = a and g y = b`"},
    {SYMPTOM_IN_PARAMETER, "@",
     "letters that touch are one name; put spaces between names, as in `\\a b. a b`"},
};
// clang-format on

// An `@` of the text must not pass for the fault.
static char plain(char byte) {
    if (byte == '@')
        return '\001';
    if (byte == '\t')
        return ' ';
    return byte;
}

// A few lines around `offset`, with `@` there.
static const char *surroundings(const Source *source, size_t offset) {
    enum { REACH = 400 };
    const char *text = source->text;
    size_t start = offset > REACH ? offset - REACH : 0;
    size_t end = offset + REACH < source->length ? offset + REACH : source->length;
    Text around = {0};
    bool in_comment = false;
    for (size_t i = start; i <= end; i++) {
        if (i == offset)
            text_add_char(&around, '@');
        in_comment = text[i] != '\n' && (in_comment || string_starts_with(text + i, "--"));
        if (i < end && !in_comment)
            text_add_char(&around, plain(text[i]));
    }
    return text_string(&around);
}

static bool fits(const Habit *habit, const char *around) {
    regex_t expression;
    limits_hold();
    int fault = regcomp(&expression, habit->pattern, REG_EXTENDED | REG_NEWLINE | REG_NOSUB);
    assert(fault == 0 || fault == REG_ESPACE);
    bool found = !fault && regexec(&expression, around, 0, NULL, 0) == 0;
    if (!fault)
        regfree(&expression);
    limits_release();
    return found;
}

const char *habit_hint(const Source *source, size_t offset, unsigned symptoms) {
    const char *around = surroundings(source, offset);
    for (size_t i = 0; i < LENGTH(habits); i++)
        if (habits[i].symptoms & symptoms && fits(&habits[i], around))
            return string_format("\nhint: %s", habits[i].hint);
    return "";
}
