#include "core/system/layout.h"

#include <elf.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/heap.h"
#include "core/base/limits.h"
#include "core/support/hash.h"
#include "core/support/random.h"
#include "core/support/text.h"
#include "core/support/vector.h"
#include "core/system/files.h"

// A copy of a file that the compiler has just made.
typedef struct {
    char *bytes;
    Elf64_Ehdr *header;
    Elf64_Shdr *sections;
    size_t count;
} Elf;

static Elf elf_read(const char *bytes, size_t length) {
    if (length < sizeof(Elf64_Ehdr) || memcmp(bytes, ELFMAG, SELFMAG) != 0 ||
        bytes[EI_CLASS] != ELFCLASS64)
        fail(STATUS_INPUT, "the compiler's output is no 64-bit ELF object, as under -flto");
    Elf elf = {memcpy(heap_alloc_bytes(length), bytes, length)};
    elf.header = (Elf64_Ehdr *)elf.bytes;
    elf.sections = (Elf64_Shdr *)(elf.bytes + elf.header->e_shoff);
    if (elf.header->e_shoff)
        elf.count = elf.header->e_shnum ? elf.header->e_shnum : elf.sections[0].sh_size;
    return elf;
}

static const char *elf_string(const Elf *elf, size_t table, size_t offset) {
    return elf->bytes + elf->sections[table].sh_offset + offset;
}

static size_t table_of_names(const Elf *elf) {
    size_t index = elf->header->e_shstrndx;
    return index == SHN_XINDEX ? elf->sections[0].sh_link : index;
}

typedef struct {
    uint64_t key;
    uint64_t tie;
} Rank;

static int compare_ranks(const void *left_item, const void *right_item) {
    const Rank *left = left_item;
    const Rank *right = right_item;
    if (left->key != right->key)
        return left->key < right->key ? -1 : 1;
    return (left->tie > right->tie) - (left->tie < right->tie);
}

// What is not shuffled comes first, since a group must precede its members, and relocations come
// last. A draw depends on the name alone, so two builds have like layouts under one seed.
static uint64_t key_of(const Elf *elf, const Elf64_Shdr *section, uint64_t seed) {
    static const char *const shuffled[] = {".text.", ".rodata.", ".data.", ".bss."};
    if (section->sh_type == SHT_RELA || section->sh_type == SHT_REL)
        return UINT64_MAX;
    const char *name = elf_string(elf, table_of_names(elf), section->sh_name);
    Random draw = {hash_bytes(HASH_START, name, strlen(name)) ^ random_next(&(Random){seed})};
    for (size_t i = 0; i < LENGTH(shuffled) && !(section->sh_flags & SHF_MERGE); i++)
        if (string_starts_with(name, shuffled[i]))
            return 1 + random_next(&draw) / 2;
    return 0;
}

// A section's number that passes 16 bits stands in a table beside the symbols.
static void renumber_symbols(const Elf *elf, const Elf64_Shdr *table, const Elf64_Word *moved) {
    Elf64_Word *wide = NULL;
    for (size_t i = 1; i < elf->count; i++)
        if (elf->sections[i].sh_type == SHT_SYMTAB_SHNDX)
            wide = (Elf64_Word *)(elf->bytes + elf->sections[i].sh_offset);
    Elf64_Sym *symbols = (Elf64_Sym *)(elf->bytes + table->sh_offset);
    for (size_t i = 0; i < table->sh_size / sizeof *symbols; i++) {
        bool was_wide = wide && symbols[i].st_shndx == SHN_XINDEX;
        if (!was_wide && symbols[i].st_shndx >= SHN_LORESERVE)
            continue;
        Elf64_Word index = moved[was_wide ? wide[i] : symbols[i].st_shndx];
        if (index >= SHN_LORESERVE && !wide)
            fail(STATUS_INPUT, "the compiler's output has too many sections to put in order");
        symbols[i].st_shndx = index < SHN_LORESERVE ? (Elf64_Section)index : SHN_XINDEX;
        if (wide)
            wide[i] = index < SHN_LORESERVE ? 0 : index;
    }
}

// Everything in `section` that names another by its number.
static void renumber(const Elf *elf, Elf64_Shdr *section, const Elf64_Word *moved) {
    section->sh_link = moved[section->sh_link];
    if (section->sh_type == SHT_RELA || section->sh_type == SHT_REL ||
        section->sh_flags & SHF_INFO_LINK)
        section->sh_info = moved[section->sh_info];
    if (section->sh_type == SHT_SYMTAB)
        renumber_symbols(elf, section, moved);
    Elf64_Word *members = (Elf64_Word *)(elf->bytes + section->sh_offset); // after a word of flags
    for (size_t i = 1; section->sh_type == SHT_GROUP && i < section->sh_size / sizeof *members; i++)
        members[i] = moved[members[i]];
}

// Only the table of sections is put in order. Their contents stay where they are in the file.
void layout_write_object(const char *bytes, size_t length, uint64_t seed, const char *to) {
    Elf elf = elf_read(bytes, length);
    Rank *ranks = heap_alloc_bytes(elf.count * sizeof *ranks);
    for (size_t i = 0; i < elf.count; i++)
        ranks[i] = (Rank){key_of(&elf, &elf.sections[i], seed), i};
    qsort(ranks, elf.count, sizeof *ranks, compare_ranks);
    Elf64_Word *moved = heap_alloc_bytes(elf.count * sizeof *moved);
    for (size_t i = 0; i < elf.count; i++) {
        moved[ranks[i].tie] = (Elf64_Word)i;
        memcpy(&elf.sections[i], bytes + elf.header->e_shoff + ranks[i].tie * sizeof(Elf64_Shdr),
               sizeof(Elf64_Shdr));
    }
    for (size_t i = 0; i < elf.count; i++)
        renumber(&elf, &elf.sections[i], moved);
    if (elf.header->e_shstrndx != SHN_XINDEX)
        elf.header->e_shstrndx = (Elf64_Half)moved[elf.header->e_shstrndx];
    FILE *file = fopen(to, "w");
    bool written = file && fwrite(elf.bytes, 1, length, file) == length;
    if (!file || fclose(file) != 0 || !written)
        fail(STATUS_INPUT, "cannot write %s: %s", to, strerror(errno));
}

// Not of the addresses, which padding moves. A stripped file still names some functions.
static uint64_t hash_of_order(const char *path) {
    size_t length;
    const char *bytes = file_bytes(path, &length);
    Elf elf = elf_read(bytes, length);
    VECTOR(Rank) functions = {0};
    for (const Elf64_Shdr *table = elf.sections; table < elf.sections + elf.count; table++) {
        if (table->sh_type != SHT_SYMTAB && table->sh_type != SHT_DYNSYM)
            continue;
        const Elf64_Sym *symbols = (const Elf64_Sym *)(elf.bytes + table->sh_offset);
        for (size_t i = 0; i < table->sh_size / sizeof *symbols; i++) {
            const char *name = elf_string(&elf, table->sh_link, symbols[i].st_name);
            Rank function = {symbols[i].st_value, hash_bytes(HASH_START, name, strlen(name))};
            if (ELF64_ST_TYPE(symbols[i].st_info) == STT_FUNC && symbols[i].st_shndx != SHN_UNDEF)
                vector_push(&functions, function);
        }
    }
    if (functions.count > 0)
        qsort(functions.items, functions.count, sizeof(Rank), compare_ranks);
    uint64_t hash = HASH_START;
    for (size_t i = 0; i < functions.count; i++)
        hash = hash_bytes(hash, &functions.items[i].tie, sizeof(uint64_t));
    return hash;
}

bool layouts_are_alike(const char *left_path, const char *right_path) {
    return hash_of_order(left_path) == hash_of_order(right_path);
}
