#include "tests/corpus/case.h"

#include <regex.h>
#include <stdlib.h>
#include <string.h>

#include "core/front/program.h"
#include "core/system/paths.h"

static const char *group(const char *line, regmatch_t match) {
    return match.rm_so < 0 ? "" : string_copy(line + match.rm_so, match.rm_eo - match.rm_so);
}

static Strings split_and_trim(const char *text, char separator) {
    Strings pieces = *text ? strings_split(text, separator) : (Strings){0};
    for (size_t i = 0; i < pieces.count; i++)
        pieces.items[i] = string_format("%s", pieces.items[i] + strspn(pieces.items[i], " "));
    return pieces;
}

static Directives read_directives(const char *text) {
    regex_t form;
    regcomp(&form, "^-- ([a-z]+)( \\(([^)]*)\\))?: ?(.*)$", REG_EXTENDED);
    Strings lines = strings_split(text, '\n');
    Directives directives = {0};
    for (size_t i = 0; i < lines.count; i++) {
        const char *line = lines.items[i];
        regmatch_t parts[5];
        if (regexec(&form, line, LENGTH(parts), parts, 0) == 0)
            vector_push(&directives,
                        NEW(Directive, group(line, parts[1]),
                            split_and_trim(group(line, parts[3]), ','), group(line, parts[4])));
    }
    regfree(&form);
    return directives;
}

static bool applies(const Directive *directive, const Evaluator *evaluator) {
    const Strings *conditions = &directive->conditions;
    bool reentrant = evaluator->features & FEATURE_REENTRANT_ESCAPE;
    bool pure = evaluator->features & FEATURE_PURE_ONLY;
    return conditions->count == 0 || strings_find(conditions, evaluator->name) >= 0 ||
           strings_find(conditions, strategy_name(evaluator->strategy)) >= 0 ||
           (reentrant && strings_find(conditions, "reentrant") >= 0) ||
           (pure && strings_find(conditions, "pure") >= 0);
}

static void obey(const Case *example, const Directive *directive, Expectation *expectation) {
    const char *key = directive->key;
    if (string_equal(key, "value")) {
        expectation->value = directive->text;
    } else if (string_equal(key, "error")) {
        expectation->value = NULL;
        expectation->error = directive->text;
    } else if (string_equal(key, "output")) {
        Strings lines = split_and_trim(directive->text, ';');
        vector_push(&lines, "");
        expectation->output = strings_join(&lines, "\n");
    } else if (string_equal(key, "skip")) {
        expectation->skip = directive->text;
    } else if (string_equal(key, "large")) {
        expectation->is_large = true;
    } else if (string_equal(key, "long")) {
        expectation->is_long = true;
    } else if (string_equal(key, "stack")) {
        expectation->stack_bytes = strtoul(directive->text, NULL, 10) << 10;
    } else if (!string_equal(key, "program")) {
        fail(STATUS_INPUT, "%s: unknown directive `%s`", example->name, key);
    }
}

static const Case *case_read(const char *path) {
    const Source *source = source_read(path);
    Case *example = NEW(Case, path_stem(path), program_parse(source, DIALECT_VARELIM),
                        read_directives(source->text));
    Expectation any = {0};
    for (size_t i = 0; i < example->directives.count; i++) {
        const Directive *directive = example->directives.items[i];
        obey(example, directive, &any);
        if (string_equal(directive->key, "program")) {
            source = source_read(path_shipped(string_format("programs/%s.lam", directive->text)));
            example->program = term_apply(program_parse(source, DIALECT_VARELIM), example->program);
        }
    }
    if (!any.value && !any.error)
        fail(STATUS_INPUT, "%s: neither a value nor an error is expected", example->name);
    return example;
}

Cases case_read_all(void) {
    const char *folder = path_shipped("tests/corpus");
    Strings names = path_list(folder, ".lam");
    Cases cases = {0};
    for (size_t i = 0; i < names.count; i++)
        vector_push(&cases, case_read(string_format("%s/%s.lam", folder, names.items[i])));
    return cases;
}

Expectation case_expectation(const Case *example, const Evaluator *evaluator) {
    Expectation expectation = {.output = ""};
    for (size_t i = 0; i < example->directives.count; i++)
        if (applies(example->directives.items[i], evaluator))
            obey(example, example->directives.items[i], &expectation);
    return expectation;
}

bool expectation_met(const Expectation *expected, const Behaviour *actual) {
    if (!string_equal(actual->output, expected->output))
        return false;
    if (expected->value)
        return actual->status == STATUS_OK && string_equal(actual->result, expected->value);
    return actual->status == STATUS_ERROR && string_starts_with(actual->result, expected->error);
}
