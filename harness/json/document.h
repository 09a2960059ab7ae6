// Reading JSON files into collected memory, with errors that name the file and the place in it.
#pragma once

#include <jansson.h>

#include "core/support/source.h"
#include "core/support/vector.h"

// A value in a document. Asking it for a type that it does not have fails with STATUS_INPUT.
typedef struct {
    const Source *source;
    json_t *json;     // NULL for a key that is absent or null
    const char *path; // "cells[3].size"
} JsonNode;

// Parses `source`, which must hold an object, and calls read(root, data). Nodes end with the call;
// the strings that they give do not. `kind` is for messages: "a results file".
void document_read(const Source *source, const char *kind, void (*read)(JsonNode root, void *data),
                   void *data);

// "FILE: `PATH` " and then the message.
_Noreturn void node_fail(JsonNode node, const char *pattern, ...) PRINTF_LIKE(2, 3);

JsonNode node_member(JsonNode object, const char *key);
JsonNode node_required(JsonNode object, const char *key);
Strings node_keys(JsonNode object);

// Fails at the first key that is not among `known`, separated by spaces, and names the nearest.
void node_check_keys(JsonNode object, const char *known);

// An absent array has no items.
size_t node_length(JsonNode array);
JsonNode node_item(JsonNode array, size_t index);
Strings node_strings(JsonNode array);

// The value, or `fallback` if it is absent.
const char *node_string(JsonNode node, const char *fallback);
bool node_boolean(JsonNode node, bool fallback);
double node_number(JsonNode node, double least, double most, double fallback);
int64_t node_integer(JsonNode node, int64_t least, int64_t most, int64_t fallback);

// `string` as it reads back from a document: valid UTF-8 in composed form.
const char *document_text(const char *string);

// The JSON string of document_text(string).
json_t *document_string(const char *string);

// Returns the text of `json`, with a final newline, and releases it.
const char *document_print(json_t *json, size_t flags);
