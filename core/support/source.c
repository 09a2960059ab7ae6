#include "core/support/source.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <uninorm.h>
#include <unistd.h>
#include <unistr.h>
#include <uniwidth.h>

#include "core/base/heap.h"

enum { REPLACEMENT = 0xFFFD, BYTE_ORDER_MARK = 0xFEFF };

typedef struct {
    const uint8_t *at;
    const uint8_t *end;
    size_t unit; // 1, 2 or 4 bytes: UTF-8, UTF-16 or UTF-32
    bool big_endian;
} Decoder;

// By the byte-order mark or, without one, by where the zero bytes of ASCII characters fall.
static Decoder detect_encoding(const uint8_t *bytes, size_t length) {
    Decoder decoder = {bytes, bytes + length, 1, false};
    size_t sampled = length < 1024 ? length : 1024;
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < sampled; i++)
        zeros[i % 2] += bytes[i] == 0;
    bool little_mark = length >= 2 && bytes[0] == 0xFF && bytes[1] == 0xFE;
    bool big_mark = length >= 2 && bytes[0] == 0xFE && bytes[1] == 0xFF;
    if (length >= 4 && (memcmp(bytes, "\xFF\xFE\0\0", 4) == 0 || //
                        memcmp(bytes, "\0\0\xFE\xFF", 4) == 0)) {
        decoder.unit = 4;
        decoder.big_endian = bytes[0] == 0;
    } else if (little_mark || big_mark) {
        decoder.unit = 2;
        decoder.big_endian = big_mark;
    } else if (length % 2 == 0 && zeros[0] + zeros[1] > sampled / 4) {
        decoder.unit = 2;
        decoder.big_endian = zeros[0] > zeros[1];
    }
    return decoder;
}

// The unit at `position` from the decoder's place, in the byte order of this machine.
static uint32_t unit_at(const Decoder *decoder, size_t position) {
    const uint8_t *bytes = decoder->at + position * decoder->unit;
    uint32_t unit = 0;
    for (size_t i = 0; i < decoder->unit; i++)
        unit = unit << 8 | bytes[decoder->big_endian ? i : decoder->unit - 1 - i];
    return unit;
}

// Returns how many of the `units` that are left the character takes; less than 1 at a fault.
static int decode(const Decoder *decoder, size_t units, ucs4_t *character) {
    if (decoder->unit == 1)
        return u8_mbtoucr(character, decoder->at, units);
    if (decoder->unit == 4)
        return u32_mbtoucr(character, (uint32_t[]){unit_at(decoder, 0)}, 1);
    uint16_t pair[] = {unit_at(decoder, 0), units > 1 ? unit_at(decoder, 1) : 0};
    return u16_mbtoucr(character, pair, LENGTH(pair));
}

static ucs4_t next_character(Decoder *decoder) {
    size_t units = (size_t)(decoder->end - decoder->at) / decoder->unit;
    if (units == 0) {
        decoder->at = decoder->end;
        return REPLACEMENT;
    }
    ucs4_t character;
    int length = decode(decoder, units, &character);
    // One unit at a time past a fault, so that a legacy letter does not swallow the line's end.
    decoder->at += decoder->unit * (length > 0 ? (size_t)length : 1);
    return length > 0 ? character : REPLACEMENT;
}

static Text compose_accents(Text text) {
    size_t length;
    limits_hold();
    uint8_t *composed =
        u8_normalize(UNINORM_NFC, (uint8_t *)text.bytes, text.length, NULL, &length);
    if (!composed)
        fail(STATUS_MEMORY, "out of memory: cannot decode the input");
    text.length = 0;
    text_add_bytes(&text, (const char *)composed, length);
    free(composed);
    limits_release();
    return text;
}

// Whether the bytes are ASCII that decodes to itself.
static bool is_plain(const char *bytes, size_t length) {
    for (size_t i = 0; i < length; i++)
        if ((signed char)bytes[i] <= 0 || bytes[i] == '\r')
            return false;
    return true;
}

const Source *source_from_bytes(const char *name, const char *bytes, size_t length) {
    if (length > 0 && is_plain(bytes, length))
        return NEW(Source, name, string_copy(bytes, length), length);
    Decoder decoder = detect_encoding((const uint8_t *)bytes, length);
    Text text = {0};
    bool all_ascii = true;
    for (ucs4_t previous = 0; decoder.at < decoder.end;) {
        ucs4_t character = next_character(&decoder);
        bool after_return = previous == '\r';
        previous = character;
        if ((character == '\n' && after_return) || (character == BYTE_ORDER_MARK && !text.length))
            continue;
        if (character == '\r' || character == 0x2028 || character == 0x2029)
            character = '\n';
        if (character == 0)
            character = REPLACEMENT;
        all_ascii &= character < 0x80;
        uint8_t encoded[4];
        text_add_bytes(&text, (const char *)encoded, (size_t)u8_uctomb(encoded, character, 4));
    }
    if (!all_ascii)
        text = compose_accents(text);
    return NEW(Source, name, text_string(&text), text.length);
}

const Source *source_from_string(const char *name, const char *string) {
    return source_from_bytes(name, string, strlen(string));
}

const Source *source_read(const char *path) {
    const size_t most = (size_t)SOURCE_MAX_MEGABYTES << 20;
    bool standard_input = string_equal(path, "-");
    int file = standard_input ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        fail(STATUS_INPUT, "cannot read %s: %s", path, strerror(errno));
    Text bytes = {0};
    char chunk[1 << 14];
    ssize_t count;
    while ((count = read(file, chunk, sizeof chunk)) > 0 && bytes.length <= most)
        text_add_bytes(&bytes, chunk, (size_t)count);
    int reason = errno;
    if (!standard_input)
        close(file);
    const char *name = standard_input ? "<stdin>" : path;
    if (count < 0)
        fail(STATUS_INPUT, "cannot read %s: %s", name, strerror(reason));
    if (bytes.length > most)
        fail(STATUS_TOO_LARGE, "%s is too large: the limit is %d MB", name, SOURCE_MAX_MEGABYTES);
    return source_from_bytes(name, text_string(&bytes), bytes.length);
}

static bool continues_character(char byte) {
    return (byte & 0xC0) == 0x80;
}

Position source_position(const Source *source, size_t offset) {
    Position position = {1, 1};
    for (size_t i = 0; i < offset && i < source->length; i++)
        if (source->text[i] == '\n')
            position = (Position){position.line + 1, 1};
        else
            position.column += !continues_character(source->text[i]);
    return position;
}

// The line around `at`, cut to a screen's width, and under it a caret.
static void show_place(Text *out, const char *text, const char *at) {
    enum { BEFORE = 80, AFTER = 40 };
    const char *start = at;
    while (start > text && start[-1] != '\n' &&
           (at - start < BEFORE || continues_character(*start)))
        start--;
    const char *end = at;
    while (*end && *end != '\n' && (end - at < AFTER || continues_character(*end)))
        end++;
    const char *cut = start > text && start[-1] != '\n' ? "..." : "";
    text_format(out, "\n  %s", cut);
    size_t width = 2 + strlen(cut);
    for (const char *next = start; next < end;) {
        ucs4_t character;
        size_t length = (size_t)u8_mbtouc(&character, (const uint8_t *)next, (size_t)(end - next));
        int columns = uc_width(character, "UTF-8");
        bool control = columns < 0; // a tab too: it would move the caret
        text_add_bytes(out, control ? " " : next, control ? 1 : length);
        if (next < at)
            width += control ? 1 : (size_t)columns;
        next += length;
    }
    text_format(out, "%s\n%*s^", *end && *end != '\n' ? "..." : "", (int)width, "");
}

const char *source_point_at(const Source *source, size_t offset, const char *message) {
    if (offset > source->length)
        offset = source->length;
    Position position = source_position(source, offset);
    Text text = {0};
    text_format(&text, "%s:%zu:%zu: %s", source->name, position.line, position.column, message);
    show_place(&text, source->text, source->text + offset);
    return text_string(&text);
}

void fail_with_notes(const Source *source, size_t offset, const char *message, const char *notes) {
    Outcome outcome = outcome_of(
        STATUS_INPUT, string_format("%s%s", source_point_at(source, offset, message), notes));
    outcome.located = true;
    fail_with(&outcome);
}

void fail_at(const Source *source, size_t offset, const char *pattern, ...) {
    Text message = {0};
    va_list arguments;
    va_start(arguments, pattern);
    text_format_list(&message, pattern, arguments);
    va_end(arguments);
    fail_with_notes(source, offset, text_string(&message), "");
}
