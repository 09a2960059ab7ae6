#pragma once

#include "tests/support/support.h"

static inline void require_solver(void) {
    if (shell("command -v z3").exit_code != 0)
        cr_skip_test("z3 is absent");
}
