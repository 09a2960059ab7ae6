#include "harness/json/document.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "core/support/suggest.h"

typedef struct {
    JsonNode root;
    void (*read)(JsonNode root, void *data);
    void *data;
} DocumentReading;

static void read_root(void *data) {
    const DocumentReading *reading = data;
    reading->read(reading->root, reading->data);
}

// jansson reports the end of the token that it refuses; the caret goes on its last character.
static size_t error_offset(const Source *source, const json_error_t *error) {
    size_t offset = error->position > 0 ? (size_t)error->position - 1 : 0;
    while (offset > 0 && offset < source->length && (source->text[offset] & 0xC0) == 0x80)
        offset--;
    return offset;
}

// Text copied from a page has non-breaking spaces between its tokens.
static const Source *with_plain_spaces(const Source *source) {
    static const char space[] = "\xC2\xA0";
    if (!strstr(source->text, space))
        return source;
    Text text = {0};
    bool in_string = false;
    bool escaped = false;
    for (const char *at = source->text; *at; at++) {
        bool replaced = !in_string && at[0] == space[0] && at[1] == space[1];
        in_string ^= *at == '"' && !escaped;
        escaped = in_string && *at == '\\' && !escaped;
        text_add_bytes(&text, replaced ? " " : at, 1);
        at += replaced;
    }
    return source_from_bytes(source->name, text_string(&text), text.length);
}

// Not an error, because it may be in a summary, which is only a comment.
static void warn_of_undecodable_text(const Source *source) {
    const char *first = strstr(source->text, SOURCE_UNDECODABLE);
    if (first)
        fprintf(stderr, "warning: %s:%zu: text that is not UTF-8 is read as U+FFFD\n", source->name,
                source_position(source, (size_t)(first - source->text)).line);
}

// JSON has one kind of number, and many writers give 89 as 89.0. From 2^53 on such a spelling may
// have lost digits on the way in, and stays a real. Returns a new reference.
static json_t *with_integers(json_t *json) {
    double real = json_real_value(json);
    if (json_is_real(json) && real == floor(real) && fabs(real) < 0x1p53)
        return json_integer((json_int_t)real);
    for (size_t i = 0; i < json_array_size(json); i++)
        json_array_set_new(json, i, with_integers(json_array_get(json, i)));
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at))
        json_object_iter_set_new(json, at, with_integers(json_object_iter_value(at)));
    return json_incref(json);
}

void document_read(const Source *source, const char *kind, void (*read)(JsonNode root, void *data),
                   void *data) {
    source = with_plain_spaces(source);
    json_error_t error;
    json_t *root = json_loadb(source->text, source->length, JSON_REJECT_DUPLICATES, &error);
    if (!root)
        fail_at(source, error_offset(source, &error), "not %s, which is JSON: %s", kind,
                document_text(error.text));
    if (!json_is_object(root)) {
        json_decref(root);
        fail_at(source, 0, "not %s, which is a JSON object", kind);
    }
    warn_of_undecodable_text(source);
    json_decref(with_integers(root));
    DocumentReading reading = {{source, root, ""}, read, data};
    Outcome outcome = attempt(read_root, &reading);
    json_decref(root);
    if (outcome.status != STATUS_OK)
        fail_with(&outcome);
}

void node_fail(JsonNode node, const char *pattern, ...) {
    Text message = {0};
    va_list arguments;
    va_start(arguments, pattern);
    text_format_list(&message, pattern, arguments);
    va_end(arguments);
    fail(STATUS_INPUT, "%s: `%s` %s", node.source->name, node.path, text_string(&message));
}

static void require_object(JsonNode node) {
    if (node.json && !json_is_object(node.json))
        node_fail(node, "must be an object");
}

JsonNode node_member(JsonNode object, const char *key) {
    require_object(object);
    json_t *member = json_object_get(object.json, key);
    Text path = {0};
    text_add(&path, object.path);
    text_add(&path, *object.path ? "." : "");
    text_add(&path, key);
    return (JsonNode){object.source, json_is_null(member) ? NULL : member, text_string(&path)};
}

JsonNode node_required(JsonNode object, const char *key) {
    JsonNode member = node_member(object, key);
    if (!member.json)
        node_fail(member, "is missing");
    return member;
}

Strings node_keys(JsonNode object) {
    require_object(object);
    Strings keys = {0};
    for (void *at = json_object_iter(object.json); at; at = json_object_iter_next(object.json, at))
        vector_push(&keys, string_copy(json_object_iter_key(at), strlen(json_object_iter_key(at))));
    return keys;
}

void node_check_keys(JsonNode object, const char *known) {
    Strings allowed = strings_split(known, ' ');
    Strings keys = node_keys(object);
    for (size_t i = 0; i < keys.count; i++) {
        const char *key = keys.items[i];
        if (strings_find(&allowed, key) >= 0)
            continue;
        const char *nearest = suggest(key, &allowed);
        if (!*nearest)
            nearest = string_format("; the keys here are %s", strings_join(&allowed, ", "));
        // jansson keeps no positions, so the caret needs a key that is written only once.
        const char *quoted = string_format("\"%s\"", key);
        const char *at = strstr(object.source->text, quoted);
        if (at && !strstr(at + 1, quoted))
            fail_at(object.source, (size_t)(at - object.source->text), "unknown key `%s`%s", key,
                    nearest);
        node_fail(node_member(object, key), "is an unknown key%s", nearest);
    }
}

size_t node_length(JsonNode array) {
    if (array.json && !json_is_array(array.json))
        node_fail(array, "must be an array");
    return json_array_size(array.json);
}

JsonNode node_item(JsonNode array, size_t index) {
    return (JsonNode){array.source, json_array_get(array.json, index),
                      string_format("%s[%zu]", array.path, index)};
}

Strings node_strings(JsonNode array) {
    Strings strings = {0};
    for (size_t i = 0; i < node_length(array); i++)
        vector_push(&strings, node_string(node_item(array, i), ""));
    return strings;
}

const char *node_string(JsonNode node, const char *fallback) {
    if (!node.json)
        return fallback;
    if (!json_is_string(node.json))
        node_fail(node, "must be a string");
    return string_copy(json_string_value(node.json), json_string_length(node.json));
}

bool node_boolean(JsonNode node, bool fallback) {
    if (node.json && !json_is_boolean(node.json))
        node_fail(node, "must be true or false");
    return node.json ? json_is_true(node.json) : fallback;
}

double node_number(JsonNode node, double least, double most, double fallback) {
    if (!node.json)
        return fallback;
    double value = json_number_value(node.json);
    if (!json_is_number(node.json) || value < least || value > most)
        node_fail(node, "must be a number from %g to %g", least, most);
    return value;
}

int64_t node_integer(JsonNode node, int64_t least, int64_t most, int64_t fallback) {
    if (!node.json)
        return fallback;
    double real = json_number_value(node.json);
    bool whole_real = json_is_real(node.json) && real == floor(real) && fabs(real) < 0x1p62;
    int64_t value = whole_real ? (int64_t)real : json_integer_value(node.json);
    if (!(whole_real || json_is_integer(node.json)) || value < least || value > most)
        node_fail(node, "must be a whole number from %" PRId64 " to %" PRId64, least, most);
    return value;
}

const char *document_text(const char *string) {
    return source_from_string("", string)->text;
}

json_t *document_string(const char *string) {
    json_t *valid = json_string(string);
    return valid ? valid : json_string(document_text(string));
}

static int add_to_text(const char *bytes, size_t length, void *text) {
    text_add_bytes(text, bytes, length);
    return 0;
}

const char *document_print(json_t *json, size_t flags) {
    Text text = {0};
    int failed = json_dump_callback(json, add_to_text, &text, flags | JSON_REAL_PRECISION(15));
    json_decref(json);
    if (failed)
        fail(STATUS_MEMORY, "out of memory: cannot write JSON");
    text_add_char(&text, '\n');
    return text_string(&text);
}
