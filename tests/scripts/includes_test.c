// Plants includes in a small tree that has the project's layout.
#include "tests/support/support.h"

static void plant(const char *file, const char *header) {
    scratch_file(file, string_format("#include \"%s\"\n", header));
}

static Ran check_includes(void) {
    return shell(
        "mkdir -p core variants harness tests docs; cp \"$SOURCE/docs/architecture.md\" docs;"
        "\"$SOURCE/scripts/check-includes\" .");
}

static void assert_refused(const char *reason) {
    Ran ran = check_includes();
    cr_assert_eq(ran.exit_code, 1, "%s", ran.err);
    assert_contains(ran.err, reason);
}

Test(includes, pass_when_they_follow_the_layout) {
    plant("core/syntax/a.c", "core/syntax/a.h");
    plant("core/syntax/a.h", "core/base/b.h");
    plant("variants/lifting/fused/c.c", "variants/lifting/lifted/d.h");
    plant("harness/cli/e.c", "core/registry.h");
    plant("tests/f.c", "harness/cli/e.h");
    Ran ran = check_includes();
    cr_assert_eq(ran.exit_code, 0, "%s", ran.err);
}

Test(includes, a_circle_of_files_fails_though_no_header_is_in_one) {
    plant("core/syntax/a.c", "core/syntax/b.h");
    plant("core/syntax/b.c", "core/syntax/c.h");
    plant("core/syntax/c.h", "core/syntax/a.h");
    assert_refused("a circle of includes between these files:\n  core/syntax/a\n");
}

Test(includes, a_circle_of_folders_fails_within_one_row_of_the_layout) {
    plant("variants/lifting/one/a.c", "variants/lifting/two/b.h");
    plant("variants/lifting/two/c.c", "variants/lifting/one/d.h");
    assert_refused("a circle of includes between these folders:\n  variants/lifting/one/\n");
}

Test(includes, a_folder_may_not_include_a_later_one) {
    plant("core/base/a.c", "core/syntax/b.h");
    assert_refused("core/base/a.c:1: core/base/ includes core/syntax/, which comes after it");
}

Test(includes, the_harness_may_not_include_a_variant) {
    plant("harness/check/a.c", "variants/elimination/expr.h");
    assert_refused("harness/check/ may not include variants/elimination/");
}

Test(includes, a_new_folder_needs_its_place) {
    plant("core/new/a.c", "core/base/b.h");
    assert_refused("core/new/ needs a row");
}

Test(includes, a_relative_path_does_not_hide_one) {
    plant("core/base/a.c", "../syntax/b.h");
    assert_refused("by its path from the top");
}
