#include "harness/emit/combinator.h"

#include <assert.h>
#include <ctype.h>

#include "harness/emit/words.h"

typedef struct {
    const Language *language;
    HostCombinator *result;
    Strings variables; // in scope, outermost first
    size_t temporaries;
    const char *margin;
} HostWriter;

static void add_line(HostWriter *writer, const char *line) {
    vector_push(&writer->result->lines, string_format("%s%s", writer->margin, line));
}

static const char *import(HostWriter *writer, const char *text, bool is_reference) {
    const char *variable = string_format("k%zu", writer->result->imports.count + 1);
    vector_push(&writer->result->imports, (Import){variable, text, is_reference});
    return variable;
}

// The name of the primitive that `term` applies to all its operands, or NULL.
static const char *primitive_called(const Term *term) {
#define X(identifier, name, function) [HOST_##identifier] = "primitive_" #function,
    static const char *const names[HOST_COUNT] = {UNARY_HOSTS(X) BINARY_HOSTS(X)};
#undef X
    for (int arity = 1; arity <= 2; arity++) {
        const Host *host = term_host_call(term, (size_t)arity);
        if (host && host->arity == arity)
            return names[host->id];
    }
    return NULL;
}

static const char *operand_of(HostWriter *writer, const Term *term);

// Writes what comes before the last part of a let or a sequence, and returns that part.
static const Term *write_prefix(HostWriter *writer, const Term *term) {
    if (term->kind == TERM_LET) {
        vector_push(&writer->variables, operand_of(writer, term->let.value));
        return write_prefix(writer, term->let.body);
    }
    if (term->kind != TERM_SEQUENCE)
        return term;
    operand_of(writer, term->sequence.first);
    return write_prefix(writer, term->sequence.second);
}

// One expression for a term that is no conditional, let or sequence.
static const char *expression_of(HostWriter *writer, const Term *term) {
    const Language *language = writer->language;
    Strings operands = {0};
    if (term->kind == TERM_CONSTANT)
        return import(writer, constant_word(writer->language, term->constant), false);
    if (term->kind == TERM_VARIABLE) {
        assert(writer->variables.items && term->variable.index < writer->variables.count);
        return writer->variables.items[writer->variables.count - 1 - term->variable.index];
    }
    if (term->kind == TERM_GET || term->kind == TERM_SET) {
        vector_push(&operands, import(writer, term->get.reference->name, true));
        if (term->kind == TERM_SET)
            vector_push(&operands, operand_of(writer, term->set.value));
        return language->call(term->kind == TERM_SET ? "store_set" : "store_get", &operands);
    }
    const char *primitive = primitive_called(term);
    const Term *function = term->apply.function;
    if (!primitive)
        vector_push(&operands, operand_of(writer, function));
    else if (function->kind == TERM_APPLY)
        vector_push(&operands, operand_of(writer, function->apply.argument));
    vector_push(&operands, operand_of(writer, term->apply.argument));
    return primitive ? language->call(primitive, &operands)
                     : language->apply(writer->result, operands.items[0], operands.items[1]);
}

// The value goes to `variable`, or is returned if that is NULL.
static void write_result(HostWriter *writer, const Term *term, const char *variable);

static void write_branch(HostWriter *writer, const Term *term, const char *variable) {
    const char *margin = writer->margin;
    writer->margin = string_format("%s%s", margin, writer->language->indentation);
    write_result(writer, term, variable);
    writer->margin = margin;
}

// `declared` is NULL if the conditional ends a branch of another, or the body.
static void write_conditional(HostWriter *writer, const Term *term, const char *declared,
                              const char *variable) {
    add_line(writer, writer->language->open(declared, operand_of(writer, term->branch.test)));
    write_branch(writer, term->branch.then, variable);
    add_line(writer, writer->language->otherwise);
    write_branch(writer, term->branch.otherwise, variable);
    add_line(writer, writer->language->close(declared));
}

static void write_result(HostWriter *writer, const Term *term, const char *variable) {
    size_t scope = writer->variables.count;
    term = write_prefix(writer, term);
    if (term->kind == TERM_IF)
        write_conditional(writer, term, NULL, variable);
    else
        add_line(writer, writer->language->give(variable, expression_of(writer, term)));
    writer->variables.count = scope;
}

// A variable that holds the value of `term`.
static const char *operand_of(HostWriter *writer, const Term *term) {
    size_t scope = writer->variables.count;
    term = write_prefix(writer, term);
    const char *operand = term->kind == TERM_IF ? NULL : expression_of(writer, term);
    if (term->kind != TERM_CONSTANT && term->kind != TERM_VARIABLE) {
        const char *temporary = string_format("t%zu", ++writer->temporaries);
        if (operand)
            add_line(writer, writer->language->bind(temporary, operand));
        else
            write_conditional(writer, term, temporary, temporary);
        operand = temporary;
    }
    writer->variables.count = scope;
    return operand;
}

// The parameters that stand in `term` as the function of an application, and those that stand
// anywhere else. `scope` is the number of variables around it.
static void find_uses(const Term *term, size_t scope, bool is_applied, uint32_t uses[2]) {
    if (term->kind == TERM_VARIABLE && scope - 1 - term->variable.index < MAX_PARAMETERS)
        uses[is_applied] |= UINT32_C(1) << (scope - 1 - term->variable.index);
    for (size_t i = 0; i < term_child_count(term); i++)
        find_uses(term_child(term, i), scope + term_binder_count(term, i),
                  term->kind == TERM_APPLY && i == 0, uses);
}

HostCombinator combinator_in(const Language *language, const Combinator *combinator,
                             uint32_t captured, const char *name) {
    HostCombinator result = {name};
    HostWriter writer = {language, &result, .margin = ""};
    // A name of one letter is no keyword of a host, and no name of the fixed parts.
    const Term *lambda = combinator->definition;
    for (size_t i = 0; i < combinator->arity; i++, lambda = lambda->lambda.body) {
        Name own = lambda->lambda.parameter;
        bool kept =
            islower((unsigned char)own[0]) && !own[1] && strings_find(&writer.variables, own) < 0;
        vector_push(&writer.variables, kept ? own : string_format("v%zu", i + 1));
    }
    for (uint32_t late = 0; late <= 1; late++)
        for (size_t i = 0; i < combinator->arity; i++)
            if ((captured >> i & 1) != late)
                vector_push(&result.parameters, writer.variables.items[i]);
    uint32_t uses[2] = {0};
    find_uses(combinator->body, combinator->arity, false, uses);
    for (size_t i = 0; i + 1 < combinator->arity; i++)
        if ((uses[true] & ~uses[false]) >> i & 1)
            vector_push(&result.functions, writer.variables.items[i]);
    write_result(&writer, combinator->body, NULL);
    return result;
}
