// A row of the clause matrix lists only the tests that its arm still awaits, since most cells of a
// full matrix are wildcards.
#include "core/syntax/decision.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "core/library/matching.h"
#include "core/support/hash.h"
#include "core/support/map.h"

enum { FREE_WORK = 50000, WORK_FOR_A_TEST = 24, COLUMNS_WEIGHED = 8 };

typedef struct Test Test;
typedef VECTOR(const Test *) Tests;

struct Test {
    const Occurrence *at;
    Value head;
    Tests then; // of its fields
};

typedef struct {
    size_t arm;
    Tests tests;
} Row;

typedef VECTOR(Row) Matrix;

typedef struct Solved {
    Matrix matrix;
    const Decision *decision;
    const struct Solved *next; // with the same hash
} Solved;

typedef struct {
    DecisionTree *tree;
    Map solved; // from the hash of a matrix
    long work_left;
    const Decision *fallback; // where no row fits
} Builder;

const Occurrence *occurrence_part(const Occurrence *whole, Value head, size_t index) {
    __auto_type parts = &whole->parts[is_pair(head)];
    return index < parts->count ? parts->items[index] : NULL;
}

static Occurrence *reach_part(Occurrence *whole, Value head, size_t index) {
    __auto_type parts = &whole->parts[is_pair(head)];
    while (parts->count <= index)
        vector_push(parts, NULL);
    if (!parts->items[index])
        parts->items[index] = NEW(Occurrence, whole, index, is_pair(head));
    return parts->items[index];
}

static void add_tests(Tests *tests, Occurrences *variables, const Pattern *pattern,
                      Occurrence *at) {
    if (pattern->kind == PATTERN_VARIABLE)
        vector_push(variables, at);
    if (pattern->kind != PATTERN_HEAD)
        return;
    Test *test = NEW(Test, at, pattern->head);
    for (size_t i = 0; i < pattern->parts.count; i++)
        if (pattern->parts.items[i]->kind != PATTERN_WILDCARD)
            add_tests(&test->then, variables, pattern->parts.items[i],
                      reach_part(at, pattern->head, i));
    vector_push(tests, test);
}

static const Test *test_at(const Row *row, const Occurrence *at) {
    for (size_t i = 0; i < row->tests.count; i++)
        if (row->tests.items[i]->at == at)
            return row->tests.items[i];
    return NULL;
}

// Of the first row's columns, the one that the longest run of rows from the top needs: his `q`.
static const Occurrence *choose_column(const Matrix *matrix) {
    const Tests *first = &matrix->items[0].tests;
    const Occurrence *best = NULL;
    size_t longest = 0;
    for (size_t i = 0; i < first->count && i < COLUMNS_WEIGHED; i++) {
        size_t run = 1;
        while (run < matrix->count && test_at(&matrix->items[run], first->items[i]->at))
            run++;
        if (run > longest) {
            longest = run;
            best = first->items[i]->at;
        }
    }
    return best;
}

// A row that looks at the chosen column.
typedef struct {
    const Row *row;
    const Test *test;
} Cell;

typedef VECTOR(Cell) Cells;

static int by_head_and_arm(const void *left_item, const void *right_item) {
    const Cell *left = left_item;
    const Cell *right = right_item;
    int order = heads_compare(left->test->head, right->test->head);
    return order ? order : left->row->arm < right->row->arm ? -1 : 1;
}

static Row after_passing(Cell cell) {
    Row row = {cell.row->arm};
    for (size_t i = 0; i < cell.row->tests.count; i++) {
        const Test *test = cell.row->tests.items[i];
        if (test != cell.test)
            vector_push(&row.tests, test);
        for (size_t j = 0; test == cell.test && j < test->then.count; j++)
            vector_push(&row.tests, test->then.items[j]);
    }
    return row;
}

// No row after one that awaits nothing can be chosen.
static bool is_closed(const Matrix *matrix) {
    return matrix->count > 0 && matrix->items[matrix->count - 1].tests.count == 0;
}

// The rows that remain on one head: those that ask for it and those that do not care, in order.
static Matrix specialise(const Cell *cells, size_t count, const Matrix *indifferent) {
    Matrix matrix = {0};
    for (size_t i = 0, j = 0; (i < count || j < indifferent->count) && !is_closed(&matrix);)
        if (j == indifferent->count || (i < count && cells[i].row->arm < indifferent->items[j].arm))
            vector_push(&matrix, after_passing(cells[i++]));
        else
            vector_push(&matrix, indifferent->items[j++]);
    return matrix;
}

static const Decision *decide(Builder *builder, Matrix matrix);

static void make_switch(Builder *builder, Decision *node, const Matrix *matrix) {
    node->kind = DECISION_SWITCH;
    node->tested = choose_column(matrix);
    Cells cells = {0};
    Matrix indifferent = {0};
    for (const Row *row = matrix->items; row < matrix->items + matrix->count; row++)
        if (test_at(row, node->tested))
            vector_push(&cells, (Cell){row, test_at(row, node->tested)});
        else
            vector_push(&indifferent, *row);
    if (cells.count > 1)
        qsort(cells.items, cells.count, sizeof(Cell), by_head_and_arm);
    for (size_t first = 0, end = 0; first < cells.count && builder->work_left > 0; first = end) {
        Value head = cells.items[first].test->head;
        while (end < cells.count && heads_compare(cells.items[end].test->head, head) == 0)
            end++;
        Matrix rest = specialise(cells.items + first, end - first, &indifferent);
        vector_push(&node->branches, (Branch){head, decide(builder, rest)});
    }
    node->otherwise = decide(builder, indifferent);
}

static bool matrices_equal(const Matrix *left, const Matrix *right) {
    bool equal = left->count == right->count;
    for (size_t i = 0; equal && i < left->count; i++) {
        const Tests *first = &left->items[i].tests;
        const Tests *second = &right->items[i].tests;
        equal = left->items[i].arm == right->items[i].arm && first->count == second->count &&
                (first->count == 0 ||
                 memcmp(first->items, second->items, first->count * sizeof(const Test *)) == 0);
    }
    return equal;
}

static const Decision *decide(Builder *builder, Matrix matrix) {
    if (matrix.count == 0 || builder->work_left <= 0)
        return builder->fallback;
    uint64_t hash = HASH_START;
    for (const Row *row = matrix.items; row < matrix.items + matrix.count; row++) {
        hash = hash_bytes(hash, &row->arm, sizeof row->arm);
        hash = hash_bytes(hash, row->tests.items, row->tests.count * sizeof(const Test *));
        builder->work_left -= 1 + (long)row->tests.count;
    }
    const void *key = (const void *)(hash | 1);
    for (const Solved *old = (const Solved *)map_get(&builder->solved, key); old; old = old->next)
        if (matrices_equal(&old->matrix, &matrix))
            return old->decision;
    Decision *node = NEW(Decision, DECISION_ARM, .arm = matrix.items[0].arm);
    if (matrix.items[0].tests.count > 0)
        make_switch(builder, node, &matrix);
    node->number = builder->tree->nodes.count;
    vector_push(&builder->tree->nodes, node);
    const Solved *others = (const Solved *)map_get(&builder->solved, key);
    map_put(&builder->solved, key, (intptr_t)NEW(Solved, matrix, node, others));
    return node;
}

static long count_tests(const Tests *tests) {
    long count = (long)tests->count;
    for (size_t i = 0; i < tests->count; i++)
        count += count_tests(&tests->items[i]->then);
    return count;
}

// One tree if that takes work in proportion to the rows. Otherwise one for each half, in turn.
static const Decision *decide_rows(DecisionTree *tree, Row *rows, size_t count,
                                   const Decision *fallback) {
    Builder builder = {tree, .work_left = tree->is_split ? 0 : FREE_WORK, fallback};
    for (size_t i = 0; i < count; i++)
        builder.work_left += WORK_FOR_A_TEST * count_tests(&rows[i].tests);
    if (count == 1)
        builder.work_left = LONG_MAX;
    size_t earlier_nodes = tree->nodes.count;
    const Decision *root = decide(&builder, (Matrix){rows, count, count});
    if (builder.work_left > 0)
        return root;
    tree->nodes.count = earlier_nodes;
    tree->is_split = true;
    size_t half = count / 2;
    return decide_rows(tree, rows, half, decide_rows(tree, rows + half, count - half, fallback));
}

const DecisionTree *decision_tree(const Patterns *patterns) {
    Occurrence *subject = NEW_ARRAY(Occurrence, 1);
    Occurrences *variables = NEW_ARRAY(Occurrences, patterns->count);
    Matrix matrix = {0};
    for (size_t arm = 0; arm < patterns->count; arm++) {
        Row row = {arm};
        Occurrences found = {0};
        add_tests(&row.tests, &found, patterns->items[arm], subject);
        variables[arm] = found;
        if (!is_closed(&matrix))
            vector_push(&matrix, row);
    }
    DecisionTree *tree = NEW(DecisionTree, subject, variables);
    vector_push(&tree->nodes, NEW(Decision, DECISION_FAIL));
    decide_rows(tree, matrix.items, matrix.count, tree->nodes.items[0]);
    return tree;
}

const Decision *decision_root(const DecisionTree *tree) {
    return tree->nodes.items[tree->nodes.count - 1];
}

static int head_against_branch(const void *head, const void *branch) {
    return heads_compare(*(const Value *)head, ((const Branch *)branch)->head);
}

const Branch *decision_branch(const Decision *node, Value head) {
    return bsearch(&head, node->branches.items, node->branches.count, sizeof(Branch),
                   head_against_branch);
}
