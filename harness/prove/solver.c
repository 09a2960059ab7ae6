#include "harness/prove/solver.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/system/process.h"

// Z3 counts its work, so that a busy machine gives the same answer. The clock is a last resort.
enum { SOLVER_WORK = 3000000, SOLVER_SECONDS = 10 };

// SMT-LIB rounds a quotient down where the language rounds it towards zero.
static const char prelude[] =
    "(define-fun fits ((a Int)) Bool (and (<= (- 4611686018427387904) a) "
    "(<= a 4611686018427387903)))\n"
    "(define-fun quotient ((a Int) (b Int)) Int (ite (>= a 0) (div a b) (- (div (- a) b))))\n"
    "(define-fun remainder ((a Int) (b Int)) Int (ite (>= a 0) (mod a b) (- (mod (- a) b))))\n";

static bool is_arithmetic(const Symbolic *value) {
    return value->form == FORM_OPERATION && value->right;
}

static bool is_free_integer(const Symbolic *value) {
    return value->kinds == KIND_INTEGER && value->form != FORM_CONSTANT && !is_arithmetic(value);
}

static void declare(Text *out, const Symbolic *value) {
    size_t number = value->number;
    if (is_free_integer(value)) {
        text_format(out, "(declare-const v%zu Int) (assert (fits v%zu))\n", number, number);
    } else if (is_arithmetic(value)) {
        const char *operation = value->host == HOST_DIVIDE      ? "quotient"
                                : value->host == HOST_REMAINDER ? "remainder"
                                                                : hosts[value->host].name;
        text_format(out, "(define-fun v%zu () Int (%s v%zu v%zu))\n", number, operation,
                    value->left->number, value->right->number);
    } else if (value->kinds == KIND_INTEGER) {
        int64_t integer = as_integer(value->constant);
        text_format(out, "(define-fun v%zu () Int (%s 0 %" PRId64 "))\n", number,
                    integer < 0 ? "-" : "+", imaxabs(integer));
    }
}

static const char *assertions(const Path *path) {
    Text out = {0};
    for (size_t i = 0; i < path->facts.count; i++) {
        const Fact *fact = &path->facts.items[i];
        const char *holds = fact->holds ? "true" : "false";
        if (fact->test == TEST_OVERFLOWS)
            text_format(&out, "(assert (= %s (not (fits v%zu))))\n", holds, fact->left->number);
        else if (fact->test == TEST_LESS || fact->test == TEST_EQUAL)
            text_format(&out, "(assert (= %s (%s v%zu v%zu)))\n", holds,
                        fact->test == TEST_LESS ? "<" : "=", fact->left->number,
                        fact->right->number);
    }
    return text_string(&out);
}

// Each value comes as ((v3 17)) or ((v3 (- 17))).
static void read_model(const Path *path, const char *answer, Value *integers) {
    while ((answer = strstr(answer, "((v"))) {
        char *rest;
        size_t number = strtoul(answer + strlen("((v"), &rest, 10);
        bool negative = string_starts_with(rest, " (-");
        int64_t magnitude = strtoll(rest + (negative ? strlen(" (-") : 0), NULL, 10);
        if (number < path->shared.count)
            integers[number] = make_integer(negative ? -magnitude : magnitude);
        answer = rest;
    }
}

Solution solve(const Path *path) {
    Value *integers = NEW_ARRAY(Value, path->shared.count + 1);
    const char *asserted = assertions(path);
    if (!*asserted)
        return (Solution){SOLUTION_FOUND, integers};
    Text script = {0};
    text_format(&script, "(set-option :rlimit %d)\n%s", SOLVER_WORK, prelude);
    for (size_t i = 0; i < path->shared.count; i++)
        declare(&script, path->shared.items[i]);
    text_format(&script, "%s(check-sat)\n", asserted);
    for (size_t i = 0; i < path->shared.count; i++)
        if (is_free_integer(path->shared.items[i]))
            text_format(&script, "(get-value (v%zu))\n", i);
    Finished z3 = process_run(
        &(Launch){WORDS("z3", "-in", "-smt2"), text_string(&script), .seconds = SOLVER_SECONDS});
    if (z3.ending == PROCESS_NOT_STARTED)
        return (Solution){SOLUTION_NO_SOLVER, integers};
    // A complaint about the script would come before the answer.
    if (z3.ending == PROCESS_EXITED && string_starts_with(z3.out, "unsat\n"))
        return (Solution){SOLUTION_NONE, integers};
    if (z3.ending != PROCESS_EXITED || !string_starts_with(z3.out, "sat\n"))
        return (Solution){SOLUTION_UNDECIDED, integers};
    read_model(path, z3.out, integers);
    return (Solution){SOLUTION_FOUND, integers};
}
