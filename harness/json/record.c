#include "harness/json/record.h"

#include <math.h>

#include "core/base/heap.h"

// Far from the limits of a double, so that no ratio or sum of samples overflows.
static const double LEAST_SAMPLE = 1e-3;
static const double MOST_NUMBER = 4e18;

// Other writers give a median with a fraction.
static int64_t read_amount(JsonNode node) {
    double amount = node_number(node, 0, MOST_NUMBER, 0);
    return json_is_integer(node.json) ? json_integer_value(node.json) : llround(amount);
}

static Status read_status(JsonNode node) {
    const char *name = node_string(node, "");
    Status status;
    if (!status_from_name(name, &status))
        node_fail(node, "is `%s`, which is no status", name);
    return status;
}

// To name a node takes longer than to read it, so only a doubtful number gets a node of its own.
static Series read_series(JsonNode node) {
    Series series = {0};
    for (size_t i = 0; i < node_length(node); i++) {
        double sample = json_number_value(json_array_get(node.json, i));
        if (sample < LEAST_SAMPLE || sample > MOST_NUMBER)
            sample = node_number(node_item(node, i), LEAST_SAMPLE, MOST_NUMBER, 0);
        vector_push(&series, sample);
    }
    return series;
}

static NamedCounts read_counts(JsonNode node) {
    Strings names = node_keys(node);
    NamedCounts list = {0};
    for (size_t i = 0; i < names.count; i++) {
        json_t *count = json_object_get(node.json, names.items[i]);
        int64_t amount = json_integer_value(count);
        if (!json_is_number(count))
            continue;
        if (amount <= 0 || (double)amount > MOST_NUMBER)
            amount = read_amount(node_member(node, names.items[i]));
        vector_push(&list, NEW(NamedCount, names.items[i], amount));
    }
    return list;
}

static void read_field(JsonNode node, FieldKind kind, void *place) {
    switch (kind) {
    case FIELD_STRING:
        *(const char **)place = node_string(node, NULL);
        break;
    case FIELD_INTEGER:
    case FIELD_NONZERO:
        *(int64_t *)place = read_amount(node);
        break;
    case FIELD_SIGNED:
        *(int64_t *)place = node_integer(node, INT64_MIN, INT64_MAX, 0);
        break;
    case FIELD_NUMBER:
        *(double *)place = node_number(node, 0, MOST_NUMBER, 0);
        break;
    case FIELD_FLAG:
        *(bool *)place = node_boolean(node, false);
        break;
    case FIELD_STATUS:
        *(Status *)place = read_status(node);
        break;
    case FIELD_SERIES:
        *(Series *)place = read_series(node);
        break;
    case FIELD_COUNTS:
        *(NamedCounts *)place = read_counts(node);
        break;
    case FIELD_STRINGS:
        *(Strings *)place = node_strings(node);
        break;
    }
}

void record_read(JsonNode object, const Field *fields, void *record) {
    for (const Field *field = fields; field->key; field++) {
        if (json_is_object(object.json) && !json_object_get(object.json, field->key))
            continue;
        JsonNode member = node_member(object, field->key);
        if (member.json)
            read_field(member, field->kind, (char *)record + field->offset);
    }
}

static json_t *write_series(const Series *series) {
    json_t *array = json_array();
    for (size_t i = 0; i < series->count; i++) {
        double item = series->items[i];
        json_array_append_new(array,
                              item == floor(item) ? json_integer(llround(item)) : json_real(item));
    }
    return array;
}

static json_t *write_counts(const NamedCounts *list) {
    json_t *object = list->count ? json_object() : NULL;
    for (size_t i = 0; i < list->count; i++) {
        const NamedCount *count = list->items[i];
        json_object_set_new(object, count->name, json_integer(count->value));
    }
    return object;
}

static json_t *write_strings(const Strings *strings) {
    json_t *array = strings->count ? json_array() : NULL;
    for (size_t i = 0; i < strings->count; i++)
        json_array_append_new(array, document_string(strings->items[i]));
    return array;
}

// NULL for a field that is left out.
static json_t *write_field(FieldKind kind, const void *place) {
    switch (kind) {
    case FIELD_STRING:
        return *(const char *const *)place ? document_string(*(const char *const *)place) : NULL;
    case FIELD_NONZERO:
        return *(const int64_t *)place ? json_integer(*(const int64_t *)place) : NULL;
    case FIELD_INTEGER:
    case FIELD_SIGNED:
        return json_integer(*(const int64_t *)place);
    case FIELD_NUMBER:
        return json_real(*(const double *)place);
    case FIELD_FLAG:
        return *(const bool *)place ? json_true() : NULL;
    case FIELD_STATUS:
        return json_string(status_name(*(const Status *)place));
    case FIELD_SERIES:
        return write_series(place);
    case FIELD_COUNTS:
        return write_counts(place);
    case FIELD_STRINGS:
        return write_strings(place);
    }
    return NULL;
}

json_t *record_write(const Field *fields, const void *record) {
    json_t *object = json_object();
    for (const Field *field = fields; field->key; field++) {
        json_t *value = write_field(field->kind, (const char *)record + field->offset);
        if (value)
            json_object_set_new(object, field->key, value);
    }
    return object;
}
