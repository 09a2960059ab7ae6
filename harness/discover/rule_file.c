#include "harness/discover/rule_file.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "core/registry.h"
#include "harness/discover/planner.h"
#include "harness/render/escape.h"

enum { COMMENT_COLUMNS = 100 };

// A program counts as gaining or losing by a rule from this ratio on.
static const double NOTICEABLE = 1.005;

// NULL if there is no such file.
static const char *resolved(const char *path) {
    char buffer[PATH_MAX];
    return realpath(path, buffer) ? string_format("%s", buffer) : NULL;
}

// Both are resolved.
static const char *relative_to(const char *folder, const char *path) {
    Text climb = {0};
    folder = string_format("%s/", string_equal(folder, "/") ? "" : folder);
    while (!string_starts_with(path, folder)) {
        const char *slash = memrchr(folder, '/', strlen(folder) - 1);
        folder = string_copy(folder, (size_t)(slash + 1 - folder));
        text_add(&climb, "../");
    }
    return string_format("%s%s", text_string(&climb), path + strlen(folder));
}

static const char *included_name(const Variant *start, const char *folder) {
    if (!variant_is_file(start->specification))
        return start->evaluator->name;
    const char *given = variant_algorithm(start)->set->end.source->name;
    const char *path = resolved(given);
    if (!path || strpbrk(path, "\"\n"))
        fail(STATUS_INPUT, "no rule file can include %s: its path must hold no quote or line end",
             given);
    folder = folder ? resolved(folder) : NULL;
    return string_format("\"%s\"", folder ? relative_to(folder, path) : path);
}

const char *declarations_of_start(const Variant *start, const char *folder) {
    Text text = {0};
    if (variant_modifier(start, "pre", NULL))
        text_format(&text, "pre-eval %s\n", variant_modifier(start, "pre", NULL));
    if (variant_modifier(start, "calls", NULL))
        text_format(&text, "calls %s\n", variant_modifier(start, "calls", NULL));
    text_format(&text, "include %s\n", included_name(start, folder));
    for (size_t i = 0; i < start->keys.count; i++)
        if (string_equal(start->keys.items[i], "without"))
            text_format(&text, "without %s\n", start->values.items[i]);
    return text_string(&text);
}

static bool is_file(const Source *source, const char *resolved_path) {
    const char *own = resolved(source->name);
    return own && string_equal(own, resolved_path);
}

bool start_reads(const Variant *start, const char *path) {
    path = resolved(path);
    if (!path || !variant_is_file(start->specification))
        return false;
    const RuleSet *set = variant_algorithm(start)->set;
    Map sources = {0};
    bool reads = is_file(set->end.source, path);
    for (size_t i = 0; i < set->rules.count + set->combinators.count; i++) {
        const Source *source = i < set->rules.count
                                   ? set->rules.items[i]->place.source
                                   : set->combinators.items[i - set->rules.count]->place.source;
        reads |= !map_put(&sources, source, true) && is_file(source, path);
    }
    return reads;
}

static void add_comment(Text *text, const char *sentence) {
    Strings words = strings_split(escape_terminal(sentence), ' ');
    size_t line = text->length;
    text_add(text, "--");
    for (size_t i = 0; i < words.count; i++) {
        if (i > 0 && text->length - line + 1 + strlen(words.items[i]) > COMMENT_COLUMNS) {
            line = text->length + 1;
            text_add(text, "\n--");
        }
        text_format(text, " %s", words.items[i]);
    }
    text_add_char(text, '\n');
}

static void add_heading(Text *text, const Discovery *discovery) {
    size_t count = discovery->rules.count;
    add_comment(text, string_format("%s and %zu rule%s found by `varelim discover`",
                                    discovery->start->name, count, count == 1 ? "" : "s"));
    Strings programs = {0};
    for (size_t i = 0; i < discovery->training.count; i++)
        vector_push(&programs, string_format("%s:%" PRId64, discovery->training.items[i]->name,
                                             discovery->training.items[i]->size));
    add_comment(text, string_format("Trained with seed %" PRIu64 " on %s.", discovery->seed,
                                    strings_join(&programs, ", ")));
    add_comment(
        text,
        string_format("The rules are numbered as they were found. A gain is a ratio of %s "
                      "instructions, over the set with the rules before that one; the first is the "
                      "geometric mean on all these programs.",
                      benchmarks_are_estimated(discovery->training) ? "estimated" : "counted"));
}

static void add_credit(Text *text, const Discovery *discovery, Name name) {
    size_t number = 0;
    while (discovery->credits.items[number].name != name)
        number++;
    Credit credit = discovery->credits.items[number];
    Strings programs = {0};
    for (size_t i = 0; i < discovery->training.count; i++) {
        double gain = credit.before[i] / credit.after[i];
        if (gain >= NOTICEABLE || gain <= 1 / NOTICEABLE)
            vector_push(&programs,
                        string_format("%s %.2f", discovery->training.items[i]->name, gain));
    }
    add_comment(text,
                string_format("%zu. Gain %.3f%s%s", number + 1,
                              mean_gain(credit.before, credit.after, discovery->training.count),
                              programs.count ? ": " : "", strings_join(&programs, ", ")));
}

const char *discovery_file(const Discovery *discovery, const char *folder) {
    Text text = {0};
    add_heading(&text, discovery);
    for (size_t i = 0; i < discovery->rules.count; i++) {
        const Proposal *proposal = discovery->rules.items[i].proposal;
        text_add_char(&text, '\n');
        add_credit(&text, discovery, proposal->name);
        text_add(&text, proposal_text(proposal));
    }
    text_format(&text, "\n%s", declarations_of_start(discovery->start, folder));
    return text_string(&text);
}
