// The contract of variants/uncurried/function.h, with a body that is neither fused's nor super's.
#include "variants/uncurried/function.h"

#include "tests/support/support.h"

// The number whose decimal digits are the arguments. The closure holds how many those are.
static Value digits(const Node *node, VARIABLES) {
    (void)node;
    const Value first[] = {x0, x1, x2, x3};
    int64_t number = 0;
    for (int64_t i = 0; i < as_integer(((const FlatClosure *)x4)->captured[0]); i++)
        number = 10 * number + as_integer(i < REGISTER_ARGUMENTS
                                              ? first[i]
                                              : function_extras[i - REGISTER_ARGUMENTS].value);
    return make_integer(number);
}

static Value digits_of_arity(int arity) {
    static const NodeCode body = digits;
    FlatClosure *closure = function_new(function_codes[arity], (const Node *)&body, 1);
    closure->captured[0] = make_integer(arity);
    return (Value)closure;
}

static Value fused_value(const char *program) {
    const Variant *fused = variant_open("fused");
    return variant_run(fused, variant_load(fused, program_from_string(program)));
}

static void call_in_every_way(void *nothing) {
    (void)nothing;
    Value one = make_integer(1);
    Value two = make_integer(2);
    Value partial = function_apply_each(2, one, two, 0, 0, digits_of_arity(7));
    cr_assert(is_closure_of(partial, function_codes[5]));
    cr_assert_eq(apply(fused_value("\\f. f 3 4 5 6 7"), partial), make_integer(1234567));

    Value too_many = function_apply_each(3, digits_of_arity(2), one, two, 0, fused_value("\\f. f"));
    cr_assert_eq(too_many, make_integer(12));
}

Test(uncurried, a_foreign_body_takes_partial_saturated_and_surplus_arguments) {
    succeed(call_in_every_way, NULL);
}
