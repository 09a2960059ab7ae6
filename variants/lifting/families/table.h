// fused/families.table, read. The top of that file explains its notation.
#pragma once

#include "core/support/source.h"
#include "core/support/vector.h"

typedef struct {
    const char *name;
    Strings columns; // the first is `key`
    Strings cells;
} Choice;

typedef struct {
    const char *name;
    VECTOR(Choice) choices;
} ChoiceSet;

typedef struct {
    const char *name;
    const ChoiceSet *set;
    const char *excepted; // the choice that `except` names, or NULL
} Dimension;

// Some C, and then the cell of $dimension.column, or the end of a line if `column` is NULL.
typedef struct {
    const char *text;
    size_t dimension;
    const char *column;
} Fragment;

// A family, before its parameters have choices.
typedef struct {
    const char *name;
    const char *part;
    size_t line; // of its heading; the C follows without a gap
    VECTOR(Dimension) dimensions;
    VECTOR(Fragment) body;
} Stencil;

typedef struct {
    const Source *source;
    VECTOR(ChoiceSet *) sets;
    VECTOR(Stencil *) stencils;
} StencilTable;

// Fails at the first fault. In what it returns, every choice has the cells that a body asks of it.
StencilTable stencil_table_read(const Source *source);
