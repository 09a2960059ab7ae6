// The call (f a b) is `%callee2 f a b`, where `%callee2 f` gives the function of f. If f has a rest
// parameter, it notes that f is pending and gives instead the program's adapter for two arguments,
//
//     \a b. apply (%pending _) (list a b)
//
// which is the evaluator's own code, as `apply` is.
#include "core/library/scheme/procedures.h"

#include "core/library/scheme/primitive.h"
#include "core/runtime/control.h"

static const Procedure *first_accepting(const Procedure *clause, size_t count) {
    while (clause && !formals_accept(clause->formals, count))
        clause = clause->next;
    return clause;
}

// "2", "1 or 2", "0 or 2 or more".
static const char *counts_taken(const Procedure *procedure) {
    size_t most = 0;
    for (const Procedure *clause = procedure; clause; clause = clause->next)
        most = clause->formals->required > most ? clause->formals->required : most;
    size_t open_from = most + 2; // from here on it takes any count
    while (open_from > 0 && first_accepting(procedure, open_from - 1))
        open_from--;
    Strings counts_listed = {0};
    for (size_t count = 0; count < open_from; count++)
        if (first_accepting(procedure, count))
            vector_push(&counts_listed, string_format("%zu", count));
    if (open_from <= most)
        vector_push(&counts_listed, string_format("%zu or more", open_from));
    return strings_join(&counts_listed, " or ");
}

static const Procedure *clause_for(Value callee, size_t count) {
    if (!is_kind(callee, &procedure_kind))
        raise_error("type error", LIST(callee), "a call needs a procedure, not");
    const Procedure *procedure = as_object(callee), *clause = first_accepting(procedure, count);
    const char *name = procedure->formals->name;
    if (!clause)
        raise_error("wrong number of arguments", VALUE_NIL, "%s takes %s, and is given %zu",
                    name ? string_format("`%s`", name) : "the procedure", counts_taken(procedure),
                    count);
    return clause;
}

static __attribute__((noinline)) Value adapted_function(Value callee, size_t count) {
    const Procedure *clause = clause_for(callee, count);
    if (!clause->formals->has_rest)
        return clause->function;
    SchemeRun *run = scheme_run();
    run->pending = make_pair(make_object(clause), run->pending); // its arguments may hold calls
    for (Value rest = run->adapters; is_pair(rest); rest = cdr(rest))
        if (car(car(rest)) == make_integer((int64_t)count))
            return cdr(car(rest));
    // Only a rule can make a call that the lowering has not seen.
    fail(STATUS_ERROR, "type error: the program has no call with %zu arguments", count);
}

INLINE Value function_for(Value callee, size_t count) {
    const Procedure *procedure = as_object(callee);
    if (LIKELY(is_kind(callee, &procedure_kind) && procedure->formals->required == count &&
               !procedure->formals->has_rest))
        return procedure->function;
    return adapted_function(callee, count);
}

#define CALLEE(count)                                            \
    PRIMITIVE(callee##count, "%callee" #count, 1, HOST_EFFECT) { \
        return function_for(operands[0], count);                 \
    }
CALLEE(0)
CALLEE(1)
CALLEE(2)
CALLEE(3)
CALLEE(4)
CALLEE(5)
CALLEE(6)

PRIMITIVE(callee, "%callee", 2, HOST_EFFECT) {
    return function_for(operands[1], need_count(host, operands[0]));
}

PRIMITIVE(adapter, "%adapter", 2, HOST_EFFECT) {
    SchemeRun *run = scheme_run();
    run->adapters = make_pair(make_pair(operands[0], operands[1]), run->adapters);
    return SCHEME_UNSPECIFIED;
}

PRIMITIVE(pending, "%pending", 1, HOST_EFFECT) {
    const Pair *latest = need_pair(host, scheme_run()->pending);
    scheme_run()->pending = latest->tail;
    return latest->head;
}

// The list of a function and all that it is applied to.
static Value fit(Value callee, Value arguments) {
    int64_t count = proper_length(arguments);
    if (count < 0)
        raise_type_error("apply", "a list", arguments);
    const Procedure *clause = clause_for(callee, (size_t)count);
    if (!clause->formals->has_rest)
        return make_pair(clause->function, count > 0 ? arguments : LIST(VALUE_NIL));
    Value fitted = make_pair(clause->function, VALUE_NIL);
    Value *end = &as_pair(fitted)->tail;
    for (size_t i = 0;; i++, arguments = cdr(arguments)) {
        if (i == clause->formals->required) { // the rest is a new list too
            *end = make_pair(VALUE_NIL, VALUE_NIL);
            end = &as_pair(*end)->head;
        }
        if (arguments == VALUE_NIL)
            return fitted;
        *end = make_pair(car(arguments), VALUE_NIL);
        end = &as_pair(*end)->tail;
    }
}

PRIMITIVE(fit, "%fit", 2, HOST_STATEFUL) {
    return fit(operands[0], operands[1]);
}

Value scheme_apply(Value callee, size_t count, const Value *arguments) {
    Value fitted = fit(callee, list_of(count, arguments));
    Value result = car(fitted);
    while (is_pair(fitted = cdr(fitted)))
        result = apply(result, car(fitted));
    return result;
}

PRIMITIVE(procedure, "%procedure", 2, HOST_STATEFUL) {
    const Formals *formals = need_kind(host, &formals_kind, operands[0]);
    return make_object(NEW(Procedure, &procedure_kind, operands[1], formals));
}

// The clause of the first, and then those of the second.
PRIMITIVE(clauses, "%clauses", 2, HOST_STATEFUL) {
    const Procedure *first = need_kind(host, &procedure_kind, operands[0]);
    const Procedure *rest = need_kind(host, &procedure_kind, operands[1]);
    return make_object(NEW(Procedure, &procedure_kind, first->function, first->formals, rest));
}

// A procedure that uses itself as a value is made empty, and becomes the real one here.
PRIMITIVE(become, "%become", 2, HOST_EFFECT) {
    Procedure *empty = need_kind(host, &procedure_kind, operands[0]);
    *empty = *(const Procedure *)need_kind(host, &procedure_kind, operands[1]);
    return SCHEME_UNSPECIFIED;
}

TEST(is_procedure, "procedure?", is_kind(value, &procedure_kind))

// Whether it is a procedure that was defined under this name.
PREDICATE(is_named, "%named?", 2, HOST_PURE) {
    const Symbol *name = need_kind(host, &symbol_kind, operands[1]);
    return make_boolean(is_kind(operands[0], &procedure_kind) &&
                        ((const Procedure *)as_object(operands[0]))->formals->name == name->name);
}

// Variables that are assigned

PRIMITIVE(box, "%box", 1, HOST_STATEFUL) {
    return make_object(NEW(Box, &box_kind, operands[0]));
}

PRIMITIVE(unbox, "%unbox", 1, HOST_STATEFUL) {
    return ((const Box *)need_kind(host, &box_kind, operands[0]))->contents;
}

PRIMITIVE(set_box, "%set-box!", 2, HOST_EFFECT) {
    ((Box *)need_kind(host, &box_kind, operands[0]))->contents = operands[1];
    return SCHEME_UNSPECIFIED;
}

// Multiple values

PRIMITIVE(values, "%values", 1, HOST_STATEFUL) {
    return make_object(NEW(Box, &values_kind, operands[0]));
}

TEST(is_values, "%values?", is_kind(value, &values_kind))

PRIMITIVE(values_list, "%values->list", 1, HOST_PURE) {
    return ((const Box *)need_kind(host, &values_kind, operands[0]))->contents;
}

// Escapes. They are those of the C stack on every evaluator, also on one that has continuations,
// because a handler leaves the primitive that has called it.

static Value enter(Value escape_function, void *function) {
    return apply((Value)function, escape_function);
}

PRIMITIVE(escape, "%escape", 1, HOST_EFFECT | HOST_CALLS_BACK) {
    const Procedure *receiver = need_kind(host, &procedure_kind, operands[0]);
    Value pending_outside = scheme_run()->pending;
    Value result = control_escape(enter, (void *)receiver->function);
    scheme_run()->pending = pending_outside;
    return result;
}

PRIMITIVE(require_live, "%require-live", 1, HOST_STATEFUL) {
    if (!control_is_live(operands[0]))
        fail(STATUS_ERROR, "not supported: a continuation is entered again after its `call/cc` "
                           "has returned, and this Scheme has escapes only");
    return operands[0];
}

PRIMITIVE(mark, "%mark!", 1, HOST_EFFECT) {
    return scheme_run()->mark = operands[0];
}

PRIMITIVE(take_mark, "%take-mark", 1, HOST_EFFECT) {
    SchemeRun *run = scheme_run();
    Value mark = run->mark;
    run->mark = 0;
    return mark ? mark : VALUE_FALSE;
}

// Records

PRIMITIVE(record_type, "%record-type", 2, HOST_STATEFUL) {
    const Symbol *name = need_kind(host, &symbol_kind, operands[0]);
    return make_object(
        NEW(RecordType, &record_type_kind, name->name, need_count(host, operands[1])));
}

PRIMITIVE(record, "%record", 1, HOST_STATEFUL) {
    const RecordType *type = need_kind(host, &record_type_kind, operands[0]);
    Record *record = heap_alloc(sizeof *record + type->field_count * sizeof(Value));
    *record = (Record){&record_kind, type};
    for (size_t i = 0; i < type->field_count; i++)
        record->fields[i] = SCHEME_UNSPECIFIED;
    return make_object(record);
}

// Gives the record, so that a constructor is a chain of these.
PRIMITIVE(record_init, "%record-init!", 3, HOST_EFFECT) {
    Record *record = need_kind(host, &record_kind, operands[0]);
    record->fields[need_index(host, operands[1], record->type->field_count)] = operands[2];
    return operands[0];
}

PRIMITIVE(record_item, "%record-item", 2, HOST_STATEFUL) {
    const Record *record = need_kind(host, &record_kind, operands[0]);
    return record->fields[need_index(host, operands[1], record->type->field_count)];
}

INLINE bool is_record_of(Value type, Value value) {
    return is_kind(value, &record_kind) &&
           make_object(((const Record *)as_object(value))->type) == type;
}

PREDICATE(is_record, "%record?", 2, HOST_PURE) {
    return make_boolean(is_record_of(operands[0], operands[1]));
}

// Of a RecordField, a type and a record.
INLINE Value *field_of(const Host *host, const Value *operands) {
    const RecordField *field = need_kind(host, &record_field_kind, operands[0]);
    if (UNLIKELY(!is_record_of(operands[1], operands[2]))) {
        const RecordType *type = need_kind(host, &record_type_kind, operands[1]);
        raise_type_error(field->name, string_format("a record of the type `%s`", type->name),
                         operands[2]);
    }
    return &((Record *)as_object(operands[2]))->fields[field->position];
}

PRIMITIVE(record_ref, "%record-ref", 3, HOST_STATEFUL) {
    return *field_of(host, operands);
}

PRIMITIVE(record_set, "%record-set!", 4, HOST_EFFECT) {
    *field_of(host, operands) = operands[3];
    return SCHEME_UNSPECIFIED;
}
