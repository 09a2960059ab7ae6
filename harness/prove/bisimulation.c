// Both sides run to their next event, and the events must agree. Whenever the context gets control
// the stores must agree too, and afterwards nothing is known of them. The context then answers with
// an unknown value, or, in another case, calls two functions that it was handed. If it fails,
// escapes or loops instead, it does so for both sides, and nothing remains to be shown.
#include "harness/prove/bisimulation.h"

#include <string.h>

enum { MOST_ROUNDS = 200 };

// What can be seen of a value.
typedef enum {
    SEEN_IN_ERROR, // an integer, a boolean, [], "a list", "a function" or an object's kind
    SEEN_PRINTED,  // the items of a list too
    SEEN_WHOLE,    // and what a function does
} Sight;

typedef struct {
    Case *found;
    Path *path;
    bool well_typed;
    SymbolicMachine machines[SIDES];
    Symbolics handed[SIDES]; // the functions of this round that are still to be compared
} Game;

// An unknown may be a cell, which TIE tells from every function that calls it. An escape or a cell
// of the run's own means something only to its side.
static bool is_defined_by_its_calls(const Symbolic *function) {
    return function->form >= FORM_CLOSURE && function->form <= FORM_SETTER;
}

static bool identical(const Symbolic *left, const Symbolic *right) {
    if (left->form != FORM_PARTIAL || right->form != FORM_PARTIAL)
        return left == right;
    return left->combinator == right->combinator && left->host == right->host &&
           left->library == right->library && left->operands == right->operands &&
           (left->operands == 0 ||
            (identical(left->left, right->left) && identical(left->right, right->right)));
}

static bool alike(Game *game, Symbolic *left, Symbolic *right, Sight sight) {
    Path *path = game->path;
    if (identical(left, right))
        return true;
    game->found->differing[SIDE_LEFT] = left;
    game->found->differing[SIDE_RIGHT] = right;
    unsigned kind = KIND_INTEGER;
    while (!path_is(path, left, kind))
        kind <<= 1;
    if (!path_is(path, right, kind))
        return false;
    if (kind == KIND_INTEGER)
        return path_holds(path, TEST_EQUAL, left, right);
    if (kind == KIND_PAIR && sight != SEEN_IN_ERROR) {
        bool same = !symbolic_is_shared(left) || !symbolic_is_shared(right);
        static const HostId parts[] = {HOST_HEAD, HOST_TAIL};
        for (size_t i = 0; i < LENGTH(parts) && same; i++) {
            Symbolic *left_part = path_part(path, parts[i], left);
            same = alike(game, left_part, path_part(path, parts[i], right), sight);
        }
        return same;
    }
    if (kind == KIND_FUNCTION && sight == SEEN_WHOLE) {
        vector_push(&game->handed[SIDE_LEFT], left);
        vector_push(&game->handed[SIDE_RIGHT], right);
        return is_defined_by_its_calls(left) && is_defined_by_its_calls(right);
    }
    return kind != KIND_OBJECT;
}

static bool same_failure(Game *game, const Failure *left, const Failure *right) {
    return string_equal(left->operation, right->operation) &&
           string_equal(left->complaint, right->complaint) && left->location == right->location &&
           left->lists[0] == right->lists[0] && left->lists[1] == right->lists[1] &&
           (!left->value || alike(game, left->value, right->value, SEEN_IN_ERROR));
}

static Mismatch compare_stores(Game *game) {
    for (size_t i = 0; i < game->path->locations.count; i++) {
        Location *location = game->path->locations.items[i];
        if (!location->written[SIDE_LEFT] && !location->written[SIDE_RIGHT])
            continue;
        Symbolic *left = path_read(game->path, location, SIDE_LEFT);
        Symbolic *right = path_read(game->path, location, SIDE_RIGHT);
        if (!left || !right || !alike(game, left, right, SEEN_WHOLE)) {
            game->found->location = location;
            game->found->differing[SIDE_LEFT] = left;
            game->found->differing[SIDE_RIGHT] = right;
            return MISMATCH_STORE;
        }
    }
    return MISMATCH_NONE;
}

// Nothing catches an intrinsic's error, and `print` reads no reference: neither needs the stores to
// agree.
static Mismatch compare_events(Game *game, const Event *left, const Event *right) {
    if (left->kind != right->kind || left->kind == EVENT_STUCK || left->slot != right->slot ||
        left->host != right->host)
        return MISMATCH_EVENTS;
    if (left->kind == EVENT_FAILURE && !same_failure(game, &left->failure, &right->failure))
        return MISMATCH_EVENTS;
    if (left->kind == EVENT_FAILURE)
        return left->failure.may_be_handled ? compare_stores(game) : MISMATCH_NONE;
    Sight sight = left->kind == EVENT_PRINT ? SEEN_PRINTED : SEEN_WHOLE;
    for (size_t i = 0; i < left->operands.count; i++)
        if (!alike(game, left->operands.items[i], right->operands.items[i], sight))
            return MISMATCH_VALUES;
    return left->kind == EVENT_PRINT ? MISMATCH_NONE : compare_stores(game);
}

static Name parameter_name(const Rule *rule, const Symbolic *function) {
    bool named = function->form == FORM_CLOSURE && !function->lambda->synthetic;
    return named ? rule->slots.items[function->lambda->slot].name : NULL;
}

// Returns whether the sides go on.
static bool move_of_context(Game *game, Round *round) {
    const Event *left = &round->events[SIDE_LEFT];
    path_yield(game->path);
    for (size_t i = 0; i < game->handed[SIDE_LEFT].count; i++) {
        bool is_last_move = left->kind == EVENT_RETURN && i + 1 == game->handed[SIDE_LEFT].count;
        if (!is_last_move && !path_fork(game->path))
            continue;
        Name name = parameter_name(game->found->rule, game->handed[SIDE_LEFT].items[i]);
        round->argument = path_unknown(game->path, name);
        for (Side side = 0; side < SIDES; side++) {
            round->functions[side] = game->handed[side].items[i];
            machine_call(&game->machines[side], round->functions[side], round->argument);
        }
        return true;
    }
    if (left->kind == EVENT_RETURN)
        return false;
    round->result = path_unknown(game->path, NULL);
    if (left->host == &hosts[HOST_MAP] || left->host == &hosts[HOST_FILTER])
        round->result->kinds = left->host == &hosts[HOST_MAP] ? KIND_PAIR : KIND_LIST;
    for (Side side = 0; side < SIDES; side++)
        machine_resume(&game->machines[side], round->result);
    return true;
}

// Only `print` is sure to come back. After any other event the program may fail in another way,
// escape or loop, and then the type error excuses nothing.
static bool leads_to_type_error(SymbolicMachine *machine, Event event) {
    for (size_t prints = 0; event.kind == EVENT_PRINT && prints < MOST_ROUNDS; prints++) {
        machine_resume(machine, event.operands.items[0]);
        event = machine_run(machine);
    }
    return event.kind == EVENT_FAILURE && event.failure.is_type_error;
}

// Returns whether there is another.
static bool play_round(Game *game) {
    Case *found = game->found;
    vector_push(&found->rounds, (Round){.turn = game->path->turn});
    Round *round = &found->rounds.items[found->rounds.count - 1];
    for (Side side = 0; side < SIDES; side++) {
        round->events[side] = machine_run(&game->machines[side]);
        game->handed[side].count = 0;
    }
    const Event *left = &round->events[SIDE_LEFT];
    const Event *right = &round->events[SIDE_RIGHT];
    found->mismatch = compare_events(game, left, right);
    if (found->mismatch && game->well_typed &&
        leads_to_type_error(&game->machines[SIDE_LEFT], *left)) {
        found->mismatch = MISMATCH_NONE;
        found->ill_typed = true;
        return false;
    }
    if (found->mismatch || left->kind == EVENT_FAILURE)
        return false;
    if (left->kind == EVENT_PRINT) {
        for (Side side = 0; side < SIDES; side++)
            machine_resume(&game->machines[side], round->events[side].operands.items[0]);
        return true;
    }
    bool may_loop = left->kind != EVENT_HOST || left->host == &hosts[HOST_CELL] ||
                    left->host == &hosts[HOST_TIE];
    if (may_loop && left->in_tail_position && !right->in_tail_position)
        found->lost_tail_call = memcpy(NEW_ARRAY(Event, 1), left, sizeof *left);
    return move_of_context(game, round);
}

// Only comparisons are assumed: the proof holds whether or not `x in e` or `e closed` does.
static bool conditions_hold(Game *game) {
    const Conditions *conditions = &game->found->rule->conditions;
    for (size_t i = 0; i < conditions->count; i++) {
        const Condition *condition = &conditions->items[i];
        if (condition->kind != CONDITION_COMPARISON)
            continue;
        Symbolic *subject = machine_atom(&game->machines[SIDE_LEFT], condition->subject_slot);
        subject->kinds = KIND_INTEGER;
        if (!operation_compares(game->path, condition->comparison, subject,
                                path_constant(game->path, make_integer(condition->bound))))
            return false;
    }
    return true;
}

Case *bisimulate(const Rule *rule, Premises premises, Answers *answers) {
    Case *found = NEW(Case, rule, {answers});
    Game game = {found, &found->path, premises.well_typed};
    for (Side side = 0; side < SIDES; side++)
        game.machines[side] = (SymbolicMachine){game.path,
                                                rule,
                                                side,
                                                premises.atoms,
                                                premises.runs_control,
                                                .shape = side ? rule->right : rule->left};
    found->excluded = !conditions_hold(&game);
    while (!found->excluded && play_round(&game))
        if (found->rounds.count == MOST_ROUNDS) {
            found->mismatch = MISMATCH_TOO_LONG;
            break;
        }
    return found;
}
