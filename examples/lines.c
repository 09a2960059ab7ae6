// Lets a script walk through the lines of a file:
//
//     lines fused '\path. fold_lines (\n line. n + string_length line) 0 (open path)' notes.txt
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <varelim.h>

static void close_file(void *file) {
    fclose(file);
}

// open path: a file, which is closed once the script has let go of it.
static VarelimValue open_file(Varelim *state, const VarelimValue *operands, void *data) {
    const char *path = varelim_to_string(state, operands[0]);
    FILE *file = fopen(path, data);
    if (!file)
        return varelim_raise(state, "cannot read %s: %s", path, strerror(errno));
    return varelim_foreign(state, "file", file, close_file);
}

// fold_lines f start file: f (f start line1) line2, and so on. A long line comes in pieces.
static VarelimValue fold_lines(Varelim *state, const VarelimValue *operands, void *data) {
    (void)data;
    FILE *file = varelim_to_foreign(state, operands[2], "file");
    VarelimValue result = operands[1];
    for (char line[4096]; fgets(line, sizeof line, file);) {
        VarelimValue arguments[] = {result, varelim_sized_string(state, line, strcspn(line, "\n"))};
        if (varelim_call(state, operands[0], 2, arguments, &result) != 0)
            return varelim_raise(state, "%s", varelim_error(state));
    }
    return result;
}

static VarelimValue contains(Varelim *state, const VarelimValue *operands, void *data) {
    (void)data;
    const char *text = varelim_to_string(state, operands[0]);
    return varelim_boolean(state, strstr(text, varelim_to_string(state, operands[1])) != NULL);
}

void varelim_extend(Varelim *state) {
    static char mode[] = "r";
    varelim_define(state, "open", 1, 0, open_file, mode);
    varelim_define(state, "fold_lines", 3, 0, fold_lines, NULL);
    varelim_define(state, "contains", 2, VARELIM_PURE, contains, NULL);
}

int main(int count, char **words) {
    Varelim *state = count == 4 ? varelim_open(words[1]) : NULL;
    if (!state) {
        fprintf(stderr, "%s\n", count == 4 ? varelim_error(NULL) : "lines VARIANT SCRIPT FILE");
        return 2;
    }
    varelim_extend(state);
    varelim_set_limits(state, 0, 256 << 20, 60);
    VarelimValue script, result;
    VarelimValue path = varelim_string(state, words[3]);
    int failed =
        varelim_eval(state, words[2], &script) || varelim_call(state, script, 1, &path, &result);
    fprintf(failed ? stderr : stdout, "%s\n",
            failed ? varelim_error(state) : varelim_show(state, result));
    varelim_close(state);
    return failed;
}
