#include "harness/sample/protocol.h"

#include <string.h>
#include <unistr.h>

#include "core/normal/canonical.h"
#include "core/system/files.h"

static const Field reply_fields[] = {
    FIELD(Reply, status, STATUS),
    FIELD(Reply, message, STRING),
    FIELD(Reply, located, FLAG),
    FIELD(Reply, variant_hash, STRING),
    FIELD(Reply, counting_executable, STRING),
    FIELD(Reply, name, STRING),
    FIELD(Reply, absence, STRING),
    FIELD(Reply, switches, STRINGS),
    FIELD(Reply, rules, STRINGS),
    FIELD(Reply, soundness, STRING),
    FIELD(Reply, needs_types, FLAG),
    FIELD(Reply, load_ns, NONZERO),
    FIELD(Reply, counts, COUNTS),
    FIELD(Reply, details, COUNTS),
    FIELD(Reply, again, FLAG),
    FIELD(Reply, answer, STRING),
    FIELD(Reply, eta_reduced, STRING),
    FIELD(Reply, up_to_eta, FLAG),
    FIELD(Reply, run_ns, NONZERO),
    FIELD(Reply, cpu_ns, NONZERO),
    FIELD(Reply, peak_bytes, NONZERO),
    FIELD(Reply, collections, NONZERO),
    FIELD(Reply, collection_ns, NONZERO),
    {0},
};

const char *reply_print(const Reply *reply) {
    json_t *object = record_write(reply_fields, reply);
    json_object_set_new(object, "protocol", json_integer(PROTOCOL));
    if (reply->build.id)
        json_object_set_new(object, "build", record_write(build_fields, &reply->build));
    return document_print(object, 0);
}

typedef struct {
    const char *text;
    Reply *reply;
} Parsing;

static void read_reply(JsonNode root, void *data) {
    Reply *reply = data;
    node_integer(node_required(root, "protocol"), PROTOCOL, PROTOCOL, 0);
    node_required(root, "status");
    record_read(root, reply_fields, reply);
    record_read(node_member(root, "build"), build_fields, &reply->build);
}

static void parse(void *data) {
    const Parsing *parsing = data;
    // Not through a decoder, which would compose the accents of a path.
    Source source = {"reply", parsing->text, strlen(parsing->text)};
    document_read(&source, "a reply", read_reply, parsing->reply);
}

bool reply_parse(const char *text, Reply *reply) {
    *reply = (Reply){.message = "", .name = "", .build = results_new()->build};
    return attempt(parse, &(Parsing){text, reply}).status == STATUS_OK;
}

enum { LONGEST_ANSWER = 400 };

static const char *start_and_hash(const char *bytes, size_t length) {
    enum { SHOWN = 60 };
    return document_text(string_format("%.*s... (%zu bytes, hash %s)",
                                       length < SHOWN ? (int)length : SHOWN, bytes, length,
                                       content_hash(bytes, length)));
}

const char *answer_abridged(const char *answer) {
    return strlen(answer) <= LONGEST_ANSWER ? answer : start_and_hash(answer, strlen(answer));
}

const char *answer_of_output(const char *bytes, size_t length) {
    length -= length > 0 && bytes[length - 1] == '\n';
    bool is_text = !memchr(bytes, 0, length) && !u8_check((const uint8_t *)bytes, length);
    return is_text && length <= LONGEST_ANSWER ? string_copy(bytes, length)
                                               : start_and_hash(bytes, length);
}

const char *answer_of_run(bool is_whole, Value value, const Text *output) {
    if (!is_whole)
        return answer_abridged(value_string(value));
    if (value != make_integer(0))
        fail(STATUS_ERROR, "the program exits with %s", value_string(value));
    return answer_of_output(text_string(output), output->length);
}

Answer answer_of_normal_form(const Term *form, bool up_to_eta) {
    const char *reduced = answer_abridged(canonical_text(eta_reduced(form)));
    return (Answer){up_to_eta ? reduced : answer_abridged(canonical_text(form)), reduced,
                    up_to_eta};
}

Answer reply_answer(const Reply *reply) {
    return (Answer){reply->answer, reply->eta_reduced, reply->up_to_eta};
}

bool answers_agree(Answer left, Answer right) {
    if ((left.up_to_eta || right.up_to_eta) && left.eta_reduced && right.eta_reduced)
        return string_equal(left.eta_reduced, right.eta_reduced);
    return string_equal(left.text, right.text);
}
