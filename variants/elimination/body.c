#include "variants/elimination/body.h"

#include "core/library/frames.h"
#include "variants/first_order.h"
#include "variants/rows.h"

static void write_into(BodyWriter *writer, const Term *term, const char *destination);

const char *body_temporary(BodyWriter *writer, const char *value) {
    const char *temporary = string_format("t%zu", ++writer->temporaries);
    text_format(writer->out, " Value %s __attribute__((unused))%s%s;", temporary,
                value ? " = " : "", value ? value : "");
    return temporary;
}

const char *body_value(BodyWriter *writer, const Term *term) {
    if (term->kind == TERM_CONSTANT)
        return generate_constant(term->constant);
    if (term->kind == TERM_VARIABLE)
        return writer->variables.items[body_position(writer, term)];
    const char *temporary = body_temporary(writer, NULL);
    write_into(writer, term, string_format("%s =", temporary));
    return temporary;
}

static const char *access_call(BodyWriter *writer, const Term *access) {
    Text reference = {0};
    text_add(&reference, "NAMED_REFERENCE(");
    generate_string_literal(&reference, access->get.reference->name);
    if (access->kind == TERM_GET)
        return string_format("store_get(%s))", text_string(&reference));
    return string_format("store_set(%s), %s)", text_string(&reference),
                         body_value(writer, access->set.value));
}

const Host *body_library_call(const Term *term) {
    const Host *row = term_row_call(term);
    return row && (row->arity <= LIBRARY_CALL_OPERANDS || is_frame_row(row)) ? row : NULL;
}

static const char *library_text(BodyWriter *writer, const Term *term, const Host *row) {
    const Term **operands = term_row_operands(term, row);
    Strings values = {0};
    for (int i = 0; i < row->arity; i++) {
        const char *value = body_value(writer, operands[i]);
        vector_push(&values, value);
    }
    writer->has_called |= row->flags & HOST_CALLS_BACK;
    const char *list = strings_join(&values, ", ");
    if (is_frame_row(row))
        return string_format("in_place_%s(%s)", row->word, list);
    if (row_c_name(row))
        return string_format("%s(%s)", row_c_name(row), list);
    return string_format("library_call_%d(%s, %s)", row->arity, generate_constant((Value)row),
                         list);
}

// A primitive with all its operands is done in place.
static const char *application_call(BodyWriter *writer, const Term *term) {
    const Host *host = term_first_order_call(term);
    if (body_library_call(term))
        return library_text(writer, term, body_library_call(term));
    if (!host)
        return writer->call(writer, term);
    const char *primitive = primitive_c_name(host->id);
    if (host->arity == 1)
        return string_format("%s(%s)", primitive, body_value(writer, term->apply.argument));
    const char *left = body_value(writer, term->apply.function->apply.argument);
    return string_format("%s(%s, %s)", primitive, left, body_value(writer, term->apply.argument));
}

// `destination` is "return" or "t1 =".
static void write_into(BodyWriter *writer, const Term *term, const char *destination) {
    const char *value;
    switch (term->kind) {
    case TERM_IF:
        text_format(writer->out, " if (is_true(%s)) {", body_value(writer, term->branch.test));
        write_into(writer, term->branch.then, destination);
        text_add(writer->out, " } else {");
        write_into(writer, term->branch.otherwise, destination);
        text_add(writer->out, " }");
        return;
    case TERM_LET:
        vector_push(&writer->variables, body_value(writer, term->let.value));
        write_into(writer, term->let.body, destination);
        writer->variables.count--;
        return;
    case TERM_SEQUENCE:
        body_value(writer, term->sequence.first);
        write_into(writer, term->sequence.second, destination);
        return;
    case TERM_GET:
    case TERM_SET:
        value = access_call(writer, term);
        break;
    case TERM_APPLY:
        value = application_call(writer, term);
        break;
    default:
        value = body_value(writer, term);
        break;
    }
    text_format(writer->out, " %s %s;", destination, value);
    if (term->kind == TERM_APPLY && !term_first_order_call(term) &&
        !string_equal(destination, "return"))
        text_add(writer->out, " SITE_RESUME");
}

void body_write(BodyWriter *writer, const Term *body) {
    text_add(writer->out, " SITE_BEGIN");
    write_into(writer, body, "return");
}

// `scope` is the number of variables around `term`.
static uint32_t used_in(const Term *term, size_t scope, size_t arity) {
    size_t position = term->kind == TERM_VARIABLE ? scope - 1 - term->variable.index : arity;
    uint32_t used = position < arity ? UINT32_C(1) << position : 0;
    for (size_t i = 0; i < term_child_count(term); i++)
        used |= used_in(term_child(term, i), scope + term_binder_count(term, i), arity);
    return used;
}

uint32_t body_used_parameters(const Combinator *combinator) {
    return used_in(combinator->body, combinator->arity, combinator->arity);
}
