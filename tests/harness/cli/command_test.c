#include <jansson.h>

#include "harness/cli/command.h"
#include "tests/support/support.h"

static void assert_usage(const char *words, const char *message) {
    Ran ran = shell("varelim %s", words);
    cr_assert_eq(ran.exit_code, 2, "varelim %s: exit %d", words, ran.exit_code);
    cr_assert_str_empty(ran.out);
    assert_contains(ran.err, message);
}

Test(command, a_misspelt_name_gets_the_nearest) {
    assert_usage("rnu", "did you mean `run`?");
    assert_usage("run -v clasic -e 1", "did you mean `classic`?");
    assert_usage("run fib-omgea 3", "did you mean `fib-omega`?");
    assert_usage("run --timeuot 1 -e 1", "did you mean `--timeout`?");
    assert_usage("run -v c1:per=off -e 1", "did you mean `pre`?");
    assert_usage("run -v c1:pre=of -e 1", "did you mean `off`?");
    assert_usage("run --dialect ati -e 1", "did you mean `ait`?");
}

Test(command, bad_usage_says_what_is_wrong) {
    assert_usage("", "Usage: varelim COMMAND");
    assert_usage("run", "no program");
    assert_usage("run -e", "--expression needs a value");
    assert_usage("run --timeout soon -e 1", "--timeout needs a number");
    assert_usage("run --stack 3K -e 1", "--stack needs a size");
    assert_usage("run --json=yes -e 1", "--json takes no value");
    assert_usage("list extra", "unexpected `extra`");
    assert_usage("run -e '\\x. x' '1 +'", "<argument 1>:1:4: expected an expression");
    assert_usage("compile -v classic --trace -e 1", "no rewrites to trace");
}

Test(command, every_command_has_help_with_an_example) {
    Commands commands = command_list();
    cr_assert_geq(commands.count, 10);
    for (size_t i = 0; i < commands.count; i++) {
        const char *name = commands.items[i]->name;
        Ran ran = shell("varelim %s --help", name);
        cr_assert_eq(ran.exit_code, 0);
        assert_contains(ran.out, string_format("Example:\n  varelim %s", name));
    }
}

Test(command, run_takes_a_file_standard_input_or_an_expression) {
    scratch_file("mon dossier é/f.lam", "\\a b. a - b");
    cr_assert_str_eq(shell("varelim run 'mon dossier é/f.lam' 5 -3").out, "8\n");
    cr_assert_str_eq(shell("echo '\\l. head l' | varelim run - '[4]'").out, "4\n");
    cr_assert_str_eq(shell("varelim run -e 'print 1 + 1'").out, "1\n2\n");
    cr_assert_str_eq(shell("varelim run queens-imp 6").out, "4\n");
}

Test(command, a_run_time_error_exits_1) {
    Ran ran = shell("varelim run -e '1 / 0'");
    cr_assert_eq(ran.exit_code, 1);
    assert_contains(ran.err, "division by zero");
}

Test(command, output_that_cannot_be_written_is_an_error) {
    Ran ran = shell("varelim run -e 1 >/dev/full");
    cr_assert_eq(ran.exit_code, 2);
    assert_contains(ran.err, "No space left on device");
}

Test(command, run_json_keeps_the_output_inside_the_object) {
    json_t *report = json_loads(shell("varelim run --json -e 'head (print [])'").out, 0, NULL);
    cr_assert_str_eq(json_string_value(json_object_get(report, "status")), "error");
    cr_assert_str_eq(json_string_value(json_object_get(report, "output")), "[]\n");
}

Test(command, stats_count_the_run_alone) {
    // Two closures and two bindings of three words each, in granules of 16 bytes.
    Ran ran = shell("varelim run -v classic --stats -e '(\\x y. x) 1 2'");
    cr_assert_str_eq(ran.out, "1\n");
    cr_assert_str_eq(ran.err, "code_size: 7\napplications: 2\nbytes_allocated: 128\nbeta: 2\n");
}

Test(command, list_json_describes_every_variant) {
    json_t *list = json_loads(shell("varelim list --json").out, 0, NULL);
    Evaluators all = registry_evaluators();
    cr_assert_eq(json_array_size(list), all.count);
    for (size_t i = 0; i < all.count; i++) {
        const Evaluator *evaluator = all.items[i];
        json_t *expected = json_pack(
            "{ss ss ss ss}", "name", evaluator->name, "family", evaluator->family, "strategy",
            strategy_name(evaluator->strategy), "summary", evaluator->summary);
        const char *key;
        json_t *value;
        json_object_foreach(expected, key, value) {
            cr_assert(json_equal(json_object_get(json_array_get(list, i), key), value),
                      "the %s of %s", key, evaluator->name);
        }
    }
}

Test(command, the_locale_changes_nothing) {
    const char *command = "varelim run --timeout 9.5 -e 'λé. oops' 2>&1";
    const char *plain = shell("LC_ALL=C %s", command).out;
    assert_contains(plain, "\n  λé. oops\n      ^");
    cr_assert_str_eq(plain, shell("LC_ALL=C.UTF-8 %s", command).out);
}
