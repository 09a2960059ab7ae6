#include "harness/revisions/regress.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "core/system/files.h"
#include "core/system/paths.h"
#include "harness/gate/reasons.h"
#include "harness/measure/progress.h"
#include "harness/render/escape.h"
#include "harness/revisions/sitting.h"

int regress_explain(const Results *results, const GateOptions *options) {
    int verdict = gate_run(results->against, results, options);
    FILE *stream = options->stream ? options->stream : stdout;
    const char *(*escape)(const char *) = options->markdown ? escape_markdown : escape_terminal;
    CellChanges changes = comparison_changes(results->against, results, options);
    const Cell *explained = NULL; // a cell may regress in several figures
    for (size_t i = 0; i < changes.count; i++) {
        const CellChange *change = changes.items[i];
        if (change->verdict != VERDICT_REGRESSED || change->after == explained)
            continue;
        explained = change->after;
        Strings reasons = reasons_between(change->before, change->after);
        if (reasons.count > 0)
            fprintf(stream, "\nWhat changed for %s on %s %" PRId64 ":\n",
                    escape(explained->variant), escape(explained->program), explained->size);
        for (size_t j = 0; j < reasons.count; j++)
            fprintf(stream, "%s %s\n", options->markdown ? "-" : " ", escape(reasons.items[j]));
    }
    fflush(stream);
    return verdict;
}

static Acceptances accepted_since(const Repository *repository, const Commit *base) {
    Finished fork = git_try(repository, (Launch){WORDS("merge-base", base->id, "HEAD")});
    if (repository->shallow && !process_succeeded(&fork))
        progress_line(
            "warning: this clone is shallow, and may lack commits that accept a slowdown: "
            "`git fetch --unshallow` gets them");
    Strings ids = git_commits_between(repository, base->id, "HEAD");
    Commits commits = git_commits(repository, &ids);
    Acceptances acceptances = {0};
    for (size_t i = 0; i < commits.count; i++)
        acceptances_add(&acceptances, commits.items[i]->id, commits.items[i]->message);
    return acceptances;
}

// Whether the gate judged something that a commit can change. The baseline alone proves nothing.
static bool judged_a_subject(const Project *project, const Results *results,
                             const GateOptions *options) {
    Strings subjects = project_subjects(project);
    CellChanges changes = comparison_changes(results->against, results, options);
    for (size_t i = 0; i < changes.count; i++) {
        const CellChange *change = changes.items[i];
        if (verdict_is_judgement(change->verdict) &&
            strings_find(&subjects, change->after->variant) >= 0)
            return true;
    }
    return false;
}

// A cell that is new has no verdict, but may not be wrong either.
static bool has_failure(const Results *results) {
    for (size_t i = 0; i < results->cells.count; i++)
        if (status_exit_code(results->cells.items[i]->status) == status_exit_code(STATUS_WRONG))
            return true;
    return false;
}

static void add_markdown(Text *summary, const Results *results, GateOptions options) {
    char *bytes = NULL;
    size_t length = 0;
    options.markdown = true;
    options.stream = open_memstream(&bytes, &length);
    if (!options.stream)
        fail(STATUS_MEMORY, "out of memory for the summary");
    regress_explain(results, &options);
    fclose(options.stream);
    text_format(summary, "%s\n", bytes);
    free(bytes);
}

// What an earlier run left must not be taken for this one's.
static void clear_folder(const char *folder) {
    static const char *const names[] = {"summary.md", "instructions.json", "time.json"};
    path_make_directories(folder);
    for (size_t i = 0; i < LENGTH(names); i++)
        unlink(file_beside(folder, names[i]));
}

int regress_run(const Project *project, const Commit *base, GateOptions options,
                const char *folder) {
    if (folder)
        clear_folder(folder);
    options.acceptances = accepted_since(project->repository, base);
    Sitting sitting = {side_of_work_tree(project), side_of_commit(project, base, PLACE_OLD)};
    if (sitting.older->revision.failure)
        fail(STATUS_INPUT, "there is nothing to compare with in %s: %s", sitting.older->label,
             sitting.older->revision.failure);
    Text summary = {0};
    for (size_t i = 0; i < sitting.older->notes.count; i++) {
        progress_line("%s", sitting.older->notes.items[i]);
        text_format(&summary, "%s\n\n", escape_markdown(sitting.older->notes.items[i]));
    }
    Strings regressed = {0}; // the metrics
    bool doubted = false;
    bool failed = false;
    bool judged = false;
    for (size_t i = 0; i < project->settings.count; i++) {
        sitting.settings = project->settings.items[i];
        sitting.path =
            folder ? string_format("%s/%s.json", folder, metric_name(sitting.settings.metric))
                   : NULL;
        const Results *results = sitting_measure(&sitting);
        printf("%s", i > 0 ? "\n" : "");
        int verdict = regress_explain(results, &options);
        if (verdict == 1)
            vector_push(&regressed, metric_name(results->metric));
        doubted |= verdict > 1;
        failed |= has_failure(results);
        judged |= judged_a_subject(project, results, &options);
        if (folder) {
            add_markdown(&summary, results, options);
            file_replace(file_beside(folder, "summary.md"), text_string(&summary));
        }
    }
    if (regressed.count > 0 && project->settings.count > 1)
        printf("\nThe gate fails, by %s.\n", strings_join(&regressed, " and "));
    if (failed && regressed.count == 0)
        progress_line("A cell of the work tree had a wrong answer, an error or a crash.");
    if (regressed.count > 0 || failed)
        return 1;
    Strings subjects = project_subjects(project);
    if (!judged)
        fail(STATUS_INPUT, "no verdict: no cell of %s was judged", strings_join(&subjects, " or "));
    return doubted ? status_exit_code(STATUS_INPUT) : 0;
}
