// From the patterns of a `match` to the tests that choose an arm, after Maranget, "Compiling
// pattern matching to good decision trees". No path looks at one part of the subject twice, and
// equal subtrees are one node.
#pragma once

#include "core/syntax/pattern.h"

// A part of the subject, by the way to it.
typedef struct Occurrence {
    const struct Occurrence *parent; // NULL in the subject itself
    size_t index;
    bool of_list;                         // it is the `head` or the `tail`, and not a field
    VECTOR(struct Occurrence *) parts[2]; // by of_list and index; NULL where no pattern looks
} Occurrence;

typedef VECTOR(const Occurrence *) Occurrences;

const Occurrence *occurrence_part(const Occurrence *whole, Value head, size_t index);

typedef enum { DECISION_FAIL, DECISION_ARM, DECISION_SWITCH } DecisionKind;

typedef struct Decision Decision;
typedef VECTOR(const Decision *) Decisions;

typedef struct {
    Value head;
    const Decision *next;
} Branch;

struct Decision {
    DecisionKind kind;
    size_t number; // its position among the tree's nodes
    size_t arm;
    const Occurrence *tested;
    VECTOR(Branch) branches;   // in the order of heads_compare
    const Decision *otherwise; // there is always one, since a value may be of any type
};

typedef struct {
    const Occurrence *subject;
    const Occurrences *variables; // of each arm
    Decisions nodes;              // each after all that it leads to, so the root is last
    // One tree would be far larger than the patterns, as for (1, _) | (_, 1) | (2, _) | (_, 2) and
    // so on. Runs of arms have a tree each, which fails to the next, and may repeat its tests.
    bool is_split;
} DecisionTree;

// Of at least one pattern.
const DecisionTree *decision_tree(const Patterns *patterns);

const Decision *decision_root(const DecisionTree *tree);

// The branch of a switch for this head, or NULL.
const Branch *decision_branch(const Decision *node, Value head);
