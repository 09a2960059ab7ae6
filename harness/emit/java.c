// Java as a host. A combinator is a class, with an inner class for each further parameter, as in
// section 6.2 of the paper.
#include "core/base/limits.h"
#include "core/system/process.h"
#include "harness/emit/language.h"

enum {
    // A sample first repeats its run for this long, so that the JVM has compiled it.
    WARMING_NANOSECONDS = 500000000,
    // How often a used JVM has run each of its earlier programs.
    EARLIER_TURNS = 3,
};

static const char *apply(const HostCombinator *within, const char *function, const char *argument) {
    (void)within;
    return string_format("%s.apply(%s)", function, argument);
}

static const char *call(const char *host_function, const Strings *operands) {
    return string_format("Hosts.%s(%s)", host_function, strings_join(operands, ", "));
}

static const char *bind(const char *variable, const char *value) {
    return string_format("Value %s = %s;", variable, value);
}

static const char *open_branches(const char *variable, const char *test) {
    const char *declaration = variable ? string_format("Value %s; ", variable) : "";
    return string_format("%sif (Hosts.is_true(%s)) {", declaration, test);
}

static const char *close_branches(const char *variable) {
    (void)variable;
    return "}";
}

static const char *give(const char *variable, const char *value) {
    return variable ? string_format("%s = %s;", variable, value)
                    : string_format("return %s;", value);
}

// The method that receives the parameter at `position`.
static void write_apply(Text *out, const HostCombinator *combinator, size_t position,
                        const char *margin) {
    Strings received = {combinator->parameters.items, position + 1};
    text_format(out, "%sValue apply(Value %s) {", margin, received.items[position]);
    if (received.count < combinator->parameters.count) {
        text_format(out, " return hold(%s); }\n", strings_join(&received, ", "));
        return;
    }
    for (size_t i = 0; i < combinator->lines.count; i++)
        text_format(out, "\n%s    %s", margin, combinator->lines.items[i]);
    text_format(out, "\n%s}\n", margin);
}

static void write_combinator(Text *out, const HostCombinator *combinator) {
    text_format(out, "final class %s extends ValFun {\n", combinator->name);
    for (size_t i = 0; i < combinator->imports.count; i++) {
        const Import *import = &combinator->imports.items[i];
        text_format(out, "    static final %s %s = Hosts.%s(\"%s\");\n",
                    import->is_reference ? "Reference" : "Value", import->variable,
                    import->is_reference ? "reference" : "constant",
                    language_escape(&language_java, import->text));
    }
    write_apply(out, combinator, 0, "    ");
    for (size_t count = 1; count < combinator->parameters.count; count++) {
        Strings held = {combinator->parameters.items, count};
        text_format(out, "    static Value hold(Value %s) {\n        return new ValFun() {\n",
                    strings_join(&held, ", Value "));
        write_apply(out, combinator, count, "            ");
        text_add(out, "        };\n    }\n");
    }
    text_add(out, "}\n\n");
}

static void write_table(Text *out, const Strings *names) {
    text_add(out, "final class Combinators {\n    static final Value[] ALL = {\n");
    for (size_t i = 0; i < names->count; i++)
        text_format(out, "        new %s(),\n", names->items[i]);
    text_add(out, "    };\n}\n");
}

static Strings compile(void) {
    return WORDS("javac", "-J-XX:+UseSerialGC", "-J-XX:TieredStopAtLevel=1", "-proc:none",
                 "-XDstringConcat=inline", "-d", ".", "Main.java");
}

// One collector thread, as in the other hosts, and no options from the environment. To verify our
// own classes, the JVM would load all of them at each start.
static Strings start(const char *built) {
    size_t nursery = language_nursery_bytes();
    return WORDS(
        "env", "-u", "JAVA_TOOL_OPTIONS", "-u", "JDK_JAVA_OPTIONS", "-u", "_JAVA_OPTIONS", "java",
        "-XX:+UseSerialGC", "-XX:-UsePerfData", "-Xlog:disable", "-XX:+IgnoreUnrecognizedVMOptions",
        "-XX:+UnlockDiagnosticVMOptions", "-XX:-BytecodeVerificationRemote",
        string_format("-Xmn%zu", nursery), string_format("-Xmx%zu", limits.heap_bytes),
        string_format("-Dnursery=%zu", nursery), string_format("-Dstack=%zu", limits.stack_bytes),
        string_format("-Dwarming=%d", WARMING_NANOSECONDS),
        string_format("-Dturns=%d", EARLIER_TURNS), "-cp", built, "Main");
}

const Language language_java = {
    .name = "java",
    .package = "default-jdk-headless",
    .classic = "Classic.java",
    .elimination = "Elimination.java",
    .library = "Library.java",
    .library_case = "case",
    .main_driver = "Main.java",
    .sample_driver = "Sample.java",
    .indentation = "    ",
    .line_joint = "\",\n        \"",
    .apply = apply,
    .call = call,
    .bind = bind,
    .open = open_branches,
    .otherwise = "} else {",
    .close = close_branches,
    .give = give,
    .write_combinator = write_combinator,
    .write_table = write_table,
    .source_file = "Main.java",
    .compile = compile,
    .start = start,
};
