#include "core/system/layout.h"

#include <elf.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "core/base/heap.h"
#include "core/base/limits.h"
#include "core/support/hash.h"
#include "core/support/random.h"
#include "core/support/text.h"

// The linker chooses a section's segment by these, so the longest that fits stays in its name.
static const char *const PREFIXES[] = {".text.unlikely.", ".text.startup.", ".text.", ".rodata.",
                                       ".data.rel.ro.",   ".data.",         ".bss."};

// The place depends on the name alone, so two builds have like layouts under one seed.
static void rename_section(Elf64_Shdr *section, const char *name, uint64_t seed, Text *names) {
    for (size_t i = 0; i < LENGTH(PREFIXES) && !(section->sh_flags & SHF_MERGE); i++) {
        if (!string_starts_with(name, PREFIXES[i]))
            continue;
        Random place = {hash_bytes(HASH_START, name, strlen(name)) ^ random_next(&(Random){seed})};
        section->sh_name = (Elf64_Word)names->length;
        text_format(names, "%s%016" PRIx64, PREFIXES[i], random_next(&place));
        text_add_bytes(names, "", 1);
        return;
    }
}

static void write_pieces(const char *path, const char *first, size_t length, const Text *second) {
    FILE *file = fopen(path, "w");
    bool written = file && fwrite(first, 1, length, file) == length &&
                   fwrite(second->bytes, 1, second->length, file) == second->length;
    if (!file || fclose(file) != 0 || !written)
        fail(STATUS_INPUT, "cannot write %s: %s", path, strerror(errno));
}

// The table of names grows, so it moves to the end of the file.
void layout_write_object(const char *bytes, size_t length, uint64_t seed, const char *to) {
    if (length < sizeof(Elf64_Ehdr) || memcmp(bytes, ELFMAG, SELFMAG) != 0 ||
        bytes[EI_CLASS] != ELFCLASS64)
        fail(STATUS_INPUT, "the compiler's output is no 64-bit ELF object, as under -flto");
    char *object = memcpy(heap_alloc_bytes(length), bytes, length);
    const Elf64_Ehdr *header = (const Elf64_Ehdr *)object;
    Elf64_Shdr *sections = (Elf64_Shdr *)(object + header->e_shoff);
    size_t count = header->e_shnum ? header->e_shnum : sections[0].sh_size;
    Elf64_Shdr *table =
        &sections[header->e_shstrndx == SHN_XINDEX ? sections[0].sh_link : header->e_shstrndx];
    Text names = {0};
    text_add_bytes(&names, object + table->sh_offset, table->sh_size);
    for (size_t i = 1; i < count; i++)
        rename_section(&sections[i], object + table->sh_offset + sections[i].sh_name, seed, &names);
    table->sh_offset = length;
    table->sh_size = names.length;
    write_pieces(to, object, length, &names);
}
