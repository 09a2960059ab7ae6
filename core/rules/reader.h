// From the text of a rule file to a RuleSet. All bad input fails with a located message.
#pragma once

#include "core/rules/rule_set.h"

// What `include NAME` can reach.
typedef struct {
    Strings names;
    const Source *(*read)(const char *name);
    bool checked; // by the build, so that reading one need not look for rules that never fire
} ShippedSets;

const RuleSet *rule_set_read(const Source *source, const ShippedSets *shipped, bool checked);

// The first line of the file if that is a comment, else "".
const char *rule_file_summary(const Source *source);
