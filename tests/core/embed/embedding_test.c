// `guest` is guest.tool.c, linked with the shared library.
#include "tests/support/support.h"

#ifdef __SANITIZE_ADDRESS__
#define SANITIZED "-fsanitize=address,undefined"
#else
#define SANITIZED ""
#endif

// The sanitizer's fake stack hides the program's locals from the collector.
#define OPTIONS "export ASAN_OPTIONS=detect_stack_use_after_return=0:detect_leaks=0; "

static const char *scene(const char *name, const char *variant) {
    Ran ran = shell(OPTIONS "guest %s %s", name, variant);
    assert_exit(ran, 0);
    cr_assert_str_empty(ran.err);
    return ran.out;
}

// Each of the parts between tildes stands in the text, after the one before it.
static void assert_in_order(const char *text, const char *parts) {
    Strings wanted = strings_split(parts, '~');
    const char *rest = text;
    for (size_t i = 0; i < wanted.count; i++) {
        rest = strstr(rest, wanted.items[i]);
        cr_assert(rest, "no `%s` in its place in:\n%s", wanted.items[i], text);
        rest += strlen(wanted.items[i]);
    }
}

static const char simple[] = "<fun>\n[2, 3]\nfailed: empty list~s.lam:1:1: it failed here";

Test(embedding, every_shipped_variant_runs_without_a_compiler) {
    Evaluators all = registry_evaluators();
    for (size_t i = 0; i < all.count; i++) {
        const Evaluator *evaluator = all.items[i];
        if (evaluator->features & FEATURE_SLOW_LOAD)
            continue;
        Ran ran = shell(OPTIONS "CC=none XDG_CACHE_HOME=$PWD guest simple %s", evaluator->name);
        assert_in_order(ran.out, evaluator->features & FEATURE_PURE_ONLY
                                     ? "takes pure programs only~failed: empty list"
                                     : simple);
    }
    assert_contains(scene("simple", "fuzed"), "cannot open: unknown variant `fuzed`");
}

Test(embedding, super_and_a_rule_file_that_names_a_definition_are_compiled_and_linked) {
    assert_in_order(scene("simple", "super"), simple);
    scratch_file("mine.rules", "combinator A c x = add c (x * 100)\n"
                               "rule a: \\x. add c x => A c\ninclude c2\n");
    assert_contains(scene("simple", "mine.rules"), "[101, 201]\n"); // so the rule has fired
    scratch_file("bad.rules", "rule a \\x. => \n");
    assert_contains(scene("simple", "bad.rules"), "cannot open: bad.rules:1:");
}

Test(embedding, every_kind_of_value_goes_to_c_and_back) {
    assert_in_order(
        scene("values", "c3"),
        "[-3, true, 1.5, \"é\\u{0}x\", (1, [2]), [|7, 7|], \"Leaf\", <fun>]\n"
        "[-3, true, 1.5, \"é\\u{0}x\", (1, [2]), [|7, 7|], \"Leaf\", <fun>]\n<fun>\n42\n"
        "0 type error: the program needs an integer, not a list\n"
        "0 overflow~0 bad string~1 a call needs~1 `map` is built in");
}

Test(embedding, errors_come_back_with_their_places) {
    static const char *const variants[] = {"fused", "c2", "cek"};
    for (size_t i = 0; i < LENGTH(variants); i++)
        assert_in_order(
            scene("errors", variants[i]),
            "failed: s.lam:2:5: expected~"
            "`+` needs an integer, not true\ns.lam:2:6: it failed here~"
            "error: `grumble`: no way\ns.lam:2:3: the only~s.lam:3:1: it failed in this call~"
            "`add` needs an integer, not a list\ns.lam:1:1: it failed here~"
            "`*` is used at s.lam:1:13, s.lam:2:15 (VARELIM_EXACT_PLACES~"
            "not true\ns.lam:2:15: it failed here~"
            "(back in C)\n-1\n(back in C)\n6\n");
}

Test(embedding, limits_end_a_script_and_leave_the_state_usable) {
    assert_in_order(
        scene("limits", "fused"),
        "recursion too deep: the stack of 4 MB is full\ns.lam:2:1~"
        "(back in C)\nfailed: recursion too deep~"
        "out of memory: the heap of 16 MB is full\ns.lam:2:1~out of memory~\n0\n0\n"
        "failed: timed out after 0.3 s\ns.lam:2:1~(back in C)\nfailed: timed out~\n3\n");
}

Test(embedding, the_program_keeps_its_handlers_its_mask_and_its_alarm) {
    cr_assert_str_eq(scene("signals", "staged"), "1\n0\nsame 1, alarms 1, timer 1\n");
}

Test(embedding, handles_keep_values_and_each_finaliser_runs_once) {
    assert_in_order(scene("lifetimes", "debruijn"),
                    "(<cell>, [1, 2], \"kept\"), most are finalised: 1\n~not a <cell>~\n1001\n");
}

Test(embedding, states_share_nothing_and_leave_nothing) {
    assert_in_order(scene("states", "fused"),
                    "3\nfailed: s.lam:1:1: unbound variable `add`~failed: unset reference~"
                    "\n1\n1\n[1, 3, 7]\n1\ngrew: ~");
#ifndef __SANITIZE_ADDRESS__ // whose quarantine grows
    assert_contains(scene("states", "c2"), "grew: 0\n");
#endif
}

Test(embedding, threads_take_turns_and_none_waits_for_ever) {
    cr_assert_str_eq(scene("threads", "fused"),
                     "84\nfailed: busy: another thread is in a host function\n2\n");
}

Test(embedding, a_program_can_use_libgc_itself_or_is_told_why_not) {
    cr_assert_str_eq(scene("libgc", "c3"), "[[1], [2]]\n42\nmine [[1], [2]]\n");
    assert_contains(scene("unfit", "c3"), "cannot open: the program has told libgc not to scan");
}

Test(embedding, scheme_scripts_build_on_each_other_and_reach_only_what_is_allowed) {
    assert_in_order(
        scene("scheme", "fused"),
        "0\n((#\\a sym \"text\" #(1.5)) 8)\n42\n1\n\"`grumble`: no way\"\n(back in C)\n6\n"
        "failed: type error: `vector-ref`~f.scm:2:~f.scm:3:~`car` needs a pair, not 21~\n(1)\n"
        "failed: ~made: 0\nfailed: ~`exit`~\n1\nmade: 1\n3\nfailed: unbound variable");
}

static void install(void) {
    Ran ran = shell("\"$SOURCE/packaging/install-library\" \"$(dirname \"$(command -v guest)\")\" "
                    "\"$PWD/prefix\" 0.1.0 && cp \"$SOURCE/examples/lines.c\" .");
    assert_exit(ran, 0);
}

#define PKG_CONFIG "PKG_CONFIG_PATH=$PWD/prefix/lib/pkgconfig pkg-config"
#define COUNT_ERRORS \
    "'\\path. fold_lines (\\n line. if contains line \"error\" then n + 1 else n) 0 (open path)'"

Test(embedding, the_example_builds_on_an_installation_both_ways_and_runs_under_stress) {
    install();
    scratch_file("log", "error: one\nfine\nan error again\n");
    scratch_file("clash.c",
                 "int fail, lift, apply, attempt, hosts, limits, purify, start_table;\n");
    Ran ran = shell(
        OPTIONS
        "cc -std=c99 -Wall -Wextra -pedantic -Werror " SANITIZED " -c lines.c clash.c "
        "$(" PKG_CONFIG " --cflags varelim) &&"
        "cc " SANITIZED " lines.o clash.o -rdynamic -o shared $(" PKG_CONFIG " --libs varelim) &&"
        "export LD_LIBRARY_PATH=prefix/lib && ./shared fused " COUNT_ERRORS " log &&"
        "rm prefix/lib/*.so && cc " SANITIZED " lines.o clash.o -o static "
        "$(" PKG_CONFIG " --static --libs varelim) && ! ldd static | grep 'varelim\\|jansson' &&"
        "for way in shared static; do VARELIM_GC_STRESS=5 ./$way secd " COUNT_ERRORS " log; done &&"
        "./static super " COUNT_ERRORS " log; ./static c2 " COUNT_ERRORS " missing");
    cr_assert_str_eq(ran.out, "2\n2\n2\n2\n", "%s%s", ran.out, ran.err);
    assert_exit(ran, 1);
    assert_contains(ran.err, "error: `open`: cannot read missing");
}

Test(embedding, only_the_names_of_the_header_are_exported_and_cxx_can_use_them) {
    install();
    scratch_file("user.cc",
                 "#include <varelim.h>\nint main() { return !varelim_open(\"cek\"); }\n");
    Ran ran = shell(
        OPTIONS
        "c++ -Wall -Wextra -pedantic -Werror " SANITIZED " user.cc "
        "$(" PKG_CONFIG " --cflags --libs varelim) && LD_LIBRARY_PATH=prefix/lib ./a.out &&"
        "declared() { grep -o '\\bvarelim_[a-z_]*(' prefix/include/varelim.h | tr -d '(' |"
        " grep -v extend | sort -u; } &&"
        "diff <(declared) <(nm -gj --defined-only prefix/lib/libvarelim.a | grep -v "
        "':$\\|^$' | sort) &&"
        "diff <(declared) <(nm -Dj --defined-only prefix/lib/libvarelim.so.0 | sort) &&"
        "\"$SOURCE/packaging/install-library\" --remove \"$PWD/prefix\" && find prefix ! -type d");
    assert_exit(ran, 0);
    cr_assert_str_empty(ran.out);
}
