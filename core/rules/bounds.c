#include "core/rules/bounds.h"

#include <assert.h>

enum {
    WORK_PER_NODE = 4,   // of the limit on code size
    ENDLESS_RISES = 200, // and one more for each node of the program
    SUSPICIOUS_RISES = 4,
    SUSPICIOUS_GROWTH = 8,
    SHOWN_BYTES = 300,
};

Bounds bounds_for(const Algorithm *algorithm, bool simplifies, const Expr *program) {
    size_t most_nodes = limits_code_size(program->size);
    return (Bounds){algorithm, simplifies || algorithm->set->innermost, most_nodes,
                    WORK_PER_NODE * most_nodes, ENDLESS_RISES + program->size};
}

static _Noreturn void fail_endless(const Bounds *bounds) {
    const Rule *rule = bounds->worst.rule;
    assert(rule); // a rise has a rewrite before it
    fail_at(rule->place.source, rule->place.offset,
            "`%s` rewrites for ever: the rule `%s` keeps making %s that are no smaller, such as "
            "`%s`",
            bounds->algorithm->name, rule->name,
            bounds->recurring->kind == EXPR_LAMBDA ? "abstractions" : "applications",
            expr_string(bounds->recurring, SHOWN_BYTES));
}

static void require_no_suspect(const Bounds *bounds) {
    const Descent *worst = &bounds->worst;
    bool has_grown = worst->size / SUSPICIOUS_GROWTH > worst->least_size;
    if (worst->rises >= SUSPICIOUS_RISES && (has_grown || !bounds->rises_rightly))
        fail_endless(bounds);
}

void bounds_fail_size(const Bounds *bounds) {
    require_no_suspect(bounds);
    fail_code_size(bounds->most_nodes);
}

void bounds_fail_work(const Bounds *bounds) {
    require_no_suspect(bounds);
    fail(STATUS_TOO_LARGE,
         "too much work: the rewriting passes the limit of %zu nodes made on the way to the code",
         bounds->most_work);
}

void bounds_note_worst(Bounds *bounds, Descent descent, const Rule *cause, const Expr *expr) {
    bounds->worst = descent;
    bounds->worst.rule = cause;
    if (descent.rises <= SUSPICIOUS_RISES)
        bounds->recurring = expr;
    if (descent.rises > bounds->most_rises + (bounds->rises_rightly ? descent.least_size : 0))
        fail_endless(bounds);
}
