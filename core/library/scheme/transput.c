// Reading from ports and writing to them.
#include "core/library/scheme/ports.h"
#include "core/library/scheme/primitive.h"
#include "core/library/scheme/reader.h"
#include "core/library/scheme/writer.h"

TEST(is_eof, "eof-object?", value == SCHEME_EOF)

PRIMITIVE(eof, "%eof-object", 1, HOST_PURE) {
    return SCHEME_EOF;
}

static void raise_read_error(const Reader *reader, size_t offset, const char *message) {
    (void)reader;
    (void)offset;
    raise_error("read error", VALUE_NIL, "%s", message);
}

PRIMITIVE(read, "%read", 1, HOST_EFFECT) {
    Reader reader = {need_port(host, operands[0], FOR_INPUT | FOR_TEXT), raise_read_error};
    const Syntax *syntax = reader_next(&reader);
    return syntax ? syntax_datum(syntax) : SCHEME_EOF;
}

static Value character_or_eof(int32_t code) {
    return code == PORT_END ? SCHEME_EOF : make_character((uint32_t)code);
}

PRIMITIVE(read_char, "%read-char", 1, HOST_EFFECT) {
    return character_or_eof(port_next(need_port(host, operands[0], FOR_INPUT | FOR_TEXT)));
}

PRIMITIVE(peek_char, "%peek-char", 1, HOST_EFFECT) {
    return character_or_eof(port_peek(need_port(host, operands[0], FOR_INPUT | FOR_TEXT)));
}

PRIMITIVE(read_line, "%read-line", 1, HOST_EFFECT) {
    Port *port = need_port(host, operands[0], FOR_INPUT | FOR_TEXT);
    if (port_peek(port) == PORT_END)
        return SCHEME_EOF;
    Text line = {0};
    int32_t code;
    while ((code = port_next(port)) != PORT_END && code != '\n' && code != '\r')
        text_add_codes(&line, &(uint32_t){(uint32_t)code}, 1);
    if (code == '\r' && port_peek(port) == '\n')
        port_next(port);
    return scheme_string_from_utf8(line.bytes, line.length);
}

PRIMITIVE(read_string, "%read-string", 2, HOST_EFFECT) {
    size_t wanted = need_count(host, operands[0]);
    Port *port = need_port(host, operands[1], FOR_INPUT | FOR_TEXT);
    if (wanted > 0 && port_peek(port) == PORT_END)
        return SCHEME_EOF;
    Text text = {0};
    for (; wanted > 0 && port_peek(port) != PORT_END; wanted--)
        text_add_codes(&text, &(uint32_t){(uint32_t)port_next(port)}, 1);
    return scheme_string_from_utf8(text.bytes, text.length);
}

static Value take_byte(const Host *host, Value value, bool advances) {
    Port *port = need_port(host, value, FOR_INPUT | FOR_BYTES);
    int byte = port_peek_byte(port, 0);
    port->at += advances && byte != PORT_END;
    return byte == PORT_END ? SCHEME_EOF : make_integer(byte);
}

PRIMITIVE(read_u8, "%read-u8", 1, HOST_EFFECT) {
    return take_byte(host, operands[0], true);
}

PRIMITIVE(peek_u8, "%peek-u8", 1, HOST_EFFECT) {
    return take_byte(host, operands[0], false);
}

static Text take_bytes(const Host *host, Value value, size_t wanted) {
    Port *port = need_port(host, value, FOR_INPUT | FOR_BYTES);
    Text bytes = {0};
    while (bytes.length < wanted && port_peek_byte(port, 0) != PORT_END)
        text_add_char(&bytes, port->bytes[port->at++]);
    return bytes;
}

PRIMITIVE(read_bytevector, "%read-bytevector", 2, HOST_EFFECT) {
    size_t wanted = need_count(host, operands[0]);
    Text bytes = take_bytes(host, operands[1], wanted);
    return wanted > 0 && bytes.length == 0 ? SCHEME_EOF : bytevector_of(bytes.bytes, bytes.length);
}

PRIMITIVE(read_bytevector_into, "%read-bytevector!", 4, HOST_EFFECT) {
    Bytevector *target = need_kind(host, &bytevector_kind, operands[0]);
    Range range = need_range(host, operands + 2, target->length);
    Text bytes = take_bytes(host, operands[1], range.count);
    for (size_t i = 0; i < bytes.length; i++)
        target->bytes[range.start + i] = (uint8_t)bytes.bytes[i];
    return range.count > 0 && bytes.length == 0 ? SCHEME_EOF : make_integer((int64_t)bytes.length);
}

static Value put(const Host *host, Value port, unsigned use, const Text *text) {
    port_write(need_port(host, port, FOR_OUTPUT | use), text);
    return SCHEME_UNSPECIFIED;
}

#define WRITING(identifier, name, style)                \
    PRIMITIVE(identifier, name, 2, HOST_EFFECT) {       \
        Text text = {0};                                \
        scheme_write(&text, operands[0], style);        \
        return put(host, operands[1], FOR_TEXT, &text); \
    }
WRITING(display, "%display", STYLE_DISPLAY)
WRITING(write, "%write", STYLE_WRITE)
WRITING(write_shared, "%write-shared", STYLE_SHARED)
WRITING(write_simple, "%write-simple", STYLE_SIMPLE)

PRIMITIVE(newline, "%newline", 1, HOST_EFFECT) {
    Text text = {0};
    text_add_char(&text, '\n');
    return put(host, operands[0], FOR_TEXT, &text);
}

PRIMITIVE(write_char, "%write-char", 2, HOST_EFFECT) {
    Text text = {0};
    text_add_codes(&text, &(uint32_t){need_character(host, operands[0])}, 1);
    return put(host, operands[1], FOR_TEXT, &text);
}

PRIMITIVE(write_string, "%write-string", 4, HOST_EFFECT) {
    const SchemeString *string = need_string(host, operands[0]);
    Range range = need_range(host, operands + 2, string->length);
    Text text = {0};
    text_add_codes(&text, string->codes + range.start, range.count);
    return put(host, operands[1], FOR_TEXT, &text);
}

PRIMITIVE(write_u8, "%write-u8", 2, HOST_EFFECT) {
    Text text = {0};
    text_add_char(&text, (char)need_byte(host, operands[0]));
    return put(host, operands[1], FOR_BYTES, &text);
}

PRIMITIVE(write_bytevector, "%write-bytevector", 4, HOST_EFFECT) {
    const Bytevector *bytevector = need_kind(host, &bytevector_kind, operands[0]);
    Range range = need_range(host, operands + 2, bytevector->length);
    Text text = {0};
    text_add_bytes(&text, (const char *)bytevector->bytes + range.start, range.count);
    return put(host, operands[1], FOR_BYTES, &text);
}
