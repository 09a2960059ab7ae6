#include "core/library/scheme/ports.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>
#include <unistr.h>

#include "core/library/scheme/primitive.h"
#include "core/library/scheme/world.h"

enum { CHUNK_BYTES = 1 << 14 };

static VECTOR(Port *) open_files;

// An answer of the world that is an integer is a value of errno.
static Value answer_of(bool has_succeeded) {
    return has_succeeded ? VALUE_TRUE : make_integer(errno);
}

static Value require_success(Value answer, const char *verb, const char *path) {
    if (is_integer(answer))
        raise_error("file error", LIST(scheme_string_of(path)), "%s, so cannot %s",
                    strerror((int)as_integer(answer)), verb);
    return answer;
}

// Input

Port *port_on_bytes(const char *bytes, size_t at, size_t end) {
    return NEW(Port, &port_kind, .is_input = true, .bytes = bytes, at, end);
}

static Value read_console(const void *unused) {
    (void)unused;
    limits_hold();
    fflush(stdout); // a prompt
    limits_release();
    char chunk[CHUNK_BYTES];
    ssize_t count = scheme_world.is_closed ? 0 : read(STDIN_FILENO, chunk, sizeof chunk);
    return count < 0 ? answer_of(false) : bytevector_of(chunk, (size_t)count);
}

static void read_more(Port *port) {
    const Bytevector *chunk =
        as_object(require_success(world_ask(read_console, NULL), "read", "<stdin>"));
    Text joined = {0};
    text_add_bytes(&joined, port->bytes + port->at, port->end - port->at);
    text_add_bytes(&joined, (const char *)chunk->bytes, chunk->length);
    port->bytes = text_string(&joined);
    port->at = 0;
    port->end = joined.length;
    port->has_ended = chunk->length == 0;
}

static bool may_have_more(const Port *port) {
    return port->device == DEVICE_CONSOLE && !port->has_ended;
}

int port_peek_byte(Port *port, size_t ahead) {
    while (UNLIKELY(port->at + ahead >= port->end)) {
        if (!may_have_more(port))
            return PORT_END;
        read_more(port);
    }
    return (uint8_t)port->bytes[port->at + ahead];
}

INLINE int32_t decode(Port *port, size_t *length) {
    int first = port_peek_byte(port, 0);
    *length = first != PORT_END;
    if (first < 0x80)
        return first;
    port_peek_byte(port, first >= 0xF0 ? 3 : first >= 0xE0 ? 2 : first >= 0xC0);
    ucs4_t code;
    *length =
        (size_t)u8_mbtouc(&code, (const uint8_t *)port->bytes + port->at, port->end - port->at);
    return (int32_t)code;
}

int32_t port_peek(Port *port) {
    return decode(port, &(size_t){0});
}

int32_t port_next(Port *port) {
    size_t length;
    int32_t code = decode(port, &length);
    port->at += length;
    return code;
}

static Value poll_console(const void *unused) {
    (void)unused;
    return make_boolean(poll(&(struct pollfd){STDIN_FILENO, POLLIN}, 1, 0) != 0);
}

PREDICATE(is_ready, "%ready?", 1, HOST_EFFECT) {
    const Port *port = need_kind(host, &port_kind, operands[0]);
    need_port(host, operands[0], FOR_INPUT | (port->is_binary ? FOR_BYTES : FOR_TEXT));
    return port->at == port->end && may_have_more(port) ? world_ask(poll_console, NULL)
                                                        : VALUE_TRUE;
}

// Output

void port_write(Port *port, const Text *text) {
    if (port->device == DEVICE_MEMORY) {
        text_add_bytes(&port->written, text_string(text), text->length);
    } else if (port->device == DEVICE_CONSOLE) {
        output_write(text);
    } else if (port->file) { // a replay has none
        limits_hold();
        if (port->device == DEVICE_ERRORS)
            fflush(stdout);
        limits_release();
        text_write(text, port->file);
    }
}

static Value flush_file(const void *subject) {
    const Port *port = subject;
    FILE *file = port->device == DEVICE_CONSOLE ? stdout : port->file;
    limits_hold();
    Value answer = answer_of(fflush(file) == 0 && !ferror(file));
    limits_release();
    return answer;
}

PRIMITIVE(flush, "%flush-output-port", 1, HOST_EFFECT) {
    const Port *port = need_kind(host, &port_kind, operands[0]);
    need_port(host, operands[0], FOR_OUTPUT | (port->is_binary ? FOR_BYTES : FOR_TEXT));
    if (port->device == DEVICE_FILE)
        require_success(world_ask(flush_file, port), "write", port->path);
    else if (port->device == DEVICE_CONSOLE)
        flush_file(port);
    return SCHEME_UNSPECIFIED;
}

// Kinds of port

Port *need_port(const Host *host, Value value, unsigned use) {
    static const char *const names[] = {"a textual output port", "a textual input port",
                                        "a binary output port", "a binary input port"};
    Port *port = as_object(value);
    if (!is_kind(value, &port_kind) || port->is_input != (bool)(use & FOR_INPUT) ||
        (port->is_binary != (bool)(use & FOR_BYTES) && port->device != DEVICE_CONSOLE))
        raise_type_error(who(host), names[use], value);
    if (port->is_closed)
        raise_error("error", VALUE_NIL, "the port of `%s` is closed", who(host));
    return port;
}

#define PORT_TEST(identifier, name, test) \
    TEST(identifier, name, is_kind(value, &port_kind) && ((const Port *)as_object(value))->test)
TEST(is_port, "port?", is_kind(value, &port_kind))
PORT_TEST(is_input_port, "input-port?", is_input)
PORT_TEST(is_output_port, "output-port?", is_input == false)
PORT_TEST(is_binary_port, "binary-port?", is_binary)
PORT_TEST(is_textual_port, "textual-port?", is_binary == false)

PREDICATE(is_open, "%open?", 1, HOST_STATEFUL) {
    return make_boolean(!((const Port *)need_kind(host, &port_kind, operands[0]))->is_closed);
}

static Value *current_port(const Host *host, Value which) {
    Value *ports = scheme_run()->ports;
    if (UNLIKELY(!ports[0])) {
        ports[0] = make_object(NEW(Port, &port_kind, DEVICE_CONSOLE, true, .bytes = ""));
        ports[1] = make_object(NEW(Port, &port_kind, DEVICE_CONSOLE));
        ports[2] = make_object(
            NEW(Port, &port_kind, DEVICE_ERRORS, .file = scheme_world.replays ? NULL : stderr));
    }
    return &ports[need_index(host, which, LENGTH(scheme_run()->ports))];
}

PRIMITIVE(current_port, "%current-port", 1, HOST_STATEFUL) {
    return *current_port(host, operands[0]);
}

PRIMITIVE(set_current_port, "%set-current-port!", 2, HOST_EFFECT) {
    *current_port(host, operands[0]) = operands[1];
    return SCHEME_UNSPECIFIED;
}

// Ports in memory

PRIMITIVE(open_input_string, "open-input-string", 1, HOST_STATEFUL) {
    need_string(host, operands[0]);
    Text text = scheme_string_utf8(operands[0]);
    return make_object(port_on_bytes(text_string(&text), 0, text.length));
}

static Port *port_on_bytevector(const Bytevector *contents, bool is_binary) {
    Port *port = port_on_bytes((const char *)contents, offsetof(Bytevector, bytes),
                               offsetof(Bytevector, bytes) + contents->length);
    port->is_binary = is_binary;
    return port;
}

PRIMITIVE(open_input_bytevector, "open-input-bytevector", 1, HOST_STATEFUL) {
    const Bytevector *given = need_kind(host, &bytevector_kind, operands[0]);
    Value copy = bytevector_of(given->bytes, given->length);
    return make_object(port_on_bytevector(as_object(copy), true));
}

// The operand is whether it is binary.
PRIMITIVE(open_output, "%open-output", 1, HOST_STATEFUL) {
    return make_object(NEW(Port, &port_kind, .is_binary = operands[0] == VALUE_TRUE));
}

static const Text *written_to(const Host *host, Value value, bool is_binary) {
    const Port *port = need_kind(host, &port_kind, value);
    if (port->device != DEVICE_MEMORY || port->is_input || port->is_binary != is_binary)
        raise_type_error(who(host), is_binary ? "a bytevector's port" : "a string's port", value);
    return &port->written;
}

PRIMITIVE(output_string, "get-output-string", 1, HOST_STATEFUL) {
    const Text *text = written_to(host, operands[0], false);
    return scheme_string_from_utf8(text->bytes, text->length);
}

PRIMITIVE(output_bytevector, "get-output-bytevector", 1, HOST_STATEFUL) {
    const Text *text = written_to(host, operands[0], true);
    return bytevector_of(text->bytes, text->length);
}

// Files

static const char *need_path(const Host *host, Value value) {
    need_string(host, value);
    world_require_open(who(host), "file error");
    Text path = scheme_string_utf8(value);
    if (strlen(text_string(&path)) != path.length)
        raise_error("file error", LIST(value), "the name of a file cannot hold a null character:");
    return text_string(&path);
}

static Value read_file(const void *path) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return answer_of(false);
    Text contents = {0};
    char chunk[CHUNK_BYTES];
    ssize_t count;
    while ((count = read(file, chunk, sizeof chunk)) > 0)
        text_add_bytes(&contents, chunk, (size_t)count);
    Value answer = count < 0 ? answer_of(false) : bytevector_of(contents.bytes, contents.length);
    close(file);
    return answer;
}

// The second operand of these two is whether the port is binary.
PRIMITIVE(open_input_file, "%open-input-file", 2, HOST_EFFECT) {
    enum { BYTE_ORDER_MARK = 0xFEFF };
    const char *path = need_path(host, operands[0]);
    Value contents = require_success(world_ask(read_file, path), "read", path);
    Port *port = port_on_bytevector(as_object(contents), operands[1] == VALUE_TRUE);
    if (!port->is_binary && port_peek(port) == BYTE_ORDER_MARK)
        port_next(port);
    return make_object(port);
}

static Value create_file(const void *subject) {
    Port *port = (Port *)subject;
    int file = open(port->path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    limits_hold();
    port->file = file < 0 ? NULL : fdopen(file, "w");
    limits_release();
    return answer_of(port->file);
}

PRIMITIVE(open_output_file, "%open-output-file", 2, HOST_EFFECT) {
    Port *port = NEW(Port, &port_kind, DEVICE_FILE, .is_binary = operands[1] == VALUE_TRUE,
                     .path = need_path(host, operands[0]));
    require_success(world_ask(create_file, port), "write", port->path);
    vector_push(&open_files, port);
    return make_object(port);
}

static Value close_file(const void *subject) {
    Port *port = (Port *)subject;
    Value answer = flush_file(port);
    limits_hold();
    if (fclose(port->file) != 0)
        answer = answer_of(false);
    port->file = NULL;
    limits_release();
    return answer;
}

static void close_port(Port *port) {
    bool has_file = port->device == DEVICE_FILE && !port->is_closed;
    port->is_closed = true;
    if (!has_file)
        return;
    size_t position = open_files.count - 1;
    while (open_files.items[position] != port)
        position--;
    open_files.items[position] = open_files.items[--open_files.count];
    require_success(world_ask(close_file, port), "write", port->path);
}

PRIMITIVE(close_port, "close-port", 1, HOST_EFFECT) {
    close_port(need_kind(host, &port_kind, operands[0]));
    return SCHEME_UNSPECIFIED;
}

static Value find_file(const void *path) {
    return make_boolean(access(path, F_OK) == 0);
}

PREDICATE(file_exists, "file-exists?", 1, HOST_EFFECT) {
    return world_ask(find_file, need_path(host, operands[0]));
}

static Value remove_file(const void *path) {
    return answer_of(unlink(path) == 0);
}

PRIMITIVE(delete_file, "delete-file", 1, HOST_EFFECT) {
    const char *path = need_path(host, operands[0]);
    require_success(world_ask(remove_file, path), "delete", path);
    return SCHEME_UNSPECIFIED;
}

void ports_close_files(void) {
    while (open_files.count > 0)
        close_port(open_files.items[open_files.count - 1]);
}

void ports_abandon_files(void) {
    for (; open_files.count > 0; open_files.count--)
        if (open_files.items[open_files.count - 1]->file)
            close_file(open_files.items[open_files.count - 1]);
}
