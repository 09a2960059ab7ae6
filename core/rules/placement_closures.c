// Leaves each function few variables from around it.
//
//     let x = 5 in e                   e, with 5 for x
//     let x = a in e, outermost        SET_x a, and then e with `GET_x []` for x
//     let rec f x = .. c .. in f a     f c a, and the constant f is tied to \c x. .. c ..
//     \x. .. a b c d ..                let r = frame4 4 a b c d in \x. .. vector_get r 0 ..
//
// The third is lambda lifting (Johnsson, 1985). It also serves a function of a `let` that is closed
// or is only called. Variables never change, so a copy of one is as good as the variable.
#include "core/library/frames.h"
#include "core/rules/placement_forms.h"
#include "core/runtime/private_reference.h"
#include "core/runtime/store.h"
#include "core/support/map.h"

// A new record holds an older one, in place of this many of its items or more.
enum { FEWEST_SHARED = 4 };

typedef struct {
    Functions lifted;
    size_t time;
} Conversion;

static const Form *convert(Conversion *conversion, const Form *form);

static const Form *constant(Value value) {
    return NEW(Form, FORM_ATOM, expr_constant(value));
}

static const Form *call_of(Value function, size_t count, const Form *const *arguments) {
    Form *call = NEW(Form, FORM_CALL, .value = constant(function));
    for (size_t i = 0; i < count; i++)
        vector_push(&call->arguments, arguments[i]);
    return call;
}

static const Form *value_of(Conversion *conversion, Local *local) {
    if (local->record)
        return call_of((Value)&library_vector_get, 2,
                       (const Form *[]){value_of(conversion, local->record),
                                        constant(make_integer((int64_t)local->index))});
    vector_push(&local->uses, conversion->time++);
    return NEW(Form, FORM_USE, .local = local);
}

// Records

// It has two items or more.
static const Form *record_of(size_t count, const Form *const *items) {
    size_t first = count < WIDEST_FRAME ? count : WIDEST_FRAME;
    const Form *operands[1 + WIDEST_FRAME] = {constant(make_integer((int64_t)count))};
    for (size_t i = 0; i < first; i++)
        operands[1 + i] = items[i];
    const Form *record = call_of((Value)frame_maker(first), 1 + first, operands);
    for (size_t i = first; i < count; i++)
        record = call_of((Value)&library_frame_fill, 3,
                         (const Form *[]){record, constant(make_integer((int64_t)i)), items[i]});
    return record;
}

// Variables that are items of a record while some functions are converted.
typedef struct {
    Local *record; // NULL if the functions have room for them
    const Form *value;
    Locals items;
    Local *before; // each item as it was
} Packing;

static void add_once(Locals *locals, Map *seen, Local *local) {
    if (!map_put(seen, local, true))
        vector_push(locals, local);
}

static Locals needed_by(Functions group) {
    Locals needed = {0};
    Map seen = {0};
    for (size_t i = 0; i < group.count; i++)
        if (group.items[i]->name)
            map_put(&seen, group.items[i]->name, true);
    for (size_t i = 0; i < group.count; i++)
        for (size_t j = 0; j < group.items[i]->free.count; j++) {
            Local *local = group.items[i]->free.items[j];
            for (size_t k = 0; local->lifted && k < local->lifted->captured.count; k++)
                add_once(&needed, &seen, local->lifted->captured.items[k]);
            if (!local->lifted && !local->constant)
                add_once(&needed, &seen, local);
        }
    return needed;
}

// The variables through which they are read.
static Locals holders_of(Locals needed) {
    Locals holders = {0};
    Map seen = {0};
    for (size_t i = 0; i < needed.count; i++) {
        Local *holder = needed.items[i];
        while (holder->record)
            holder = holder->record;
        add_once(&holders, &seen, holder);
    }
    return holders;
}

// A record is always copied itself, so that no variable is more than two records deep.
static Locals items_for(Locals needed) {
    Map shared = {0};
    for (size_t i = 0; i < needed.count; i++)
        if (needed.items[i]->record)
            map_put(&shared, needed.items[i]->record,
                    map_get(&shared, needed.items[i]->record) + 1);
    Locals items = {0};
    Map seen = {0};
    for (size_t i = 0; i < needed.count; i++) {
        Local *local = needed.items[i];
        bool is_shared =
            local->record && !local->is_record && map_get(&shared, local->record) >= FEWEST_SHARED;
        add_once(&items, &seen, is_shared ? local->record : local);
    }
    return items;
}

static Packing pack(Conversion *conversion, Locals items) {
    Packing packing = {NEW(Local, .is_record = true), NULL, items, NEW_ARRAY(Local, items.count)};
    Forms values = {0};
    for (size_t i = 0; i < items.count; i++) {
        const Form *value = value_of(conversion, items.items[i]);
        vector_push(&values, value);
    }
    packing.value = record_of(values.count, values.items);
    for (size_t i = 0; i < items.count; i++) {
        packing.before[i] = *items.items[i];
        items.items[i]->record = packing.record;
        items.items[i]->index = i;
    }
    return packing;
}

static void unpack(const Packing *packing) {
    for (size_t i = 0; i < packing->items.count; i++) {
        packing->items.items[i]->record = packing->before[i].record;
        packing->items.items[i]->index = packing->before[i].index;
    }
}

// Functions

// Sets what each function captures. A loop keeps a register for its `let`s.
static Packing capture(Conversion *conversion, Functions group) {
    Locals needed = needed_by(group);
    Locals captured = holders_of(needed);
    bool fits = true;
    for (size_t i = 0; i < group.count; i++) {
        const Function *function = group.items[i];
        size_t own = function->parameters.count + (function->name && function->has_let);
        fits &= captured.count < 2 || captured.count + own <= REGISTERS;
    }
    Packing packing = {0};
    if (!fits) {
        packing = pack(conversion, items_for(needed));
        captured = (Locals){0};
        vector_push(&captured, packing.record);
    }
    for (size_t i = 0; i < group.count; i++)
        group.items[i]->captured = captured;
    return packing;
}

static const Form *let_of(const Conversion *conversion, Local *local, const Form *value,
                          const Form *body, size_t start) {
    return NEW(Form, FORM_LET, .local = local, .value = value, .body = body, .start = start,
               .end = conversion->time);
}

static const Form *convert_closure(Conversion *conversion, const Form *form) {
    Function *function = form->function;
    Packing packing = capture(conversion, (Functions){.items = &function, .count = 1});
    size_t start = conversion->time;
    function->body = convert(conversion, function->body);
    unpack(&packing);
    return packing.record ? let_of(conversion, packing.record, packing.value, form, start) : form;
}

static Value give_argument(Value self, Value argument) {
    (void)self;
    return argument;
}

static void name_lifted(Function *function, Local *name) {
    static const Closure identity = {give_argument};
    Expr *cell = (Expr *)expr_constant(apply(host_value(HOST_CELL), (Value)&identity));
    cell->symbol = NEW(Symbol, name->variable->name);
    function->cell = cell;
    name->lifted = function;
    size_t count = function->parameters.count;
    if (function->captured.count + count > MOST_PARAMETERS && name->fewest_arguments >= count) {
        function->loose = REGISTERS - 1 - function->captured.count;
        function->packed = count - function->loose;
    }
}

static void convert_lifted(Conversion *conversion, Function *function) {
    if (function->loose) {
        Local *record = NEW(Local, .is_record = true);
        for (size_t i = function->loose; i < function->parameters.count; i++) {
            function->parameters.items[i]->record = record;
            function->parameters.items[i]->index = i - function->loose;
        }
        function->parameters.count = function->loose;
        vector_push(&function->parameters, record);
    }
    vector_push(&conversion->lifted, function);
    function->body = convert(conversion, function->body);
}

// `name` is that of a function that is not recursive, or NULL.
static const Form *lift(Conversion *conversion, Functions group, Local *name, const Form *body) {
    Packing packing = capture(conversion, group);
    size_t start = conversion->time;
    for (size_t i = 0; i < group.count; i++)
        name_lifted(group.items[i], name ?: group.items[i]->name);
    for (size_t i = 0; i < group.count; i++)
        convert_lifted(conversion, group.items[i]);
    unpack(&packing);
    body = convert(conversion, body);
    return packing.record ? let_of(conversion, packing.record, packing.value, body, start) : body;
}

// The rest

static const Form *convert_let(Conversion *conversion, const Form *let) {
    Local *local = let->local;
    Function *function = let->value->function;
    Functions alone = {.items = &function, .count = 1};
    if (function &&
        (local->fewest_arguments >= function->parameters.count || needed_by(alone).count == 0))
        return lift(conversion, alone, local, let->body);
    const Form *value = convert(conversion, let->value);
    if (value->kind == FORM_ATOM) {
        local->constant = value;
        return convert(conversion, let->body);
    }
    if (!local->owner) {
        const Reference *reference =
            store_getter_target(store_private_getter(local->variable->name));
        local->constant = call_of(reference->getter, 1, (const Form *[]){constant(VALUE_NIL)});
        return NEW(Form, FORM_AFTER, .value = call_of(reference->setter, 1, &value),
                   .body = convert(conversion, let->body));
    }
    size_t start = conversion->time;
    const Form *body = convert(conversion, let->body);
    return let_of(conversion, local, value, body, start);
}

// `head` applied to no arguments or more.
static const Form *convert_call(Conversion *conversion, const Form *head, Forms written) {
    const Function *lifted = head->kind == FORM_USE ? head->local->lifted : NULL;
    Form *call = NEW(Form, FORM_CALL);
    if (lifted)
        call->value = NEW(Form, FORM_ATOM, lifted->cell);
    else if (head->kind == FORM_USE)
        call->value = head->local->constant ?: value_of(conversion, head->local);
    else
        call->value = convert(conversion, head);
    Forms arguments = {0};
    for (size_t i = 0; lifted && i < lifted->captured.count; i++) {
        const Form *captured = value_of(conversion, lifted->captured.items[i]);
        vector_push(&arguments, captured);
    }
    for (size_t i = 0; i < written.count; i++) {
        const Form *argument = convert(conversion, written.items[i]);
        vector_push(&arguments, argument);
        if (lifted && lifted->loose && i + 1 == lifted->loose + lifted->packed) {
            arguments.count -= lifted->packed;
            const Form *record = record_of(lifted->packed, arguments.items + arguments.count);
            vector_push(&arguments, record);
        }
    }
    call->arguments = arguments;
    return arguments.count > 0 ? call : call->value;
}

static const Form *convert(Conversion *conversion, const Form *form) {
    switch (form->kind) {
    case FORM_USE:
        return convert_call(conversion, form, (Forms){0});
    case FORM_CALL:
        return convert_call(conversion, form->value, form->arguments);
    case FORM_THUNK:
        return NEW(Form, FORM_THUNK, form->expr, .body = convert(conversion, form->body));
    case FORM_FUNCTION:
        return convert_closure(conversion, form);
    case FORM_LET:
        return convert_let(conversion, form);
    case FORM_REC:
        return lift(conversion, form->functions, NULL, form->body);
    default:
        return form;
    }
}

Converted closures_convert(const Form *program) {
    Conversion conversion = {0};
    const Form *main = convert(&conversion, program);
    return (Converted){conversion.lifted, main};
}
