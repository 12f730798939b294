#include "lang/base/source.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lang/base/decode.h"
#include "lang/base/diagnostic.h"
#include "lang/base/limits.h"
#include "lang/base/utf8.h"

enum { MILESTONE_BYTES = 256, READ_BYTES = 4096 };

static LineColumn advance(LineColumn place, const char *text, size_t length) {
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '\n') {
            place = (LineColumn){place.line + 1, 1};
        } else if (!utf8_is_continuation(text[i])) {
            place.column++;
        }
    }
    return place;
}

static Source *source_of(Arena *arena, const char *path, DecodedText decoded) {
    size_t count = decoded.length / MILESTONE_BYTES + 1;
    LineColumn *milestones = arena_allocate(arena, count, sizeof *milestones);
    milestones[0] = (LineColumn){1, 1};
    for (size_t i = 1; i < count; i++) {
        const char *stretch = decoded.text + (i - 1) * MILESTONE_BYTES;
        milestones[i] = advance(milestones[i - 1], stretch, MILESTONE_BYTES);
    }
    Source *source = arena_new(arena, Source);
    *source = (Source){arena_text(arena, path, strlen(path)),
                       decoded.text,
                       decoded.length,
                       milestones,
                       0,
                       decoded.was_not_utf8,
                       decoded.had_returns};
    return source;
}

const Source *source_from_text(Arena *arena, const char *path, const char *text, size_t length) {
    return source_of(arena, path, decode_text(arena, text, length));
}

const Source *source_inside(Arena *arena, const Source *host, Position at, const char *label,
                            const char *text) {
    const char *path = arena_format(arena, "%s#%s", host->path, label);
    Source *source = source_of(arena, path, decode_text(arena, text, strlen(text)));
    source->host_line = source_locate(host, at).line;
    return source;
}

LineColumn source_locate(const Source *source, Position at) {
    size_t end = at < source->length ? at : source->length;
    size_t rest = end % MILESTONE_BYTES;
    return advance(source->milestones[end / MILESTONE_BYTES], source->text + end - rest, rest);
}

static bool cannot_read(Diagnostic *error, const char *path, int number) {
    char reason[128] = "unknown error";
    strerror_r(number, reason, sizeof reason);
    return diagnose_file(error, path, "cannot read the file: %s", reason);
}

static bool too_large(Diagnostic *error, const char *path) {
    return diagnose_file(error, path, "the file is larger than the limit of %d MiB",
                         MAX_FILE_BYTES >> 20);
}

static bool read_all(int descriptor, const char *path, Text *bytes, Diagnostic *error) {
    struct stat status;
    if (fstat(descriptor, &status) != 0) {
        return cannot_read(error, path, errno);
    }
    if (S_ISDIR(status.st_mode)) {
        return diagnose_file(error, path, "this is a directory, where a file is needed");
    }
    if (!S_ISREG(status.st_mode)) {
        return diagnose_file(error, path, "this is a pipe or a device, not a regular file");
    }
    if (status.st_size > MAX_FILE_BYTES) {
        return too_large(error, path);
    }
    /* The size is only a hint: the file may grow while it is read. */
    vec_reserve(bytes, (size_t)status.st_size + READ_BYTES);
    while (bytes->count <= MAX_FILE_BYTES) {
        vec_reserve(bytes, bytes->count + READ_BYTES);
        ssize_t got = read(descriptor, bytes->items + bytes->count, bytes->capacity - bytes->count);
        if (got == 0) {
            return true;
        }
        if (got < 0 && errno != EINTR) {
            return cannot_read(error, path, errno);
        }
        bytes->count += got < 0 ? 0 : (size_t)got;
    }
    return too_large(error, path);
}

static const Source *source_of_file(Arena *arena, const char *path, const Text *bytes,
                                    Diagnostic *error) {
    DecodedText decoded = decode_text(arena, bytes->items, bytes->count);
    const Source *source = source_of(arena, path, decoded);
    if (decoded.first_nul != SIZE_MAX) {
        diagnose(error, source, (Position)decoded.first_nul,
                 "the file holds a NUL byte, so it is not text; save it as UTF-8");
        return NULL;
    }
    return source;
}

const Source *source_read(Arena *arena, const char *path, Diagnostic *error) {
    /* Without O_NONBLOCK, opening a pipe waits for a writer. */
    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (descriptor < 0) {
        cannot_read(error, path, errno);
        return NULL;
    }
    Text bytes = {0};
    bool whole = read_all(descriptor, path, &bytes, error);
    close(descriptor);
    const Source *source = whole ? source_of_file(arena, path, &bytes, error) : NULL;
    text_free(&bytes);
    return source;
}
