#include "tests/support/support.h"

// Two files that define one name, and a row of the library, none of which anything refers to.
Test(start, a_static_library_and_a_shared_one_keep_every_file_of_the_table) {
    scratch_file("unit.c", "#include <stdio.h>\n"
                           "#include \"core/base/start.h\"\n"
                           "AT_START(same) { puts(WORD); }\n");
    scratch_file("row.c", "const int library_row = 1;\n");
    scratch_file("main.c", "#include \"core/base/start.h\"\n"
                           "int main(void) { start_once(); start_once(); }\n");
    Ran ran =
        shell("set -e; c() { ${CC:-cc} -fPIC -I\"$SOURCE\" \"$@\"; }\n"
              "for u in a b; do c -DVARELIM_UNIT=$u -DWORD=\\\"$u\\\" -c unit.c -o $u.o; done\n"
              "c -c row.c \"$SOURCE/core/base/start.c\"\n"
              "\"$SOURCE/scripts/start-table\" a.o b.o row.o >table.c; c -c table.c\n"
              "ar rcs all.a *.o; c main.c all.a -o static; ./static\n"
              "nm static | grep -c ' library_row$'\n"
              "c -shared *.o -o all.so; c main.c ./all.so -o shared; ./shared");
    cr_assert_str_eq(ran.out, "a\nb\n1\na\nb\n", "%s", ran.err);
}
