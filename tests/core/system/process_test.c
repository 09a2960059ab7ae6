#include "core/system/process.h"

#include <errno.h>
#include <stdlib.h>

#include "tests/support/support.h"

Test(process, output_input_and_the_ending_are_captured) {
    Finished finished =
        process_run(&(Launch){WORDS("sh", "-c", "cat; seq 99999 >&2; exit 3"), "in"});
    cr_assert(finished.ending == PROCESS_EXITED && finished.code == 3);
    cr_assert_str_eq(finished.out, "in");
    cr_assert(string_starts_with(finished.err, "1\n") &&
              string_ends_with(finished.err, "\n99999\n"));
    finished = process_run(&(Launch){WORDS("varelim-absent")});
    cr_assert(finished.ending == PROCESS_NOT_STARTED && finished.code == ENOENT);
    cr_assert_eq(process_run(&(Launch){WORDS("sleep", "600"), .seconds = 0.01}).ending,
                 PROCESS_TIMED_OUT);
}

Test(process, what_a_program_leaves_running_is_ended) {
    Launch launch = {WORDS("sh", "-c", "sleep 600 & echo $! >pid"), .directory = scratch_folder()};
    cr_assert_eq(process_run(&launch).ending, PROCESS_EXITED);
    assert_exit(shell(AWAIT GONE "test -s pid && await gone pid"), 0);
}

Test(process, a_variable_of_the_launch_replaces_that_of_its_name_alone) {
    setenv("COLOUR", "red", 1);
    setenv("COLOURS", "all", 1);
    Launch launch = {WORDS("printenv", "COLOUR", "COLOURS"), .environment = WORDS("COLOUR=blue")};
    cr_assert_str_eq(process_run(&launch).out, "blue\nall\n");
}
