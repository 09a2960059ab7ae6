#include "variants/machines/machine.h"

#include <string.h>

size_t listing_add(Listing *listing, uintptr_t opcode, uintptr_t operand) {
    if (listing->count == listing->capacity) {
        listing->capacity = 2 * listing->capacity + 16;
        MachineInstruction *larger = NEW_ARRAY(MachineInstruction, listing->capacity);
        for (size_t i = 0; i < listing->count; i++)
            larger[i] = listing->instructions[i];
        listing->instructions = larger;
    }
    listing->instructions[listing->count] = (MachineInstruction){opcode, operand};
    return listing->count++;
}

void listing_end_block(Listing *listing, size_t opener) {
    listing->instructions[opener].operand = listing->count - opener;
}

static void print_block(Text *out, const Listing *listing, size_t start, size_t end);

// NOLINTBEGIN(clang-analyzer-core.NullDereference): the kind says when an operand is a pointer.
static void print_operand(Text *out, const Listing *listing, size_t position, MachineOperand kind) {
    uintptr_t operand = listing->instructions[position].operand;
    text_add_char(out, '(');
    if (kind == OPERAND_NUMBER)
        text_format(out, "%zu", (size_t)operand);
    else if (kind == OPERAND_CONSTANT)
        constant_print(out, operand);
    else if (kind == OPERAND_REFERENCE)
        text_add(out, ((const Reference *)operand)->name);
    else if (kind == OPERAND_OPCODE)
        text_add(out, listing->mnemonics[operand].name);
    else
        print_block(out, listing, position + 1, position + operand);
    text_add_char(out, ')');
}
// NOLINTEND(clang-analyzer-core.NullDereference)

static void print_block(Text *out, const Listing *listing, size_t start, size_t end) {
    for (size_t position = start; position < end;) {
        const MachineInstruction *instruction = &listing->instructions[position];
        const Mnemonic *mnemonic = &listing->mnemonics[instruction->opcode];
        text_add(out, position == start ? "" : "; ");
        text_add(out, mnemonic->name);
        if (mnemonic->operand != OPERAND_NONE)
            print_operand(out, listing, position, mnemonic->operand);
        position += mnemonic->operand == OPERAND_BLOCK ? instruction->operand : 1;
    }
}

void listing_print(Text *out, const void *code, const Variant *variant) {
    (void)variant;
    print_block(out, code, 0, listing_size(code));
}

size_t listing_size(const void *code) {
    return ((const Listing *)code)->count;
}

Value *machine_stack_doubled(const Value *base, size_t words) {
    size_t bytes = words * sizeof(Value);
    if (2 * bytes > limits.stack_bytes) {
        char size[32];
        limits_describe_bytes(limits.stack_bytes, size);
        fail(STATUS_DEPTH,
             "recursion too deep: the machine's stack outgrows %s (--stack sets its size)", size);
    }
    return memcpy(NEW_ARRAY(Value, 2 * words), base, bytes);
}
