#include "core/system/files.h"

#include "tests/support/support.h"

Test(files, absolute_paths_lose_their_folders) {
    const char *file = scratch_file("of alice/my rules/mine.rules", "");
    cr_assert_str_eq(without_folders(string_format("%s:3:1: bad", file)),
                     ".../mine.rules:3:1: bad");
    cr_assert_str_eq(without_folders(string_format("-O2 -I%s -g", path_directory(file))),
                     "-O2 -I... -g");
    cr_assert_str_eq(without_folders("`/no/such/tool` --x=/no/y"), "`.../tool` --x=.../y");
    const char *plain = "the right operand of `/` is 0 in a/b.lam, 1 / 2";
    cr_assert_str_eq(without_folders(plain), plain);
}
