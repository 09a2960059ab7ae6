#include "core/rules/rule.h"

#include <string.h>

#include "core/rules/combinator.h"
#include "core/support/suggest.h"
#include "core/syntax/purify.h"
#include "core/syntax/scope.h"

// `hand` needs an entry for each subset of the operands that it may capture.
enum { MAX_CAPTURABLE = 4 };

typedef struct {
    Name name;
    bool is_binder;
    Metavariable *metavariable;
    uint32_t allowed; // the binders that may be free in a metavariable
} Slot;

typedef struct {
    const RuleSet *set;
    Rule *rule;
    Slot slots[MAX_RULE_NAMES];
    unsigned slot_count;
    unsigned pattern_slots;
    bool on_right;
    size_t construct; // the offset of the last `let`, `if` or the like that was purified
} Compiler;

// What purify makes has no place of its own.
#define FAIL(compiler, offset, ...)                                                      \
    fail_at((compiler)->rule->place.source, (offset) ? (offset) : (compiler)->construct, \
            __VA_ARGS__)

static uint32_t bit(unsigned slot) {
    return UINT32_C(1) << slot;
}

// The last slot of this name among `candidates`, or -1.
static int find_slot(const Compiler *compiler, Name name, uint32_t candidates) {
    for (unsigned slot = compiler->slot_count; slot-- > 0;)
        if (compiler->slots[slot].name == name && candidates & bit(slot))
            return (int)slot;
    return -1;
}

static int find_pattern_slot(const Compiler *compiler, Name name) {
    return find_slot(compiler, name, bit(compiler->pattern_slots) - 1);
}

static unsigned add_slot(Compiler *compiler, Slot slot, size_t offset) {
    if (compiler->slot_count == MAX_RULE_NAMES)
        FAIL(compiler, offset, "a rule has at most %d variables and metavariables", MAX_RULE_NAMES);
    compiler->slots[compiler->slot_count++] = slot;
    vector_push(&compiler->rule->slot_names, slot.name);
    if (!compiler->on_right)
        compiler->pattern_slots = compiler->slot_count;
    return compiler->slot_count - 1;
}

static const Term *bind_every_name(const Term *term, const Term *body) {
    if (term->kind == TERM_VARIABLE)
        return term_lambda(term->variable.name, body);
    for (size_t i = 0; i < term_child_count(term); i++)
        body = bind_every_name(term_child(term, i), body);
    return body;
}

// Step P for a term with free names, whose root is not an abstraction.
static const Term *purify_open(const Term *term) {
    term = purify(bind_every_name(term, term), NATIVE_NONE);
    while (term->kind == TERM_LAMBDA)
        term = term->lambda.body;
    return term;
}

static Shape *compile_combinator(const Compiler *compiler, const Term *variable) {
    Name name = variable->variable.name;
    const RuleSet *set = compiler->set;
    const Combinator *combinator = combinator_named(set, name);
    if (combinator)
        return NEW(Shape, SHAPE_COMBINATOR, .combinator = combinator);
    Strings known = {0};
    for (size_t i = 0; i < set->combinators.count; i++)
        vector_push(&known, set->combinators.items[i]->name);
    const char *hint = compiler->on_right ? suggest(name, &known)
                                          : "; for any term, write a name that starts with e";
    FAIL(compiler, variable->offset, "unknown combinator `%s`%s", name, hint);
}

static uint32_t excluded_by_conditions(const Compiler *compiler, Metavariable *metavariable,
                                       uint32_t scope) {
    uint32_t excluded = 0;
    for (size_t i = 0; i < compiler->rule->conditions.count; i++) {
        const Condition *condition = &compiler->rule->conditions.items[i];
        int binder = find_slot(compiler, condition->variable.name, scope);
        if (condition->metavariable.name == metavariable->name && binder >= 0)
            excluded |= bit((unsigned)binder);
    }
    return excluded;
}

static Shape *match_metavariable(Compiler *compiler, const Term *variable, uint32_t scope) {
    Name name = variable->variable.name;
    int known = find_pattern_slot(compiler, name);
    if (known >= 0 && compiler->slots[known].is_binder)
        FAIL(compiler, variable->offset, "`%s` is used outside its binder", name);
    if (!strchr("ecku", name[0]))
        FAIL(compiler, variable->offset,
             "`%s` is unbound: a free name of a pattern starts with e (any term), c (a constant or "
             "another variable), k (a constant) or u (a term without the pattern's variables)",
             name);
    unsigned slot = (unsigned)known;
    if (known < 0) {
        Metavariable *metavariable = NEW(Metavariable, name, (MetaClass)name[0]);
        vector_push(&compiler->rule->metavariables, metavariable);
        slot = add_slot(compiler, (Slot){name, false, metavariable, scope}, variable->offset);
    }
    Slot *named = &compiler->slots[slot];
    MetaClass class = named->metavariable->class;
    uint32_t excluded =
        class == META_TERM ? excluded_by_conditions(compiler, named->metavariable, scope) : scope;
    named->allowed &= scope & ~excluded;
    return NEW(Shape, SHAPE_METAVARIABLE, slot, scope & ~excluded, excluded, known >= 0, class);
}

static Shape *use_metavariable(const Compiler *compiler, const Term *variable, uint32_t scope) {
    Name name = variable->variable.name;
    int slot = find_pattern_slot(compiler, name);
    if (slot < 0)
        FAIL(compiler, variable->offset, "`%s` is unbound: the pattern does not have it%s", name,
             suggest(name, &compiler->rule->slot_names));
    const Slot *named = &compiler->slots[slot];
    if (named->is_binder)
        FAIL(compiler, variable->offset, "`%s` escapes its binder: here it is under no \\%s", name,
             name);
    uint32_t escaping = named->allowed & ~scope;
    if (escaping) {
        Name binder = compiler->slots[__builtin_ctz(escaping)].name;
        FAIL(compiler, variable->offset,
             "`%s` escapes its binder, since it may be free in `%s`: write (\\%s. %s), or add "
             "`where %s not in %s`",
             binder, name, binder, name, binder, name);
    }
    return NEW(Shape, SHAPE_METAVARIABLE, (unsigned)slot, .class = named->metavariable->class);
}

static Shape *compile_name(Compiler *compiler, const Term *variable, uint32_t scope) {
    Name name = variable->variable.name;
    int binder = find_slot(compiler, name, scope);
    if (binder >= 0)
        return NEW(Shape, SHAPE_VARIABLE, (unsigned)binder);
    if (host_named(name))
        return NEW(Shape, SHAPE_CONSTANT, .constant = host_value(host_named(name)->id));
    if (is_combinator_name(name))
        return compile_combinator(compiler, variable);
    return compiler->on_right ? use_metavariable(compiler, variable, scope)
                              : match_metavariable(compiler, variable, scope);
}

static Shape *compile(Compiler *compiler, const Term *term, uint32_t scope);

// The variable of a synthetic abstraction is free in nothing, so it has no slot and joins no scope.
static Shape *compile_lambda(Compiler *compiler, const Term *term, uint32_t scope) {
    Name name = term->lambda.parameter;
    if (term->synthetic)
        return NEW(Shape, SHAPE_LAMBDA, .synthetic = true,
                   .fresh = compiler->on_right ? name : NULL,
                   .left = compile(compiler, term->lambda.body, scope));
    int known = find_pattern_slot(compiler, name);
    if (known >= 0 && !(compiler->on_right && compiler->slots[known].is_binder))
        FAIL(compiler, term->offset, "the pattern already has a `%s`: choose another name", name);
    Shape *lambda = NEW(Shape, SHAPE_LAMBDA, (unsigned)known);
    if (known < 0) {
        lambda->slot = add_slot(compiler, (Slot){name, true}, term->offset);
        if (compiler->on_right)
            lambda->fresh = name;
        else
            compiler->rule->binders |= bit(lambda->slot);
    }
    lambda->left = compile(compiler, term->lambda.body, scope | bit(lambda->slot));
    return lambda;
}

static void add_operand(Shape *partial, const Shape *operand) {
    bool atomic = operand->kind == SHAPE_METAVARIABLE &&
                  (operand->class == META_ATOM || operand->class == META_CONSTANT);
    if (atomic && __builtin_popcount(partial->capturable) < MAX_CAPTURABLE)
        partial->capturable |= bit((unsigned)partial->operands.count);
    vector_push(&partial->operands, operand);
}

static Shape *compile_application(Compiler *compiler, const Term *term, uint32_t scope) {
    Shape *function = compile(compiler, term->apply.function, scope);
    const Shape *argument = compile(compiler, term->apply.argument, scope);
    bool partial = compiler->on_right && function->kind == SHAPE_COMBINATOR &&
                   function->operands.count + 1 < function->combinator->arity;
    if (!partial)
        return NEW(Shape, SHAPE_APPLY, .left = function, .right = argument);
    add_operand(function, argument);
    return function;
}

// `scope` holds the slots of the binders around `term`.
static Shape *compile(Compiler *compiler, const Term *term, uint32_t scope) {
    switch (term->kind) {
    case TERM_CONSTANT:
        return NEW(Shape, SHAPE_CONSTANT, .constant = term->constant);
    case TERM_VARIABLE:
        return compile_name(compiler, term, scope);
    case TERM_LAMBDA:
        return compile_lambda(compiler, term, scope);
    case TERM_APPLY:
        return compile_application(compiler, term, scope);
    default:
        compiler->construct = term->offset ? term->offset : compiler->construct;
        return compile(compiler, purify_open(term), scope);
    }
}

static void check_condition(const Compiler *compiler, const Condition *condition) {
    int binder = find_pattern_slot(compiler, condition->variable.name);
    if (binder < 0 || !compiler->slots[binder].is_binder)
        FAIL(compiler, condition->variable.offset, "the pattern binds no variable `%s`",
             condition->variable.name);
    int subject = find_pattern_slot(compiler, condition->metavariable.name);
    if (subject < 0 || compiler->slots[subject].is_binder)
        FAIL(compiler, condition->metavariable.offset, "the pattern has no metavariable `%s`",
             condition->metavariable.name);
    vector_push(&compiler->slots[subject].metavariable->excluded, condition->variable.name);
}

void rule_compile(const RuleSet *set, Rule *rule) {
    Compiler compiler = {set, rule, .construct = rule->place.offset};
    if (rule->pattern->kind != TERM_LAMBDA)
        FAIL(&compiler, rule->pattern->offset,
             "the rule `%s` can never fire: a pattern is an abstraction, such as \\x. e1 e2",
             rule->name);
    rule->left = compile(&compiler, rule->pattern, 0);
    for (size_t i = 0; i < rule->conditions.count; i++)
        check_condition(&compiler, &rule->conditions.items[i]);
    compiler.on_right = true;
    rule->right = compile(&compiler, rule->result, 0);
}

const char *rule_string(const Rule *rule) {
    Text text = {0};
    text_format(&text, "%s: %s => %s", rule->name, term_string(rule->pattern),
                term_string(rule->result));
    for (size_t i = 0; i < rule->conditions.count; i++) {
        const Condition *condition = &rule->conditions.items[i];
        text_format(&text, "%s %s not in %s", i == 0 ? " where" : ",", condition->variable.name,
                    condition->metavariable.name);
    }
    return text_string(&text);
}

typedef struct {
    const RuleSet *set;
    Scope binders;
} Outliner;

static const Term *outline_name(const Outliner *outliner, const Term *variable) {
    Name name = variable->variable.name;
    if (scope_index(&outliner->binders, name) >= 0)
        return variable;
    if (host_named(name))
        return term_host(host_named(name)->id);
    const Combinator *combinator = combinator_named(outliner->set, name);
    return combinator ? combinator->definition : variable;
}

static const Term *outline_child(const Term *parent, size_t position, void *data) {
    Outliner *outliner = data;
    const Term *term = term_child(parent, position);
    scope_enter_child(&outliner->binders, parent, position);
    term = term->kind == TERM_VARIABLE ? outline_name(outliner, term)
                                       : term_map(term, outline_child, data);
    scope_leave_child(&outliner->binders, parent, position);
    return term;
}

const RuleOutline *rule_outline(const RuleSet *set, const Rule *rule) {
    return NEW(RuleOutline, rule->name, rule->declaration,
               term_map(rule->pattern, outline_child, &(Outliner){set}), rule->metavariables);
}
