// The files of corpus/, one or more for each section of R7RS-small. Each `;=>` is followed by a
// line of the output. A file may start with these comments:
//
//     ;; not in Guile: REASON     Guile is not asked
//     ;; refused: WORD            it must be refused, with that word in the message
//     ;; stack: small             it runs on a stack that only tail calls fit
#include <stdio.h>
#include <unistd.h>

#include "tests/scheme/running.h"

enum { SMALL_STACK_BYTES = 1 << 20 };

static Sources read_corpus(void) {
    const char *folder = path_shipped("tests/scheme/corpus");
    Strings names = path_list(folder, ".scm");
    Sources sources = {0};
    for (size_t i = 0; i < names.count; i++)
        vector_push(&sources, source_read(string_format("%s/%s.scm", folder, names.items[i])));
    cr_assert_gt(sources.count, 40);
    return sources;
}

// The rest of each line that has `mark`.
static const char *marked(const Source *source, const char *mark) {
    Text lines = {0};
    for (const char *at = source->text; (at = strstr(at, mark));) {
        at += strlen(mark);
        text_format(&lines, "%.*s\n", (int)strcspn(at, "\n"), at);
    }
    return text_string(&lines);
}

// False if the variant cannot load it.
static bool check_case(const Subject *subject, const Source *source) {
    Limits usual = limits;
    if (*marked(source, ";; stack: "))
        limits.stack_bytes = SMALL_STACK_BYTES;
    Evaluation run = run_scheme(subject, source);
    limits = usual;
    if (run.status == STATUS_TOO_LARGE)
        return false;
    const char *word = strings_split(marked(source, ";; refused: "), '\n').items[0];
    bool ends_well =
        *word ? run.status != STATUS_OK && strstr(run.message, word) : string_equal(run.value, "0");
    cr_expect(ends_well && string_equal(run.output, marked(source, ";=> ")),
              "%s on %s: %s\nexpected:\n%sactual:\n%s", subject->variant->name,
              path_stem(source->name), run.message, marked(source, ";=> "), run.output);
    return true;
}

Test(scheme_corpus, every_variant_by_value_prints_what_each_file_expects) {
    Sources sources = read_corpus();
    Subjects subjects = subjects_for_scheme();
    cr_assert_eq(chdir(scratch_folder()), 0);
    size_t passed = 0;
    Strings partial = {0};
    for (size_t i = 0; i < subjects.count; i++) {
        size_t loaded = 0;
        for (size_t j = 0; j < sources.count; j++)
            loaded += check_case(&subjects.items[i], sources.items[j]);
        passed += loaded;
        if (loaded < sources.count)
            vector_push(&partial, string_format("%s %zu", subjects.items[i].variant->name,
                                                sources.count - loaded));
    }
    fprintf(stderr, "scheme corpus: %zu cases on %zu variants; too large for: %s\n", sources.count,
            subjects.count, partial.count ? strings_join(&partial, ", ") : "none");
    cr_assert_gt(passed, sources.count * subjects.count / 2);
}

Test(scheme_corpus, guile_prints_the_same) {
    if (shell("command -v guile").exit_code != 0)
        cr_skip_test("it needs the package guile-3.0");
    Sources sources = read_corpus();
    for (size_t i = 0; i < sources.count; i++) {
        const Source *source = sources.items[i];
        if (*marked(source, ";; not in Guile: "))
            continue;
        Ran ran = shell("LC_ALL=C.UTF-8 guile --r7rs --no-auto-compile "
                        "\"$SOURCE/tests/scheme/corpus/%s.scm\"",
                        path_stem(source->name));
        cr_expect_str_eq(ran.out, marked(source, ";=> "), "%s:\n%s%s", source->name, ran.out,
                         ran.err);
    }
}
