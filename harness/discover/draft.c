#include "harness/discover/draft.h"

#include "core/rules/match.h"
#include "core/rules/overlap.h"

// So many rules are indexed in about the time of one rewrite.
enum { RULES_PER_REWRITE = 8 };

Algorithm *draft_algorithm(const Algorithm *start, FoundRules rules) {
    RuleSet *set = NEW_ARRAY(RuleSet, 1);
    *set = *start->set;
    set->combinators = (Combinators){0};
    Algorithm *algorithm = NEW_ARRAY(Algorithm, 1);
    *algorithm = *start;
    algorithm->set = set;
    algorithm->rules = (Rules){0};
    for (size_t i = 0; i < start->set->combinators.count; i++)
        vector_push(&set->combinators, start->set->combinators.items[i]);
    for (size_t i = 0; i < rules.count; i++) {
        Combinator *combinator = (Combinator *)rules.items[i].rule->right->combinator;
        combinator->index = set->combinators.count;
        vector_push(&set->combinators, combinator);
        vector_push(&algorithm->rules, rules.items[i].rule);
    }
    for (size_t i = 0; i < start->rules.count; i++)
        vector_push(&algorithm->rules, start->rules.items[i]);
    return algorithm;
}

static bool matches(const RuleIndex *index, const Expr *lambda) {
    // A variable that matching makes up must be numbered above those of the term.
    Matcher matcher = {.variables = SIZE_MAX / 2, .most_work = SIZE_MAX};
    Match match;
    return match_first(&matcher, rule_index_for(index, lambda), lambda, &match) != NULL;
}

static bool concerns(const RuleIndex *index, const Translation *translation) {
    for (size_t i = 0; i < translation->rewrites.count; i++) {
        const Rewrite *rewrite = translation->rewrites.items[i];
        if (matches(index, rewrite->written) ||
            (rewrite->matched != rewrite->written && matches(index, rewrite->matched)))
            return true;
    }
    return false;
}

typedef struct {
    Draft *draft;
    const Draft *earlier; // or NULL
    const Rule *changed;  // the one rule that the two differ in
    size_t effort;
} Redrafting;

static void translate(void *data) {
    Redrafting *redrafting = data;
    Draft *draft = redrafting->draft;
    const Draft *earlier = redrafting->earlier;
    RuleIndex index = {0};
    if (earlier)
        rule_index_add(&index, redrafting->changed);
    const Rewriter *rewriter = NULL;
    draft->translations = NEW_ARRAY(const Translation *, draft->workloads.count);
    draft->estimates = NEW_ARRAY(double, draft->workloads.count);
    for (size_t i = 0; i < draft->workloads.count; i++) {
        if (earlier && !concerns(&index, earlier->translations[i])) {
            draft->translations[i] = earlier->translations[i];
            draft->estimates[i] = earlier->estimates[i];
            continue;
        }
        if (!rewriter) {
            rewriter = rewriter_new(draft_algorithm(draft->start, draft->rules));
            redrafting->effort += draft->start->rules.count / RULES_PER_REWRITE;
        }
        draft->translations[i] = translation_of(rewriter, draft->workloads.items[i], false);
        draft->estimates[i] = model_instructions(draft->translations[i], draft->start->calls);
        redrafting->effort += draft->translations[i]->rewrites.count;
    }
}

static uint32_t conditionals_of(const Algorithm *start) {
    uint32_t conditionals = 0;
    for (size_t i = 0; i < start->rules.count; i++) {
        const Shape *body = start->rules.items[i]->left;
        uint32_t bit = 1;
        for (; body->kind == SHAPE_LAMBDA; body = body->left)
            bit <<= 1;
        conditionals |= shape_is_conditional(body) ? bit : 0;
    }
    return conditionals;
}

static bool takes_every_conditional(const Piece *cut) {
    bool takes = cut->kind == PIECE_IF;
    for (size_t i = 0; i < cut->child_count; i++)
        takes &= cut->children[i]->kind == PIECE_OPERAND;
    return takes;
}

// That is a heavy loss, which no training program need show. Under more variables than the starting
// set has a rule for, the inner ones would have gone first, and so have come to such a rule.
static bool spoils_conditionals(FoundRules rules, uint32_t conditionals) {
    uint32_t taken = 0;
    for (size_t i = 0; i < rules.count; i++) {
        const Piece *cut = rules.items[i].proposal->cut;
        uint32_t bit = UINT32_C(1) << cut->binders->count;
        taken |= takes_every_conditional(cut) ? bit : 0;
        if (conditionals & bit
                ? cut_may_call_conditional(cut)
                : conditionals & (bit - 1) && !(taken & bit) && cut_may_be_conditional(cut))
            return true;
    }
    return false;
}

const Draft *draft_new(const Algorithm *start, Workloads workloads, FoundRules rules) {
    Draft *draft = NEW(Draft, start, workloads, rules, conditionals_of(start));
    translate(&(Redrafting){draft});
    return draft;
}

static const Draft *redraft(const Draft *earlier, FoundRules rules, const Rule *changed,
                            size_t *effort) {
    if (spoils_conditionals(rules, earlier->conditionals))
        return NULL;
    Redrafting redrafting = {
        NEW(Draft, earlier->start, earlier->workloads, rules, earlier->conditionals), earlier,
        changed};
    Status status = attempt(translate, &redrafting).status;
    *effort += redrafting.effort;
    return status == STATUS_OK ? redrafting.draft : NULL;
}

static bool hides(Found earlier, Found later) {
    return rule_hidden_by(&(Rules){(Rule *[]){earlier.rule, later.rule}, 2}, 0, 1) != NULL;
}

// A file in which a rule can never fire would be refused.
const Draft *draft_with(const Draft *draft, Found found, size_t position, size_t *effort) {
    FoundRules rules = {0};
    for (size_t i = 0; i < position; i++) {
        if (hides(draft->rules.items[i], found))
            return NULL;
        vector_push(&rules, draft->rules.items[i]);
    }
    vector_push(&rules, found);
    for (size_t i = position; i < draft->rules.count; i++)
        if (!hides(found, draft->rules.items[i]))
            vector_push(&rules, draft->rules.items[i]);
    return redraft(draft, rules, found.rule, effort);
}

const Draft *draft_without(const Draft *draft, size_t position, size_t *effort) {
    FoundRules rules = {0};
    for (size_t i = 0; i < draft->rules.count; i++)
        if (i != position)
            vector_push(&rules, draft->rules.items[i]);
    return redraft(draft, rules, draft->rules.items[position].rule, effort);
}

size_t draft_position(const Draft *draft, Name name) {
    size_t position = 0;
    while (position < draft->rules.count && draft->rules.items[position].proposal->name != name)
        position++;
    return position;
}

static bool swallows(const Draft *draft, Found found) {
    size_t firings = 0;
    bool whole = false;
    for (size_t i = 0; i < draft->workloads.count; i++) {
        const Translation *translation = draft->translations[i];
        for (size_t j = 0; j < translation->rewrites.count; j++) {
            const Rewrite *rewrite = translation->rewrites.items[j];
            firings += rewrite->rule == found.rule;
            whole |= rewrite->rule == found.rule && rewrite->swallows;
        }
    }
    return whole && found.proposal->operations > (firings > 1);
}

bool draft_swallows(const Draft *draft) {
    for (size_t i = 0; i < draft->rules.count; i++)
        if (swallows(draft, draft->rules.items[i]))
            return true;
    return false;
}
