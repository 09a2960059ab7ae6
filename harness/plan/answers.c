#include "harness/plan/answers.h"

#include <inttypes.h>
#include <string.h>
#include <unictype.h>
#include <unistr.h>

#include "core/front/program.h"
#include "core/normal/canonical.h"
#include "core/system/paths.h"

// Up to and with the closing quote, if there is one.
static size_t string_literal_length(const char *literal) {
    size_t length = 1;
    while (literal[length] && literal[length] != '"')
        length += literal[length] == '\\' && literal[length + 1] ? 2 : 1;
    return length + (literal[length] == '"');
}

// A value as `run` prints it, whatever spaces it was typed with: one after a comma, one before a
// field, and those in strings.
static const char *respaced(const char *written) {
    Text text = {0};
    bool after_value = false;
    bool spaced = false;
    for (const uint8_t *at = (const uint8_t *)written, *next; *at; at = next) {
        ucs4_t character;
        next = at + u8_mbtouc(&character, at, strnlen((const char *)at, 4));
        if (uc_is_property_white_space(character) || uc_is_property_zero_width(character)) {
            spaced = true;
            continue;
        }
        if (character == '"')
            next = at + string_literal_length((const char *)at);
        bool goes_on_word = !spaced && !strchr("[(\"", *at);
        if (after_value && !strchr("]),|", *at) && !goes_on_word) // `1 2` must not become 12
            text_add_char(&text, ' ');
        text_add_bytes(&text, (const char *)at, (size_t)(next - at));
        if (character == ',')
            text_add_char(&text, ' ');
        after_value = !strchr("[(,|", *at);
        spaced = false;
    }
    return text_string(&text);
}

static Answer normal_form_in(const Source *source, Dialect dialect) {
    const Term *form = program_parse(source, dialect);
    const Term *redex = first_redex(form);
    if (redex)
        fail_at(source, redex->offset, "this is not a normal form, so it cannot be the answer");
    return answer_of_normal_form(form, false);
}

Answer answer_in_entry(const SuiteEntry *entry, int64_t size) {
    if (entry->output)
        return (Answer){answer_of_output(entry->output, strlen(entry->output))};
    for (size_t i = 0; i < entry->answers.count; i++) {
        const KnownAnswer *known = entry->answers.items[i];
        if (known->size != size)
            continue;
        if (dialect_is_whole_program(entry->dialect))
            return (Answer){answer_of_output(known->answer, strlen(known->answer))};
        if (!entry->normalises)
            return (Answer){answer_abridged(respaced(known->answer))};
        const char *name = string_format("<answer of %s at %" PRId64 ">", entry->name, size);
        return normal_form_in(source_from_string(name, known->answer), DIALECT_VARELIM);
    }
    return (Answer){0};
}

Answer answer_beside(const Source *program, Dialect dialect) {
    if (!string_ends_with(program->name, ".lam"))
        return (Answer){0};
    const char *stem = string_copy(program->name, strlen(program->name) - strlen(".lam"));
    const char *path = string_format("%s.nf.lam", stem);
    if (!path_exists(path))
        return (Answer){0};
    const Source *forms = source_read(path);
    size_t wanted = program_parse_terms(program, dialect, FREE_REFUSED).count;
    size_t given = program_parse_terms(forms, dialect, FREE_REFUSED).count;
    if (given != wanted)
        fail(STATUS_INPUT, "%s needs a normal form for each term of %s: %zu, not %zu", path,
             program->name, wanted, given);
    return normal_form_in(forms, dialect);
}
