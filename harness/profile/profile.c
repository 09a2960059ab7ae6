#include "harness/profile/profile.h"

#include <stdlib.h>
#include <string.h>

#include "core/registry.h"
#include "core/runtime/primitives.h"
#include "harness/profile/translation.h"
#include "harness/sample/protocol.h"

typedef struct {
    Expenses expenses;
    Map by_key;
} Accounts;

static Expense *charge(Accounts *accounts, const void *key, const char *name, Site amount) {
    Expense *expense = (Expense *)map_get(&accounts->by_key, key);
    if (!expense) {
        expense = NEW(Expense, name);
        map_put(&accounts->by_key, key, (intptr_t)expense);
        vector_push(&accounts->expenses, expense);
    }
    expense->entries += amount.entries;
    expense->bytes += amount.bytes;
    return expense;
}

double expense_weight(const Expense *expense) {
    return (double)expense->entries + (double)expense->bytes / HEAP_GRANULE;
}

static int compare_expenses(const void *left_item, const void *right_item) {
    const Expense *left = *(Expense *const *)left_item;
    const Expense *right = *(Expense *const *)right_item;
    double difference = expense_weight(right) - expense_weight(left);
    return difference != 0 ? (difference > 0) - (difference < 0)
                           : strverscmp(left->name, right->name);
}

static Expenses costliest_first(Expenses expenses) {
    if (expenses.count > 0)
        qsort(expenses.items, expenses.count, sizeof(Expense *), compare_expenses);
    while (expenses.count > 0 && expense_weight(expenses.items[expenses.count - 1]) == 0)
        expenses.count--;
    return expenses;
}

static void charge_place(Accounts *accounts, const Region *region, Site amount) {
    if (amount.entries == 0 && amount.bytes == 0)
        return;
    Expense *place = charge(accounts, region, NULL, amount);
    if (!place->region) {
        place->region = region;
        place->name = region_position(region);
    }
}

// The first rewrite in a region is that of its whole body.
static Expenses by_place(const Translation *translation, Site outside) {
    Accounts accounts = {0};
    charge_place(&accounts, translation->workload->regions.items[0], outside);
    for (size_t i = 0; i < translation->occurrences.count; i++) {
        Occurrence occurrence = translation->occurrences.items[i];
        charge_place(&accounts, occurrence.region, *occurrence.combinator->symbol->site);
    }
    for (size_t i = translation->rewrites.count; i-- > 0;) {
        const Rewrite *rewrite = translation->rewrites.items[i];
        Expense *place = (Expense *)map_get(&accounts.by_key, rewrite->region);
        if (place)
            place->code = rewrite->code;
    }
    return costliest_first(accounts.expenses);
}

static Expenses by_function(Expenses places) {
    Accounts accounts = {0};
    for (size_t i = 0; i < places.count; i++) {
        const Expense *place = places.items[i];
        const Function *function = place->region->function;
        Site amount = {.entries = place->entries, .bytes = place->bytes};
        charge(&accounts, function, function->name, amount)->region = function->first;
    }
    return costliest_first(accounts.expenses);
}

static Expenses by_combinator(const Translation *translation) {
    Accounts accounts = {0};
    for (size_t i = 0; i < translation->occurrences.count; i++) {
        const Symbol *symbol = translation->occurrences.items[i].combinator->symbol;
        charge(&accounts, symbol->name, symbol->name, *symbol->site);
    }
    return costliest_first(accounts.expenses);
}

// Pairs

typedef VECTOR(const Expr *) Operands;

// The head of an application, whose operands are added in the order of their arrival.
static const Expr *take_apart(const Expr *expr, Operands *operands) {
    expr = expr->kind == EXPR_FOLDED ? expr->origin : expr;
    if (expr->kind != EXPR_APPLY)
        return expr;
    const Expr *head = take_apart(expr->function, operands);
    vector_push(operands, expr->argument);
    return head;
}

// The printer puts the operands that a symbol captures in their places.
static Name pair_name(const Expr *combinator, size_t count, size_t position, const Expr *operand) {
    const Expr *blank = expr_variable(name_of("_"), 0);
    for (size_t i = 0; i < count; i++)
        combinator = expr_apply(combinator, i == position ? operand : blank);
    return name_of(expr_string(combinator, SIZE_MAX));
}

// A pair is entered as often as the rarer of its halves. A constant counts with its combinator.
static void charge_pairs(Accounts *accounts, Map *seen, const Expr *code) {
    Operands operands = {0};
    const Expr *head = take_apart(code, &operands);
    if (head->kind != EXPR_COMBINATOR || !head->symbol->site || map_put(seen, head, true))
        return;
    for (size_t i = 0; i < operands.count; i++) {
        const Expr *operand = take_apart(operands.items[i], &(Operands){0});
        uint64_t entries = head->symbol->site->entries;
        const Site *own = operand->kind == EXPR_COMBINATOR ? operand->symbol->site : NULL;
        if (own && own->entries < entries)
            entries = own->entries;
        if (operand->kind == EXPR_VARIABLE || entries == 0)
            continue;
        Name name = pair_name(head, operands.count, i, operand);
        charge(accounts, name, name, (Site){entries});
    }
}

static void charge_pairs_within(Accounts *accounts, Map *seen, const Expr *code) {
    Operands operands = {0};
    take_apart(code, &operands);
    if (operands.count > 0)
        charge_pairs(accounts, seen, code);
    for (size_t i = 0; i < operands.count; i++)
        charge_pairs_within(accounts, seen, operands.items[i]);
}

// Code that holds an outer variable is taken apart again, and only its rewrite shows it whole.
static Expenses by_pair(const Translation *translation) {
    Accounts accounts = {0};
    Map seen = {0};
    charge_pairs_within(&accounts, &seen, translation->tree);
    for (size_t i = 0; i < translation->rewrites.count; i++)
        charge_pairs(&accounts, &seen, translation->rewrites.items[i]->code);
    return costliest_first(accounts.expenses);
}

const Profile *profile_take(const Variant *variant, const Workload *workload) {
    const Translation *translation =
        translation_of(rewriter_new(variant_algorithm(variant)), workload, true);
    void *code = variant->evaluator->link(translation->tree, variant);
    Site *outside = NEW_ARRAY(Site, 1);
    Text *printed = NEW_ARRAY(Text, 1);
    Text *output = output_redirect(printed);
    site_switch(outside);
    Value value = variant_run(variant, code);
    site_switch(NULL);
    output_redirect(output);
    const char *answer =
        workload->is_whole ? answer_of_run(true, value, printed) : value_string(value);
    Profile *profile = NEW(Profile, answer, .places = by_place(translation, *outside),
                           by_combinator(translation), by_pair(translation));
    profile->functions = by_function(profile->places);
    for (size_t i = 0; i < profile->places.count; i++) {
        profile->total.entries += profile->places.items[i]->entries;
        profile->total.bytes += profile->places.items[i]->bytes;
    }
    return profile;
}
