#include "tests/variants/lifting/agreement.h"

#include "core/runtime/primitives.h"
#include "tests/support/support.h"

typedef struct {
    Value function;
    Text record;
} Case;

static void run_case(void *data) {
    Case *one = data;
    Value value = one->function;
    for (int i = 0; i < 6; i++)
        value = apply(value, make_integer(3 * i + 1));
    text_format(&one->record, "gives %s", value_string(value));
}

// What each program prints, and then its value or its error. They are loaded as one list, so that
// `super` runs the C compiler once.
static Strings behaviours(const Strings *programs, const char *name) {
    Variant *variant = variant_open(name);
    const char *list = string_format("[%s]", strings_join(programs, ", "));
    Value functions = variant_run(variant, variant_load(variant, program_from_string(list)));
    Strings records = {0};
    for (; functions != VALUE_NIL; functions = as_pair(functions)->tail) {
        Case *one = NEW(Case, as_pair(functions)->head);
        Text *previous = output_redirect(&one->record);
        Outcome outcome = attempt(run_case, one);
        text_add(&one->record, outcome.message);
        output_redirect(previous);
        vector_push(&records, text_string(&one->record));
    }
    return records;
}

size_t assert_agrees_with_classic(const char *variant, const Strings *programs) {
    Strings expected = behaviours(programs, "classic");
    Strings found = behaviours(programs, variant);
    size_t values = 0;
    cr_assert(found.count == programs->count && expected.count == programs->count);
    for (size_t i = 0; i < found.count && i < expected.count; i++) {
        cr_assert_str_eq(found.items[i], expected.items[i], "%s\non %s gave %s\nand not %s",
                         programs->items[i], variant, found.items[i], expected.items[i]);
        values += strstr(expected.items[i], "gives ") != NULL;
    }
    return values;
}
