// Structures as JSON objects: one table of fields serves both reading and writing.
#pragma once

#include <stddef.h>

#include "harness/json/document.h"

typedef VECTOR(double) Series;

typedef struct {
    const char *name; // "code_size", "applications", "bytes_allocated", "beta", "transitions"
    int64_t value;
} NamedCount;

typedef VECTOR(const NamedCount *) NamedCounts;

typedef enum {
    FIELD_STRING,  // const char *; NULL is left out
    FIELD_INTEGER, // int64_t, not negative
    FIELD_NONZERO, // the same, left out when 0
    FIELD_SIGNED,  // int64_t
    FIELD_NUMBER,  // double, not negative
    FIELD_FLAG,    // bool, left out when false
    FIELD_STATUS,  // Status
    FIELD_SERIES,  // Series of positive numbers
    FIELD_COUNTS,  // NamedCounts, left out when empty
    FIELD_STRINGS, // Strings, left out when empty
} FieldKind;

// A table of fields ends with {0}.
typedef struct {
    const char *key;
    size_t offset;
    FieldKind kind;
} Field;

#define FIELD(Type, member, kind) \
    { #member, offsetof(Type, member), FIELD_##kind }

// A field whose key is absent keeps its value.
void record_read(JsonNode object, const Field *fields, void *record);

json_t *record_write(const Field *fields, const void *record);
