// OCaml as a host. A combinator is nested functions, as in section 2.2.4 of the paper.
#include "core/base/limits.h"
#include "core/system/process.h"
#include "harness/emit/language.h"

static const char *apply(const HostCombinator *within, const char *function, const char *argument) {
    bool unwrapped = strings_find(&within->functions, function) >= 0;
    return string_format("%s%s %s", unwrapped ? "" : "apply ", function, argument);
}

static const char *call(const char *host_function, const Strings *operands) {
    return string_format("%s %s", host_function, strings_join(operands, " "));
}

static const char *bind(const char *variable, const char *value) {
    return string_format("let %s = %s in", variable, value);
}

static const char *open_branches(const char *variable, const char *test) {
    const char *binding = variable ? string_format("let %s = ", variable) : "";
    return string_format("%sif is_true %s then begin", binding, test);
}

static const char *close_branches(const char *variable) {
    return variable ? "end in" : "end";
}

static const char *give(const char *variable, const char *value) {
    (void)variable;
    return value;
}

static void write_combinator(Text *out, const HostCombinator *combinator) {
    for (size_t i = 0; i < combinator->imports.count; i++) {
        const Import *import = &combinator->imports.items[i];
        const char *text = language_escape(&language_ocaml, import->text);
        if (import->is_reference)
            text_format(out, "let %s = reference \"%s\"\n", import->variable, text);
        else
            text_format(out, "let %s = constant (word \"%s\")\n", import->variable, text);
    }
    text_format(out, "let %s =", combinator->name);
    for (size_t i = 0; i < combinator->parameters.count; i++) {
        const char *parameter = combinator->parameters.items[i];
        text_format(out, "\n  V_Fun (fun %s ->", parameter);
        if (strings_find(&combinator->functions, parameter) >= 0)
            text_format(out, " let %s = unwrap %s in", parameter, parameter);
    }
    text_format(out, "\n    %s", strings_join(&combinator->lines, "\n    "));
    for (size_t i = 0; i < combinator->parameters.count; i++)
        text_add_char(out, ')');
    text_add(out, "\n\n");
}

static void write_table(Text *out, const Strings *names) {
    text_add(out, "let combinators : (string * value) array = [|\n");
    for (size_t i = 0; i < names->count; i++)
        text_format(out, "  (\"%s\", %s);\n", names->items[i], names->items[i]);
    text_add(out, "|]\n");
}

// Stripped, since each run reads all of it to see that it is intact.
static Strings compile(void) {
    return WORDS("ocamlopt", "-cclib", "-s", "-o", "interpreter", "probe.c", "interpreter.ml");
}

// OCaml 4 takes its stack from the system, and OCaml 5 reads `l`. Sizes are in words.
static Strings start(const char *built) {
    const char *settings = string_format("OCAMLRUNPARAM=s=%zuk,l=%zuk",
                                         language_nursery_bytes() >> 13, limits.stack_bytes >> 13);
    return WORDS("env", settings, "sh", "-c",
                 "ulimit -s \"$0\" 2>/dev/null || ulimit -s \"$(ulimit -H -s)\"; exec \"$@\"",
                 string_format("%zu", limits.stack_bytes >> 10),
                 string_format("%s/interpreter", built));
}

const Language language_ocaml = {
    .name = "ocaml",
    .package = "ocaml-nox",
    .classic = "classic.ml",
    .elimination = "elimination.ml",
    .library = "library.ml",
    .library_case = "|",
    .main_driver = "main.ml",
    .sample_driver = "sample.ml",
    .indentation = "  ",
    .line_joint = "\\\n   ",
    .apply = apply,
    .call = call,
    .bind = bind,
    .open = open_branches,
    .otherwise = "end else begin",
    .close = close_branches,
    .give = give,
    .write_combinator = write_combinator,
    .write_table = write_table,
    .is_native = true,
    .source_file = "interpreter.ml",
    .probe = "probe.c.txt",
    .compile = compile,
    .start = start,
};
