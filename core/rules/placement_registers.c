// Keeps four variables in use at most. Where a fifth comes, all but the first three move to a new
// frame, which is the fourth from there on. A later `let` that finds no room fills a slot of it:
//
//     \a b c d e. let x = .. in x + d
//     \a b c d e. let s = frame2 3 d e in
//         begin frame_fill s 2 ..; vector_get s 2 + vector_get s 0 end
//
// Each entry of a function makes its own frame, and no closure holds one: it is given the values
// that it needs. So a slot is filled once for each reading of its variable's scope, and is free
// again after that scope.
#include "core/library/frames.h"
#include "core/rules/placement_forms.h"

typedef struct {
    size_t *variables;
    Local *held[REGISTERS + MOST_PARAMETERS]; // in the order of their binders
    size_t count;
    const Expr *frame; // or NULL
    Expr *size;        // of the frame: a constant that grows until its scope is done
    size_t filled;
} Registers;

static const Expr *assign(const Form *form, const Registers *registers);

static const Expr *integer(size_t value) {
    return expr_constant(make_integer((int64_t)value));
}

static const Expr *binary(const void *function, const Expr *left, const Expr *right) {
    return expr_apply(expr_apply(expr_constant((Value)function), left), right);
}

static const Expr *fresh(const Registers *registers, const char *name) {
    return expr_variable(name_of(name), ++*registers->variables);
}

static const Expr *hold(Registers *registers, Local *local) {
    local->access = local->variable ?: fresh(registers, "record");
    if (local->uses.count > 0)
        registers->held[registers->count++] = local;
    return local->access;
}

static const Expr *give_slot(Registers *registers, Local *local) {
    const Expr *index = integer(registers->filled++);
    local->access = binary(&library_vector_get, registers->frame, index);
    if ((size_t)as_integer(registers->size->value) < registers->filled)
        registers->size->value = make_integer((int64_t)registers->filled);
    return index;
}

// `registers` may hold too many.
static const Expr *assign_scope(const Form *body, Registers *registers) {
    size_t count = registers->count;
    if (count <= REGISTERS)
        return assign(body, registers);
    registers->count = REGISTERS - 1;
    registers->frame = fresh(registers, "frame");
    registers->size = (Expr *)integer(0);
    const Expr *made = expr_constant((Value)frame_maker(count - registers->count));
    made = expr_apply(made, registers->size);
    const Expr *before[LENGTH(registers->held)];
    for (size_t i = registers->count; i < count; i++) {
        before[i] = registers->held[i]->access;
        made = expr_apply(made, before[i]);
        give_slot(registers, registers->held[i]);
    }
    const Expr *inner = assign(body, registers);
    for (size_t i = registers->count; i < count; i++)
        registers->held[i]->access = before[i];
    return expr_apply(expr_lambda(registers->frame, inner), made);
}

static bool is_used_in(const Local *local, const Form *let) {
    size_t low = 0;
    for (size_t high = local->uses.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (local->uses.items[middle] < let->start)
            low = middle + 1;
        else
            high = middle;
    }
    return low < local->uses.count && local->uses.items[low] < let->end;
}

static const Expr *assign_let(const Form *let, const Registers *around) {
    const Expr *value = assign(let->value, around);
    Registers inner = *around;
    inner.count = 0;
    for (size_t i = 0; i < around->count; i++)
        if (is_used_in(around->held[i], let))
            inner.held[inner.count++] = around->held[i];
    if (inner.frame && inner.count + 1 == REGISTERS && let->local->uses.count > 0) {
        const Expr *fill = binary(&library_frame_fill, inner.frame, give_slot(&inner, let->local));
        const Expr *rest = expr_lambda(fresh(around, "#"), assign(let->body, &inner));
        return binary(&hosts[HOST_SEQUENCE], expr_apply(fill, value), rest);
    }
    const Expr *variable = hold(&inner, let->local);
    return expr_apply(expr_lambda(variable, assign_scope(let->body, &inner)), value);
}

// `registers` holds what it captures.
static const Expr *assign_function(const Function *function, Registers *registers) {
    const Expr *variables[MOST_PARAMETERS];
    size_t count = function->parameters.count;
    for (size_t i = 0; i < count; i++)
        variables[i] = hold(registers, function->parameters.items[i]);
    const Expr *lambda = assign_scope(function->body, registers);
    while (count > 0)
        lambda = expr_lambda(variables[--count], lambda);
    return lambda;
}

// With what it captures as its first parameters.
static const Expr *assign_closed(const Function *function, size_t *variables) {
    Registers registers = {variables};
    const Locals *captured = &function->captured;
    const Expr *before[REGISTERS];
    for (size_t i = 0; i < captured->count; i++) {
        Local *local = registers.held[registers.count++] = captured->items[i];
        before[i] = local->access;
        local->access = fresh(&registers, local->variable ? local->variable->name : "record");
    }
    const Expr *lambda = assign_function(function, &registers);
    for (size_t i = captured->count; i-- > 0;) {
        lambda = expr_lambda(captured->items[i]->access, lambda);
        captured->items[i]->access = before[i];
    }
    return lambda;
}

static const Expr *assign_closure(const Function *function, const Registers *around) {
    const Locals *captured = &function->captured;
    Registers inner = {around->variables};
    for (size_t i = 0; i < around->count; i++)
        for (size_t j = 0; j < captured->count; j++)
            if (around->held[i] == captured->items[j])
                inner.held[inner.count++] = around->held[i];
    if (inner.count == captured->count)
        return assign_function(function, &inner);
    const Expr *closure = assign_closed(function, around->variables);
    for (size_t i = 0; i < captured->count; i++)
        closure = expr_apply(closure, captured->items[i]->access);
    return closure;
}

// \_ rest. rest, by which what follows a definition is under no abstraction.
static const Expr *second(const Registers *registers) {
    const Expr *ignored = fresh(registers, "_");
    const Expr *rest = fresh(registers, "rest");
    return expr_lambda(ignored, expr_lambda(rest, rest));
}

static const Expr *assign(const Form *form, const Registers *registers) {
    const Expr *expr;
    switch (form->kind) {
    case FORM_USE:
        return form->local->access;
    case FORM_CALL:
        expr = assign(form->value, registers);
        for (size_t i = 0; i < form->arguments.count; i++)
            expr = expr_apply(expr, assign(form->arguments.items[i], registers));
        return expr;
    case FORM_THUNK:
        return expr_lambda(form->expr, assign(form->body, registers));
    case FORM_FUNCTION:
        return assign_closure(form->function, registers);
    case FORM_LET:
        return assign_let(form, registers);
    case FORM_AFTER:
        expr = expr_apply(second(registers), assign(form->value, registers));
        return expr_apply(expr, assign(form->body, registers));
    default:
        return form->expr;
    }
}

const Expr *registers_assign(Converted program, size_t *variables) {
    Registers none = {variables};
    const Expr *whole = assign(program.main, &none);
    for (size_t i = program.lifted.count; i-- > 0;) {
        const Function *function = program.lifted.items[i];
        const Expr *tie =
            binary(&hosts[HOST_TIE], function->cell, assign_closed(function, variables));
        whole = expr_apply(expr_apply(tie, second(&none)), whole);
    }
    return whole;
}
