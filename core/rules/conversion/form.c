#include "core/rules/conversion/form.h"
#include "core/syntax/notation.h"

#include <assert.h>

enum { SHOWN_BYTES = 200 };

static const Form *form_constant(Value constant) {
    return NEW(Form, FORM_OF_CONSTANT, .constant = constant);
}

static const Form *form_combinator(const Combinator *combinator) {
    return NEW(Form, FORM_OF_COMBINATOR, .combinator = combinator);
}

const Form *form_unknown(Name name, size_t number) {
    return NEW(Form, FORM_OF_UNKNOWN, .name = name, .number = number);
}

static const Form *form_index(size_t index) {
    return NEW(Form, FORM_OF_INDEX, index + 1, .number = index);
}

static const Form *form_lambda(Name name, const Form *body) {
    return NEW(Form, FORM_OF_LAMBDA, body->loose - (body->loose > 0), body, .name = name);
}

const Form *form_apply(const Form *function, const Form *argument) {
    size_t loose = function->loose > argument->loose ? function->loose : argument->loose;
    return NEW(Form, FORM_OF_APPLY, loose, function, argument);
}

const Form *form_of_spine(const Spine *spine) {
    const Form *form = spine->head;
    for (size_t i = 0; i < spine->arguments.count; i++)
        form = form_apply(form, spine->arguments.items[i]);
    return form;
}

// From rules and definitions

typedef struct Enclosing {
    const Shape *lambda;
    const struct Enclosing *outer;
} Enclosing;

static const Form *index_of_slot(const Enclosing *binders, unsigned slot) {
    size_t index = 0;
    for (; binders && (binders->lambda->synthetic || binders->lambda->slot != slot); index++)
        binders = binders->outer;
    assert(binders); // the reader refuses a name that escapes
    return form_index(index);
}

static const Form *of_metavariable(const Rule *rule, unsigned slot, const Enclosing *binders) {
    const RuleSlot *named = &rule->slots.items[slot];
    const Form *form = NEW(Form, FORM_OF_UNKNOWN, .name = named->name, .number = slot,
                           .binders = (size_t)__builtin_popcount(named->allowed));
    for (uint32_t rest = named->allowed; rest; rest &= rest - 1)
        form = form_apply(form, index_of_slot(binders, (unsigned)__builtin_ctz(rest)));
    return form;
}

static const Form *of_shape(const Rule *rule, const Shape *shape, const Enclosing *binders) {
    const Form *form;
    switch (shape->kind) {
    case SHAPE_CONSTANT:
        return form_constant(shape->constant);
    case SHAPE_COMBINATOR:
        form = form_combinator(shape->combinator);
        for (size_t i = 0; i < shape->operands.count; i++)
            form = form_apply(form, of_shape(rule, shape->operands.items[i], binders));
        return form;
    case SHAPE_GETTER:
    case SHAPE_SETTER:
        return form_apply(of_metavariable(rule, shape->slot, binders),
                          form_constant(make_boolean(shape->kind == SHAPE_SETTER)));
    case SHAPE_VARIABLE:
        return index_of_slot(binders, shape->slot);
    case SHAPE_METAVARIABLE:
        return of_metavariable(rule, shape->slot, binders);
    case SHAPE_LAMBDA:
        return form_lambda(shape->synthetic ? name_of("_") : rule->slots.items[shape->slot].name,
                           of_shape(rule, shape->left, &(Enclosing){shape, binders}));
    default:
        form = of_shape(rule, shape->left, binders);
        return form_apply(form, of_shape(rule, shape->right, binders));
    }
}

const Form *form_of_shape(const Rule *rule, const Shape *shape) {
    return of_shape(rule, shape, NULL);
}

static const Form *of_definition(const Combinator *owner, const Term *term, size_t scope) {
    const Form *parts[3] = {0};
    for (size_t i = 0; i < term_child_count(term); i++)
        parts[i] = of_definition(owner, term_child(term, i), scope + term_binder_count(term, i));
    const Form *form = NULL;
    switch (term->kind) {
    case TERM_CONSTANT:
        return form_constant(term->constant);
    case TERM_VARIABLE:
        return term->variable.index < scope
                   ? form_index(term->variable.index)
                   : form_combinator(owner->named.items[term->variable.index - scope]);
    case TERM_LAMBDA:
        assert(parts[0]);
        return form_lambda(term->lambda.parameter, parts[0]);
    case TERM_LET:
        assert(parts[0] && parts[1]);
        return form_apply(form_lambda(term->let.name, parts[1]), parts[0]);
    case TERM_GET:
        return form_apply(form_constant(term->get.reference->getter), form_constant(VALUE_NIL));
    case TERM_SET:
        form = form_constant(term->set.reference->setter);
        break;
    case TERM_IF:
    case TERM_SEQUENCE:
        form = form_constant(host_value(term->kind == TERM_IF ? HOST_IF : HOST_SEQUENCE));
        break;
    default:
        break;
    }
    for (size_t i = 0; i < LENGTH(parts) && parts[i]; i++)
        form = form ? form_apply(form, parts[i]) : parts[i];
    return form;
}

// Reduction

// The index `depth` is the greatest that is loose in `form`.
static const Form *substituted(const Form *form, size_t depth, const Form *value, long *fuel) {
    if (form->loose <= depth)
        return form;
    --*fuel;
    if (form->kind == FORM_OF_INDEX)
        return value;
    if (form->kind == FORM_OF_LAMBDA)
        return form_lambda(form->name, substituted(form->left, depth + 1, value, fuel));
    const Form *function = substituted(form->left, depth, value, fuel);
    return form_apply(function, substituted(form->right, depth, value, fuel));
}

static bool is_host(const Form *form, HostId host) {
    return form->kind == FORM_OF_CONSTANT && form->constant == host_value(host);
}

// `pending` has the arguments, last first. What follows the operands of an `if` or a `begin` goes
// to whichever of them gives the result.
static void move_arguments_inside(const Form *head, Forms *pending) {
    size_t operands = is_host(head, HOST_IF) ? 3 : is_host(head, HOST_SEQUENCE) ? 2 : SIZE_MAX;
    if (pending->count <= operands)
        return;
    size_t extra = pending->count - operands;
    Forms kept = {0};
    for (size_t i = extra; i < pending->count; i++) {
        const Form *operand = pending->items[i];
        for (size_t j = extra; i + 1 < pending->count && j-- > 0;)
            operand = form_apply(operand, pending->items[j]);
        vector_push(&kept, operand);
    }
    *pending = kept;
}

// What an `if` or a `begin` goes on with, if its first operand is known to be a value; or NULL. An
// operand that does not end spends half the fuel.
static const Form *continuation_of(const Form *head, const Forms *pending, long *fuel) {
    bool branches = is_host(head, HOST_IF) && pending->count == 3;
    if (!branches && !(is_host(head, HOST_SEQUENCE) && pending->count == 2))
        return NULL;
    long share = *fuel / 2;
    *fuel -= share;
    Spine first = form_reduce(pending->items[pending->count - 1], &share);
    *fuel += share;
    if (!first.head || first.head->kind == FORM_OF_UNKNOWN || first.arguments.count > 0)
        return NULL;
    if (!branches)
        return pending->items[0];
    bool is_test = first.head->kind == FORM_OF_CONSTANT && is_boolean(first.head->constant);
    return is_test ? pending->items[first.head->constant == VALUE_TRUE] : NULL;
}

Spine form_reduce(const Form *form, long *fuel) {
    Forms pending = {0};
    while (--*fuel > 0) {
        if (form->kind == FORM_OF_APPLY) {
            vector_push(&pending, form->right);
            form = form->left;
        } else if (form->kind == FORM_OF_COMBINATOR) {
            form = of_definition(form->combinator, form->combinator->definition, 0);
        } else if (form->kind == FORM_OF_LAMBDA && pending.count > 0) {
            form = substituted(form->left, 0, pending.items[--pending.count], fuel);
        } else {
            move_arguments_inside(form, &pending);
            Spine spine = {form};
            form = continuation_of(form, &pending, fuel);
            while (pending.count > 0)
                vector_push(&spine.arguments, pending.items[--pending.count]);
            if (!form)
                return spine;
        }
    }
    return (Spine){0};
}

bool form_equal(const Form *left, const Form *right, long *fuel) {
    if (left == right)
        return true;
    if (!left || !right || --*fuel <= 0)
        return false;
    return left->kind == right->kind && left->constant == right->constant &&
           left->combinator == right->combinator && left->number == right->number &&
           form_equal(left->left, right->left, fuel) && form_equal(left->right, right->right, fuel);
}

// Printing. The printer's state is the names of the binders around.

static bool shows_name(const Form *form, Name name, long *fuel) {
    return form && --*fuel > 0 &&
           ((form->kind == FORM_OF_UNKNOWN && form->name == name) ||
            shows_name(form->left, name, fuel) || shows_name(form->right, name, fuel));
}

static void print_lambda(const Printer *printer, const Form *form) {
    Strings *binders = printer->state;
    size_t outer = binders->count;
    for (; form->kind == FORM_OF_LAMBDA; form = form->left) {
        Name name = form->name;
        while (strings_find(binders, name) >= 0 || shows_name(form, name, &(long){SHOWN_BYTES}))
            name = name_of(string_format("%s'", name));
        print_parameter(printer, name, binders->count == outer);
        vector_push(binders, name);
    }
    print_body(printer, form);
    binders->count = outer;
}

// How many more binders the metavariable at the head of `form` awaits; negative past the last.
static long binders_awaited(const Form *form) {
    long count = 0;
    for (; form->kind == FORM_OF_APPLY; form = form->left)
        count++;
    return (long)form->binders - count;
}

static int level(const void *node) {
    const Form *form = node;
    if (form->kind == FORM_OF_CONSTANT)
        return constant_level(form->constant);
    if (form->kind == FORM_OF_LAMBDA)
        return LEVEL_OPEN;
    return binders_awaited(form) < 0 ? LEVEL_APPLICATION : LEVEL_ATOM;
}

static void print_application(const Printer *printer, const Form *form) {
    long awaited = binders_awaited(form);
    print_after(printer, "", form->left, LEVEL_APPLICATION);
    if (awaited < 0)
        print_after(printer, " ", form->right, LEVEL_ATOM);
    else
        print_after(printer, form->left->kind == FORM_OF_APPLY ? ", " : "[", form->right,
                    LEVEL_OPEN);
    text_add(printer->out, awaited == 0 ? "]" : "");
}

static void print_bare(const Printer *printer, const void *node) {
    const Form *form = node;
    const Strings *binders = printer->state;
    Text *out = printer->out;
    if (form->kind == FORM_OF_CONSTANT)
        constant_print(out, form->constant);
    else if (form->kind == FORM_OF_COMBINATOR)
        text_add(out, form->combinator->name);
    else if (form->kind == FORM_OF_UNKNOWN)
        text_add(out, form->name);
    else if (form->kind == FORM_OF_INDEX && form->number < binders->count)
        text_add(out, binders->items[binders->count - 1 - form->number]);
    else if (form->kind == FORM_OF_LAMBDA)
        print_lambda(printer, form);
    else if (form->kind == FORM_OF_APPLY)
        print_application(printer, form);
}

const char *form_string(const Form *form) {
    static const Notation notation = {level, print_bare};
    return notation_string(&notation, form, SHOWN_BYTES + 1, &(Strings){0});
}
