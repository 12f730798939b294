/* Text for people: safe on a terminal, with colour and progress only where one is watching. */
#include "checker/cli/terminal.h"

#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "checker/system/clock.h"
#include "lang/base/utf8.h"

static bool is_capable_terminal(FILE *stream) {
    const char *terminal = getenv("TERM");
    return isatty(fileno(stream)) && !(terminal && strcmp(terminal, "dumb") == 0);
}

static void write_safely(FILE *stream, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

static void write_safely(FILE *stream, const char *format, va_list arguments) {
    Text raw = {0};
    Text safe = {0};
    text_vformat(&raw, format, arguments);
    for (const char *line = text_string(&raw); *line;) {
        size_t length = strcspn(line, "\n");
        utf8_append_printable(&safe, line, length);
        line += length;
        if (*line) {
            text_append(&safe, line++, 1);
        }
    }
    fputs(text_string(&safe), stream);
    text_free(&raw);
    text_free(&safe);
}

void say_as_it_is(Invoked *invoked, const char *text) {
    if (!invoked->options->json) {
        progress_end(invoked);
        fputs(text, stdout);
    }
}

void say(Invoked *invoked, const char *format, ...) {
    if (invoked->options->json) {
        return;
    }
    progress_end(invoked);
    va_list arguments;
    va_start(arguments, format);
    write_safely(stdout, format, arguments);
    va_end(arguments);
}

void note(Invoked *invoked, const char *format, ...) {
    progress_end(invoked);
    fflush(stdout);
    va_list arguments;
    va_start(arguments, format);
    write_safely(stderr, format, arguments);
    va_end(arguments);
}

Terminal terminal_found(void) {
    const char *unwanted = getenv("NO_COLOR");
    return (Terminal){.colour = !(unwanted && *unwanted) && is_capable_terminal(stdout),
                      .progress = is_capable_terminal(stderr)};
}

void say_in_colour(Invoked *invoked, Verdict verdict, const char *word) {
    static const char *const colours[] = {[VERDICT_PASS] = "32",
                                          [VERDICT_FAIL] = "1;31",
                                          [VERDICT_ERROR] = "1;31",
                                          [VERDICT_INCONCLUSIVE] = "33"};
    if (invoked->options->json || !invoked->terminal.colour) {
        say_as_it_is(invoked, word);
    } else {
        progress_end(invoked);
        printf("\033[%sm%s\033[0m", colours[verdict], word);
    }
}

const char *single_line(Arena *arena, const char *text) {
    Text safe = {0};
    utf8_append_printable(&safe, text, strlen(text));
    const char *line = arena_text(arena, safe.items, safe.count);
    text_free(&safe);
    return line;
}

static int terminal_width(void) {
    struct winsize size = {0};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1 ? size.ws_col : 80;
}

/* Spaces wipe the line, not an escape sequence, so that NO_COLOR can mean none at all. */
static void draw_line(const char *line) {
    int width = terminal_width() - 1;
    fprintf(stderr, "\r%-*.*s\r", width, width, line);
}

void progress(Invoked *invoked, const char *format, ...) {
    const double interval = 0.1;
    if (!invoked->terminal.progress) {
        return;
    }
    double now = clock_seconds();
    if (now - invoked->progress_shown < interval) {
        return;
    }
    Text raw = {0};
    Text safe = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&raw, format, arguments);
    va_end(arguments);
    utf8_append_printable(&safe, text_string(&raw), raw.count);
    fflush(stdout);
    draw_line(text_string(&safe));
    invoked->progress_shown = now;
    text_free(&raw);
    text_free(&safe);
}

void note_script_line(const char *line) {
    Arena arena = {0};
    fflush(stdout);
    flockfile(stderr);
    if (is_capable_terminal(stderr)) {
        draw_line("");
    }
    fprintf(stderr, "%s\n", single_line(&arena, line));
    funlockfile(stderr);
    arena_free(&arena);
}

void progress_end(Invoked *invoked) {
    if (invoked->progress_shown > 0) {
        draw_line("");
        invoked->progress_shown = 0;
    }
}
