// Function n becomes fn(parameters..., closure), which known calls name directly, and bodyn,
// through which a closure reaches it. If it is peeled, restn does all but its base cases. Variable
// n is vn, and if that is the last pair of a list, countn is its tail. Control is by `goto`, so
// that deep nesting in the source is none in C. Registers, inlining and loops are left to the C
// compiler.
#include "variants/lifting/super/generator.h"

#include <ctype.h>

#include "variants/lifting/super/expressions.h"
#include "variants/lifting/super/floats.h"
#include "variants/lifting/super/peeling.h"

// `waiting` is the NEST or COMBINE that takes the value, or NULL if the function returns it.
static void add_result(Generator *generator, const Instruction *waiting, const char *indent,
                       const char *value) {
    if (waiting)
        generator_line(generator, "%s{ result = %s; goto done%u; }", indent, value,
                       waiting->position);
    else
        generator_line(generator, "%sreturn %s;", indent, value);
}

static const char *argument_text(Generator *generator, Operand operand, const char *indent) {
    if (operand_is_step(operand.kind) && integers_have(&generator->integers, operand))
        generator_line(generator, "%sASSUME(is_integer(v%u & make_integer(%d)));", indent,
                       operand.variable->number, operand.offset);
    return generator_operand(generator, operand);
}

// Computes the arguments of `call` in order, and returns them as a list of `width`.
static const char *add_arguments(Generator *generator, const Instruction *call, size_t width,
                                 const char *indent) {
    Strings names = {0};
    for (size_t i = 0; i < width; i++) {
        bool present = 1 + i < call->count;
        if (present)
            generator_line(generator, "%sa%zu = %s;", indent, i,
                           argument_text(generator, call->operands[1 + i], indent));
        vector_push(&names, present ? string_format("a%zu", i) : "unused()");
    }
    return strings_join(&names, ", ");
}

static void add_unknown_call(Generator *generator, const Instruction *call,
                             const Instruction *waiting) {
    generator_line(generator, "if (HAS_CODE(function, function_codes[%d])) {", call->arity);
    generator_line(generator, "    COUNT_BY(applications, %d);", call->arity);
    const char *arguments = add_arguments(generator, call, REGISTER_ARGUMENTS, "    ");
    add_result(generator, waiting, "    ",
               string_format("jump(function_body(function), %s, function)", arguments));
    generator_line(generator, "}");
    if (call->arity > REGISTER_ARGUMENTS) {
        add_arguments(generator, call, REGISTER_ARGUMENTS, "");
        add_result(generator, waiting, "",
                   string_format("function_apply_each(%d, %s, function)", call->arity, arguments));
        return;
    }
    for (size_t i = 1; i < call->count; i++) {
        const char *application =
            string_format("apply(function, %s)", argument_text(generator, call->operands[i], ""));
        if (i + 1 < call->count)
            generator_line(generator, "function = %s;", application);
        else
            add_result(generator, waiting, "", application);
    }
}

static void add_known_call(Generator *generator, const Instruction *call, const Function *callee,
                           const Instruction *waiting, const char *indent) {
    generator_line(generator, "%sCOUNT_BY(applications, %d);", indent, call->arity);
    const char *arguments = add_arguments(generator, call, call->count - 1, indent);
    if (callee->fills)
        arguments = string_format("%s, count%u", arguments,
                                  call->operands[call->count - 1].variable->number);
    add_result(generator, waiting, indent,
               string_format("f%zu(%s%s)", callee->number, arguments,
                             callee->is_static ? "" : ", function"));
}

// Calls `callee` if the function of `call` is the static closure that goes with it. A reference
// that is unset is not that, and so needs no check here.
static void add_guess(Generator *generator, const Instruction *call, const Function *callee,
                      bool is_likely, const Instruction *waiting) {
    Operand function = call->operands[0];
    generator_line(
        generator, "if (%s(%s == (Value)&closure%zu)) {", is_likely ? "LIKELY" : "",
        function.kind == OPERAND_REFERENCE
            ? string_format("%s->value", generator_reference(generator, function.reference))
            : generator_operand(generator, function),
        (callee->fills ?: callee)->number);
    add_known_call(generator, call, callee, waiting, "    ");
    generator_line(generator, "}");
}

static void add_resume(Generator *generator, const Instruction *resume,
                       const Instruction *waiting) {
    add_guess(generator, resume, resume->function, true, waiting);
    generator_line(generator, "function = %s;", generator_operand(generator, resume->operands[0]));
    for (size_t i = 1; i <= resume->arity; i++)
        generator_line(generator, "function = apply(function, %s);",
                       generator_operand(generator, resume->operands[i]));
    add_result(generator, waiting, "",
               string_format("list_finish(%s, function)",
                             generator_operand(generator, resume->operands[1 + resume->arity])));
}

static void add_call(Generator *generator, const Instruction *call, const Instruction *waiting) {
    const Function *callee = call->function;
    const Function *guess = callee ? NULL : generator_guess(generator, call);
    if (guess) {
        bool is_likely = call->may_recur || call->operands[0].kind == OPERAND_REFERENCE;
        add_guess(generator, call, guess, is_likely, waiting);
    }
    if (!callee || !callee->is_static)
        generator_line(generator, "function = %s;",
                       generator_operand(generator, call->operands[0]));
    if (callee)
        add_known_call(generator, call, callee, waiting, "");
    else
        add_unknown_call(generator, call, waiting);
}

static const char *simple_text(Generator *generator, const Instruction *instruction) {
    return floats_text(generator, instruction) ?: generator_simple(generator, instruction);
}

static void add_block(Generator *generator, const Instruction *block, const Instruction *waiting);

static void add_nested(Generator *generator, const Instruction *instruction) {
    add_block(generator, instruction->nested, instruction);
    text_format(&generator->text, "done%u:;\n", instruction->position);
}

// Adds all of `block` but its last instruction, which it returns.
static const Instruction *add_prefix(Generator *generator, const Instruction *block) {
    for (; block->next && block->operation != OP_IF; block = block->next) {
        if (block->operation == OP_NEST)
            add_nested(generator, block);
        const char *value = block->operation == OP_NEST ? "result" : simple_text(generator, block);
        if (block->target)
            generator_line(generator, "Value v%u = %s;", block->target->number, value);
        else
            generator_line(generator, "%s;", value);
        integers_learn(&generator->integers, block);
    }
    return block;
}

// Only the first condition has run for certain when the second branch does.
static void add_if(Generator *generator, const Instruction *branch, const Instruction *waiting) {
    size_t certain = 0;
    for (size_t i = 0; i < branch->conditions->count; i++) {
        const Instruction *test = add_prefix(generator, branch->conditions->items[i]);
        const char *verdict = simple_text(generator, test);
        generator_line(generator, "if (%sis_true(%s)) goto otherwise%u;", test->expected ? "!" : "",
                       verdict, branch->position);
        integers_learn(&generator->integers, test);
        certain = i == 0 ? generator->integers.learned.count : certain;
    }
    add_block(generator, branch->next, waiting);
    integers_forget(&generator->integers, certain);
    text_format(&generator->text, "otherwise%u:;\n", branch->position);
    add_block(generator, branch->otherwise, waiting);
}

static void add_combination(Generator *generator, const Instruction *combine,
                            const Instruction *waiting) {
    const char *left = string_format("left%u", combine->position);
    generator_line(generator, "Value %s = %s;", left, generator_operands(generator, combine));
    add_nested(generator, combine);
    bool is_integer = integers_have(&generator->integers, combine->operands[0]);
    add_result(generator, waiting, "",
               generator_binary(generator, combine->host, left, is_integer, "result", false));
}

typedef enum { AS_DECLARED, AS_VARIABLES, AS_REGISTERS } Spelling;

static const char *parameters_text(const Function *function, Spelling spelling) {
    const char *type = spelling == AS_DECLARED ? "Value " : "";
    Strings texts = {0};
    for (size_t i = 0; i < REGISTER_COUNT; i++) {
        const Variable *variable = i < REGISTER_ARGUMENTS ? function->parameters[i]
                                   : function->is_static  ? NULL
                                                          : function->self;
        if (!variable)
            continue;
        vector_push(&texts, spelling == AS_REGISTERS
                                ? string_format("x%zu", i)
                                : string_format("%sv%u", type, variable->number));
        if (function->fills && i == function->arity - 1)
            vector_push(&texts, string_format("%scount%u", type, variable->number));
    }
    return spelling == AS_DECLARED && texts.count == 0 ? "void" : strings_join(&texts, ", ");
}

static void add_rest_call(Generator *generator) {
    const Variables *known = &generator->integers.learned;
    for (size_t i = 0; i < known->count; i++)
        vector_push(&generator->rest_integers, known->items[i]);
    generator_line(generator, "return rest%zu(%s);", generator->function->number,
                   parameters_text(generator->function, AS_VARIABLES));
}

static void add_block(Generator *generator, const Instruction *block, const Instruction *waiting) {
    if (block == generator->rest) {
        add_rest_call(generator);
        return;
    }
    size_t known_before = generator->integers.learned.count;
    const Instruction *last = add_prefix(generator, block);
    if (last->operation == OP_IF) {
        add_if(generator, last, waiting);
    } else if (last->operation == OP_CALL) {
        add_call(generator, last, waiting);
    } else if (last->operation == OP_RESUME) {
        add_resume(generator, last, waiting);
    } else if (last->operation == OP_COMBINE) {
        add_combination(generator, last, waiting);
    } else {
        add_result(generator, waiting, "", simple_text(generator, last));
    }
    integers_forget(&generator->integers, known_before);
}

static void declare_function(Text *out, const Function *function) {
    size_t number = function->number;
    const char *parameters = parameters_text(function, AS_DECLARED);
    bool is_peeled = peeling_rest(function) != NULL;
    text_format(out, "%s Value f%zu(%s);\n", is_peeled ? "INLINE" : "static", number, parameters);
    if (is_peeled)
        text_format(out, "static Value rest%zu(%s);\n", number, parameters);
    if (function->arity == 0 || function->fills)
        return;
    text_format(out, "static Value enter%zu(const Node *node, VARIABLES) { return f%zu(%s); }\n",
                number, number, parameters_text(function, AS_REGISTERS));
    text_format(out, "static const NodeCode body%zu = enter%zu;\n", number, number);
    if (function->is_static)
        text_format(out, "static FlatClosure closure%zu;\n", number);
}

// A name is the user's text: in a string or a comment, only its letters and digits stand as such.
static const char *escaped(Name name) {
    Text text = {0};
    for (const unsigned char *byte = (const unsigned char *)name; *byte; byte++)
        text_format(&text, isalnum(*byte) || *byte == '_' ? "%c" : "\\%03o", *byte);
    return text_string(&text);
}

static void open_definition(Generator *generator, const char *stem) {
    const Function *function = generator->function;
    text_add(&generator->text, generator_runs_once(generator) ? "UNOPTIMISED " : "");
    text_format(&generator->text, "%s Value %s%zu(%s) {\n", generator->rest ? "INLINE" : "static",
                stem, function->number, parameters_text(function, AS_DECLARED));
    generator_line(generator, "Value function, result, a0, a1, a2, a3;");
    generator_line(generator, "FlatClosure *made;");
    generator_line(generator, "Data *data;");
    generator_line(generator, "double real;");
}

static void define_rest(Generator *generator) {
    const Instruction *rest = generator->rest;
    generator->rest = NULL;
    open_definition(generator, "rest");
    while (generator->rest_integers.count > 0)
        integers_add(&generator->integers,
                     generator->rest_integers.items[--generator->rest_integers.count]);
    add_block(generator, rest, NULL);
    integers_forget(&generator->integers, 0);
    text_add(&generator->text, "}\n");
}

static void define_function(Generator *generator, const Function *function) {
    generator->function = function;
    generator->rest = peeling_rest(function);
    floats_survey(generator, function);
    text_add_char(&generator->text, '\n');
    if (function->name)
        text_format(&generator->text, "// %s\n", escaped(function->name));
    open_definition(generator, "f");
    generator_line(generator, "COUNT_ENTRY(\"%s#%zu\");",
                   function->name ? escaped(function->name) : "", function->number);
    add_block(generator, function->body, NULL);
    text_add(&generator->text, "}\n");
    if (generator->rest)
        define_rest(generator);
}

static void define_module(Generator *generator, const Lifted *lifted) {
    text_add(&generator->text, "\nstatic void link_module(void) {\n");
    for (size_t i = 0; i < generator->references.count; i++)
        generator_line(generator, "references[%zu] = store_reference(name_of(\"%s\"));", i,
                       escaped(generator->references.items[i]->name));
    for (size_t i = 1; i < lifted->functions.count; i++) {
        const Function *function = lifted->functions.items[i];
        if (function->is_static && !function->fills)
            generator_line(
                generator,
                "closure%zu = (FlatClosure){function_codes[%zu], (const Node *)&body%zu};", i,
                function->arity, i);
    }
    text_format(&generator->text, "}\n\nconst SuperModule " SUPER_SYMBOL " = {link_module, f0%s};",
                generator->pool->count ? ", pool" : "");
}

const char *super_generate(const Lifted *lifted, Pool *pool, bool has_long_top_level) {
    Generator generator = {.pool = pool, .has_long_top_level = has_long_top_level};
    for (size_t i = 1; i < lifted->functions.count; i++) {
        const Function *function = lifted->functions.items[i];
        if (function->name && function->is_static && !function->fills)
            map_put(&generator.namesakes, function->name, (intptr_t)function);
    }
    for (size_t i = 0; i < lifted->functions.count; i++)
        define_function(&generator, lifted->functions.items[i]);
    define_module(&generator, lifted);

    Text out = {0};
    text_add(&out, "#include \"variants/lifting/lifted/lists.h\"\n"
                   "#include \"variants/lifting/super/floats.h\"\n"
                   "#include \"variants/lifting/super/generator.h\"\n"
                   "#include \"variants/lifting/super/integers.h\"\n"
                   "#include \"variants/rows.h\"\n\n");
    if (pool->count)
        text_format(&out, "static Value pool[%zu];\n", pool->count);
    if (generator.references.count)
        text_format(&out, "static Reference *references[%zu];\n", generator.references.count);
    for (size_t i = 0; i < lifted->functions.count; i++)
        declare_function(&out, lifted->functions.items[i]);
    text_add(&out, text_string(&generator.text));
    return text_string(&out);
}
