#include "core/rules/rule.h"

#include <string.h>

#include "core/rules/combinator.h"
#include "core/rules/condition.h"
#include "core/rules/need.h"
#include "core/runtime/library.h"
#include "core/support/suggest.h"

// `hand` needs an entry for each subset of the operands that it may capture.
enum { MAX_CAPTURABLE = 4 };

typedef struct {
    const RuleSet *set;
    Rule *rule;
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

// The last slot of this name among `candidates`, or -1. References have names of their own.
static int find_slot(const Compiler *compiler, Name name, uint32_t candidates, bool reference) {
    for (unsigned slot = (unsigned)compiler->rule->slots.count; slot-- > 0;) {
        const RuleSlot *named = &compiler->rule->slots.items[slot];
        if (named->name == name && candidates & bit(slot) &&
            (named->kind == SLOT_REFERENCE) == reference)
            return (int)slot;
    }
    return -1;
}

static int find_pattern_slot(const Compiler *compiler, Name name) {
    return find_slot(compiler, name, bit(compiler->pattern_slots) - 1, false);
}

static bool is_slot_of(const Compiler *compiler, int slot, SlotKind kind) {
    return slot >= 0 && compiler->rule->slots.items[slot].kind == kind;
}

static bool has_condition(const Compiler *compiler, ConditionKind kind, Name subject) {
    const Conditions *conditions = &compiler->rule->conditions;
    for (size_t i = 0; i < conditions->count; i++)
        if (conditions->items[i].kind == kind && conditions->items[i].subject.name == subject)
            return true;
    return false;
}

static unsigned add_slot(Compiler *compiler, RuleSlot slot, size_t offset) {
    if (compiler->rule->slots.count == MAX_RULE_NAMES)
        FAIL(compiler, offset, "a rule has at most %d variables and metavariables", MAX_RULE_NAMES);
    vector_push(&compiler->rule->slots, slot);
    if (!compiler->on_right)
        compiler->pattern_slots = (unsigned)compiler->rule->slots.count;
    return (unsigned)compiler->rule->slots.count - 1;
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
    Name name = need_combinator(variable) ? need_combinator(variable) : variable->variable.name;
    Place place = {compiler->rule->place.source,
                   variable->offset ? variable->offset : compiler->construct};
    const char *hint =
        compiler->on_right ? NULL : "; for any term, write a name that starts with e";
    return NEW(Shape, SHAPE_COMBINATOR,
               .combinator = combinator_require(compiler->set, name, place, hint));
}

static uint32_t excluded_by_conditions(const Compiler *compiler, Metavariable *metavariable,
                                       uint32_t scope) {
    uint32_t excluded = has_condition(compiler, CONDITION_CLOSED, metavariable->name) ? scope : 0;
    for (size_t i = 0; i < compiler->rule->conditions.count; i++) {
        const Condition *condition = &compiler->rule->conditions.items[i];
        if (condition->kind != CONDITION_NOT_IN || condition->subject.name != metavariable->name)
            continue;
        int binder = find_slot(compiler, condition->variable.name, scope, false);
        excluded |= binder >= 0 ? bit((unsigned)binder) : 0;
    }
    return excluded;
}

static Shape *match_metavariable(Compiler *compiler, const Term *variable, uint32_t scope) {
    Name name = variable->variable.name;
    int known = find_pattern_slot(compiler, name);
    if (is_slot_of(compiler, known, SLOT_BINDER))
        FAIL(compiler, variable->offset, "`%s` is used outside its binder", name);
    if (!strchr("eckum", name[0]))
        FAIL(compiler, variable->offset,
             "`%s` is unbound: a free name of a pattern starts with e (any term), c (a constant or "
             "another variable), k (a constant), m (a closed term) or u (a term without the "
             "pattern's variables)",
             name);
    unsigned slot = (unsigned)known;
    if (known < 0) {
        Metavariable *metavariable = NEW(Metavariable, name, (MetaClass)name[0]);
        vector_push(&compiler->rule->metavariables, metavariable);
        slot = add_slot(compiler, (RuleSlot){name, SLOT_METAVARIABLE, metavariable, scope},
                        variable->offset);
    }
    RuleSlot *named = &compiler->rule->slots.items[slot];
    MetaClass class = named->metavariable->class;
    uint32_t excluded =
        class == META_TERM ? excluded_by_conditions(compiler, named->metavariable, scope) : scope;
    named->allowed &= scope & ~excluded;
    return NEW(Shape, SHAPE_METAVARIABLE, slot, scope & ~excluded, excluded, known >= 0, class);
}

static bool names_reference(const Term *term, Name name) {
    bool named =
        (term->kind == TERM_GET || term->kind == TERM_SET) && term->get.reference->name == name;
    for (size_t i = 0; i < term_child_count(term); i++)
        named |= names_reference(term_child(term, i), name);
    return named;
}

static _Noreturn void fail_unbound(const Compiler *compiler, const Term *variable) {
    Name name = variable->variable.name;
    if (has_condition(compiler, CONDITION_ANY_REFERENCE, name))
        FAIL(compiler, variable->offset,
             "`%s` is a reference: it can only be passed to a parameter that its combinator reads "
             "with `!` or assigns with `:=`",
             name);
    if (names_reference(compiler->rule->pattern, name))
        FAIL(compiler, variable->offset,
             "`%s` is unbound: in the pattern it is the one reference that is named %s; to match "
             "every reference, add `where any %s`",
             name, name, name);
    Strings known = {0};
    for (size_t i = 0; i < compiler->rule->slots.count; i++)
        vector_push(&known, compiler->rule->slots.items[i].name);
    FAIL(compiler, variable->offset, "`%s` is unbound: the pattern does not have it%s", name,
         suggest(name, &known));
}

static Shape *use_metavariable(const Compiler *compiler, const Term *variable, uint32_t scope) {
    Name name = variable->variable.name;
    int slot = find_pattern_slot(compiler, name);
    if (slot < 0)
        fail_unbound(compiler, variable);
    const RuleSlot *named = &compiler->rule->slots.items[slot];
    if (named->kind == SLOT_BINDER)
        FAIL(compiler, variable->offset, "`%s` escapes its binder: here it is under no \\%s", name,
             name);
    uint32_t escaping = named->allowed & ~scope;
    if (escaping) {
        Name binder = compiler->rule->slots.items[__builtin_ctz(escaping)].name;
        FAIL(compiler, variable->offset,
             "`%s` escapes its binder, since it may be free in `%s`: write (\\%s. %s), or add "
             "`where %s not in %s`",
             binder, name, binder, name, binder, name);
    }
    return NEW(Shape, SHAPE_METAVARIABLE, (unsigned)slot, .class = named->metavariable->class);
}

static bool applies_name(const Term *term, Name name) {
    bool applied = term->kind == TERM_APPLY && term->apply.function->kind == TERM_VARIABLE &&
                   term->apply.function->variable.name == name;
    for (size_t i = 0; i < term_child_count(term); i++)
        applied |= applies_name(term_child(term, i), name);
    return applied;
}

// A name such as `max` could be either. It is a metavariable if a condition is about it, or if the
// pattern only hands it to the result.
static bool hides_library(const Rule *rule, Name name) {
    if (host_named(name) || !strchr("eckum", name[0]))
        return false;
    for (size_t i = 0; i < rule->conditions.count; i++)
        if (rule->conditions.items[i].subject.name == name)
            return true;
    return term_mentions(rule->pattern, name) && term_mentions(rule->result, name) &&
           !applies_name(rule->pattern, name);
}

static Shape *compile_name(Compiler *compiler, const Term *variable, uint32_t scope) {
    Name name = variable->variable.name;
    int binder = find_slot(compiler, name, scope, false);
    if (binder >= 0)
        return NEW(Shape, SHAPE_VARIABLE, (unsigned)binder);
    if (library_find(name) && !hides_library(compiler->rule, name))
        return NEW(Shape, SHAPE_CONSTANT, .constant = (Value)library_find(name));
    if (is_combinator_name(name) || need_combinator(variable))
        return compile_combinator(compiler, variable);
    return compiler->on_right ? use_metavariable(compiler, variable, scope)
                              : match_metavariable(compiler, variable, scope);
}

// The getter or the setter of a reference, which stands for itself unless the rule says `any`.
static Shape *compile_accessor(Compiler *compiler, const Reference *reference, ShapeKind kind) {
    Name name = reference->name;
    if (!has_condition(compiler, CONDITION_ANY_REFERENCE, name))
        return NEW(Shape, SHAPE_CONSTANT,
                   .constant = kind == SHAPE_GETTER ? reference->getter : reference->setter);
    int known = find_slot(compiler, name, UINT32_MAX, true);
    unsigned slot =
        known >= 0 ? (unsigned)known : add_slot(compiler, (RuleSlot){name, SLOT_REFERENCE}, 0);
    return NEW(Shape, kind, slot, .repeated = known >= 0);
}

static Shape *compile_constant(Compiler *compiler, Value constant) {
    if (store_getter_target(constant))
        return compile_accessor(compiler, store_getter_target(constant), SHAPE_GETTER);
    if (store_setter_target(constant))
        return compile_accessor(compiler, store_setter_target(constant), SHAPE_SETTER);
    return NEW(Shape, SHAPE_CONSTANT, .constant = constant);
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
    if (known >= 0 && !(compiler->on_right && is_slot_of(compiler, known, SLOT_BINDER)))
        FAIL(compiler, term->offset, "the pattern already has a `%s`: choose another name", name);
    Shape *lambda = NEW(Shape, SHAPE_LAMBDA, (unsigned)known);
    if (known < 0) {
        lambda->slot = add_slot(compiler, (RuleSlot){name, SLOT_BINDER}, term->offset);
        if (compiler->on_right)
            lambda->fresh = name;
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

// One reference, as it is written, becomes the accessors that the combinator awaits.
static void add_reference(Compiler *compiler, Shape *partial, const Term *operand, uint32_t scope) {
    const Combinator *combinator = partial->combinator;
    Name name = operand->kind == TERM_VARIABLE ? operand->variable.name : NULL;
    if (!name || find_slot(compiler, name, scope, false) >= 0 ||
        !names_reference(compiler->rule->pattern, name))
        FAIL(compiler, operand->offset,
             "`%s` takes a reference here: one that the pattern names, as `r` in `!r`",
             combinator->name);
    size_t position = partial->operands.count;
    if (combinator->getters >> position & 1)
        add_operand(partial, compile_accessor(compiler, store_reference(name), SHAPE_GETTER));
    if ((combinator->setters | combinator->pairs) >> position & 1)
        add_operand(partial, compile_accessor(compiler, store_reference(name), SHAPE_SETTER));
}

static Shape *compile_application(Compiler *compiler, const Term *term, uint32_t scope) {
    Shape *function = compile(compiler, term->apply.function, scope);
    const Combinator *combinator = compiler->on_right ? function->combinator : NULL;
    bool partial = combinator && function->operands.count + 1 < combinator->arity;
    if (partial && (combinator->getters | combinator->setters) >> function->operands.count & 1) {
        add_reference(compiler, function, term->apply.argument, scope);
        return function;
    }
    const Shape *argument = compile(compiler, term->apply.argument, scope);
    if (!partial)
        return NEW(Shape, SHAPE_APPLY, .left = function, .right = argument);
    add_operand(function, argument);
    return function;
}

// `scope` holds the slots of the binders around `term`.
static Shape *compile(Compiler *compiler, const Term *term, uint32_t scope) {
    switch (term->kind) {
    case TERM_CONSTANT:
        return compile_constant(compiler, term->constant);
    case TERM_VARIABLE:
        return compile_name(compiler, term, scope);
    case TERM_LAMBDA:
        return compile_lambda(compiler, term, scope);
    case TERM_APPLY:
        return compile_application(compiler, term, scope);
    default:
        compiler->construct = term->offset ? term->offset : compiler->construct;
        return compile(compiler, compiler->set->by_need ? need_lower(term) : purify_open(term),
                       scope);
    }
}

static void settle_occurrence(const Compiler *compiler, Condition *condition, RuleSlot *subject) {
    Token variable = condition->variable;
    int binder = find_pattern_slot(compiler, variable.name);
    if (!is_slot_of(compiler, binder, SLOT_BINDER))
        FAIL(compiler, variable.offset, "the pattern binds no variable `%s`", variable.name);
    condition->variable_slot = (unsigned)binder;
    if (condition->kind == CONDITION_NOT_IN)
        vector_push(&subject->metavariable->excluded, variable.name);
    else if (!(subject->allowed & bit((unsigned)binder)))
        FAIL(compiler, variable.offset, "the rule `%s` can never fire: `%s` cannot be free in `%s`",
             compiler->rule->declaration, variable.name, subject->name);
}

static void settle_condition(const Compiler *compiler, Condition *condition) {
    Token name = condition->subject;
    bool reference = condition->kind == CONDITION_ANY_REFERENCE;
    int slot = find_slot(compiler, name.name, UINT32_MAX, reference);
    if (!is_slot_of(compiler, slot, reference ? SLOT_REFERENCE : SLOT_METAVARIABLE))
        FAIL(compiler, name.offset, "the pattern has no %s `%s`",
             reference ? "reference" : "metavariable", name.name);
    condition->subject_slot = (unsigned)slot;
    RuleSlot *subject = &compiler->rule->slots.items[slot];
    if (condition->variable.name)
        settle_occurrence(compiler, condition, subject);
    if (condition->kind == CONDITION_COMPARISON && subject->metavariable->class != META_CONSTANT)
        FAIL(compiler, name.offset, "only a constant can be compared: its name starts with k");
    for (size_t i = 0; condition->kind == CONDITION_CLOSED && i < compiler->rule->slots.count; i++)
        if (is_slot_of(compiler, (int)i, SLOT_BINDER))
            vector_push(&subject->metavariable->excluded, compiler->rule->slots.items[i].name);
    compiler->rule->guarded |=
        !reference && condition->kind != CONDITION_NOT_IN && condition->kind != CONDITION_FIRST;
}

bool shape_has_lambda(const Shape *shape) {
    return shape && (shape->kind == SHAPE_LAMBDA || shape_has_lambda(shape->left) ||
                     shape_has_lambda(shape->right));
}

static RuleKind kind_of(const Compiler *compiler, const Rule *rule) {
    const Shape *head = rule->left;
    while (head->kind == SHAPE_APPLY)
        head = head->left;
    if (rule->left->kind == SHAPE_LAMBDA && rule->kind != RULE_FINAL)
        return RULE_ABSTRACTION;
    const char *reason = NULL;
    if (shape_has_lambda(rule->left))
        reason = "a simplification sees only code whose abstractions are gone";
    else if (head == rule->left || head->kind == SHAPE_METAVARIABLE)
        reason = "a pattern is an abstraction, such as \\x. e1 e2, or applies a combinator or a "
                 "host function, such as S (K e) I";
    if (reason)
        FAIL(compiler, rule->pattern->offset, "the rule `%s` can never fire: %s", rule->name,
             reason);
    return rule->kind == RULE_FINAL ? RULE_FINAL : RULE_SIMPLIFICATION;
}

// By need it binds each name twice, which a pattern may not.
static void refuse_recursion(const Compiler *compiler, const Term *pattern) {
    if (pattern->kind == TERM_LETREC)
        FAIL(compiler, pattern->offset,
             "with `strategy need` a pattern cannot hold `let rec`: match the `Y e` that it "
             "becomes");
    for (size_t i = 0; i < term_child_count(pattern); i++)
        refuse_recursion(compiler, term_child(pattern, i));
}

void rule_compile(const RuleSet *set, Rule *rule) {
    Compiler compiler = {set, rule, .construct = rule->place.offset};
    if (set->by_need) {
        need_require_pure(rule->pattern, rule->place);
        need_require_pure(rule->result, rule->place);
        refuse_recursion(&compiler, rule->pattern);
    }
    rule->left = compile(&compiler, rule->pattern, 0);
    rule->kind = kind_of(&compiler, rule);
    for (size_t i = 0; i < rule->conditions.count; i++)
        settle_condition(&compiler, &rule->conditions.items[i]);
    compiler.on_right = true;
    rule->right = compile(&compiler, rule->result, 0);
}

const char *rule_string(const Rule *rule) {
    return string_format("%s: %s => %s%s", rule->name, term_string(rule->pattern),
                         term_string(rule->result), conditions_string(&rule->conditions));
}

const char *rule_declaration(const Rule *rule) {
    return string_format("%s %s", rule->kind == RULE_FINAL ? "finally" : "rule", rule_string(rule));
}
