#include "core/front/scheme/lower/block.h"

enum { LONGEST_SEQUENCE = 16 };

const Term *constant_at(Value value, uint32_t offset) {
    return term_located(term_constant(value), offset);
}

const Term *applied_to_all(const Term *function, size_t count, const Term *const *arguments) {
    for (size_t i = 0; i < count; i++)
        function = term_apply(function, arguments[i]);
    return function;
}

void block_do(Block *block, const Term *effect) {
    if (effect->kind != TERM_CONSTANT && effect->kind != TERM_VARIABLE)
        vector_push(block, (Step){.term = effect});
}

static const Term *in_sequence(const Step *steps, size_t count, const Term *last, uint32_t offset) {
    size_t group = 1;
    while (group * LONGEST_SEQUENCE < count)
        group *= LONGEST_SEQUENCE;
    while (count > 0) {
        size_t taken = (count - 1) % group + 1;
        count -= taken;
        const Term *first =
            in_sequence(steps + count, taken - 1, steps[count + taken - 1].term, offset);
        last = term_located(term_sequence(first, last), offset);
    }
    return last;
}

const Term *block_finish(const Block *block, const Term *result, uint32_t offset) {
    for (size_t end = block->count; end > 0;) {
        const Step *step = &block->items[end - 1];
        size_t start = end;
        while (start > 0 && block->items[start - 1].term && !block->items[start - 1].name)
            start--;
        if (start < end)
            result = in_sequence(block->items + start, end - start, result, offset);
        else if (step->term)
            result = term_located(term_let(step->name, step->term, result), offset);
        else
            result = term_located(term_letrec(step->rec_count, step->rec, result), offset);
        end = start < end ? start : end - 1;
    }
    return result;
}
