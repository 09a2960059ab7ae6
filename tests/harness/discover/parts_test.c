// What the search rests on: the counts of regions, the proposals, and the guards of a draft.
#include "core/rules/match.h"
#include "core/support/random.h"
#include "harness/discover/benchmarks.h"
#include "harness/discover/planner.h"
#include "harness/prove/interpreted.h"
#include "harness/prove/proof.h"
#include "tests/support/support.h"

static const char EVERY_CONSTRUCT[] =
    "begin\n"
    "  total := 0;\n"
    "  step := \\k. \\list. let next = k - 1 in\n"
    "    if null list || k == 0 then !total\n"
    "    else begin total := !total + head list * k; !step next (tail list) end;\n"
    "  \\n. let rec upto k = if k > n then [] else cons k (upto (k + 1)) in\n"
    "    escape out in fold (\\a b. if b > 5 then out a else a + !step b (upto 1)) 0 (upto 1)\n"
    "end";

static const Draft *draft_of(const char *variant, const char *program, int size) {
    Strings names = {0};
    vector_push(&names, string_format("%s:%d", program, size));
    Strings other = {0};
    vector_push(&other, string_format("%s:0", scratch_file("other.lam", "\\n. n")));
    const Algorithm *start = variant_algorithm(variant_parse(variant));
    return draft_new(start, benchmarks_workloads(benchmarks_split(names, other, start).training),
                     (FoundRules){0});
}

// The counting executable is the reference: it knows nothing of regions.
static void assert_entries_foreseen(const char *variant, const char *program, int size) {
    const Translation *translation = draft_of(variant, program, size)->translations[0];
    Map foreseen = {0};
    for (size_t i = 0; i < translation->rewrites.count; i++) {
        const Rewrite *rewrite = translation->rewrites.items[i];
        Name name = rewrite->rule->right->combinator->name;
        map_put(&foreseen, name, map_get(&foreseen, name) + (intptr_t)rewrite->region->evaluations);
    }
    const char *counted = shell("varelim run --stats -v %s %s %d", variant, program, size).err;
    for (size_t i = 0; i < foreseen.capacity; i++)
        if (foreseen.entries[i].value > 0)
            assert_contains(counted,
                            string_format("\nentries %s: %td\n", (Name)foreseen.entries[i].key,
                                          foreseen.entries[i].value));
}

static void foresee_entries(void *data) {
    (void)data;
    static const char *const variants[] = {"favb", "c1", "c2", "diller"};
    for (size_t i = 0; i < LENGTH(variants); i++) {
        assert_entries_foreseen(variants[i], "ack-omega", 2);
        assert_entries_foreseen(variants[i], "tak", 2);
        assert_entries_foreseen(variants[i], "church", 4);
    }
}

Test(discover_parts, the_evaluations_of_regions_give_the_entries_under_any_set) {
    succeed(foresee_entries, NULL);
}

static void assert_sound_and_fitting(const Draft *draft, const Expr *lambda,
                                     const Proposal *proposal) {
    const char *text = proposal_text(proposal);
    FoundRules rules = {0};
    vector_push(&rules, (Found){proposal, proposal_rule(proposal)});
    RuleIndex index = {0};
    rule_index_add(&index, rules.items[0].rule);
    Matcher matcher = {.variables = SIZE_MAX / 2, .most_work = SIZE_MAX};
    cr_assert(match_first(&matcher, rule_index_for(&index, lambda), lambda, &(Match){0}),
              "%s does not match %s", text, expr_string(lambda, 200));
    const Algorithm *algorithm = draft_algorithm(draft->start, rules);
    Proof proof = proof_of(algorithm, 0, false);
    cr_assert(proof.proved && !proof.loses_tail_call, "%s", text);
    const Variant *variant = interpreted_variant(algorithm);
    const Workload *workload = draft->workloads.items[0];
    cr_assert_str_eq(value_string(variant_run(variant, variant_load(variant, workload->term))),
                     workload->answer, "%s", text);
}

static void wander_among_cuts(void *data) {
    (void)data;
    const Draft *draft = draft_of("diller", scratch_file("all.lam", EVERY_CONSTRUCT), 7);
    const Translation *translation = draft->translations[0];
    Random random = {18};
    Map text_by_name = {0};
    Text all = {0};
    for (size_t i = 0; i < 2 * translation->rewrites.count; i++) {
        const Expr *lambda = translation->rewrites.items[i / 2]->written;
        Cuts cuts = cuts_of(lambda);
        for (int steps = 0; steps < 3; steps++) {
            const Piece *cut = cuts.items[i % 2 || steps ? random_below(&random, cuts.count) : 0];
            const Proposal *proposal = proposal_of(cut, draft->start->set);
            cuts = cut_neighbours(cut);
            if (!proposal)
                continue;
            Name text = name_of(proposal_text(proposal));
            Name earlier = (Name)map_put(&text_by_name, proposal->name, (intptr_t)text);
            cr_assert(!earlier || earlier == text, "one name for\n%s%s", earlier, text);
            assert_sound_and_fitting(draft, lambda, proposal);
            text_add(&all, text);
        }
    }
    const char *const forms[] = {"= let ", "= begin ", "= if ", "!r1", " not in ", "= head "};
    for (size_t i = 0; i < LENGTH(forms); i++)
        cr_assert(strstr(text_string(&all), forms[i]), "no proposal has `%s`", forms[i]);
}

Test(discover_parts, every_cut_is_a_proved_rule_that_matches_where_it_came_from) {
    succeed(wander_among_cuts, NULL);
}

static void name_rows(void *data) {
    (void)data;
    static const char program[] =
        "data Tree = Leaf | Node left right in\n"
        "let rec depth t = match t with Leaf -> 0.5 | Node a b -> depth a +. depth b end in\n"
        "\\n. let both = (let one = Node Leaf Leaf in Node one one) in depth both";
    const Draft *draft = draft_of("diller", scratch_file("tree.lam", program), 1);
    Map seen = {0};
    Text all = {0};
    for (size_t i = 0; i < draft->translations[0]->rewrites.count; i++) {
        const Expr *lambda = draft->translations[0]->rewrites.items[i]->written;
        Cuts cuts = cuts_of(lambda);
        for (size_t j = 0; j < cuts.count; j++) {
            const Proposal *proposal = proposal_of(cuts.items[j], draft->start->set);
            if (!proposal || map_put(&seen, proposal->name, true))
                continue;
            assert_sound_and_fitting(draft, lambda, proposal);
            text_add(&all, proposal_text(proposal));
        }
    }
    const char *const rows[] = {"is_a ", "field ", "new2 ", " +. "};
    for (size_t i = 0; i < LENGTH(rows); i++)
        cr_assert(strstr(text_string(&all), rows[i]), "no proposal has `%s`", rows[i]);
}

Test(discover_parts, a_cut_may_name_the_functions_of_the_library) {
    succeed(name_rows, NULL);
}

// The rules that fire outside the cold regions, in order.
static const char *hot_rules(const Translation *translation) {
    Text rules = {0};
    for (size_t i = 0; i < translation->rewrites.count; i++) {
        const Rewrite *rewrite = translation->rewrites.items[i];
        if (!rewrite->region->is_cold)
            text_format(&rules, "%s %zu\n", rewrite->rule->name, rewrite->region->index);
    }
    return text_string(&rules);
}

static void thin_out(void *data) {
    (void)data;
    static const char *const variants[] = {"c2", "diller", "c3"};
    for (size_t i = 0; i < LENGTH(variants); i++) {
        const Draft *whole = draft_of(variants[i], "queens-imp", 5);
        Workload *workload = (Workload *)whole->workloads.items[0];
        workload_thin_out(workload);
        const Draft *thin = draft_new(whole->start, whole->workloads, (FoundRules){0});
        cr_assert_lt(thin->translations[0]->rewrites.count, whole->translations[0]->rewrites.count);
        cr_assert_str_eq(hot_rules(thin->translations[0]), hot_rules(whole->translations[0]));
        cr_assert_float_eq(thin->estimates[0] / whole->estimates[0], 1, 0.03);
    }
}

Test(discover_parts, leaving_out_the_cold_code_changes_none_of_the_hot) {
    succeed(thin_out, NULL);
}

// `draft` with the first cut of one of its abstractions that has this name.
static const Draft *with_rule(const Draft *draft, const char *name, size_t position) {
    const Translation *translation = draft->translations[0];
    for (size_t i = 0; i < translation->rewrites.count; i++) {
        Cuts cuts = cuts_of(translation->rewrites.items[i]->written);
        for (size_t j = 0; j < cuts.count; j++) {
            const Proposal *proposal = proposal_of(cuts.items[j], draft->start->set);
            if (proposal && string_equal(proposal->name, name))
                return draft_with(draft, (Found){proposal, proposal_rule(proposal)}, position,
                                  &(size_t){0});
        }
    }
    cr_assert_fail("no cut is named %s", name);
    return NULL;
}

static bool swallows(const char *program, const char *rule) {
    return draft_swallows(with_rule(draft_of("c2", scratch_file("p.lam", program), 3), rule, 0));
}

static void judge_swallowing(void *data) {
    (void)data;
    cr_assert(swallows("\\n. n * n + 1", "add-mul-x-x-c-1"));
    cr_assert_not(swallows("\\n. n * n + 1", "add-e-c-1"));
    cr_assert_not(swallows("\\n. if n < 0 then 0 else n * n + 1", "add-mul-x-x-c-1"));
    cr_assert(swallows("\\n. n + 1", "add-x-c-1"));
    cr_assert_not(swallows("\\n. (\\k. k + 1) (n + 2)", "add-x-c-1"));
}

Test(discover_parts, a_rule_that_does_a_whole_function_is_told_from_one_that_does_not) {
    succeed(judge_swallowing, NULL);
}

static void hide(void *data) {
    (void)data;
    const Draft *start = draft_of("c2", "fib-imp", 5);
    const Draft *general = with_rule(start, "sub-e-e-1", 0);
    cr_assert_null(with_rule(general, "sub-x-c-1", 1));
    const Draft *both = with_rule(general, "sub-x-c-1", 0);
    cr_assert_eq(both->rules.count, 2);
    cr_assert_lt(both->estimates[0], general->estimates[0]);
    const Draft *special = draft_without(both, 1, &(size_t){0});
    cr_assert_eq(special->estimates[0], both->estimates[0]);
    cr_assert_eq(with_rule(special, "sub-e-e-1", 0)->rules.count, 1);
}

Test(discover_parts, no_draft_has_a_rule_that_can_never_fire) {
    succeed(hide, NULL);
}

static void guard_conditionals(void *data) {
    (void)data;
    const Draft *one =
        draft_of("c1", scratch_file("p.lam", "\\n. (\\a b. if a then b else b b) true n"), 1);
    cr_assert_null(with_rule(one, "call1-e-e-1", 0));
    cr_assert_not_null(with_rule(one, "call1-e-x-1", 0));
    const Draft *two = with_rule(one, "if-e-e-e-2", 0);
    cr_assert_null(with_rule(two, "call1-e-e-2", 0));
    const Draft *both = with_rule(two, "call1-e-e-2", 1);
    cr_assert_not_null(both);
    cr_assert_null(draft_without(both, 0, &(size_t){0}));
}

Test(discover_parts, no_call_takes_a_conditional_that_a_better_rule_would_have_had) {
    succeed(guard_conditionals, NULL);
}

static void refuse_a_change(void *data) {
    (void)data;
    const Draft *draft = draft_of("c2", "fib-imp", 12);
    Planner *planner = planner_new((PlannerSettings){1, 20000, 0.5, 1e300});
    Change first = planner_next(planner, draft, 1);
    cr_assert(planner_confirm(planner, first, draft->estimates, first.after->estimates));
    cr_assert_not(planner_confirm(planner, first, (double[]){100}, (double[]){101}));
    Change second = planner_next(planner, draft, 1);
    cr_assert(second.added && second.added != first.added);
}

Test(discover_parts, a_rule_that_the_counts_speak_against_is_not_proposed_again) {
    succeed(refuse_a_change, NULL);
}

static void split_by_default(void *data) {
    (void)data;
    Split split =
        benchmarks_split((Strings){0}, (Strings){0}, variant_algorithm(variant_parse("c2")));
    size_t shipped = path_list(path_shipped("programs"), ".lam").count;
    cr_assert_eq(split.held_out.count, shipped / 3);
    cr_assert_eq(split.training.count, shipped - shipped / 3);
    const Benchmarks groups[] = {split.training, split.held_out};
    for (size_t i = 0; i < LENGTH(groups); i++) {
        Text sources = {0};
        for (size_t j = 0; j < groups[i].count; j++) {
            cr_assert_geq(groups[i].items[j]->evaluations, 10000);
            text_add(&sources, groups[i].items[j]->source->text);
        }
        assert_contains(text_string(&sources), "let rec");
        assert_contains(text_string(&sources), ":=");
        assert_contains(text_string(&sources), "f f");
    }
}

Test(discover_parts, both_sides_of_the_default_split_have_every_style_of_recursion) {
    succeed(split_by_default, NULL);
}
