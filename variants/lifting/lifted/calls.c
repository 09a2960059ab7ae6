// The translation of applications: which arguments one CALL takes, and what must come before it.
#include "variants/lifting/lifted/builder.h"
#include "variants/lifting/lifted/lists.h"

enum { LARGEST_STEP = 1 << 29 }; // of OPERAND_PLUS and OPERAND_MINUS: twice this fits 32 bits

// Whether evaluating `term` has no effect and cannot fail.
static bool is_inert(const Builder *builder, const Term *term) {
    if (!term_applies(term, HOST_HEAD) && !term_applies(term, HOST_TAIL))
        return term->kind <= TERM_LAMBDA || rows_reads_data(builder, term);
    if (term->apply.argument->kind != TERM_VARIABLE)
        return false;
    Operand list = builder_meaning(builder, term->apply.argument);
    return list.kind == OPERAND_VARIABLE && list.variable->is_pair;
}

// The kind of step that `term` is if its operands allow, or else OPERAND_CONSTANT.
static OperandKind step_kind(const Term *term) {
    const Host *row = term_row_call(term);
    return term_applies(term, HOST_ADD)        ? OPERAND_PLUS
           : term_applies(term, HOST_SUBTRACT) ? OPERAND_MINUS
           : row == &library_scm_add           ? OPERAND_SCHEME_PLUS
           : row == &library_scm_subtract      ? OPERAND_SCHEME_MINUS
                                               : OPERAND_CONSTANT;
}

// Whether `term` is x + k or x - k, which a CALL can compute itself.
static bool is_step(const Builder *builder, const Term *term) {
    if (!builder->options.fuse || !operand_is_step(step_kind(term)))
        return false;
    const Term *right = term->apply.argument;
    return is_inert(builder, term_left_operand(term)) && right->kind == TERM_CONSTANT &&
           is_integer(right->constant) && (uint64_t)as_integer(right->constant) < LARGEST_STEP;
}

static Operand lower_step(Builder *builder, const Term *term) {
    Operand step = builder_load(builder, builder->lower(builder, term_left_operand(term)));
    step.kind = step_kind(term);
    step.offset = (int32_t)as_integer(term->apply.argument->constant);
    return step;
}

// The application of `function` to `arity` arguments.
typedef struct {
    Operand function;
    Function *callee; // if it is known
    const Term *const *arguments;
    size_t arity;
    bool may_recur;
    bool waits; // it is known to do nothing until it has all the arguments
} Spine;

// If the function might run before it, it might change a pair that the argument reads.
static bool is_inert_argument(const Builder *builder, const Spine *spine, size_t i) {
    return is_inert(builder, spine->arguments[i]) ||
           (spine->waits && rows_reads_pair(builder, spine->arguments[i]));
}

// Whether argument i needs no instruction of its own, since a CALL can compute it.
static bool is_light(const Builder *builder, const Spine *spine, size_t i) {
    return is_inert_argument(builder, spine, i) ||
           (spine->arity <= REGISTER_ARGUMENTS && is_step(builder, spine->arguments[i]));
}

// The first argument that needs an instruction, or `arity`. Before that there is at most one step,
// which a SETTLE can check on the way.
static size_t first_heavy(const Builder *builder, const Spine *spine) {
    size_t first = 0;
    for (size_t steps = 0; first < spine->arity && is_light(builder, spine, first); first++)
        if (!is_inert_argument(builder, spine, first) && (spine->waits || ++steps > 1))
            break;
    return first;
}

static Operand lower_settle(Builder *builder, const Spine *spine, Operand *operands, size_t count) {
    if (operands[0].kind != OPERAND_REFERENCE)
        operands[0] = builder_load(builder, operands[0]);
    Instruction *settle = instruction_new(OP_SETTLE, 1 + count, operands);
    settle->arity = (uint8_t)spine->arity;
    settle->may_recur = spine->may_recur;
    return builder_bind(builder, settle);
}

// The function and the arguments. In f a b, the application f a comes before b, and may have
// effects; so unless the callee is known to wait for all the arguments, a SETTLE precedes each that
// could tell.
static Operand *lower_spine_operands(Builder *builder, const Spine *spine) {
    size_t first = first_heavy(builder, spine);
    size_t early = spine->arity; // from `first` up to this, arguments are computed before the CALL
    while (early > 0 && is_light(builder, spine, early - 1))
        early--;
    Operand *operands = NEW_ARRAY(Operand, 1 + spine->arity);
    operands[0] = spine->function;
    if (operands[0].kind == OPERAND_REFERENCE &&
        ((first == 0 && early > 0 && !spine->waits) || !builder->options.fuse))
        operands[0] = builder_load(builder, operands[0]);
    for (size_t i = 0; i < spine->arity; i++) {
        const Term *argument = spine->arguments[i];
        bool inert = is_inert_argument(builder, spine, i);
        bool is_early = i >= first && i < early;
        if (!spine->waits && i > 0 && is_early && !inert)
            operands[0] = lower_settle(builder, spine, operands, i);
        operands[1 + i] = inert      ? rows_lower_late(builder, argument)
                          : is_early ? builder->lower(builder, argument)
                                     : lower_step(builder, argument);
        // Read late, a head would keep its whole list alive while the next argument is computed,
        // and a car might have changed.
        if (i + 1 < early && (term_applies(argument, HOST_HEAD) || term_row_call(argument)))
            operands[1 + i] = builder_unless_field(builder, operands[1 + i]);
    }
    return operands;
}

static Instruction *lower_call(Builder *builder, const Spine *spine) {
    size_t arity = spine->arity;
    Operand *operands = lower_spine_operands(builder, spine);
    for (size_t i = REGISTER_ARGUMENTS; i < arity; i++)
        builder_set(builder, &function_extras[i - REGISTER_ARGUMENTS], operands[1 + i]);
    size_t count = 1 + (arity < REGISTER_ARGUMENTS ? arity : REGISTER_ARGUMENTS);
    for (size_t i = 0; i < count && !builder->options.fuse; i++)
        operands[i] = builder_unless_field(builder, operands[i]);
    Instruction *call = instruction_new(OP_CALL, count, operands);
    call->arity = (uint8_t)arity;
    call->may_recur = spine->may_recur;
    call->function = spine->callee && spine->callee->arity == arity ? spine->callee : NULL;
    return call;
}

static size_t arguments_taken(const Builder *builder, Operand function, const Function *callee) {
    if (callee)
        return callee->arity;
    return builder->options.uncurry && function.kind != OPERAND_CONSTANT ? MAX_ARITY : 1;
}

static bool is_traversal(const Builder *builder, const Term *function, size_t count) {
    const Host *host = function->kind == TERM_CONSTANT ? host_of(function->constant) : NULL;
    return host && (host->id == HOST_MAP || host->id == HOST_FILTER || host->id == HOST_FOLD) &&
           count == (size_t)host->arity && builder->options.fuse && builder->options.uncurry;
}

static Instruction *lower_traversal(Builder *builder, const Host *host,
                                    const Term *const *arguments) {
    Instruction *traversal = instruction_new(OP_TRAVERSE, (size_t)host->arity, NULL);
    traversal->host = host->id;
    for (size_t i = 0; i < traversal->count; i++)
        traversal->operands[i] = builder->lower(builder, arguments[i]);
    Function *callee = builder_callee(builder, arguments[0], traversal->operands[0]);
    traversal->function = callee && callee->arity == traversal_arity(host->id) ? callee : NULL;
    return traversal;
}

static bool looks_recursive(const Builder *builder, const Term *function, const Term *first) {
    if (function->kind == TERM_GET)
        return function->get.reference->name == builder_function(builder)->name;
    return function->kind == TERM_VARIABLE && first->kind == TERM_VARIABLE &&
           function->variable.index == first->variable.index;
}

// For how many arguments the function that `term` gives is known to wait, though it is not known.
static size_t arguments_awaited(const Builder *builder, const Term *term) {
    if (term->kind == TERM_GET && globals_find(builder, term))
        return globals_find(builder, term)->arity;
    QuickRow row = quick_row_of(term_row_call(term));
    return row >= ROW_scm_callee0 && row <= ROW_scm_callee4 ? row - ROW_scm_callee0 : 0;
}

// f a1 ... an is one CALL, or several where f is known to take fewer arguments.
Instruction *lower_spine(Builder *builder, const Term *term) {
    size_t count = 0;
    for (const Term *part = term; term_is_call(part); part = part->apply.function)
        count++;
    const Term **arguments = NEW_ARRAY(const Term *, count);
    for (size_t i = count; i-- > 0; term = term->apply.function)
        arguments[i] = term->apply.argument;
    if (is_traversal(builder, term, count))
        return lower_traversal(builder, host_of(term->constant), arguments);
    const Function *global = globals_find(builder, term);
    Operand function = term->kind == TERM_GET && !(global && global->is_static)
                           ? (Operand){OPERAND_REFERENCE, .reference = term->get.reference}
                           : builder->lower(builder, term);
    Function *callee = builder_callee(builder, term, function);
    for (size_t done = 0;; callee = NULL) {
        size_t most = arguments_taken(builder, function, callee);
        size_t taken = most < count - done ? most : count - done;
        bool may_recur = done == 0 && looks_recursive(builder, term, arguments[0]);
        bool waits = callee || (done == 0 && taken <= arguments_awaited(builder, term));
        Instruction *call = lower_call(
            builder, &(Spine){function, callee, arguments + done, taken, may_recur, waits});
        done += taken;
        if (done == count)
            return call;
        function = builder_bind(builder, instruction_nest(call));
    }
}
