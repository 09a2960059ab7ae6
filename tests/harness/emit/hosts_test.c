#include <stdlib.h>

#include "core/runtime/library.h"
#include "tests/core/system/noexec.h"
#include "tests/corpus/case.h"

// Puts a `java` that cannot start first on the PATH.
#define BROKEN_JAVA \
    "printf '#!/bin/sh\\necho no room for the JVM; exit 1' >java; chmod +x java; PATH=$PWD:$PATH"

// Its bodies have every construct that a combinator may have, and its names are awkward in a host.
static const char users_rules[] =
    "combinator Add_to' r f x = r := !r + f x\n"
    "combinator Add_to_ class end_ x = let v = class x in let w = end_ x in v - w\n"
    "combinator Éteint f x = begin touched := x; !touched; null (f x) end\n"
    "combinator Pick p x = 1 + (if p x then (if true then 1 else 2) else let y = x in 0)\n"
    "rule add-to: \\x. r := !r + e => Add_to' r (\\x. e) where any r\n"
    "rule minus:  \\x. e1 - e2 => Add_to_ (\\x. e1) (\\x. e2)\n"
    "rule empty:  \\x. null e => Éteint (\\x. e)\n"
    "rule pick:   \\x. 1 + (if e then 1 else 0) => Pick (\\x. e)\n"
    "include c2\n";

static const char uses_each_rule[] =
    "begin a := 1; (\\x. a := !a + x) 10;"
    "[!a, (\\x. print x - print 2) 7, (\\x. null x) [], (\\x. 1 + (if x then 1 else 0)) true] end";

static void require_host(const char *host) {
    if (shell("command -v %s", string_equal(host, "java") ? "javac" : "ocamlopt").exit_code != 0)
        cr_skip_test("the host %s is absent", host);
}

typedef struct {
    const Variant *variant;
    const Term *program;
    const char *value;
} HostTrial;

static void run_trial(void *data) {
    HostTrial *trial = data;
    void *code = variant_load(trial->variant, trial->program);
    trial->value = value_string(variant_run(trial->variant, code));
}

static Behaviour behaviour_on(const char *variant, const Term *program) {
    HostTrial trial = {variant_open(variant), program};
    Text output = {0};
    output_redirect(&output);
    Outcome outcome = attempt_within(120, run_trial, &trial);
    output_redirect(NULL);
    return (Behaviour){outcome.status,
                       trial.value ? trial.value : string_format("%s", outcome.message),
                       text_string(&output)};
}

// Each case costs a process, so only VARELIM_WHOLE_CORPUS runs them all. The messages must be those
// of C, word for word.
static void run_corpus(void *data) {
    const char *const *names = data;
    const char *variant = string_format("%s:host=%s", names[0], names[1]);
    Cases cases = case_read_all();
    cr_assert_gt(cases.count, 100);
    for (size_t i = 0; i < cases.count; i += getenv("VARELIM_WHOLE_CORPUS") ? 1 : 23) {
        const Case *example = cases.items[i];
        Expectation expected = case_expectation(example, variant_parse(variant)->evaluator);
        if (expected.skip)
            continue;
        Behaviour actual = behaviour_on(variant, example->program);
        Behaviour in_c = behaviour_on("classic", example->program);
        cr_expect(expectation_met(&expected, &actual) && behaviour_equal(&actual, &in_c),
                  "%s on %s.lam %s", variant, example->name, behaviour_describe(&actual));
    }
}

// One process for what the cases that are left out would show of data. The floats are written as
// they must print: 2e23 and 2^-44 are among those that Java 17 prints at more length.
#define FLOATS "[0.1, 100.0, 1e16, 0.0001, 1.5e-7, 2e23, 5e-324, 5.684341886080802e-14]"

static const char uses_data[] =
    "data T = Feuille | Nœud l r in let v = vector 2 0; w = vector 2 0 in"
    " let rec deep k t = if k == 0 then t else deep (k - 1) (Nœud t k) in begin"
    " vector_set v 0 v; vector_set w 0 (let u = vector 2 0 in begin vector_set u 0 w; u end);"
    " print " FLOATS "; print (Nœud (Nœud Feuille (0 - 1)) (0.0 -. 0.5, v, v == w));"
    " print (substring (string_append \"a: %+\" \"é😀\\n\") 1 8, string_get \"é😀\" 1);"
    " print (append (reverse [abs (0 - 1), min 2 3]) [max 2 3, length [], truncate (sqrt 17.0)]);"
    " print (deep 50000 Feuille == deep 50000 Feuille, string_length (show (deep 2 Feuille)));"
    " match (Nœud 1 2, \"b\") with (Nœud _ r, \"a\") -> r | (Nœud l _, _) -> error \"ça\""
    " | (Feuille, _) -> 0 end end";

static void check_data(const char *variant) {
    Evaluation result = evaluate(variant, uses_data);
    cr_assert_str_eq(result.message, "error: ça");
    cr_assert_str_eq(result.output,
                     FLOATS "\nNœud (Nœud Feuille (-1)) (-0.5, [|<cycle>, 0|], true)\n"
                            "(\": %+é😀\\n\", 128512)\n[2, 1, 3, 0, 4]\n(true, 23)\n");
}

static void check_classic(const char *host) {
    require_host(host);
    succeed(run_corpus, (const char *[]){"classic", host});
    check_data(string_format("classic:host=%s", host));
}

static void check_users_rules(const char *host) {
    require_host(host);
    const char *path = scratch_file("mine.rules", users_rules);
    succeed(run_corpus, (const char *[]){path, host});
    check_data(string_format("%s:host=%s", path, host));
    Evaluation result = evaluate(string_format("%s:host=%s", path, host), uses_each_rule);
    cr_assert_str_eq(result.value, "[11, 5, true, 2]", "%s", result.message);
    cr_assert_str_eq(result.output, "7\n2\n");
}

Test(host_corpus, classic_in_ocaml) {
    check_classic("ocaml");
}

Test(host_corpus, classic_in_java) {
    check_classic("java");
}

Test(host_corpus, a_users_rules_in_ocaml) {
    check_users_rules("ocaml");
}

Test(host_corpus, a_users_rules_in_java) {
    check_users_rules("java");
}

// The program recurses past the usual stack, and its code is longer than a method of the JVM.
static void check_emitted_file(const char *host, const char *file, const char *build) {
    require_host(host);
    Ran ran = shell("{ echo '\\n. begin print (fold (+) 0 ['; seq -s, 9000; echo ']);"
                    " let rec f = \\k. if k == 0 then 0 else 1 + f (k - 1) in print (f n); !größe"
                    " end'; } >'*) \\u.lam' && varelim emit --host %s -v c1:pre=hand ./*.lam -o %s"
                    " && %s 300000",
                    host, file, build);
    assert_exit(ran, 1);
    cr_assert_str_eq(ran.out, "40504500\n300000\n");
    cr_assert_str_eq(ran.err, "varelim: unset reference: `größe` is read before it is set\n");
}

Test(hosts, an_emitted_file_needs_only_ocaml) {
    check_emitted_file("ocaml", "x.ml", "ocamlopt x.ml && ./a.out");
    assert_exit(shell("./a.out 0x10"), 2);
}

Test(hosts, an_emitted_file_needs_only_java) {
    check_emitted_file("java", "Main.java", "java Main.java");
}

Test(hosts, an_emitted_file_has_only_the_combinators_in_use) {
    Ran ran = shell("varelim emit --host ocaml -v c2 -e '\\x y. x' | grep '^let c[A-Z]'");
    cr_assert_str_eq(ran.out, "let cK =\n");
}

Test(hosts, limits_hold_in_another_host) {
    require_host("ocaml");
    const char *run = "varelim run -v classic:host=ocaml:names=interned";
    Ran ran = shell("%s --stack 16M -e 'let rec f = \\x. 1 + f x in f 0'", run);
    assert_exit(ran, 3);
    assert_contains(ran.err, "recursion too deep");
    ran = shell("%s --heap 32M -e 'let rec f = \\x. f (cons 1 x) in f []'", run);
    assert_exit(ran, 3);
    assert_contains(ran.err, "out of memory");
    ran = shell("%s --timeout 0.3 -e '(\\x. x x) (\\x. x x)'", run);
    assert_exit(ran, 3);
    assert_contains(ran.err, "timed out");
}

Test(hosts, a_host_that_cannot_start_is_one_line_about_the_set_up) {
    require_host("java");
    const char *commands[] = {"run -v classic:host=java --stack 1000G fib-omega 10",
                              "run -v classic:host=java fib-omega 10"};
    for (size_t i = 0; i < LENGTH(commands); i++) {
        Ran ran = shell("%s; varelim %s", i == 0 ? ":" : BROKEN_JAVA, commands[i]);
        if (i == 0 && string_equal(ran.out, "89\n")) // the system promises any memory
            continue;
        assert_exit(ran, 2);
        cr_assert_str_eq(ran.out, "");
        assert_contains(ran.err, "cannot start the host java with a --stack of");
        cr_assert_eq(strchr(ran.err, '\n')[1], '\0', "%s", ran.err);
    }
    Ran ran =
        shell(BROKEN_JAVA "; varelim bench -v classic:host=java -p fib-omega --sizes 5 -o r.json");
    assert_exit(ran, 2);
    assert_contains(ran.err, "no room for the JVM");
    assert_exit(shell(BROKEN_JAVA "; varelim check classic:host=java --terms 1"), 2);
}

Test(hosts, what_a_host_says_is_not_the_programs_output) {
    require_host("java");
    Ran ran =
        shell("real=$(command -v java); printf '#!/bin/sh\\necho 7; exec %%s \"$@\"' $real >java;"
              "chmod +x java; PATH=$PWD:$PATH varelim run -v classic:host=java -e 'print 1 + 1'");
    cr_assert_str_eq(ran.out, "1\n2\n", "%s", ran.err);
}

// Each compilation adds a line to `calls`. Those after the first only copy what it made.
Test(hosts, a_damaged_interpreter_is_compiled_again_and_then_kept) {
    require_host("ocaml");
    scratch_file("ocamlopt",
                 "#!/bin/sh\necho >>\"$HERE/calls\"\n"
                 "[ -e \"$HERE/made\" ] || { $REAL \"$@\" && cp interpreter \"$HERE/made\"; }\n"
                 "cp \"$HERE/made\" interpreter\n");
    Ran ran = shell("chmod +x ocamlopt; export REAL=$(command -v ocamlopt) HERE=$PWD\n"
                    "export XDG_CACHE_HOME=$PWD/cache PATH=$PWD:$PATH\n"
                    "run() { varelim run -v classic:host=ocaml -e 7; }\n"
                    "run; file=$(echo cache/varelim/hosts/*/interpreter)\n"
                    "truncate -s 5000 $file; run; rm $file; run\n"
                    "dd if=/dev/zero of=$file bs=4K seek=40 count=1 conv=notrunc; run; run\n"
                    "wc -l <calls; ls cache/varelim/hosts | wc -l");
    cr_assert_str_eq(ran.out, "7\n7\n7\n7\n7\n4\n1\n", "%s", ran.err);
}

Test(hosts, a_noexec_cache_and_temporary_folder_are_named) {
    require_host("ocaml");
    Ran ran = shell("%s", with_noexec_folder("all", "XDG_CACHE_HOME=$PWD/all TMPDIR=$PWD/all "
                                                    "varelim run -v classic:host=ocaml -e 7"));
    assert_exit(ran, 2);
    assert_contains(ran.err, "is mounted noexec");
}

static Value give_first(const Host *host, const Value *operands) {
    (void)host;
    return operands[0];
}

static void refuse_what_the_hosts_lack(void *unused) {
    (void)unused;
    static const Host hypot = {library_call, HOST_COUNT, 2, "hypot", .body = give_first};
    static const Host other_max = {library_call, HOST_COUNT, 2, "max", .body = give_first};
    static const Kind point_kind = {"a point"};
    static const Object point = {&point_kind};
    const struct {
        Value constant;
        const char *message;
    } lacking[] = {{(Value)&hypot, "lacks the function `hypot`"},
                   {(Value)&other_max, "lacks the function `max`"},
                   {make_object(&point), "cannot take a point as a constant"},
                   {make_pair(VALUE_TRUE, VALUE_NIL), "cannot take a pair as a constant"}};
    const char *variants[] = {"classic:host=ocaml", "c2:host=java"};
    for (size_t i = 0; i < LENGTH(lacking) * LENGTH(variants); i++) {
        const Term *program = term_lambda(name_of("x"), term_constant(lacking[i / 2].constant));
        Behaviour refused = behaviour_on(variants[i % 2], program);
        cr_assert_eq(refused.status, STATUS_INPUT);
        assert_contains(refused.result, lacking[i / 2].message);
    }
}

Test(hosts, a_function_or_a_constant_that_a_host_lacks_is_refused_by_name) {
    succeed(refuse_what_the_hosts_lack, NULL);
}

Test(hosts, only_classic_and_rule_sets_have_other_hosts) {
    assert_contains(shell("varelim emit --host java -v fused -e 1").err, "runs in C only");
    assert_contains(shell("varelim run -v c2:host=lisp -e 1").err, "ocaml|java");
    assert_contains(shell("varelim run -v classic:compare=polymorphic -e 1").err, "OCaml");
    assert_exit(shell("varelim emit -e 1"), 2);
}

Test(hosts, bench_records_what_the_host_allocates_and_its_collections) {
    require_host("ocaml");
    Ran ran = shell("varelim bench -v c2:host=ocaml --baseline classic:host=ocaml -p fib-omega"
                    " --sizes 26 --rounds 1 -o r.json >&2 && varelim report --no-figures -o r"
                    " r.json >&2 && cat r/macros.tex");
    assert_exit(ran, 0);
    assert_contains(ran.out, "{ocaml/speedup/fib-omega/26/c2/classic}");
    assert_contains(ran.out, "{ocaml/allocated/fib-omega/26/c2}");
    assert_contains(ran.out, "{ocaml/count/nursery-bytes/fib-omega/26/c2}{33,554,432}");
    assert_contains(ran.out, "{ocaml/collector-share/fib-omega/26/c2}");
    assert_lacks(ran.out, "{ocaml/collections/fib-omega/26/c2}{0}");
}

// A vector takes a word for each item, and this one is small enough for the nursery.
Test(hosts, ocaml_counts_what_it_allocates_between_collections) {
    require_host("ocaml");
    Ran ran =
        shell("echo '\\n. vector_length (vector n 0)' |"
              " varelim sample run classic:host=ocaml varelim 200 | grep -o 'allocated[^,]*'");
    long bytes = strtol(strchr(ran.out, ' ') ?: "", NULL, 10);
    cr_assert(bytes > 200 * 8 && bytes < 200 * 8 + 1000, "%s", ran.out);
}

// The `java` here shows what it is given, and is asked to time nothing.
Test(hosts, a_used_jvm_is_first_given_the_other_programs) {
    require_host("java");
    Ran ran = shell("printf '#!/bin/sh\\ngrep -c . >>%%s/lines' \"$PWD\" >java; chmod +x java\n"
                    "give() { PATH=$PWD:$PATH varelim sample run classic:host=java$1 varelim 1"
                    " <\"$SOURCE/programs/$2.lam\" >&2; }\n"
                    "give '' fib-omega; give :jvm=used fib-omega; give :jvm=used tak; cat lines");
    cr_assert_str_eq(ran.out, "1\n7\n6\n", "%s", ran.err);
    ran = shell("varelim sample run classic:host=java:jvm=used varelim 10"
                " <\"$SOURCE/programs/fib-imp.lam\"");
    assert_contains(ran.out, "\"answer\": \"89\"");
    assert_contains(shell("varelim run -v c2:jvm=used -e 1").err, "goes with :host=java");
}

Test(hosts, a_missing_compiler_is_a_skipped_cell_and_names_its_package) {
    Ran ran = shell("own=$(command -v varelim); PATH=/none; \"$own\" run -v c2:host=java -e 1");
    assert_exit(ran, 2);
    assert_contains(ran.err, "default-jdk-headless");
    ran = shell("own=$(command -v varelim); PATH=/none; \"$own\" bench -v c2:host=ocaml"
                " -p fib-omega --sizes 5 --rounds 1 -o r.json");
    assert_exit(ran, 0);
    assert_contains(ran.out, "skipped");
    assert_contains(ran.err, "ocaml-nox");
}
