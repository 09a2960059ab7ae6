#include "variants/lifting/super/expressions.h"

#include <inttypes.h>

#include "variants/first_order.h"
#include "variants/rows.h"

const char *generator_reference(Generator *generator, Reference *reference) {
    if (!reference->name)
        return string_format("&function_extras[%td]", reference - function_extras);
    if (!map_get(&generator->reference_numbers, reference)) {
        vector_push(&generator->references, reference);
        map_put(&generator->reference_numbers, reference, (intptr_t)generator->references.count);
    }
    return string_format("references[%td]", map_get(&generator->reference_numbers, reference) - 1);
}

static const char *pooled_text(Generator *generator, Value constant) {
    if (!map_get(&generator->pool_numbers, (const void *)constant)) {
        vector_push(generator->pool, constant);
        map_put(&generator->pool_numbers, (const void *)constant, (intptr_t)generator->pool->count);
    }
    return string_format("pool[%td]",
                         map_get(&generator->pool_numbers, (const void *)constant) - 1);
}

static const char *constant_text(Generator *generator, Value constant) {
    const Host *host = host_of(constant);
    if (host)
        return string_format("host_value(%d) /* (%s) */", host->id, host->name);
    if (is_integer(constant))
        return string_format("make_integer(%" PRId64 ")", as_integer(constant));
    if (!is_boolean(constant) && constant != VALUE_NIL)
        return pooled_text(generator, constant);
    return constant == VALUE_NIL    ? "VALUE_NIL"
           : constant == VALUE_TRUE ? "VALUE_TRUE"
                                    : "VALUE_FALSE";
}

static const char *step_c_name(OperandKind kind) {
    if (kind == OPERAND_PLUS || kind == OPERAND_MINUS)
        return primitive_c_name(step_adds(kind) ? HOST_ADD : HOST_SUBTRACT);
    return row_c_name(step_adds(kind) ? &library_scm_add : &library_scm_subtract);
}

const char *generator_operand(Generator *generator, Operand operand) {
    switch (operand.kind) {
    case OPERAND_CONSTANT:
        return constant_text(generator, operand.constant);
    case OPERAND_FUNCTION:
        return string_format("(Value)&closure%zu", operand.function->number);
    case OPERAND_VARIABLE:
        return string_format("v%u", operand.variable->number);
    case OPERAND_FIELD:
        return string_format("*field_at(v%u, %d)", operand.variable->number, operand.offset);
    case OPERAND_REFERENCE:
        return string_format("store_get(%s)", generator_reference(generator, operand.reference));
    default:
        return string_format("%s(v%u, make_integer(%d))", step_c_name(operand.kind),
                             operand.variable->number, operand.offset);
    }
}

const char *generator_operands(Generator *generator, const Instruction *instruction) {
    Strings texts = {0};
    for (size_t i = 0; i < instruction->count; i++)
        vector_push(&texts, generator_operand(generator, instruction->operands[i]));
    return strings_join(&texts, ", ");
}

void generator_line(Generator *generator, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    text_add(&generator->text, "    ");
    text_format_list(&generator->text, pattern, arguments);
    text_add_char(&generator->text, '\n');
    va_end(arguments);
}

// Adds a check of just the operand that needs one, where the other is known to be an integer.
const char *generator_binary(Generator *generator, HostId host, const char *left,
                             bool left_is_integer, const char *right, bool right_is_integer) {
    if (host_wants_integers(host) && (left_is_integer || right_is_integer)) {
        if (left_is_integer != right_is_integer)
            generator_line(generator, "if (!is_integer(%s)) integers_refuse(%d, %s, %s);",
                           left_is_integer ? right : left, host, left, right);
        if (host_is_comparison(host))
            return string_format("make_boolean((int64_t)%s %s (int64_t)%s)", left, hosts[host].name,
                                 right);
        generator_line(generator, "ASSUME(is_integer(%s & %s));", left, right);
    }
    return string_format("%s(%s, %s)", primitive_c_name(host), left, right);
}

static const char *primitive_text(Generator *generator, const Instruction *primitive) {
    if (primitive->count == 1)
        return string_format("%s(%s)", primitive_c_name(primitive->host),
                             generator_operands(generator, primitive));
    Operand left = primitive->operands[0];
    Operand right = primitive->operands[1];
    return generator_binary(generator, primitive->host, generator_operand(generator, left),
                            integers_have(&generator->integers, left),
                            generator_operand(generator, right),
                            integers_have(&generator->integers, right));
}

static const char *data_text(Generator *generator, const Instruction *call) {
    generator_line(generator, "data = heap_alloc(%zu * sizeof(Value));", call->count);
    generator_line(generator, "data->constructor = (const Constructor *)%s;",
                   pooled_text(generator, (Value)row_constructor(call)));
    for (size_t i = 1; i < call->count; i++)
        generator_line(generator, "data->fields[%zu] = %s;", i - 1,
                       generator_operand(generator, call->operands[i]));
    return "make_object(data)";
}

static const char *row_text(Generator *generator, const Instruction *call) {
    const Constructor *constructor = row_constructor(call);
    if (constructor && call->row == &library_is_a)
        return string_format("make_boolean(is_kind(%s, (const Kind *)%s))",
                             generator_operand(generator, call->operands[1]),
                             pooled_text(generator, (Value)constructor));
    if (row_makes(call))
        return data_text(generator, call);
    const char *operands = generator_operands(generator, call);
    if (row_c_name(call->row) && !generator_runs_once(generator))
        return string_format("%s(%s)", row_c_name(call->row), operands);
    const char *row = pooled_text(generator, (Value)call->row);
    if (call->count > LIBRARY_CALL_OPERANDS)
        return string_format("row_call(%s, %s)", row, operands);
    return string_format("library_call_%zu(%s, %s)", call->count, row, operands);
}

// The function that an unknown one may well be, or NULL: the one that is named after its reference,
// or else the caller itself. Asking that first lets the C compiler inline it or make it a loop.
const Function *generator_guess(const Generator *generator, const Instruction *call) {
    const Function *guess = generator->function->fills ?: generator->function;
    if (call->operands[0].kind == OPERAND_REFERENCE && !call->may_recur)
        guess = (const Function *)map_get(&generator->namesakes, call->operands[0].reference->name);
    return guess && guess->is_static && guess->arity == call->arity ? guess : NULL;
}

static const char *closure_text(Generator *generator, const Instruction *closure) {
    const Function *function = closure->function;
    generator_line(generator,
                   "made = function_new(function_codes[%zu], (const Node *)&body%zu, %zu);",
                   function->arity, function->number, closure->count);
    for (size_t i = 0; i < closure->count; i++)
        generator_line(generator, "made->captured[%zu] = %s;", i,
                       generator_operand(generator, closure->operands[i]));
    return "(Value)made";
}

// No array is passed, because a local whose address escapes would forbid every later tail call.
static const char *settle_text(Generator *generator, const Instruction *settle) {
    generator_line(generator, "function = %s;", generator_operand(generator, settle->operands[0]));
    const Function *guess = settle->may_recur ? generator_guess(generator, settle) : NULL;
    generator_line(
        generator, "if (%s!HAS_CODE(function, function_codes[%d])) {",
        guess ? string_format("UNLIKELY(function != (Value)&closure%zu) && ", guess->number) : "",
        settle->arity);
    for (size_t i = 1; i < settle->count; i++)
        generator_line(generator, "    function = apply(function, %s);",
                       generator_operand(generator, settle->operands[i]));
    generator_line(generator, "    function = function_ignoring(%zu, function);",
                   settle->count - 1);
    generator_line(generator, "}");
    for (size_t i = 1; i < settle->count; i++)
        if (operand_is_step(settle->operands[i].kind))
            generator_line(generator, "%s;", generator_operand(generator, settle->operands[i]));
    return "function";
}

// With a known function the loop is written in place, where the C compiler can inline that.
static const char *traversal_text(Generator *generator, const Instruction *traversal) {
    const char *operands = generator_operands(generator, traversal);
    if (traversal->function)
        return string_format("list_%s(enter%zu, %s)", hosts[traversal->host].name,
                             traversal->function->number, operands);
    if (traversal->host != HOST_FOLD)
        operands =
            string_format("%s, VALUE_NIL, %s", generator_operand(generator, traversal->operands[0]),
                          generator_operand(generator, traversal->operands[1]));
    return string_format("list_traverse(%d /* %s */, %s)", traversal->host,
                         hosts[traversal->host].name, operands);
}

const char *generator_simple(Generator *generator, const Instruction *instruction) {
    switch (instruction->operation) {
    case OP_PRIMITIVE:
        return primitive_text(generator, instruction);
    case OP_ROW:
        return row_text(generator, instruction);
    case OP_TRAVERSE:
        return traversal_text(generator, instruction);
    case OP_OPEN:
        generator_line(generator, "Value count%u = make_integer(0);", instruction->target->number);
        return string_format("list_open(%s)", generator_operands(generator, instruction));
    case OP_APPEND:
        generator_line(generator, "Value count%u = list_next_count(count%u);",
                       instruction->target->number, instruction->operands[0].variable->number);
        return string_format("list_append(%s, count%u)", generator_operands(generator, instruction),
                             instruction->target->number);
    case OP_FINISH:
        return string_format("list_finish(%s)", generator_operands(generator, instruction));
    case OP_GET:
        return string_format("store_get(%s)",
                             generator_reference(generator, instruction->reference));
    case OP_CLOSURE:
        return closure_text(generator, instruction);
    case OP_CLIMB:
        return string_format("function_climb(%s, %zu)", generator_operands(generator, instruction),
                             instruction->hops);
    case OP_SETTLE:
        return settle_text(generator, instruction);
    case OP_SET:
        return string_format("store_set(%s, %s)",
                             generator_reference(generator, instruction->reference),
                             generator_operands(generator, instruction));
    case OP_PATCH:
        return string_format("%s = %s", generator_operand(generator, instruction->operands[0]),
                             generator_operand(generator, instruction->operands[1]));
    default:
        return generator_operands(generator, instruction);
    }
}
