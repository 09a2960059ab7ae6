// A `match` as conditionals over the functions of data.h and matching.h:
//
//     match f x with Node l _ _ -> g l l | Leaf -> 0 end
//
//     let s = f x in
//     if is_a @Node s then let l = field 0 s in g l l else if is_a @Leaf s then 0 else no_match s
//
// Each variable in scope is dear to combinators, so it binds few. Fields never change, and one that
// is used once is read where it is used. A node that several others lead to becomes a function,
// defined where the ways to it part, and so no arm is copied. A wide switch is a binary search.
#include "core/library/matching.h"
#include "core/support/map.h"
#include "core/syntax/match.h"

enum { MOST_TESTS_IN_TURN = 6 };

// How often the variables of patterns are used

typedef struct {
    size_t depth; // in abstractions, of the binder
    size_t count; // a use under an abstraction counts as many
} Uses;

typedef struct {
    Map visible;  // from a name to its Uses, or to 0 if no pattern binds it
    Map of_match; // to an array of Uses: those of its first arm, and so on
} Census;

static void count_uses(Census *census, const Term *term, size_t depth);

static void count_in_match(Census *census, const Term *match, size_t depth) {
    count_uses(census, match_subject(match), depth);
    Arms arms = match_arms(match);
    Uses **all = NEW_ARRAY(Uses *, arms.count);
    map_put(&census->of_match, match, (intptr_t)all);
    for (size_t i = 0; i < arms.count; i++) {
        const Strings *names = &arms.items[i].names;
        all[i] = NEW_ARRAY(Uses, names->count + 1);
        intptr_t *hidden = NEW_ARRAY(intptr_t, names->count + 1);
        for (size_t j = 0; j < names->count; j++) {
            all[i][j].depth = depth;
            hidden[j] = map_put(&census->visible, names->items[j], (intptr_t)&all[i][j]);
        }
        count_uses(census, arms.items[i].body, depth);
        for (size_t j = names->count; j-- > 0;)
            map_put(&census->visible, names->items[j], hidden[j]);
    }
}

// Other binders are ignored: too high a count costs only a `let`.
static void count_uses(Census *census, const Term *term, size_t depth) {
    if (term_is_match(term)) {
        count_in_match(census, term, depth);
        return;
    }
    Uses *uses =
        term->kind == TERM_VARIABLE ? (Uses *)map_get(&census->visible, term->variable.name) : NULL;
    if (uses)
        uses->count += depth > uses->depth ? 2 : 1;
    for (size_t i = 0; i < term_child_count(term); i++)
        count_uses(census, term_child(term, i), depth + (term->kind == TERM_LAMBDA));
}

// Names

typedef struct {
    Name name;
    intptr_t replacement;
} Hidden;

typedef struct {
    bool by_name;
    Census census;
    Map replacements; // from a variable in scope to the term that stands for it, if another does
    VECTOR(Hidden) hidden;
    Map subjects; // variables that are being matched: a binder of such a name is renamed
    size_t names_made;
} Lowering;

// No program can write it, so it captures nothing.
static Name fresh(Lowering *lowering, const char *stem) {
    return name_of(string_format("%s#%zu", stem, ++lowering->names_made));
}

static void replace(Lowering *lowering, Name name, const Term *term) {
    intptr_t earlier = map_put(&lowering->replacements, name, (intptr_t)term);
    vector_push(&lowering->hidden, (Hidden){name, earlier});
}

// Returns the name that the binder is to have.
static Name bind(Lowering *lowering, Name name) {
    Name bound = map_get(&lowering->subjects, name) ? fresh(lowering, name) : name;
    replace(lowering, name, bound == name ? NULL : term_variable(bound));
    return bound;
}

static void unbind_to(Lowering *lowering, size_t count) {
    while (lowering->hidden.count > count) {
        Hidden hidden = lowering->hidden.items[--lowering->hidden.count];
        map_put(&lowering->replacements, hidden.name, hidden.replacement);
    }
}

static const Term *lower(Lowering *lowering, const Term *term);

// Nodes that several ways lead to

typedef struct Meeting {
    size_t ways;
    struct Meeting *dominator; // the last node that all the ways pass
    size_t depth;              // in dominators
    Decisions defined;         // the shared nodes whose dominator this is, callers first
    Name name;                 // of its function, if it is shared
} Meeting;

static void add_way(Meeting *from, Meeting *to, size_t count) {
    to->ways += count;
    for (Meeting *other = to->dominator ?: from; other != from;)
        if (other->depth > from->depth)
            other = other->dominator;
        else
            from = from->dominator;
    to->dominator = from;
    to->depth = from->depth + 1;
}

// By the number of each node.
static Meeting *find_meetings(Lowering *lowering, const DecisionTree *tree) {
    Meeting *meetings = NEW_ARRAY(Meeting, tree->nodes.count);
    for (size_t i = tree->nodes.count; i-- > 0;) {
        const Decision *node = tree->nodes.items[i];
        if (meetings[i].ways > 1 && node->kind != DECISION_FAIL) {
            meetings[i].name = fresh(lowering, "arm");
            vector_push(&meetings[i].dominator->defined, node);
        }
        for (size_t j = 0; j < node->branches.count; j++)
            add_way(&meetings[i], &meetings[node->branches.items[j].next->number], 1);
        if (node->kind == DECISION_SWITCH && node->otherwise->kind != DECISION_FAIL)
            add_way(&meetings[i], &meetings[node->otherwise->number],
                    node->branches.count > MOST_TESTS_IN_TURN ? 2 : 1);
    }
    return meetings;
}

// One match

typedef struct {
    Lowering *lowering;
    size_t offset;
    const DecisionTree *tree;
    Arms arms;
    Uses *const *uses;
    const Meeting *meetings;
    Map held; // from an occurrence to the atom that has its value here
} Matching;

static const Term *placed(const Matching *matching, Term *term) {
    return term_located(term, matching->offset);
}

static const Term *call(const Matching *matching, const Host *host, const Term *operand) {
    return term_apply(placed(matching, term_constant((Value)host)), operand);
}

static const Term *value_at(const Matching *matching, const Occurrence *at) {
    if (map_get(&matching->held, at))
        return (const Term *)map_get(&matching->held, at);
    const Term *whole = value_at(matching, at->parent);
    if (at->of_list)
        return call(matching, &hosts[at->index == 0 ? HOST_HEAD : HOST_TAIL], whole);
    const Term *index = term_constant(make_integer((int64_t)at->index));
    return term_apply(call(matching, &library_field, index), whole);
}

static const Term *test_of(const Matching *matching, Value head, const Term *value) {
    if (is_pair(head))
        return call(matching, &library_is_cons, value);
    const Host *test = constructor_of_tag(head) ? &library_is_a : &library_is_literal;
    return term_apply(call(matching, test, term_constant(head)), value);
}

static const Term *lower_arm(Matching *matching, size_t number) {
    Lowering *lowering = matching->lowering;
    const Arm *arm = &matching->arms.items[number];
    size_t outside = lowering->hidden.count;
    const Term *whole = NULL;
    const Term **rest = &whole;
    for (size_t i = 0; i < arm->names.count; i++) {
        size_t uses = matching->uses[number][i].count;
        if (uses == 0)
            continue;
        const Term *value = value_at(matching, matching->tree->variables[number].items[i]);
        if (uses == 1 || term_child_count(value) == 0) {
            replace(lowering, arm->names.items[i], value);
            continue;
        }
        Term *let = term_let(bind(lowering, arm->names.items[i]), value, NULL);
        *rest = placed(matching, let);
        rest = &let->let.body;
    }
    *rest = lower(lowering, arm->body);
    unbind_to(lowering, outside);
    return whole;
}

static const Term *lower_node(Matching *matching, const Decision *node);

static const Term *go_to(Matching *matching, const Decision *node) {
    Name shared = matching->meetings[node->number].name;
    if (!shared)
        return lower_node(matching, node);
    return term_apply(placed(matching, term_variable(shared)), term_constant(VALUE_NIL));
}

// Heads with fields are tested first, since a recursion meets them most often.
static const Term *lower_branches(Matching *matching, const Decision *node, const Branch *branches,
                                  size_t count) {
    const Term *value = value_at(matching, node->tested);
    if (count > MOST_TESTS_IN_TURN) {
        size_t half = count / 2;
        const Term *bound = term_constant(branches[half - 1].head);
        const Term *first = lower_branches(matching, node, branches, half);
        return term_if(term_apply(call(matching, &library_sorts_before, bound), value),
                       lower_branches(matching, node, branches + half, count - half), first);
    }
    const Term *rest = go_to(matching, node->otherwise);
    for (int has_fields = 0; has_fields <= 1; has_fields++)
        for (size_t i = count; i-- > 0;)
            if ((head_arity(branches[i].head) > 0) == has_fields)
                rest = term_if(test_of(matching, branches[i].head, value),
                               go_to(matching, branches[i].next), rest);
    return rest;
}

static const Term *lower_switch(Matching *matching, const Decision *node) {
    const Term *term = lower_branches(matching, node, node->branches.items, node->branches.count);
    const Decisions *defined = &matching->meetings[node->number].defined;
    for (size_t i = 0; i < defined->count; i++) {
        const Decision *shared = defined->items[i];
        Term *function = term_lambda(name_of("_#"), lower_node(matching, shared));
        term = placed(matching, term_let(matching->meetings[shared->number].name,
                                         placed(matching, function), term));
    }
    return term;
}

static const Term *lower_node(Matching *matching, const Decision *node) {
    if (node->kind == DECISION_FAIL)
        return call(matching, &library_no_match, value_at(matching, matching->tree->subject));
    if (node->kind == DECISION_ARM)
        return lower_arm(matching, node->arm);
    const Occurrence *at = node->tested;
    bool read_once = node->branches.count == 1 && at->parts[0].count + at->parts[1].count == 0;
    if (read_once || map_get(&matching->held, at))
        return lower_switch(matching, node);
    const Term *value = value_at(matching, at);
    Name name = fresh(matching->lowering, "part");
    map_put(&matching->held, at, (intptr_t)placed(matching, term_variable(name)));
    const Term *body = lower_switch(matching, node);
    map_put(&matching->held, at, 0);
    return placed(matching, term_let(name, value, body));
}

// compose (\s _. body) (\s. s) subject []. A host may call back in a nested run, so the body waits
// until that has returned, and stays in tail position.
static const Term *bind_by_value(Name name, const Term *subject, const Term *body) {
    const Term *waiting = term_lambda(name, term_lambda(name_of("_#"), body));
    const Term *forcing =
        term_binary(HOST_COMPOSE, waiting, term_lambda(name, term_variable(name)));
    return term_apply(term_apply(forcing, subject), term_constant(VALUE_NIL));
}

static const Term *lower_match(Lowering *lowering, const Term *match) {
    const DecisionTree *tree = match_tree(match);
    Matching matching = {lowering,
                         match->offset,
                         tree,
                         match_arms(match),
                         (Uses *const *)map_get(&lowering->census.of_match, match),
                         find_meetings(lowering, tree)};
    const Term *subject = lower(lowering, match_subject(match));
    bool is_held = subject->kind == TERM_VARIABLE && !lowering->by_name;
    Name name = is_held ? subject->variable.name : fresh(lowering, "subject");
    const Term *variable = placed(&matching, term_variable(name));
    map_put(&matching.held, tree->subject, (intptr_t)variable);
    intptr_t was_subject = map_put(&lowering->subjects, name, true);
    const Term *body = lower_node(&matching, decision_root(tree));
    map_put(&lowering->subjects, name, was_subject);
    if (lowering->by_name)
        return bind_by_value(name, subject, body);
    if (decision_root(tree)->kind == DECISION_ARM) // by need, no test would force it
        body = placed(&matching, term_sequence(variable, body));
    return is_held ? body : placed(&matching, term_let(name, subject, body));
}

// The rest of the term

static const Term *lower_child(const Term *parent, size_t position, void *lowering) {
    return lower(lowering, term_child(parent, position));
}

static const Term *lower(Lowering *lowering, const Term *term) {
    if (term_is_match(term))
        return lower_match(lowering, term);
    if (term->kind == TERM_VARIABLE)
        return (const Term *)map_get(&lowering->replacements, term->variable.name) ?: term;
    size_t outside = lowering->hidden.count;
    Term *copy;
    if (term->kind == TERM_LET) {
        const Term *value = lower(lowering, term->let.value);
        Name name = bind(lowering, term->let.name);
        copy = term_let(name, value, lower(lowering, term->let.body));
        copy->offset = term->offset;
    } else {
        Strings names = {0};
        for (size_t i = 0; i < term_binder_count(term, 0); i++)
            vector_push(&names, bind(lowering, term_binder(term, i)));
        copy = term_map(term, lower_child, lowering);
        for (size_t i = 0; i < names.count; i++)
            *(term->kind == TERM_LETREC ? (Name *)&copy->letrec.bindings[i].name
                                        : &copy->lambda.parameter) = names.items[i];
    }
    unbind_to(lowering, outside);
    return copy;
}

const Term *matches_lower(const Term *term, bool by_name) {
    Lowering lowering = {by_name};
    count_uses(&lowering.census, term, 0);
    return lowering.census.of_match.count > 0 ? lower(&lowering, term) : term;
}
