// Compiling a rule file on first use: the cache, and what can go wrong around it.
#include <stdlib.h>
#include <sys/stat.h>

#include "core/system/build_info.h"
#include "core/system/native.h"
#include "tests/core/system/noexec.h"

#define RUN "varelim run -v mine.rules -e '(\\x. x) 7'"

// Runs `command` with an empty cache and a compiler that adds a line to `calls` each time.
static Ran with_own_cache(const char *command) {
    scratch_file("mine.rules", "combinator I x = x\nrule b: \\x. x => I\n");
    const char *script = string_format("#!/bin/sh\necho >>calls\nexec %s \"$@\"\n", build_info.cc);
    cr_assert_eq(chmod(scratch_file("logging cc", script), 0755), 0);
    return shell("export XDG_CACHE_HOME=\"$PWD/cache\" CC=\"$PWD/logging cc\"; %s", command);
}

Test(native, the_same_text_is_compiled_once_and_a_changed_one_again) {
    Ran ran = with_own_cache(RUN "; mkdir b; cp mine.rules b; varelim run -v b/mine.rules -e 1;"
                                 "wc -l <calls; sed -i 's/= x/= x + 1/' mine.rules;" RUN);
    cr_assert_str_eq(ran.out, "7\n1\n1\n8\n", "%s", ran.err);
}

Test(native, the_counting_executable_has_its_own_entry) {
    assert_contains(with_own_cache(RUN ";" RUN " --stats").err, "entries I: 1");
}

Test(native, racing_runs_leave_one_whole_entry) {
    Ran ran = with_own_cache(RUN " &" RUN " &" RUN "; wait; ls cache/varelim | wc -l");
    cr_assert_str_eq(ran.out, "7\n7\n7\n1\n", "%s", ran.err);
}

// The loader takes a library whose last pages are missing, or that has a page of zeros.
Test(native, a_damaged_entry_is_compiled_again_and_then_kept) {
    Ran ran = with_own_cache(RUN "; entry=$(echo cache/varelim/*.so)\n"
                                 "truncate -s 5000 $entry;" RUN "\n"
                                 "dd if=/dev/zero of=$entry bs=4K seek=1 count=1 conv=notrunc;" RUN
                                 "\n: >$entry;" RUN ";" RUN "; wc -l <calls");
    cr_assert_str_eq(ran.out, "7\n7\n7\n7\n7\n4\n", "%s", ran.err);
}

Test(native, a_noexec_cache_is_named_and_done_without_unless_tmpdir_is_noexec_too) {
    Ran ran = with_own_cache(with_noexec_folder("cache", RUN));
    cr_assert_str_eq(ran.out, "7\n", "%s", ran.err);
    assert_contains(ran.err, "cache/varelim is mounted noexec");
    assert_contains(ran.err, "XDG_CACHE_HOME moves it");
    ran = with_own_cache(with_noexec_folder("cache", "TMPDIR=$PWD/cache " RUN));
    assert_exit(ran, 2);
    assert_contains(ran.err, "TMPDIR moves it");
}

Test(native, a_cache_that_cannot_be_written_is_done_without) {
    Ran ran = with_own_cache("touch cache; mkdir tmp; TMPDIR=\"$PWD/tmp\" " RUN "; ls tmp");
    cr_assert_str_eq(ran.out, "7\n", "%s", ran.err);
}

Test(native, a_missing_compiler_is_named) {
    Ran ran = with_own_cache("CC=absent-cc " RUN);
    cr_assert_eq(ran.exit_code, 2);
    assert_contains(ran.err, "cannot run the C compiler `absent-cc`");
}

static void compile_something(void *unused) {
    (void)unused;
    native_symbol("int answer = 42;", "answer");
}

Test(native, a_time_limit_stops_the_compiler, .timeout = 100) {
    const char *compiler = scratch_file("slow-cc", "#!/bin/sh\nsleep 1000\n");
    cr_assert_eq(chmod(compiler, 0755), 0);
    setenv("CC", compiler, 1);
    setenv("XDG_CACHE_HOME", scratch_folder(), 1);
    cr_assert_eq(attempt_within(0.3, compile_something, NULL).status, STATUS_TIMEOUT);
    cr_assert_eq(path_list(string_format("%s/varelim", scratch_folder()), "").count, 0);
}

Test(native, a_long_compilation_says_that_it_is_going_on) {
    Ran ran = with_own_cache("sed -i '2i sleep 3.5' 'logging cc';" RUN);
    cr_assert_str_eq(ran.out, "7\n", "%s", ran.err);
    assert_contains(ran.err, "still compiling");
}
