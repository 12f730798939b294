/* Finds and reads a file that another one names. */
#include "checker/input/files.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lang/base/suggest.h"
#include "lang/base/utf8.h"

bool path_has_extension(const char *path, const char *extension) {
    size_t length = strlen(path);
    size_t ending = strlen(extension);
    return length >= ending && strcasecmp(path + length - ending, extension) == 0;
}

static bool exists(const char *path) {
    return access(path, F_OK) == 0;
}

/* The one entry of a folder that is `name` in another case; otherwise `name`, and a hint. */
static const char *entry_like(Arena *arena, const char *folder, const char *name,
                              const char **hint) {
    struct dirent **entries = NULL;
    int count = scandir(*folder ? folder : ".", &entries, NULL, alphasort);
    Suggestion suggestion = suggestion_for(name);
    const char *found = name;
    const char *extended = NULL; /* the name with an extension, which Windows hides */
    unsigned matches = 0;
    for (int i = 0; i < count; i++) {
        const char *entry = arena_format(arena, "%s", entries[i]->d_name);
        suggestion_offer(&suggestion, entry);
        if (strncmp(entry, name, strlen(name)) == 0 && entry[strlen(name)] == '.' && !extended) {
            extended = entry;
        }
        if (strcasecmp(entry, name) == 0) {
            found = entry;
            matches++;
        }
        free(entries[i]);
    }
    free((void *)entries);
    if (matches == 1) {
        return found;
    }
    suggestion.best = extended ? extended : suggestion.best;
    *hint = **hint ? *hint : arena_format(arena, "%s", suggestion_hint(&suggestion));
    return name;
}

static const char *resolve(Arena *arena, const char *from, const char *path, const char **hint) {
    const char *slash = strrchr(from, '/');
    bool absolute = *path == '/' || *path == '\\';
    const char *found =
        absolute ? "/" : arena_text(arena, from, slash ? (size_t)(slash + 1 - from) : 0);
    for (path += absolute; *path;) {
        size_t length = strcspn(path, "/\\");
        const char *name = arena_text(arena, path, length);
        bool is_last = path[length] == '\0';
        path += length + strspn(path + length, "/\\");
        if (!exists(arena_format(arena, "%s%s", found, name))) {
            name = entry_like(arena, found, name, hint);
        }
        if (is_last || strcmp(name, ".") != 0) {
            found = arena_format(arena, "%s%s%s", found, name, is_last ? "" : "/");
        }
    }
    return found;
}

static const char *why_unreadable(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || access(path, R_OK) != 0) {
        return errno == EACCES ? "permission denied" : "there is no such file";
    }
    if (!S_ISREG(status.st_mode)) {
        return S_ISDIR(status.st_mode) ? "it is a folder" : "it is not a regular file";
    }
    return NULL;
}

const Source *source_read_beside(Arena *arena, const Source *from, Position at, const char *path,
                                 Diagnostic *error) {
    if (!*path || strlen(path) >= PATH_MAX) {
        diagnose(error, from, at, "the file name is %s", *path ? "too long" : "empty");
        return NULL;
    }
    Arena scratch = {0};
    const char *hint = "";
    const char *found = arena_format(arena, "%s", resolve(&scratch, from->path, path, &hint));
    const char *problem = why_unreadable(found);
    if (problem && strstr(path, REPLACEMENT_TEXT)) {
        diagnose(error, from, at,
                 "this file name is not UTF-8; save the file that gives it as UTF-8");
    } else if (problem) {
        diagnose(error, from, at, "cannot read '%s': %s%s", found, problem, hint);
    }
    arena_free(&scratch);
    return problem ? NULL : source_read(arena, found, error);
}

const Source *source_read_named(Arena *arena, const char *path, Diagnostic *error) {
    const Source *source = source_read(arena, path, error);
    if (!source && !exists(path) && strlen(path) < PATH_MAX) {
        const char *hint = "";
        const char *found = resolve(arena, "", path, &hint);
        diagnostic_append(error, exists(found) ? arena_format(arena, "; did you mean '%s'?", found)
                                               : hint);
    }
    return source;
}
