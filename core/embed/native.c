#include "core/embed/native.h"

#include <dlfcn.h>
#include <elf.h>
#include <link.h>
#include <string.h>

#include "core/support/text.h"
#include "core/system/native.h"

static const void *find(const Carried *table, const char *name) {
    while (table->name && !string_equal(table->name, name))
        table++;
    return table->contents;
}

static void add_with_headers(Text *out, const char *text, Strings *seen) {
    static const char directive[] = "#include \"";
    Strings lines = strings_split(text, '\n');
    for (size_t i = 0; i < lines.count; i++) {
        const char *line = lines.items[i];
        if (string_starts_with(line, directive)) {
            line += strlen(directive);
            const char *header = string_copy(line, strcspn(line, "\""));
            if (strings_find(seen, header) < 0) {
                vector_push(seen, header);
                add_with_headers(out, find(carried_headers, header), seen);
            }
        } else if (!string_equal(line, "#pragma once")) {
            text_format(out, "%s\n", line);
        }
    }
}

// The loader lets a weak name stay undefined. Only the assembler is told, so the code is the same.
static const char *self_contained(const char *text) {
    Text out = {0};
    add_with_headers(&out, text, &(Strings){0});
    for (const Carried *symbol = carried_symbols; symbol->name; symbol++)
        text_format(&out, "__asm__(\".weak %s\");\n", symbol->name);
    return text_string(&out);
}

// Some loaders have added the library's base to the addresses in its dynamic section.
static const void *table_of(const struct link_map *map, Elf64_Sxword tag, size_t *number) {
    for (const Elf64_Dyn *entry = map->l_ld; entry->d_tag != DT_NULL; entry++)
        if (entry->d_tag == tag) {
            *number = entry->d_un.d_val;
            return (const void *)(*number < map->l_addr ? map->l_addr + *number : *number);
        }
    *number = 0;
    return NULL;
}

// Each relocation that names a symbol fills one word with its address.
static void relocate(const struct link_map *map, Elf64_Sxword table, Elf64_Sxword size) {
    size_t bytes;
    const Elf64_Sym *symbols = table_of(map, DT_SYMTAB, &bytes);
    const char *names = table_of(map, DT_STRTAB, &bytes);
    const Elf64_Rela *relocations = table_of(map, table, &bytes);
    table_of(map, size, &bytes);
    for (size_t i = 0; i < bytes / sizeof *relocations; i++) {
        const Elf64_Sym *symbol = &symbols[ELF64_R_SYM(relocations[i].r_info)];
        const char *own = find(carried_symbols, names + symbol->st_name);
        if (own && symbol->st_shndx == SHN_UNDEF)
            *(const char **)(map->l_addr + relocations[i].r_offset) = own + relocations[i].r_addend;
    }
}

static void bind(void *library) {
    struct link_map *map;
    dlinfo(library, RTLD_DI_LINKMAP, &map);
    relocate(map, DT_RELA, DT_RELASZ);
    relocate(map, DT_JMPREL, DT_PLTRELSZ);
}

void native_serve_guest(void) {
    static const NativeGuest guest = {self_contained, "-Wl,-z,norelro", bind};
    native_guest = carried_symbols ? &guest : NULL;
}
