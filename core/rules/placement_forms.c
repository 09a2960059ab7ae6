#include "core/rules/placement_forms.h"

#include "core/support/map.h"

typedef struct {
    Map locals; // by variable
    Function *function;
    size_t time;
} Reading;

static const Form *read_form(Reading *reading, const Expr *expr, size_t arguments);

static Local *bind_local(Reading *reading, const Expr *variable) {
    Local *local = NEW(Local, variable, reading->function, .fewest_arguments = SIZE_MAX);
    map_put(&reading->locals, variable, (intptr_t)local);
    return local;
}

// A function that had begun before the last use has the variable among its free ones already.
static const Form *read_use(Reading *reading, Local *local, size_t arguments) {
    if (arguments < local->fewest_arguments)
        local->fewest_arguments = arguments;
    for (Function *function = reading->function;
         local->owner && function && function != local->owner && function->start > local->last_read;
         function = function->around)
        vector_push(&function->free, local);
    local->last_read = reading->time;
    return NEW(Form, FORM_USE, .local = local);
}

static size_t parameter_count(const Expr *expr) {
    size_t count = 0;
    for (; expr->kind == EXPR_LAMBDA; expr = expr->body)
        count++;
    return count;
}

static Function *read_function(Reading *reading, const Expr *lambda, size_t count) {
    Function *function = NEW(Function, .around = reading->function, .start = ++reading->time);
    reading->function = function;
    for (; count > 0; count--, lambda = lambda->body)
        vector_push(&function->parameters, bind_local(reading, lambda->parameter));
    function->body = read_form(reading, lambda, 0);
    reading->function = function->around;
    return function;
}

// The odd ones come first, since the rules take a long call apart from its end.
static size_t taken_at_once(const Expr *lambda) {
    return (parameter_count(lambda) - 1) % MOST_PARAMETERS + 1;
}

static bool applies_host(const Expr *expr, HostId host) {
    return expr->kind == EXPR_APPLY && expr->function->kind == EXPR_CONSTANT &&
           expr->function->value == host_value(host);
}

// Whether each use of `variable` in `scope` is given `count` arguments or more.
static bool is_always_called(const Expr *scope, const Expr *variable, size_t count,
                             size_t arguments) {
    if (applies_host(scope, HOST_TIE))
        return true;
    if (scope->kind == EXPR_APPLY)
        return is_always_called(scope->function, variable, count, arguments + 1) &&
               is_always_called(scope->argument, variable, count, 0);
    if (scope->kind == EXPR_LAMBDA)
        return is_always_called(scope->body, variable, count, 0);
    return scope != variable || arguments >= count;
}

// A long function stays whole if its callers can make a record of its arguments.
static Function *read_named(Reading *reading, const Expr *lambda, const Expr *variable,
                            const Expr *scope) {
    size_t count = parameter_count(lambda);
    bool is_whole = count <= MOST_PARAMETERS || is_always_called(scope, variable, count, 0);
    return read_function(reading, lambda, is_whole ? count : taken_at_once(lambda));
}

static const Form *read_let(Reading *reading, const Expr *lambda, const Expr *value) {
    Form *let = NEW(Form, FORM_LET);
    if (value->kind == EXPR_LAMBDA)
        let->value = NEW(Form, FORM_FUNCTION,
                         .function = read_named(reading, value, lambda->parameter, lambda));
    else
        let->value = read_form(reading, value, 0);
    if (reading->function && value->kind != EXPR_LAMBDA)
        reading->function->has_let = true;
    let->local = bind_local(reading, lambda->parameter);
    let->body = read_form(reading, lambda->body, 0);
    return let;
}

// CELL (\f. CELL (\g. TIE f a (\#. TIE g b (\#. c)))), which only purify can write.
static const Form *read_rec(Reading *reading, const Expr *whole) {
    Form *rec = NEW(Form, FORM_REC);
    Locals names = {0};
    const Expr *rest = whole;
    for (; applies_host(rest, HOST_CELL); rest = rest->argument->body)
        vector_push(&names, bind_local(reading, rest->argument->parameter));
    for (size_t i = 0; i < names.count; i++, rest = rest->argument->body) {
        Local *name = names.items[i];
        Function *function = read_named(reading, rest->function->argument, name->variable, whole);
        function->name = name;
        vector_push(&rec->functions, function);
    }
    rec->body = read_form(reading, rest, 0);
    return rec;
}

// An abstraction that is applied where it stands is a `let`, unless it is given more at once.
static bool is_let(const Expr *expr, size_t arguments) {
    return expr->function->kind == EXPR_LAMBDA &&
           (arguments == 0 || expr->function->body->kind != EXPR_LAMBDA);
}

// `expr` is applied to so many arguments.
static const Form *read_form(Reading *reading, const Expr *expr, size_t arguments) {
    if (is_thunk(expr))
        return NEW(Form, FORM_THUNK, expr->parameter, .body = read_form(reading, expr->body, 0));
    if (expr->kind == EXPR_LAMBDA)
        return NEW(Form, FORM_FUNCTION,
                   .function = read_function(reading, expr, taken_at_once(expr)));
    if (expr->kind != EXPR_APPLY) {
        Local *local = (Local *)map_get(&reading->locals, expr);
        return local ? read_use(reading, local, arguments) : NEW(Form, FORM_ATOM, expr);
    }
    if (applies_host(expr, HOST_CELL))
        return read_rec(reading, expr);
    if (is_let(expr, arguments))
        return read_let(reading, expr->function, expr->argument);
    const Form *head = read_form(reading, expr->function, arguments + 1);
    Form *call = head->kind == FORM_CALL ? (Form *)head : NEW(Form, FORM_CALL, .value = head);
    const Form *argument = read_form(reading, expr->argument, 0);
    vector_push(&call->arguments, argument);
    return call;
}

const Form *form_of(const Expr *program) {
    return read_form(&(Reading){0}, program, 0);
}
