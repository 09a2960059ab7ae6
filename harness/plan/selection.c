#include "harness/plan/selection.h"

#include <string.h>

#include "core/front/program.h"
#include "core/support/suggest.h"
#include "core/system/files.h"
#include "core/system/paths.h"
#include "harness/plan/contenders.h"
#include "harness/plan/programs.h"

static void add_entry_knowledge(SuiteEntry *entry, const SuiteEntry *known) {
    if (entry->sizes.count == 0)
        entry->sizes = known->sizes;
    KnownAnswers answers = {0};
    for (size_t i = 0; i < entry->answers.count; i++)
        vector_push(&answers, entry->answers.items[i]);
    for (size_t i = 0; i < known->answers.count; i++)
        vector_push(&answers, known->answers.items[i]);
    entry->answers = answers;
}

typedef VECTOR(const Suite *) Suites;

// `quick` comes first.
static const Suites *shipped_suites(void) {
    static Suites suites;
    if (suites.count > 0)
        return &suites;
    const char *folder = path_shipped("programs/suites");
    Strings names = path_list(folder, ".json");
    long quick = strings_find(&names, "quick");
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[(i + (size_t)(quick > 0 ? quick : 0)) % names.count];
        vector_push(&suites, suite_read(string_format("%s/%s.json", folder, name)));
    }
    return &suites;
}

// A shipped program has the answers of every shipped suite, and the sizes of the first.
static void borrow_from_shipped_suites(SuiteEntry *entry, const char *name) {
    const Suites *suites = shipped_suites();
    for (size_t i = 0; i < suites->count; i++) {
        const Suite *suite = suites->items[i];
        for (size_t j = 0; j < suite->entries.count; j++) {
            const SuiteEntry *known = suite->entries.items[j];
            if (known->program && string_equal(known->program, name))
                add_entry_knowledge(entry, known);
        }
    }
}

static void choose_sizes(const ProgramSelection *selection, SuiteEntry *entry) {
    bool is_whole = dialect_is_whole_program(entry->dialect);
    if (is_whole && entry->sizes.count > 1)
        fail(STATUS_INPUT, "`%s` is a whole program, and so has no `sizes`", entry->name);
    if (!is_whole && entry->output)
        fail(STATUS_INPUT, "`%s` is no whole program, and so has `answers`, not `output`",
             entry->name);
    if (!is_whole && selection->sizes.count > 0)
        entry->sizes = selection->sizes;
    if (entry->sizes.count == 0 &&
        (entry->dialect != DIALECT_VARELIM || !entry->timed || entry->normalises))
        vector_push(&entry->sizes, 0);
    if (entry->sizes.count == 0)
        fail(STATUS_INPUT, "`%s` has no sizes: give --sizes N,M, or `sizes` in a suite",
             entry->name);
    if (selection->middle_size) {
        int64_t middle = entry->sizes.items[(entry->sizes.count - 1) / 2];
        entry->sizes = (Sizes){0};
        vector_push(&entry->sizes, middle);
    }
}

// A normal form that a file gives, or that of a foreign term, is of the term itself.
static Task task_of(const ProgramSelection *selection, const Selected *selected) {
    const SuiteEntry *entry = &selected->entry;
    if (!entry->normalises)
        return TASK_VALUE;
    bool has_size = selection->sizes.count + entry->sizes.count > 0;
    return has_size && entry->dialect == DIALECT_VARELIM && !selected->normal_form.text
               ? TASK_APPLIED_NORMAL_FORM
               : TASK_NORMAL_FORM;
}

// It fails unless the program parses.
static const char *hash_of_included(const Source *source, Dialect dialect) {
    Sources sources = program_parse_terms(source, dialect, FREE_REFUSED).items[0].sources;
    Text texts = {0};
    for (size_t i = 1; i < sources.count; i++)
        text_format(&texts, "%zu %s", sources.items[i]->length, sources.items[i]->text);
    return sources.count > 1 ? content_hash(texts.bytes, texts.length) : NULL;
}

static Selected *select_entry(const ProgramSelection *selection, const SuiteEntry *entry,
                              const char *path) {
    Selected *selected = NEW(Selected, *entry);
    selected->entry.normalises |= selection->normalises;
    if (path && string_equal(path, program_path_shipped(entry->program))) {
        selected->entry.dialect = DIALECT_VARELIM;
        borrow_from_shipped_suites(&selected->entry, entry->program);
    } else if (path && selection->dialect) {
        selected->entry.dialect = dialect_named(selection->dialect);
    } else if (path && entry->dialect == DIALECT_VARELIM) {
        selected->entry.dialect = dialect_of_path(path);
    }
    if (path && dialect_is_whole_program(selected->entry.dialect)) {
        if (selected->entry.normalises)
            fail(STATUS_INPUT, "`%s` is a whole program, and so has no normal form", entry->name);
        selected->place.file = string_equal(path, "-") ? NULL : path_absolute(path);
    }
    if (path) {
        const Source *source = source_read(path);
        selected->place.included = hash_of_included(source, selected->entry.dialect);
        selected->source = source->text;
        if (selected->entry.normalises)
            selected->normal_form = answer_beside(source, selected->entry.dialect);
    } else {
        selected->entry.dialect = DIALECT_VARELIM;
    }
    selected->task = task_of(selection, selected);
    choose_sizes(selection, &selected->entry);
    return selected;
}

// The entries called `name`, or all if that is NULL. Returns whether there was one.
static bool select_from_suite(const ProgramSelection *selection, const Suite *suite,
                              const char *name, SelectedPrograms *chosen) {
    size_t before = chosen->count;
    for (size_t i = 0; i < suite->entries.count; i++) {
        const SuiteEntry *entry = suite->entries.items[i];
        if (name && !string_equal(entry->name, name))
            continue;
        const char *path = entry->program ? program_path_in_suite(suite, entry->program) : NULL;
        Selected *selected = select_entry(selection, entry, path);
        if (selected->place.file)
            selected->place.folder = path_directory(selected->place.file);
        vector_push(chosen, selected);
    }
    return chosen->count > before;
}

static Selected *select_outside_suite(const ProgramSelection *selection, const Suite *suite,
                                      const char *program) {
    if (!path_exists(program) && !path_exists(program_path_shipped(program))) {
        Strings names = path_list(path_shipped("programs"), ".lam");
        for (size_t i = 0; i < suite->entries.count; i++)
            vector_push(&names, suite->entries.items[i]->name);
        if (*suggest(program, &names) && !string_ends_with(program, ".lam"))
            fail(STATUS_INPUT, "no program is named `%s`%s", program, suggest(program, &names));
    }
    const char *name = string_equal(program, "-") ? "stdin" : document_text(path_stem(program));
    SuiteEntry entry = {name, program, .dialect = suite->dialect, .timed = true};
    return select_entry(selection, &entry, program_path(program));
}

static bool same_program(const Selected *left, const Selected *right) {
    if (left->entry.timed != right->entry.timed || left->entry.dialect != right->entry.dialect ||
        left->task != right->task ||
        !string_equal(left->place.included ?: "", right->place.included ?: ""))
        return false;
    return left->source && right->source ? string_equal(left->source, right->source)
                                         : left->entry.generate == right->entry.generate;
}

static void name_programs_apart(const SelectedPrograms *chosen) {
    Strings written = {0};
    Strings given = {0};
    for (size_t i = 0; i < chosen->count; i++) {
        Selected *selected = chosen->items[i];
        const char *name = selected->entry.name;
        size_t twin = 0;
        while (twin < i && !(string_equal(written.items[twin], name) &&
                             same_program(chosen->items[twin], selected)))
            twin++;
        selected->entry.name = twin < i ? given.items[twin] : name_apart(name, &given);
        if (twin == i && selected->entry.name != name)
            fprintf(stderr,
                    "The name %s is taken, so the next program of that name is called %s.\n", name,
                    selected->entry.name);
        vector_push(&written, name);
        vector_push(&given, selected->entry.name);
    }
}

SelectedPrograms selection_apply(const ProgramSelection *selection, const Suite *suite) {
    SelectedPrograms chosen = {0};
    if (selection->programs.count == 0)
        select_from_suite(selection, suite, NULL, &chosen);
    for (size_t i = 0; i < selection->programs.count; i++) {
        const char *program = selection->programs.items[i];
        if (!select_from_suite(selection, suite, document_text(program), &chosen))
            vector_push(&chosen, select_outside_suite(selection, suite, program));
    }
    name_programs_apart(&chosen);
    return chosen;
}
