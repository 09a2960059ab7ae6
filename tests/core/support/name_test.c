#include "tests/support/support.h"

// glibc's strcmp leaves its usual way when (left | right) % 4096 is within 128 bytes of the end.
Test(name, no_two_names_make_strcmp_fear_the_end_of_a_page) {
    uintptr_t offsets = 0;
    for (int i = 0; i < 20000; i++) {
        const char *text = string_format("%0*d", 1 + i % 70, i);
        Name name = name_of(text);
        cr_assert_str_eq(name, text);
        cr_assert_eq(name_of(text), name);
        offsets |= (uintptr_t)name;
    }
    cr_assert_lt(offsets % 4096, 4096 - 128);
    cr_assert_eq(strlen(name_of(string_format("%05000d", 1))), 5000);
}
