#include "harness/prove/proof.h"

enum { MOST_CASES = 20000, MOST_MISMATCHES = 300, MOST_LEADS = 6 };

static bool matches_anything(const Shape *shape) {
    return shape->kind == SHAPE_METAVARIABLE && shape->class == META_TERM && !shape->excluded &&
           !shape->repeated;
}

// Whether `earlier` matches all that `later` does with an application in `slot`. No is safe.
static bool covers(const Shape *earlier, const Shape *later, unsigned slot) {
    if (matches_anything(earlier))
        return true;
    if (later->kind == SHAPE_METAVARIABLE && later->slot == slot)
        return earlier->kind == SHAPE_APPLY && matches_anything(earlier->left) &&
               matches_anything(earlier->right);
    if (earlier->kind != later->kind)
        return false;
    if (earlier->kind == SHAPE_LAMBDA)
        return earlier->synthetic == later->synthetic && covers(earlier->left, later->left, slot);
    if (earlier->kind == SHAPE_APPLY)
        return covers(earlier->left, later->left, slot) &&
               covers(earlier->right, later->right, slot);
    return earlier->kind == SHAPE_CONSTANT && earlier->constant == later->constant;
}

static bool has_class(const Rule *rule, unsigned slot, MetaClass class) {
    const RuleSlot *named = &rule->slots.items[slot];
    return named->kind == SLOT_METAVARIABLE && named->metavariable->class == class;
}

static uint32_t atoms_by_class(const Rule *rule) {
    uint32_t atoms = 0;
    for (unsigned slot = 0; slot < rule->slots.count; slot++)
        if (has_class(rule, slot, META_ATOM) || has_class(rule, slot, META_CONSTANT))
            atoms |= UINT32_C(1) << slot;
    return atoms;
}

// A `u` is no abstraction, so it is an atom if an earlier rule takes the applications.
static uint32_t atoms_by_order(const Rules *rules, size_t position, const Rule **taker) {
    const Rule *rule = rules->items[position];
    uint32_t atoms = 0;
    for (unsigned slot = 0; slot < rule->slots.count; slot++)
        for (size_t i = 0; has_class(rule, slot, META_UNBOUND) && i < position; i++)
            if (rules->items[i]->kind == rule->kind && !rules->items[i]->guarded &&
                covers(rules->items[i]->left, rule->left, slot)) {
                atoms |= UINT32_C(1) << slot;
                *taker = rules->items[i];
                break;
            }
    return atoms;
}

static Proof try_all_cases(const Rule *rule, Premises premises, bool keep_cases) {
    Proof proof = {rule};
    Answers *answers = NEW_ARRAY(Answers, 1);
    size_t mismatches = 0;
    for (size_t count = 0; count < MOST_CASES && mismatches < MOST_MISMATCHES; count++) {
        JudgedCase judged = {bisimulate(rule, premises, answers)};
        if (judged.found->mismatch) {
            mismatches++;
            judged.solution = solve(&judged.found->path);
            if (judged.solution.kind != SOLUTION_NONE)
                vector_push(&proof.leads, judged);
        } else if (judged.found->lost_tail_call && !proof.loses_tail_call &&
                   solve(&judged.found->path).kind != SOLUTION_NONE) {
            proof.loses_tail_call = judged.found;
        }
        if (keep_cases && !judged.found->excluded)
            vector_push(&proof.cases, judged);
        if (proof.leads.count == MOST_LEADS || judged.solution.kind == SOLUTION_UNDECIDED)
            break;
        if (!answers_advance(answers)) {
            proof.proved = proof.leads.count == 0;
            break;
        }
    }
    return proof;
}

static bool makes_control(const Shape *shape) {
    if (!shape)
        return false;
    bool found =
        shape->constant == host_value(HOST_ESCAPE) || shape->constant == host_value(HOST_CELL);
    for (size_t i = 0; i < shape->operands.count; i++)
        found |= makes_control(shape->operands.items[i]);
    return found || makes_control(shape->left) || makes_control(shape->right);
}

// ESCAPE and CELL may be events, or be run. Either way is a proof.
static Proof try_both_ways(const Rule *rule, Premises premises, bool keep_cases) {
    Proof proof = try_all_cases(rule, premises, keep_cases);
    if (proof.proved || !(makes_control(rule->left) || makes_control(rule->right)))
        return proof;
    premises.runs_control = true;
    Proof other = try_all_cases(rule, premises, keep_cases);
    for (size_t i = 0; i < other.leads.count; i++)
        vector_push(&proof.leads, other.leads.items[i]);
    return other.proved ? other : proof;
}

static Proof proof_by_conversion(const Rule *rule) {
    Conversion *conversion = NEW_ARRAY(Conversion, 1);
    *conversion = conversion_of(rule);
    return (Proof){rule, conversion->kind <= CONVERTS_BY_ETA, .conversion = conversion};
}

static Proof proof_by_value(const Algorithm *algorithm, size_t position, bool well_typed,
                            bool keep_cases) {
    const Rule *rule = algorithm->rules.items[position];
    Premises premises = {atoms_by_class(rule), .well_typed = well_typed};
    Proof proof = try_both_ways(rule, premises, keep_cases);
    const Rule *taker = NULL;
    premises.atoms |= proof.proved ? 0 : atoms_by_order(&algorithm->rules, position, &taker);
    if (taker) {
        proof = try_both_ways(rule, premises, keep_cases);
        proof.relies_on = taker;
    }
    proof.needs_types = well_typed && proof.proved;
    return proof;
}

Proof proof_of(const Algorithm *algorithm, size_t position, bool keep_cases) {
    return algorithm->set->by_need ? proof_by_conversion(algorithm->rules.items[position])
                                   : proof_by_value(algorithm, position, false, keep_cases);
}

Proof proof_if_well_typed(const Algorithm *algorithm, size_t position, bool keep_cases) {
    Proof proof = proof_of(algorithm, position, keep_cases);
    return proof.proved || proof.conversion ? proof
                                            : proof_by_value(algorithm, position, true, keep_cases);
}
