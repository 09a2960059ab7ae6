#include "core/embed/extension.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/embed/entry.h"
#include "core/support/hash.h"
#include "core/system/files.h"
#include "core/system/native.h"
#include "core/system/paths.h"

// A line for each file: its hash, a space and its absolute path.
#define INHERITED "VARELIM_LOADED"

typedef struct {
    const char *path;
    const char *hash;
} Extension;

static VECTOR(Extension) loaded;

static uint64_t hash_file(uint64_t hash, const char *path, Strings *seen) {
    static const char directive[] = "#include \"";
    size_t length;
    const char *text = file_bytes(path, &length);
    vector_push(seen, path);
    hash = hash_bytes(hash, text, length);
    for (const char *at = text; (at = strstr(at, directive)); at++) {
        const char *name = at + strlen(directive);
        char *header = realpath(
            string_format("%s/%.*s", path_directory(path), (int)strcspn(name, "\"\n"), name), NULL);
        const char *copy = header ? string_format("%s", header) : NULL;
        free(header);
        if (copy && strings_find(seen, copy) < 0)
            hash = hash_file(hash, copy, seen);
    }
    return hash;
}

static const char *absolute(const char *path) {
    char *found = realpath(path, NULL);
    if (!found)
        fail(STATUS_INPUT, "cannot load %s: %s", path, strerror(errno));
    const char *copy = string_format("%s", found);
    free(found);
    if (strpbrk(copy, "\n\""))
        fail(STATUS_INPUT, "cannot load %s: a C compiler takes no `\"` or line end in a path",
             copy);
    return copy;
}

void extension_load(const char *path) {
    static Varelim *state;
    const char *whole = absolute(path);
    for (size_t i = 0; i < loaded.count; i++)
        if (string_equal(loaded.items[i].path, whole))
            return;
    const char *hash = string_format("%016" PRIx64, hash_file(HASH_START, whole, &(Strings){0}));
    void (*extend)(Varelim *) =
        (void (*)(Varelim *))native_user_symbol(whole, hash, "varelim_extend");
    if (!state) {
        state = state_new("debruijn");
        entry_adopt(state);
    }
    extend(state);
    if (*state->error)
        fail(STATUS_INPUT, "%s: %s", path, state->error);
    vector_push(&loaded, (Extension){whole, hash});
    Text lines = {0};
    for (size_t i = 0; i < loaded.count; i++)
        text_format(&lines, "%s %s\n", loaded.items[i].hash, loaded.items[i].path);
    setenv(INHERITED, text_string(&lines), 1);
}

void extension_load_inherited(void) {
    const char *inherited = getenv(INHERITED);
    Strings lines = inherited ? strings_split(inherited, '\n') : (Strings){0};
    for (size_t i = 0; i < lines.count && strchr(lines.items[i], ' '); i++) {
        const char *path = strchr(lines.items[i], ' ') + 1;
        extension_load(path);
        if (!string_starts_with(lines.items[i], loaded.items[loaded.count - 1].hash))
            fail(STATUS_INPUT, "%s has changed since the command began", path);
    }
}

Strings extensions_loaded(void) {
    Strings names = {0};
    for (size_t i = 0; i < loaded.count; i++)
        vector_push(&names, string_format("%s %s", strrchr(loaded.items[i].path, '/') + 1,
                                          loaded.items[i].hash));
    return names;
}
