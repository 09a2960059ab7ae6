// Random programs with more variables than registers, long calls and effects everywhere, which the
// small terms of `varelim check` seldom are. `classic` says what each should do.
#include "core/support/random.h"
#include "tests/support/support.h"
#include "tests/variants/lifting/agreement.h"

enum { MOST_NAMES = 400 };
enum { INTEGER = -1, LIST = -2 }; // any other type is the number of integers that a function takes

typedef struct {
    Random random;
    Text text;
    int types[MOST_NAMES]; // of v0, v1, ...
    int count;
} Writer;

static void add_integer(Writer *writer, int depth);

static int below(Writer *writer, int bound) {
    return (int)random_below(&writer->random, (uint64_t)bound);
}

static void add(Writer *writer, const char *string) {
    text_add(&writer->text, string);
}

static void add_binder(Writer *writer, int type) {
    text_format(&writer->text, "v%d", writer->count);
    writer->types[writer->count++] = type;
}

// A variable whose type is between the two, or -1.
static int pick(Writer *writer, int least, int most) {
    for (int tries = 0; tries < 12 && writer->count > 0; tries++) {
        int name = below(writer, writer->count);
        if (writer->types[name] >= least && writer->types[name] <= most)
            return name;
    }
    return -1;
}

static void add_atom(Writer *writer, int type) {
    int name = pick(writer, type, type);
    if (name >= 0 && below(writer, 8))
        text_format(&writer->text, "v%d", name);
    else if (below(writer, 100) == 0)
        add(writer, below(writer, 2) ? "true" : "4611686018427387903");
    else
        text_format(&writer->text, type == LIST ? "[%d, 2]" : "%d", 1 + below(writer, 9));
}

// `form` with an integer for each I, a list for each L, and an integer atom for each A.
static void add_form(Writer *writer, const char *form, int depth) {
    for (; *form; form++) {
        if (*form == 'I')
            add_integer(writer, depth - 1);
        else if (*form == 'L' || *form == 'A')
            add_atom(writer, *form == 'L' ? LIST : INTEGER);
        else
            text_add_char(&writer->text, *form);
    }
}

static void add_test(Writer *writer, int depth) {
    static const char *const forms[] = {"I < I",        "A <= A",
                                        "I > 3",        "2 >= A",
                                        "A == I",       "A != A",
                                        "not (null L)", "not (A < A)",
                                        "L == L",       "(\\b. b) (I <= I)",
                                        "null L",       "I >= A",
                                        "head L > A",   "(\\b. not b) (A != 2)"};
    int conjuncts = 1 + below(writer, 3);
    for (int i = 0; i < conjuncts; i++) {
        add(writer, i == 0 ? "" : below(writer, 2) ? " && " : " || ");
        add_form(writer, forms[below(writer, LENGTH(forms))], depth);
    }
}

// Some print between their parameters, and so have a smaller arity than their type.
static void add_function(Writer *writer, int arity, int depth) {
    int outer = writer->count;
    int open = 1;
    add(writer, "(");
    for (int i = 0; i < arity; i++) {
        add(writer, "\\");
        add_binder(writer, INTEGER);
        add(writer, ". ");
        if (below(writer, 8) == 0) {
            add_form(writer, "(let u = print A in ", depth);
            open++;
        }
    }
    add_integer(writer, depth - 1);
    while (open-- > 0)
        add(writer, ")");
    writer->count = outer;
}

static void add_call(Writer *writer, int depth) {
    static const char *const arguments[] = {" I", " A", " A", " (A + 1)", " (A - 2)", " (head L)"};
    int name = pick(writer, 1, MOST_NAMES);
    int arity = name >= 0 ? writer->types[name] : 1 + below(writer, 7);
    int route = name < 0 ? -1 : below(writer, 3);
    if (name < 0)
        add_function(writer, arity, depth);
    else if (route == 0)
        text_format(&writer->text, "v%d", name);
    else if (route == 1)
        text_format(&writer->text, "(\\f. f) v%d", name);
    else
        text_format(&writer->text, "begin r := v%d; !r", name);
    for (int i = 0; i < arity; i++)
        add_form(writer, arguments[below(writer, LENGTH(arguments))], depth);
    add(writer, route == 2 ? " end" : "");
}

static void add_let(Writer *writer, int depth) {
    int outer = writer->count;
    for (int bindings = 1 + below(writer, 4); bindings > 0; bindings--) {
        int kind = below(writer, 6);
        int type = kind < 3 ? INTEGER : kind == 3 ? LIST : 1 + below(writer, 4 * kind - 13);
        if (below(writer, 40) == 0)
            type = 19;
        text_format(&writer->text, "let v%d = ", writer->count);
        if (type > 0)
            add_function(writer, type, depth);
        else
            add_form(writer, type == LIST ? "cons I L" : "I", depth - 1);
        writer->types[writer->count++] = type;
        add(writer, " in ");
    }
    add_integer(writer, depth - 1);
    writer->count = outer;
}

static void add_integer(Writer *writer, int depth) {
    static const char *const forms[] = {
        "I + I",
        "I - I",
        "A * I % 1000",
        "I / A",
        "print I",
        "A + A + A + A + A + A + A",
        "let l = L in if null l || null (tail l) then I else head (tail l) + I + head l",
        "let rec even n = if n == 0 then A else odd (n - 1) and odd n = A + even n in even 2",
        "escape k in I + k A",
        "fold (\\s x. s + x + A) I L",
        "fold (-) A (filter (\\x. x < I) (map (\\x. x * I) L))",
        ("fold (-) 0 (let rec f n l = if n == 0 then l else let h = I in "
         "if h < A then f (n - 1) l else cons (h + n) (f (n - 1) (cons A l)) in f 2 L)")};
    int choice = below(writer, 10);
    if (depth <= 0) {
        add_atom(writer, INTEGER);
        return;
    }
    add(writer, "(");
    if (choice < 2) {
        add_let(writer, depth);
    } else if (choice < 5) {
        add_call(writer, depth);
    } else if (choice < 6) {
        add(writer, "if ");
        add_test(writer, depth - 1);
        add_form(writer, " then I else I", depth);
    } else {
        add_form(writer, forms[below(writer, LENGTH(forms))], depth);
    }
    add(writer, ")");
}

typedef struct {
    const char *variant;
    uint64_t seed;
    int count;
    int depth;
    Strings programs; // each a function of six integers
} Trial;

static void run_trial(void *data) {
    Trial *trial = data;
    for (int i = 0; i < trial->count; i++) {
        Writer *writer = NEW(Writer, .random = {trial->seed * 100000 + (uint64_t)i});
        add(writer, "\\");
        for (int parameter = 0; parameter < 6; parameter++) {
            add_binder(writer, INTEGER);
            add(writer, " ");
        }
        add(writer, ". ");
        add_let(writer, trial->depth);
        vector_push(&trial->programs, text_string(&writer->text));
    }
    size_t values = assert_agrees_with_classic(trial->variant, &trial->programs);
    cr_assert_gt(values, trial->programs.count / 3, "too many programs end in an error");
}

Test(fused, agrees_with_classic_on_wide_programs) {
    succeed(run_trial, &(Trial){"fused", 1, 800, 5});
}

Test(fused, agrees_with_classic_without_each_technique) {
    succeed(run_trial, &(Trial){"fused:fuse=off", 2, 200, 5});
    succeed(run_trial, &(Trial){"fused:uncurry=off", 3, 200, 5});
    succeed(run_trial, &(Trial){"fused:uncurry=off:fuse=off", 4, 200, 5});
}

Test(fused, agrees_with_classic_while_the_collector_is_stressed) {
    heap_stress(2000);
    succeed(run_trial, &(Trial){"fused", 5, 60, 4});
}

Test(super, agrees_with_classic_on_wide_programs) {
    succeed(run_trial, &(Trial){"super", 6, 12, 3});
}

// Each loop leaves the common case in another way. With 300,000 turns, 4 bytes a turn would fill
// the stack.
Test(fused, makes_tail_calls_from_the_general_combinators) {
    static const char *const loops[] = {
        "let rec f a b c d e g n = if n == 0 then a else if n > 0 && a + b < g + e + 99 "
        "then f b a d c g e (n - 1) else 0 in f 7 2 3 4 5 6",
        "(\\f. f f) (\\f. let u = 0 in \\a n. if n == 0 then a else f f a (n - 1)) 7",
        "(\\f. f f) (\\f. let u = 0 in \\a b c d n. if n == 0 then a else f f a b c d (n - 1 * 1)) "
        "7 2 3 4",
        "let rec f n = if [n] == [0] then 7 else (\\k. k 1) (\\one. f (n - one)) in f"};
    limits.stack_bytes = 1 << 20;
    const char *no_tail_call = "let rec f n = if n == 0 then 0 else 1 + f (n - 1) in f 300000";
    cr_assert_eq(evaluate("fused", no_tail_call).status, STATUS_DEPTH);
    for (size_t i = 0; i < LENGTH(loops); i++) {
        const char *program = string_format("(%s) 300000", loops[i]);
        cr_assert_str_eq(evaluate("fused", program).value, "7", "%s", program);
        cr_assert_str_eq(evaluate("super", program).value, "7", "%s", program);
    }
}
