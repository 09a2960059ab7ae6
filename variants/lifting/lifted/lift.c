// The translation of terms to the blocks of lifted.h.
#include "variants/lifting/lifted/builder.h"

// Emits what comes first, and returns the instruction that gives the value of `term`.
static Instruction *lower(Builder *builder, const Term *term, bool ends_block);

static bool needs_own_block(const Term *term) {
    return term->kind == TERM_IF || term_is_call(term);
}

static void learn_pair(Builder *builder, Operand operand) {
    builder_learn(builder, operand.kind == OPERAND_VARIABLE ? operand.variable : NULL, NULL);
}

static Instruction *lower_block(Builder *builder, const Term *term) {
    Instruction **outer = builder->end;
    size_t known = builder->learned.count;
    Instruction *block = NULL;
    builder->end = &block;
    builder_emit(builder, lower(builder, term, true));
    builder->end = outer;
    builder_forget(builder, known);
    return block;
}

static Instruction *copy(Operand operand) {
    return instruction_new(OP_COPY, 1, &operand);
}

static Operand lower_atom(Builder *builder, const Term *term) {
    if (term->kind == TERM_CONSTANT)
        return constant_operand(term->constant);
    Operand meaning = builder_meaning(builder, term);
    return meaning.kind == OPERAND_VARIABLE ? closures_access(builder, meaning.variable) : meaning;
}

static Operand lower_operand(Builder *builder, const Term *term) {
    if (term->kind <= TERM_VARIABLE)
        return lower_atom(builder, term);
    return builder_result(builder, lower(builder, term, false));
}

static Operand unless_fused_load(Builder *builder, Operand operand) {
    return builder->options.fuse ? operand : builder_load(builder, operand);
}

// Functions

static void define_function(Builder *builder, Function *function, const Term *term) {
    Instruction **outer = builder->end;
    builder->end = &function->body;
    closures_enter(builder, function);
    for (size_t i = 0; i < function->arity; i++, term = term->lambda.body) {
        Variable *parameter;
        if (i < REGISTER_ARGUMENTS) {
            parameter = function->parameters[i] = builder_variable(builder, NULL);
        } else {
            Reference *extra = &function_extras[i - REGISTER_ARGUMENTS];
            parameter =
                builder_load(builder, (Operand){OPERAND_REFERENCE, .reference = extra}).variable;
        }
        parameter->name = term->lambda.parameter;
        builder_push(builder, variable_operand(parameter));
    }
    *builder->end = lower_block(builder, term);
    builder->scope.count -= function->arity;
    closures_leave(builder, function);
    builder->end = outer;
}

static Instruction *lower_lambda(Builder *builder, const Term *term, Name name) {
    Function *function = builder_declare(builder, term, name);
    define_function(builder, function, term);
    function->is_static = closures_captures_nothing(function);
    return function->is_static ? copy(function_operand(function))
                               : closures_make(builder, function);
}

static Operand lower_named(Builder *builder, const Term *term, Name name) {
    if (term->kind != TERM_LAMBDA)
        return lower_operand(builder, term);
    return builder_result(builder, lower_lambda(builder, term, name));
}

// Returns the function that it defines, or NULL.
static Function *bind_let(Builder *builder, const Term *term) {
    const Term *value = term->let.value;
    Operand meaning =
        value->kind == TERM_VARIABLE
            ? builder_meaning(builder, value)
            : builder_unless_field(builder, lower_named(builder, value, term->let.name));
    if (meaning.kind == OPERAND_VARIABLE && !meaning.variable->name)
        meaning.variable->name = term->let.name;
    Function *defined = value->kind == TERM_LAMBDA ? builder_callee(builder, value, meaning) : NULL;
    if (defined)
        inlining_offer(builder, defined, value, NULL);
    builder_push(builder, meaning);
    return defined;
}

static void bind_letrec(Builder *builder, const Term *term) {
    const Binding *bindings = term->letrec.bindings;
    size_t count = term->letrec.count;
    bool closed = map_get(&builder->closed_groups, term);
    Variable **group = NEW_ARRAY(Variable *, count);
    for (size_t i = 0; i < count; i++) {
        Function *function = builder_declare(builder, bindings[i].value, bindings[i].name);
        function->is_static = closed;
        group[i] = builder_variable(builder, bindings[i].name);
        group[i]->callee = function;
        builder_push(builder, closed ? function_operand(function) : variable_operand(group[i]));
    }
    for (size_t i = 0; i < count; i++)
        define_function(builder, group[i]->callee, bindings[i].value);
    if (!closed)
        closures_make_group(builder, group, count);
}

// Primitives

static Instruction *primitive(Operation operation, HostId host, size_t count, Operand *operands) {
    Instruction *instruction = instruction_new(operation, count, operands);
    instruction->host = host;
    return instruction;
}

static Instruction *lower_unary(Builder *builder, HostId host, const Term *term) {
    Operand operand = builder_load(builder, lower_operand(builder, term->apply.argument));
    if (host == HOST_HEAD || host == HOST_TAIL) {
        int32_t offset = host == HOST_HEAD ? offsetof(Pair, head) : offsetof(Pair, tail);
        if (operand.variable->is_pair)
            return copy(field_operand(operand.variable, offset - TAG_PAIR));
        learn_pair(builder, operand);
    }
    return primitive(OP_PRIMITIVE, host, 1, &operand);
}

// Only a test, or the left side of a COMBINE, reads a field where it is.
static Instruction *lower_binary(Builder *builder, HostId host, const Term *term, bool ends_block,
                                 bool is_test) {
    Operand operands[2] = {lower_operand(builder, term_left_operand(term))};
    if (ends_block && builder->options.fuse && needs_own_block(term->apply.argument) &&
        (intrinsic_class(host) == INTRINSIC_ARITHMETIC || host == HOST_CONS)) {
        Instruction *combine = primitive(OP_COMBINE, host, 1, operands);
        combine->nested = lower_block(builder, term->apply.argument);
        return combine;
    }
    operands[1] = lower_operand(builder, term->apply.argument);
    if (!operand_has_variable(operands[0]) && !operand_has_variable(operands[1]))
        operands[0] = builder_load(builder, operands[0]);
    for (size_t i = 0; i < 2 && !is_test; i++)
        operands[i] = builder_unless_field(builder, unless_fused_load(builder, operands[i]));
    return primitive(OP_PRIMITIVE, host, 2, operands);
}

// Conditionals

static bool is_constant(const Term *term, Value value) {
    return term->kind == TERM_CONSTANT && term->constant == value;
}

// Whether `term` is a conditional, such as a && or a ||, that is `expected` only where its test is
// `outcome` and the branch for that is `expected`.
static bool is_conjunction(const Term *term, bool expected, bool outcome) {
    return term->kind == TERM_IF &&
           is_constant(outcome ? term->branch.otherwise : term->branch.then,
                       make_boolean(!expected));
}

static bool has_conjuncts(const Term *term, bool expected) {
    return is_conjunction(term, expected, true) || is_conjunction(term, expected, false);
}

static bool is_test(const Term *term) {
    const Host *host = term_first_order_call(term);
    return host && (host_is_comparison(host->id) || host->id == HOST_NULL);
}

// Whether `term` gives a boolean if it gives anything.
static bool gives_boolean(const Term *term) {
    const Host *row = term_row_call(term);
    return is_test(term) || (row && row->signature && string_ends_with(row->signature, "> bool"));
}

static Instruction *lower_intrinsic_test(Builder *builder, const Term *term) {
    if (!builder->options.fuse || !is_test(term))
        return copy(unless_fused_load(builder, lower_operand(builder, term)));
    if (!term_applies(term, HOST_NULL))
        return lower_binary(builder, term_first_order_call(term)->id, term, false, true);
    Operand list = lower_operand(builder, term->apply.argument);
    return primitive(OP_PRIMITIVE, HOST_NULL, 1, &list);
}

static Instruction *lower_test(Builder *builder, const Term *term, bool expected) {
    if (builder->options.fuse && rows_is_test(term))
        return rows_lower_test(builder, term, expected);
    Inlining outer = builder->inlining;
    const Term *body = inlining_enter(builder, term, true);
    Instruction *test =
        body ? lower_test(builder, body, expected) : lower_intrinsic_test(builder, term);
    if (body)
        inlining_leave(builder, outer);
    else
        test->expected = expected;
    return test;
}

static void learn_from_test(Builder *builder, const Instruction *test, bool outcome) {
    if (test->operation == OP_PRIMITIVE && test->host == HOST_NULL && !outcome)
        learn_pair(builder, test->operands[0]);
    if (test->operation == OP_ROW && outcome)
        rows_learn(builder, test);
}

// Adds the conditions under which `term` is `expected`, and returns the last test. Several of them
// can share only what comes before the first.
static Instruction *add_conditions(Builder *builder, Instructions *conditions, const Term *term,
                                   bool expected) {
    if (builder->options.fuse && has_conjuncts(term, expected)) {
        bool outcome = is_conjunction(term, expected, expected) ? expected : !expected;
        add_conditions(builder, conditions, term->branch.test, outcome);
        return add_conditions(builder, conditions,
                              outcome ? term->branch.then : term->branch.otherwise, expected);
    }
    if (builder->options.fuse && term_applies(term, HOST_NOT) &&
        gives_boolean(term->apply.argument))
        return add_conditions(builder, conditions, term->apply.argument, !expected);
    Inlining inlining = builder->inlining;
    const Term *body = inlining_enter(builder, term, conditions->count == 0);
    if (body) {
        Instruction *last = add_conditions(builder, conditions, body, expected);
        inlining_leave(builder, inlining);
        return last;
    }
    Instruction **outer = builder->end;
    Instruction *block = NULL;
    builder->end = &block;
    Instruction *test = lower_test(builder, term, expected);
    builder_emit(builder, test);
    builder->end = outer;
    vector_push(conditions, block);
    learn_from_test(builder, test, test->expected);
    return test;
}

// The branch that follows its test is the one that does more, since a loop goes on through it. In a
// chain of tests for constructors, it is each one's arm.
static bool expected_outcome(const Term *term) {
    const Term *test = term->branch.test;
    if (has_conjuncts(test, true) || term_row_call(test) == &library_is_a)
        return true;
    return !has_conjuncts(test, false) && term->branch.then->kind > TERM_VARIABLE &&
           term->branch.otherwise->kind <= TERM_VARIABLE;
}

static Instruction *lower_if(Builder *builder, const Term *term) {
    Instruction *branch = instruction_new(OP_IF, 0, NULL);
    branch->conditions = NEW(Instructions, 0);
    bool expected = expected_outcome(term);
    size_t known = builder->learned.count;
    Instruction *test = add_conditions(builder, branch->conditions, term->branch.test, expected);
    branch->next = lower_block(builder, expected ? term->branch.then : term->branch.otherwise);
    builder_forget(builder, known);
    if (branch->conditions->count == 1)
        learn_from_test(builder, test, !test->expected);
    branch->otherwise = lower_block(builder, expected ? term->branch.otherwise : term->branch.then);
    return branch;
}

static Instruction *lower_application(Builder *builder, const Term *term, bool ends_block) {
    const Host *host = term_first_order_call(term);
    if (!host && term_row_call(term))
        return rows_lower(builder, term, term_row_call(term));
    if (!host)
        return lower_spine(builder, term);
    return host->arity == 1 ? lower_unary(builder, host->id, term)
                            : lower_binary(builder, host->id, term, ends_block, false);
}

static Instruction *lower_store(Builder *builder, const Term *term) {
    Function *global = globals_find(builder, term);
    if (global && term->kind == TERM_SET)
        define_function(builder, global, term->set.value);
    if (global && global->is_static)
        return copy(function_operand(global));
    if (term->kind == TERM_GET) {
        Instruction *get = instruction_new(OP_GET, 0, NULL);
        get->reference = term->get.reference;
        return get;
    }
    Operand value = global ? builder_bind(builder, closures_make(builder, global))
                           : lower_named(builder, term->set.value, term->set.reference->name);
    builder_set(builder, term->set.reference, value);
    return copy(value);
}

static Instruction *lower(Builder *builder, const Term *term, bool ends_block) {
    term = rows_decided(builder, term);
    Inlining outer = builder->inlining;
    const Term *inlined = inlining_enter(builder, term, true);
    if (inlined) {
        Instruction *last = lower(builder, inlined, ends_block);
        inlining_leave(builder, outer);
        return last;
    }
    if (!ends_block && needs_own_block(term))
        return instruction_nest(lower_block(builder, term));
    size_t level = builder->scope.count;
    Function *defined = NULL;
    switch (term->kind) {
    case TERM_LAMBDA:
        return lower_lambda(builder, term, NULL);
    case TERM_APPLY:
        return lower_application(builder, term, ends_block);
    case TERM_IF:
        return lower_if(builder, term);
    case TERM_GET:
    case TERM_SET:
        return lower_store(builder, term);
    case TERM_SEQUENCE:
        lower_operand(builder, term->sequence.first);
        return lower(builder, term->sequence.second, ends_block);
    case TERM_LET:
        defined = bind_let(builder, term);
        break;
    case TERM_LETREC:
        bind_letrec(builder, term);
        break;
    default:
        return copy(lower_atom(builder, term));
    }
    const Term *body = term->kind == TERM_LET ? term->let.body : term->letrec.body;
    Instruction *last = lower(builder, body, ends_block);
    builder->scope.count = level;
    if (defined) // it may outlive what its free variables mean
        defined->small = NULL;
    return last;
}

static void number(Instruction *instruction, void *data) {
    Lifted *lifted = data;
    instruction->position = (uint32_t)lifted->instruction_count++;
}

Lifted lift(const Term *term, LiftOptions options) {
    Builder builder = {.options = options,
                       .lower = lower_operand,
                       .closed_groups = closures_find_closed_groups(term)};
    Function *program = builder_declare(&builder, NULL, name_of("program"));
    program->is_static = true;
    globals_declare(&builder, term);
    define_function(&builder, program, term);
    unused_remove(&builder.lifted);
    for (size_t i = 1, written = builder.lifted.functions.count; i < written && options.fuse; i++)
        filling_add(&builder, builder.lifted.functions.items[i]);
    for (size_t i = 0; i < builder.lifted.functions.count; i++)
        block_walk(builder.lifted.functions.items[i]->body, number, &builder.lifted);
    return builder.lifted;
}
