#include "harness/measure/progress.h"

#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

static bool status_shown;

void progress_clear(void) {
    if (status_shown)
        fputs("\r\033[K", stderr);
    status_shown = false;
}

// Names come from files, and must not steer the terminal.
static Text printable(const char *pattern, va_list arguments) PRINTF_LIKE(1, 0);
static Text printable(const char *pattern, va_list arguments) {
    Text text = {0};
    text_format_list(&text, pattern, arguments);
    for (size_t i = 0; i < text.length; i++)
        if ((unsigned char)text.bytes[i] < ' ' && text.bytes[i] != '\n')
            text.bytes[i] = ' ';
    return text;
}

void progress_status(const char *pattern, ...) {
    struct winsize window;
    const char *terminal = getenv("TERM");
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) != 0 ||
        (terminal && string_equal(terminal, "dumb")))
        return;
    va_list arguments;
    va_start(arguments, pattern);
    Text text = printable(pattern, arguments);
    va_end(arguments);
    size_t length = window.ws_col > 0 ? window.ws_col - 1U : 79;
    length = text.length < length ? text.length : length;
    while (length > 0 && (text_string(&text)[length] & 0xC0) == 0x80)
        length--;
    fprintf(stderr, "\r%.*s\033[K", (int)length, text_string(&text));
    status_shown = true;
}

void progress_line(const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    Text text = printable(pattern, arguments);
    va_end(arguments);
    progress_clear();
    fprintf(stderr, "%s\n", text_string(&text));
}
