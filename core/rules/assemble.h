// From the declarations of a file and of those that it includes to the rules of one set.
#pragma once

#include "core/rules/family.h"
#include "core/rules/schema.h"

typedef struct RuleFile {
    const Source *source;
    const char *identity; // its real path, or a shipped name
    const struct RuleFile *includer;
    size_t depth;
    size_t first_declaration;
    bool checked;
    bool innermost;                  // its rules were written for `order innermost`
    unsigned settings;               // a bit for each that it has
    const Placeholder *placeholders; // in force where it is being read
} RuleFile;

// A rule or a family.
typedef struct {
    Name name;
    Place place;
    const RuleFile *file;
    Rule *rule;
    const Placeholder *placeholders;
    Family family;
    size_t first_rule; // in RuleSet.rules
    size_t end_rule;
} Declaration;

typedef VECTOR(Declaration *) Declarations;

// The characters that end the name of a rule or of a set. So do a blank and a comment.
#define WORD_ENDS "\n:\"\\=,()"

// Gives every rule a name of its own, expands families and schemas, and compiles and checks the
// rules.
void rule_set_assemble(RuleSet *set, const Declarations *declarations,
                       const CombinatorSchemas *schemas);
