// A program grows from templates. In one, T is the letter of a sort, and:
//
//     $T   an expression, evaluated at a known moment     +T   a new variable, often shadowing
//     &T   an operand, in no fixed order among the rest   {    those come into scope
//     @T   a variable that is in scope                    }    and leave it
//     ~T   one that can be assigned                       %T   a new variable that shadows none
//     _N   the Nth new variable of the template           ^    that comes into scope
//     [ ]  the body of a procedure                        |    no procedure or escape from here on
//
// A variable whose letter is a capital can be assigned. Only a procedure that calls no other is
// ever assigned, so none recurs. An escape takes an integer and gives one, so no closure outlives
// it.
#include "tests/scheme/random_program.h"

#include <ctype.h>
#include <string.h>

#include "core/base/heap.h"
#include "core/support/random.h"
#include "core/support/text.h"
#include "core/support/vector.h"

enum { DEPTH = 5, MOST_NEW_VARIABLES = 8, MOST_BRACKETS = 8 };

#define TEMPLATES(...) ((const char *const[]){__VA_ARGS__, NULL})

// Integers, lists of them, booleans, statements, and procedures from none, one or any number of
// integers to an integer. A variable may also be an escape (k), a guard (g), a parameter (p), a
// vector (w), or of no use to others (x).
static const struct {
    char letter;
    const char *const *leaves;
    const char *const *pure;
    const char *const *effects;
} SORTS[] = {
    {'i', TEMPLATES("0", "1", "7", "-3", "@i", "@i", "@i", "@i", "@i", "@i"),
     TEMPLATES("(modulo (+ &i &i) 1009)", "(modulo (* &i &i &i) 1009)", "(remainder (- &i &i) 101)",
               "(max &i &i)", "(length $l)", "(modulo (apply + &i &l) 1009)", "(if $b $i $i)",
               "(let ((+i &i) (+I &i)) {$i})", "(let* ((+L $l){ (+i $i)) {$i})",
               "(let ((+U &u) (+v &v)) {$i})", "(let ((+t $t)) {$i})",
               "(cond ($b $i) ((memv &i &l) => car) (else $i))",
               "(case (modulo $i 4) ((0 2) $i) ((1) $i) (else $i))", "(or (and $b $i) $i)",
               "(let ((+x $l)) {(if (null? _0) $i (car _0))})",
               "((lambda (+I . +l) {$i}) &i &i &i)", "((lambda +L {$i}))",
               "(call-with-values (lambda () (values &i &i)) (lambda (+i . +L) {$i}))",
               "(let () (define %I $i)^ (define (%u +I) [{$i}])^ $i)",
               "(let +x ((+x 3) (+i $i)) {(if (= _1 0) _2 (_0 (- _1 1) $i))})"),
     TEMPLATES(
         "(begin $s $i)", "(begin $s $s $i)", "(let ((+I $i)) {$s $i})", "(&t)", "(&u &i)",
         "(&u &i)", "(&v)", "(&v &i &i &i)", "(apply &v &i &l)", "(call/cc (lambda (+k) {$i}))",
         "(call/cc (lambda (+k) {$s $i}))", "(call/cc (lambda (+k) {(when $b $s (_0 $i)) $i}))",
         "(if $b (@k $i) $i)", "(@k $i)", "(@k $i)", "(guard (+i (else {$i})) %g^$s $i)",
         "(guard (+I (else {$s $i})) %g^(raise $i))", "(if $b (raise@g $i) $i)", "(raise@g $i)",
         "(let ((+x (lambda () [$i]))) {|(dynamic-wind (lambda () $s) _0 (lambda () $s))})",
         "(let ((+p (make-parameter $i))) {(parameterize ((_0 $i)) $s (note (_0))) $i})",
         "(parameterize ((@p $i)) $i)", "(@p)", "(let ((+w (vector &i &i))) {$s $i})",
         "(vector-ref @w (modulo $i 2))",
         "(letrec ((%x (lambda (+x) [{(if (= _1 0) $i (begin $s (_0 (- _1 1))))}]))) (_0 2))")},
    {'l', TEMPLATES("'()", "(list 4 5)", "@l", "@l", "@l"),
     TEMPLATES("(cons &i &l)", "(list &i &i)", "(reverse $l)", "(if $b $l $l)", "`(,&i ,@@&l 2)",
               "((lambda (+i . +l) {$l}) &i &i)", "(apply (lambda +l {$l}) $l)"),
     TEMPLATES("(begin $s $l)", "(do ((+x 0 (+ _0 1)) (+x '() {(cons (lambda () _0) _1)))"
                                " ((= _0 2) (map (lambda (f) (f)) _1)) $s})")},
    {'b', TEMPLATES("#t", "#f", "(odd? @i)", "(pair? @l)"),
     TEMPLATES("(< &i &i)", "(<= &i &i &i)", "(even? $i)", "(equal? &l &l)", "(not $b)",
               "(and $b $b)", "(or $b $b)", "(memv &i &l)"),
     TEMPLATES("(begin $s $b)")},
    {'s', TEMPLATES("(set! ~i $i)", "(note $i)"),
     TEMPLATES("(set! ~i $i)", "(set! ~l $l)", "(note $i)", "(note $i)"),
     TEMPLATES("(set! ~u |(lambda (+i) [{$i}]))", "(when $b $s $s)", "(unless $b $s)",
               "(vector-set! @w 1 $i)", "(for-each &u (list &i &i))",
               "(do ((+x 2 (- _0 1))) ((= _0 0)) {$s})")},
    {'t', TEMPLATES("(lambda () [$i])", "@t", "@t", "@v"),
     TEMPLATES("(let ((+I $i)) {(lambda () [(set! _0 $i) $i])})", "$v"),
     TEMPLATES("(begin $s $t)")},
    {'u', TEMPLATES("(lambda (+I) [{$i}])", "abs", "@u", "@u", "@u", "@v"),
     TEMPLATES("(lambda (+i) [{$s $i}])", "(let ((+I $i)) {$u})", "((lambda (+u) {$u}) $u)",
               "(if $b $u $u)", "(lambda (+i . +L) [{$i}])", "$v"),
     TEMPLATES("(begin $s $u)")},
    {'v', TEMPLATES("(lambda +l [{$i}])", "@v", "@v"),
     TEMPLATES("(lambda +L [{$s $i}])", "(let ((+L $l)) {$v})",
               "(case-lambda (() [$i]) ((+i) [{$i}]) ((+I +i . +l) [{$i}]))"),
     TEMPLATES("(begin $s $v)")},
};

static const char PROGRAM[] = "(define trace 0)\n"
                              "(define (note n) (set! trace (modulo (+ (* 31 trace) n) 1000003)))\n"
                              "(define %I 2)^\n(define %L (list 3))^\n(define (%v . +l) [{$i}])^\n"
                              "(define %U $u)^\n(note $i)\n$s\n(note $i)\n"
                              "(write (list trace _0 _1))\n(newline)\n";

// What an expression may do. One operand may do anything if the others are pure.
typedef enum { PURE, READS, EFFECTS } Freedom;

typedef struct Variable {
    const char *name;
    char letter;
    const struct Variable *outer;
} Variable;

typedef struct {
    const Variable *scope;
    Freedom freedom;
    int depth;
} Context;

typedef struct {
    Random random;
    Text text;
    unsigned fresh;
} Writer;

// One use of a template.
typedef struct {
    Context context;
    Context outer[MOST_BRACKETS];
    size_t outer_count;
    Variable made[MOST_NEW_VARIABLES];
    size_t made_count;
    bool waits[MOST_NEW_VARIABLES];
    size_t operands_before_the_free; // or SIZE_MAX, if all of them only read
} Filling;

static bool is_shadowed(const Variable *variable, const Variable *scope) {
    for (; scope != variable; scope = scope->outer)
        if (string_equal(scope->name, variable->name))
            return true;
    return false;
}

// NULL if there is none.
static const char *some_variable(Writer *writer, Context context, char sort, bool assigned) {
    const char *chosen = NULL;
    uint64_t seen = 0;
    for (const Variable *variable = context.scope; variable; variable = variable->outer) {
        if (variable->letter == '|' && strchr("tuvkg", sort))
            break;
        bool fits = isupper(variable->letter) ? context.freedom != PURE : !assigned;
        if (fits && tolower(variable->letter) == sort && !is_shadowed(variable, context.scope) &&
            random_below(&writer->random, ++seen) == 0)
            chosen = variable->name;
    }
    return chosen;
}

static bool can_fill(Writer *writer, const char *template, Context context) {
    for (const char *at = template; (at = strpbrk(at, "@~")); at += 2)
        if (at[1] != '@' && !some_variable(writer, context, at[1], *at == '~'))
            return false;
    return true;
}

static void declare(Writer *writer, Filling *filling, char letter, bool shadows) {
    // These are keywords and procedures that no template uses, so they can be shadowed too.
    static const char *const names[] = {"a", "b", "c", "d", "e", "cdr", "delay", "string"};
    const char *name = shadows ? NULL : string_format("n%u", writer->fresh++);
    while (!name) {
        name = names[random_below(&writer->random, LENGTH(names))];
        for (size_t i = 0; name && i < filling->made_count; i++)
            name = string_equal(name, filling->made[i].name) ? NULL : name;
    }
    filling->waits[filling->made_count] = true;
    filling->made[filling->made_count++] = (Variable){name, letter};
    text_add(&writer->text, letter == 'g' ? "" : name);
}

static void bring_into_scope(Filling *filling, bool shadowing) {
    for (size_t i = 0; i < filling->made_count; i++) {
        const Variable *made = &filling->made[i];
        if (filling->waits[i] && (made->name[0] != 'n') == shadowing) {
            filling->waits[i] = false;
            filling->context.scope =
                NEW(Variable, made->name, made->letter, filling->context.scope);
        }
    }
}

static Freedom freedom_of_operand(Filling *filling) {
    Freedom freedom = filling->context.freedom;
    if (filling->operands_before_the_free == SIZE_MAX)
        return freedom == PURE ? PURE : READS;
    if (filling->operands_before_the_free == 0) {
        filling->operands_before_the_free = SIZE_MAX - 1;
        return freedom;
    }
    filling->operands_before_the_free--;
    return PURE;
}

static void write_expression(Writer *writer, char sort, Context context);

// Returns how many characters of the template it has dealt with.
static size_t write_piece(Writer *writer, Filling *filling, const char *at) {
    Context *context = &filling->context;
    if (strchr("$&", *at)) {
        Freedom freedom = *at == '&' ? freedom_of_operand(filling) : context->freedom;
        write_expression(writer, at[1], (Context){context->scope, freedom, context->depth - 1});
    } else if (strchr("@~", *at)) {
        const char *name = at[1] == '@' ? "@" : some_variable(writer, *context, at[1], *at == '~');
        text_add(&writer->text, at[1] == 'g' ? "" : name);
    } else if (strchr("+%", *at) && isalpha(at[1])) {
        declare(writer, filling, at[1], *at == '+');
    } else if (*at == '_') {
        text_add(&writer->text, filling->made[at[1] - '0'].name);
    } else {
        if (strchr("{[", *at))
            filling->outer[filling->outer_count++] = *context;
        if (strchr("{^", *at))
            bring_into_scope(filling, *at == '{');
        else if (*at == '[')
            context->freedom = EFFECTS;
        else if (strchr("}]", *at))
            *context = filling->outer[--filling->outer_count];
        else if (*at == '|')
            context->scope = NEW(Variable, "", '|', context->scope);
        else
            text_add_char(&writer->text, *at);
        return 1;
    }
    return 2;
}

static void fill(Writer *writer, const char *template, Context context) {
    size_t operands = strings_split(template, '&').count - 1;
    size_t chosen = random_below(&writer->random, operands + 1);
    Filling filling = {context, .operands_before_the_free = chosen < operands ? chosen : SIZE_MAX};
    while (*template)
        template += write_piece(writer, &filling, template);
}

static const char *some_template(Writer *writer, const char *const *templates) {
    size_t count = 1;
    while (templates[count])
        count++;
    return templates[random_below(&writer->random, count)];
}

static void write_expression(Writer *writer, char sort, Context context) {
    size_t row = 0;
    while (SORTS[row].letter != sort)
        row++;
    const char *template;
    do {
        uint64_t eighth = context.depth > 0 ? random_below(&writer->random, 8) : 0;
        bool acts = context.freedom == EFFECTS && eighth > 3;
        template = some_template(writer, eighth == 0 ? SORTS[row].leaves
                                         : acts      ? SORTS[row].effects
                                                     : SORTS[row].pure);
    } while (!can_fill(writer, template, context));
    fill(writer, template, context);
}

const char *random_scheme_program(uint64_t seed) {
    Writer writer = {{seed}};
    fill(&writer, PROGRAM, (Context){NULL, EFFECTS, DEPTH});
    return text_string(&writer.text);
}
