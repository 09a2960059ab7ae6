// Usage: guest SCENE VARIANT
// A program that uses libvarelim through varelim.h alone. It prints what it sees, for
// embedding_test.c to judge.
#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc/gc.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/embed/varelim.h"

#define HOST(name)                                                         \
    static VarelimValue name(Varelim *state, const VarelimValue *operands, \
                             __attribute__((unused)) void *data)

#define CHURN "let rec go n l = if n == 0 then 0 else go (n - 1) [n, n] in go 600000 []"

static const char *variant;

static VarelimValue run_named(Varelim *state, const char *name, const char *source) {
    VarelimValue value;
    if (varelim_eval_named(state, name, source, &value) == 0)
        printf("%s\n", varelim_show(state, value));
    else
        printf("failed: %s\n", varelim_error(state));
    return value;
}

static VarelimValue run(Varelim *state, const char *source) {
    return run_named(state, "s.lam", source);
}

HOST(add) {
    return varelim_integer(state, varelim_to_integer(state, operands[0]) +
                                      varelim_to_integer(state, operands[1]));
}

HOST(grumble) {
    return varelim_raise(state, "no %s", varelim_to_string(state, operands[0]));
}

// try f: f 0, or -1 if that fails.
HOST(try) {
    VarelimValue zero = varelim_integer(state, 0);
    VarelimValue result;
    int failed = varelim_call(state, operands[0], 1, &zero, &result);
    printf("(back in C)\n");
    return failed ? varelim_integer(state, -1) : result;
}

static Varelim *open_state(void) {
    Varelim *state = varelim_open(variant);
    if (!state) {
        printf("cannot open: %s\n", varelim_error(NULL));
        exit(0);
    }
    varelim_define(state, "add", 2, VARELIM_PURE, add, NULL);
    varelim_define(state, "grumble", 1, 0, grumble, NULL);
    varelim_define(state, "try", 1, 0, try, NULL);
    return state;
}

// The items of a value, rebuilt through the functions for its kind.
static VarelimValue rebuilt(Varelim *state, VarelimValue value) {
    size_t count;
    VarelimKind kind = varelim_kind(state, value);
    if (kind == VARELIM_INTEGER)
        return varelim_integer(state, varelim_to_integer(state, value));
    if (kind == VARELIM_BOOLEAN)
        return varelim_boolean(state, varelim_to_boolean(state, value));
    if (kind == VARELIM_FLOAT)
        return varelim_float(state, varelim_to_float(state, value));
    if (kind == VARELIM_CHARACTER)
        return varelim_character(state, varelim_to_character(state, value));
    if (kind == VARELIM_SYMBOL)
        return varelim_symbol(state, varelim_to_string(state, value));
    if (kind == VARELIM_STRING || kind == VARELIM_DATA) {
        const char *bytes = varelim_to_sized_string(state, value, &count);
        return varelim_sized_string(state, bytes, count);
    }
    if (kind == VARELIM_FUNCTION)
        return value;
    const VarelimValue *items = varelim_to_items(state, value, &count);
    VarelimValue copies[16];
    for (size_t i = 0; i < count; i++)
        copies[i] = rebuilt(state, items[i]);
    return (kind == VARELIM_LIST     ? varelim_list
            : kind == VARELIM_VECTOR ? varelim_vector
                                     : varelim_tuple)(state, count, copies);
}

HOST(rebuild) {
    return rebuilt(state, operands[0]);
}

static void values(void) {
    Varelim *state = open_state();
    varelim_define(state, "rebuild", 1, VARELIM_PURE, rebuild, NULL);
    VarelimValue all = run(state, "data T = Leaf x in rebuild [0 - 3, true, 1.5, \"é\\u{0}x\", "
                                  "(1, [2]), vector 2 7, Leaf 1, add 1]");
    printf("%s\n", varelim_show(state, rebuilt(state, all)));
    VarelimValue sum, numbers[] = {varelim_integer(state, 20), varelim_integer(state, 22)};
    varelim_call(state, run(state, "\\a b. add a b"), 2, numbers, &sum);
    printf("%d\n", (int)varelim_to_integer(state, sum));
    printf("%d %s\n", (int)varelim_to_integer(state, all), varelim_error(state));
    printf("%d %s\n", (int)varelim_integer(state, INT64_MAX), varelim_error(state));
    printf("%d %s\n", (int)varelim_string(state, "\xFF"), varelim_error(state));
    printf("%d %s\n", varelim_call(state, 0, 0, NULL, NULL), varelim_error(state));
    printf("%d %s\n", varelim_define(state, "map", 2, 0, add, NULL), varelim_error(state));
}

static void errors(void) {
    Varelim *state = open_state();
    run(state, "let x = 1 in\n(x +");
    run(state, "1 + 2 +\n  (3 + true)");
    run(state, "let f x =\n  grumble x in\nf \"way\"");
    run(state, "add 1 [2]");
    run(state, "let f x = x * 2 in\nlet g x = f x * 3 in g true");
    varelim_set_options(state, VARELIM_EXACT_PLACES);
    run(state, "let f x = x * 2 in\nlet g x = f x * true in g 1");
    run(state, "try (\\x. head [])");
    run(state, "1 + escape k in 10 * try (\\x. k 5)");
}

static void limits(void) {
    Varelim *state = open_state();
    varelim_set_limits(state, 4 << 20, 16 << 20, 0);
    run(state, "let rec f n = 1 + f n in\nf 0");
    run(state, "let rec f n = 1 + f n in\ntry f");
    run(state, "let rec f l = f (cons 1 l) in\nf []");
    run(state, "let rec f n = begin r := cons n !r; f n end in begin r := []; f 0 end");
    run(state, "r := 0");
    run(state, CHURN);
    varelim_set_limits(state, 0, 0, 0.3);
    run(state, "let rec f n = f n in\nf 0");
    run(state, "let rec f n = f n in\ntry f");
    varelim_set_limits(state, 0, 0, 0);
    run(state, "add 1 2");
}

static volatile sig_atomic_t alarms;

static void count_alarm(int number) {
    (void)number;
    alarms++;
}

HOST(ring) {
    (void)state;
    raise(SIGALRM);
    return operands[0];
}

static void describe_signals(char text[static 2048]) {
    sigset_t mask;
    stack_t stack;
    pthread_sigmask(SIG_SETMASK, NULL, &mask);
    sigaltstack(NULL, &stack);
    text += sprintf(text, "%p", stack.ss_sp);
    for (int number = 1; number < NSIG; number++) {
        struct sigaction action = {0};
        sigaction(number, NULL, &action);
        text += sprintf(text, " %p %d", (void *)action.sa_handler, sigismember(&mask, number));
    }
}

static void signals(void) {
    char before[2048], after[2048];
    sigset_t blocked;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGSEGV);
    pthread_sigmask(SIG_BLOCK, &blocked, NULL);
    signal(SIGALRM, count_alarm);
    signal(SIGXCPU, count_alarm);
    alarm(1000);
    describe_signals(before);
    Varelim *state = open_state();
    varelim_define(state, "ring", 1, 0, ring, NULL);
    varelim_set_limits(state, 4 << 20, 0, 100);
    run(state, "ring 1");
    varelim_eval(state, "let rec f n = 1 + f n in f 0", NULL);
    run(state, CHURN);
    describe_signals(after);
    printf("same %d, alarms %d, timer %d\n", strcmp(before, after) == 0, alarms, alarm(0) > 900);
}

static int finalised;

static void count_finalised(void *pointer) {
    finalised++;
    free(pointer);
}

HOST(cell) {
    (void)operands;
    return varelim_foreign(state, "cell", malloc(1), count_finalised);
}

static void lifetimes(void) {
    Varelim *state = open_state();
    varelim_define(state, "cell", 0, 0, cell, NULL);
    VarelimHandle **hidden = malloc(sizeof(VarelimHandle *));
    *hidden = varelim_keep(state, run(state, "(cell [], [1, 2], \"kept\")"));
    run(state, "let rec go n = if n == 0 then 0 else begin cell []; go (n - 1) end in go 999");
    run(state, CHURN);
    printf("%s, most are finalised: %d\n", varelim_show(state, varelim_kept(*hidden)),
           finalised > 900 && finalised < 1000);
    run(state, "add 1 (cell [])");
    varelim_release(*hidden);
    free(hidden);
    varelim_close(state);
    printf("%d\n", finalised);
}

static long resident_pages(void) {
    long size = 0, resident = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    char line[100] = "";
    if (file && fgets(line, sizeof line, file)) {
        char *rest;
        size = strtol(line, &rest, 10);
        resident = strtol(rest, NULL, 10);
    }
    if (file)
        fclose(file);
    return size ? resident : 0;
}

HOST(ask_other) {
    (void)state;
    (void)operands;
    return run(data, "!r");
}

static void states(void) {
    Varelim *one = open_state();
    Varelim *other = varelim_open("secd");
    varelim_define(one, "length", 2, VARELIM_PURE, add, NULL);
    varelim_define(one, "ask", 1, 0, ask_other, other);
    run(one, "r := length 1 2");
    run(other, "add 1 2");
    run(other, "!r");
    run(other, "r := length [1]");
    run(one, "[ask 0, !r, length 3 4]");
    varelim_close(one);
    run(other, "!r");
    long settled = 0;
    for (int i = 0; i < 10000; i++) {
        Varelim *state = open_state();
        char script[300];
        snprintf(script, sizeof script, "data T = A x | B in r := (A \"%0200d\", \\x. add x 1)", i);
        varelim_eval(state, script, NULL);
        varelim_keep(state, varelim_float(state, i));
        varelim_close(state);
        settled = i == 2000 ? resident_pages() : settled;
    }
    printf("grew: %d\n", resident_pages() > settled + 512);
}

static void *work(void *state) {
    long right = 0;
    for (int i = 0; i < 20; i++) {
        VarelimValue value;
        varelim_eval(state,
                     "let rec up n = if n == 0 then [] else cons n (up (n - 1)) in "
                     "fold add 0 (up 20000)",
                     &value);
        right += value == varelim_integer(state, 200010000);
    }
    varelim_eval(state, "let rec f n = 1 + f n in f 0", NULL);
    return (void *)(right + (strstr(varelim_error(state), "recursion too deep") != NULL));
}

static void *open_elsewhere(void *unused) {
    (void)unused;
    Varelim *state = open_state();
    varelim_set_limits(state, 32 << 20, 0, 0);
    return state;
}

static void *evaluate_one(void *state) {
    run(state, "1");
    return NULL;
}

static void *on_thread(void *(*body)(void *), void *data) {
    pthread_t thread;
    pthread_create(&thread, NULL, body, data);
    pthread_join(thread, &data);
    return data;
}

HOST(await_thread) {
    on_thread(evaluate_one, state);
    return operands[0];
}

static void threads(void) {
    Varelim *state = on_thread(open_elsewhere, NULL); // and that thread ends
    pthread_t workers[3];
    for (size_t i = 0; i < 3; i++)
        pthread_create(&workers[i], NULL, work, state);
    long right = (long)work(state);
    for (size_t i = 0; i < 3; i++) {
        void *theirs;
        pthread_join(workers[i], &theirs);
        right += (long)theirs;
    }
    printf("%ld\n", right);
    varelim_define(state, "await", 1, 0, await_thread, NULL);
    run(state, "await 2");
}

// Only a pointer into the middle of the program's own object keeps it.
static void with_libgc(void) {
    static char *volatile middle;
    GC_INIT();
    middle = (char *)GC_MALLOC(64) + 24;
    memcpy(middle, "mine", 5);
    Varelim *state = open_elsewhere(NULL);
    VarelimHandle *handle = varelim_keep(state, run(state, "[[1], [2]]"));
    printf("%ld\n", (long)on_thread(work, state) + (long)work(state));
    for (int i = 0; i < 200000; i++)
        memset(GC_MALLOC(64), 1, 64);
    GC_gcollect();
    printf("%s %s\n", middle, varelim_show(state, varelim_kept(handle)));
}

static void with_unfit_libgc(void) {
    GC_set_no_dls(1);
    GC_INIT();
    open_state();
}

static void scheme(void) {
    Varelim *state = open_state();
    varelim_define(state, "rebuild", 1, VARELIM_PURE, rebuild, NULL);
    run_named(state, "a.scm",
              "(define (twice x . rest) (add x x))\n"
              "(define-syntax swap (syntax-rules () ((_ a b) (list b a)))) 0");
    run_named(state, "b.scm", "(rebuild (swap (twice 4) '(#\\a sym \"text\" #(1.5))))");
    VarelimValue sum, numbers[] = {varelim_integer(state, 21), varelim_integer(state, 0)};
    VarelimValue twice;
    varelim_eval_named(state, "c.scm", "twice", &twice);
    varelim_call(state, twice, 2, numbers, &sum);
    printf("%s\n", varelim_show(state, sum));
    printf("%d\n", varelim_call(state, twice, 0, NULL, NULL));
    run_named(state, "d.scm", "(guard (e (#t (error-object-message e))) (grumble \"way\"))");
    run_named(state, "e.scm", "(+ 1 (call/cc (lambda (k) (try (lambda (x) (k 5))))))");
    run_named(state, "f.scm", "(define (f x)\n  (vector-ref x 1))\n(f 5)");
    VarelimValue first;
    varelim_eval_named(state, "j.scm", "(define p (make-parameter 1)) car", &first);
    varelim_set_limits(state, 4 << 20, 0, 0);
    varelim_eval_named(state, "k.scm",
                       "(guard (e (#t 0)) (parameterize ((p 2)) (let f () (+ 1 (f)))))", NULL);
    varelim_call(state, first, 1, numbers, NULL);
    printf("%s\n", varelim_error(state));
    run_named(state, "l.scm", "(list (p))");
    for (int allowed = 0; allowed < 2; allowed++) {
        run_named(state, "g.scm", "(call-with-output-file \"made\" (lambda (p) (write 1 p))) 1");
        printf("made: %d\n", access("made", F_OK) == 0);
        run_named(state, "h.scm", "(exit 3) 4");
        varelim_set_options(state, VARELIM_ALLOW_FILES | VARELIM_ALLOW_EXIT);
    }
    run_named(varelim_open(variant), "i.scm", "(twice 1)");
}

static void simple(void) {
    Varelim *state = open_state();
    run(state, "f := \\x. add 1 x");
    run(state, "map (\\y. !f y) [1, 2]");
    run(state, "head []");
}

int main(int count, char **words) {
    static const struct {
        const char *name;
        void (*play)(void);
    } scenes[] = {{"values", values},   {"errors", errors},       {"limits", limits},
                  {"signals", signals}, {"lifetimes", lifetimes}, {"states", states},
                  {"threads", threads}, {"libgc", with_libgc},    {"unfit", with_unfit_libgc},
                  {"scheme", scheme},   {"simple", simple}};
    for (size_t i = 0; count == 3 && i < sizeof scenes / sizeof *scenes; i++)
        if (strcmp(words[1], scenes[i].name) == 0) {
            variant = words[2];
            scenes[i].play();
            return 0;
        }
    return 2;
}
