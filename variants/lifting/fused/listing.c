// What `varelim compile` shows: for each function its nodes, one a line, by family and meaning.
#include "variants/lifting/fused/node.h"

typedef struct {
    Text *out;
    const Program *program;
    Map numbers; // from the closure of a function that captures nothing to its number
    const Routine *routine;
} Listing;

static void add_function(const Listing *listing, size_t number) {
    Name name = listing->program->routines[number].name;
    text_format(listing->out, "%s#%zu", name ? name : "", number);
}

static void add_constant(const Listing *listing, Value constant) {
    size_t number = (size_t)map_get(&listing->numbers, (const void *)constant);
    if (number)
        add_function(listing, number);
    else
        constant_print(listing->out, constant);
}

static void add_reference(Text *out, const Reference *reference) {
    if (reference->name)
        text_add(out, reference->name);
    else
        text_format(out, "argument#%td", reference - function_extras + REGISTER_ARGUMENTS);
}

static void add_field(Text *out, int32_t offset) {
    if (offset % (int32_t)sizeof(Value) == 0)
        text_format(out, "[%d]", offset / (int32_t)sizeof(Value));
    else if ((offset + TAG_OBJECT) % (int32_t)sizeof(Value) == 0)
        text_format(out, ".%d", (offset + TAG_OBJECT) / (int32_t)sizeof(Value) - 1);
    else
        text_add(out, offset + TAG_PAIR == offsetof(Pair, head) ? ".head" : ".tail");
}

static void add_origin(const Listing *listing, OperandOrigin origin) {
    Text *out = listing->out;
    if (origin.kind == OPERAND_CONSTANT) {
        add_constant(listing, origin.constant);
    } else if (origin.kind == OPERAND_REFERENCE) {
        text_add_char(out, '!');
        add_reference(out, origin.reference);
    } else if (operand_is_step(origin.kind)) {
        text_format(out, "(x%d %c %d)", origin.variable, step_adds(origin.kind) ? '+' : '-',
                    origin.offset);
    } else {
        text_format(out, "x%d", origin.variable);
        if (origin.slot)
            add_field(out, origin.slot);
        if (origin.kind == OPERAND_FIELD)
            add_field(out, origin.offset);
    }
}

static void add_origins(const Listing *listing, const Node *node, size_t first,
                        const char *separator) {
    for (size_t i = first; i < node->count; i++) {
        text_add(listing->out, i > 0 ? separator : "");
        add_origin(listing, node->origins[i]);
    }
}

static void add_operation(const Listing *listing, const Node *node) {
    const Host *host = node->is_row            ? node_row(node)
                       : node->host == NO_HOST ? NULL
                                               : &hosts[node->host];
    bool infix = host && host_is_operator(host);
    if (host && !infix)
        text_format(listing->out, "%s ", host->name);
    const char *separator = infix ? string_format(" %s ", host->name) : " ";
    add_origins(listing, node, 0, separator);
    if (node->kind == NODE_COMBINE)
        text_format(listing->out, "%s...", separator);
}

static void add_nest(Text *out, const Node *node) {
    text_format(out, "..., then %u", node->number);
    text_add(out, node->kept ? " with" : "");
    for (int i = 0; i < REGISTER_COUNT; i++)
        if (node->kept >> i & 1)
            text_format(out, " x%d", i);
}

static void add_value(const Listing *listing, const Node *node) {
    Text *out = listing->out;
    if (node->destination == RETURN)
        text_add(out, "return ");
    else if (node->destination != DISCARD)
        text_format(out, "x%d = ", node->destination);
    if (node->kind == NODE_NEST)
        add_nest(out, node);
    if (node->kind == NODE_FRAME)
        text_format(out, "a frame of %u words, with x4 at [%d]", node->number, FIRST_SLOT);
    if (node->kind == NODE_OPEN)
        text_add(out, "a list that starts with ");
    if (node->kind == NODE_CLOSURE) {
        add_function(listing, node->number);
        text_add(out, node->count ? " capturing " : "");
    }
    add_operation(listing, node);
    if (node->kind == NODE_CLIMB)
        text_format(out, ", %u links out", node->number);
    if (node->kind == NODE_SETTLE)
        text_format(out, ", of %d arguments", node->arity);
}

static void add_call(const Listing *listing, const Node *node) {
    if (node->is_direct)
        add_function(listing, node->number);
    else
        add_origin(listing, node->origins[0]);
    add_origins(listing, node, 1, " ");
    for (int i = REGISTER_ARGUMENTS; i < node->arity; i++)
        text_format(listing->out, " !argument#%d", i);
}

static void add_meaning(const Listing *listing, const Node *node) {
    Text *out = listing->out;
    switch (node->kind) {
    case NODE_SET:
        add_reference(out, node->origins[0].reference);
        add_origins(listing, node, 1, " := ");
        break;
    case NODE_STORE:
        add_origins(listing, node, 0, " = ");
        break;
    case NODE_SELECT:
        text_add(out, "x0 x1 x2 = ");
        add_origins(listing, node, 0, " ");
        break;
    case NODE_SWAP:
        add_origins(listing, node, 0, " and ");
        break;
    case NODE_BRANCH:
        text_add(out, node->expected ? "unless " : "if ");
        add_operation(listing, node);
        text_format(out, " go to %u", node->number);
        break;
    case NODE_DECIDE:
        text_format(out, "%s ... go to %u, else to %td", node->expected ? "unless" : "if",
                    node->number, node->onward - listing->routine->nodes);
        break;
    case NODE_APPEND:
        text_format(out, "x%d = the next pair of ", node->destination);
        add_origins(listing, node, 0, ", with ");
        break;
    case NODE_FINISH:
        add_origins(listing, node, 0, ".tail = ");
        break;
    case NODE_RESUME:
        add_call(listing, node);
        text_add(out, ", in ");
        add_function(listing, node->number);
        break;
    case NODE_CALL:
        add_call(listing, node);
        break;
    default:
        add_value(listing, node);
    }
}

const char *node_kind_name(NodeKind kind) {
#define X(name) #name,
    static const char *const names[] = {NODE_KINDS(X)};
#undef X
    return names[kind];
}

void program_print(Text *out, const Program *program) {
    Listing listing = {out, program};
    for (size_t i = 0; i < program->count; i++)
        if (program->routines[i].closure && !program->routines[i].fills)
            map_put(&listing.numbers, program->routines[i].closure, (intptr_t)i);
    for (size_t i = 0; i < program->count; i++) {
        const Routine *routine = listing.routine = &program->routines[i];
        text_add(out, i > 0 ? "\n\n" : "");
        add_function(&listing, i);
        for (size_t parameter = 0; parameter < routine->arity; parameter++)
            text_format(out, parameter < REGISTER_ARGUMENTS ? " x%zu" : " argument#%zu", parameter);
        if (routine->fills)
            text_format(out, ", filling in for #%zu", routine->fills);
        text_add(out, " =");
        for (size_t index = 0; index < routine->count; index++) {
            text_format(out, "\n%5zu  %-10s ", index, node_kind_name(routine->nodes[index].kind));
            add_meaning(&listing, &routine->nodes[index]);
        }
    }
}
