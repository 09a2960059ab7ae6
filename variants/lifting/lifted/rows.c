// The translation of a row of the library that has all its operands, and what its tests prove.
#include "variants/lifting/lifted/builder.h"

// The variable that `term` names, in whichever function binds it, or NULL.
static Variable *variable_named(const Builder *builder, const Term *term) {
    if (term->kind != TERM_VARIABLE || !builder->options.fuse)
        return NULL;
    Operand meaning = builder_meaning(builder, term);
    return meaning.kind == OPERAND_VARIABLE ? meaning.variable : NULL;
}

static Value constant_of(const Term *term) {
    return term->kind == TERM_CONSTANT ? term->constant : VALUE_UNSET;
}

// Fields

bool rows_reads_data(const Builder *builder, const Term *term) {
    if (term_row_call(term) != &library_field)
        return false;
    const Variable *data = variable_named(builder, term->apply.argument);
    Value index = constant_of(term_left_operand(term));
    return data && data->constructor && is_integer(index) &&
           (size_t)as_integer(index) < data->constructor->arity;
}

bool rows_reads_pair(const Builder *builder, const Term *term) {
    const Host *row = term_row_call(term);
    if (row != &library_scm_car && row != &library_scm_cdr)
        return false;
    const Variable *pair = variable_named(builder, term->apply.argument);
    return pair && pair->is_pair;
}

static Operand field_of_last_operand(Builder *builder, const Term *term, size_t offset, int tag) {
    Operand whole = builder_load(builder, builder->lower(builder, term->apply.argument));
    return field_operand(whole.variable, (int32_t)offset - tag);
}

Operand rows_lower_late(Builder *builder, const Term *term) {
    if (!rows_reads_pair(builder, term))
        return builder->lower(builder, term);
    bool is_car = term_row_call(term) == &library_scm_car;
    return field_of_last_operand(builder, term,
                                 is_car ? offsetof(Pair, head) : offsetof(Pair, tail), TAG_PAIR);
}

// Calls

static Instruction *row_instruction(const Host *row, const Operand *operands) {
    Instruction *instruction = instruction_new(OP_ROW, (size_t)row->arity, operands);
    instruction->row = row;
    return instruction;
}

// A quick path takes variables and one constant.
static Instruction *fitted(Builder *builder, Instruction *call, bool takes_fields) {
    size_t constants = 0;
    for (size_t i = call->count; i-- > 0 && quick_row_of(call->row) != ROW_OTHER;) {
        Operand *operand = &call->operands[i];
        if (operand_has_variable(*operand) ? !takes_fields : constants++ > 0)
            *operand = builder_load(builder, *operand);
    }
    return call;
}

// Data that is made only to be taken apart, as in `match (a, b) with`, ends up with no use.
static const Instruction *maker_of(const Builder *builder, const Term *term) {
    const Variable *data = variable_named(builder, term);
    return data && data->owner == builder_function(builder) ? data->maker : NULL;
}

// The error of `no_match` names only the constructor.
static Operand lookalike(const Constructor *constructor) {
    Data *data = heap_alloc(sizeof *data + constructor->arity * sizeof(Value));
    data->constructor = constructor;
    for (size_t i = 0; i < constructor->arity; i++)
        data->fields[i] = VALUE_NIL;
    return constant_operand(make_object(data));
}

Instruction *rows_lower(Builder *builder, const Term *term, const Host *row) {
    const Instruction *maker = maker_of(builder, term->apply.argument);
    if (maker && row == library_find("no_match"))
        return row_instruction(row, (Operand[]){lookalike(row_makes(maker))});
    if (rows_reads_data(builder, term)) {
        size_t index = (size_t)as_integer(term_left_operand(term)->constant);
        Operand field =
            maker ? maker->operands[1 + index]
                  : field_of_last_operand(
                        builder, term, offsetof(Data, fields) + index * sizeof(Value), TAG_OBJECT);
        return instruction_new(OP_COPY, 1, &field);
    }
    const Term **terms = term_row_operands(term, row);
    Instruction *call = row_instruction(row, NULL);
    for (size_t i = 0; i < call->count; i++)
        call->operands[i] = builder->lower(builder, terms[i]);
    QuickRow quick = quick_row_of(row);
    if (quick >= ROW_scm_car && quick <= ROW_scm_cddr)
        builder_learn(builder, variable_named(builder, terms[0]), NULL); // or it does not return
    return fitted(builder, call,
                  quick == ROW_scm_unbox || (quick >= ROW_scm_callee0 && quick <= ROW_scm_callee4));
}

// Tests

const Term *rows_decided(const Builder *builder, const Term *term) {
    while (term->kind == TERM_IF && term_row_call(term->branch.test) == &library_is_a) {
        const Variable *data = variable_named(builder, term->branch.test->apply.argument);
        const Constructor *asked =
            constructor_of_tag(constant_of(term_left_operand(term->branch.test)));
        if (!data || !data->constructor || !asked)
            break;
        term = data->constructor == asked ? term->branch.then : term->branch.otherwise;
    }
    return term;
}

bool rows_is_test(const Term *term) {
    const Host *row = term_row_call(term);
    return row && row->arity <= 2 && quick_row_of(row) != ROW_OTHER;
}

// A constant comes second, and at most the second is a field.
static Instruction *identity(Builder *builder, Operand left, Operand right) {
    bool exchanged = !operand_has_variable(left) ||
                     (left.kind == OPERAND_FIELD && right.kind == OPERAND_VARIABLE);
    Operand operands[] = {exchanged ? right : left, exchanged ? left : right};
    if (operand_has_variable(operands[1]) || !operand_has_variable(operands[0]))
        operands[0] = builder_load(builder, operands[0]);
    return row_instruction(&library_scm_eq, operands);
}

static bool is_immediate(Value value) {
    return is_integer(value) || is_boolean(value) || value == VALUE_NIL;
}

static Instruction *test_of(Builder *builder, const Host *row, const Operand *operands) {
    switch (quick_row_of(row)) {
    case ROW_scm_truth:
    case ROW_scm_not:
        return identity(builder, operands[0], constant_operand(VALUE_FALSE));
    case ROW_scm_is_null:
        return identity(builder, operands[0], constant_operand(VALUE_NIL));
    case ROW_is_literal:
        if (operands[0].kind != OPERAND_CONSTANT || !is_immediate(operands[0].constant))
            break;
        return identity(builder, operands[0], operands[1]);
    case ROW_scm_eq:
        return identity(builder, operands[0], operands[1]);
    case ROW_is_a:
    case ROW_is_cons:
    case ROW_scm_is_pair:
    case ROW_scm_is_symbol:
    case ROW_scm_is_zero:
    case ROW_scm_same_number ... ROW_scm_greater_equal:
        return fitted(builder, row_instruction(row, operands), true);
    default:
        break;
    }
    return fitted(builder, row_instruction(row, operands), false);
}

Instruction *rows_lower_test(Builder *builder, const Term *term, bool expected) {
    const Host *row = term_row_call(term);
    const Term **terms = term_row_operands(term, row);
    const Term *last = terms[row->arity - 1];
    Operand operands[2] = {0};
    for (int i = 0; i < row->arity; i++)
        operands[i] = i == row->arity - 1 || last->kind <= TERM_VARIABLE
                          ? rows_lower_late(builder, terms[i])
                          : builder->lower(builder, terms[i]);
    Instruction *test = test_of(builder, row, operands);
    test->expected = expected != (row == &library_scm_truth);
    test->subject = variable_named(builder, last);
    return test;
}

void rows_learn(Builder *builder, const Instruction *test) {
    if (test->row == &library_is_cons || test->row == &library_scm_is_pair)
        builder_learn(builder, test->subject, NULL);
    if (row_constructor(test) && test->row == &library_is_a)
        builder_learn(builder, test->subject, row_constructor(test));
}

const Constructor *row_makes(const Instruction *instruction) {
    const Constructor *made =
        instruction->operation == OP_ROW ? row_constructor(instruction) : NULL;
    return made && made->arity == instruction->count - 1 && is_data_maker(instruction->row) ? made
                                                                                            : NULL;
}

const Constructor *row_constructor(const Instruction *call) {
    Operand tag = call->operands[0];
    return tag.kind == OPERAND_CONSTANT ? constructor_of_tag(tag.constant) : NULL;
}
