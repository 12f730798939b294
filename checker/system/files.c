#include "checker/system/files.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { ATTEMPTS = 1000 };

static bool make_folders(const char *path, Diagnostic *error) {
    char *folder = duplicate(path);
    bool made = true;
    for (char *slash = strchr(folder + (*folder == '/'), '/'); made && slash;
         slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(folder, 0777) != 0 && errno != EEXIST) {
            made = diagnose_file(error, folder, "cannot create this folder: %s", strerror(errno));
        }
        *slash = '/';
    }
    free(folder);
    return made;
}

/* The name is hidden, so that no search for cases or corpus entries meets a half-written file. */
static int create_temporary(const char *path, Text *name) {
    const char *slash = strrchr(path, '/');
    int folder_length = slash ? (int)(slash + 1 - path) : 0;
    int descriptor = -1;
    for (unsigned attempt = 0; descriptor < 0 && attempt < ATTEMPTS; attempt++) {
        text_clear(name);
        text_format(name, "%.*s.xtlcheck-%ld-%u.tmp", folder_length, path, (long)getpid(), attempt);
        descriptor = open(name->items, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor < 0 && errno != EEXIST) {
            break;
        }
    }
    return descriptor;
}

static bool cannot_write(const char *path, Diagnostic *error) {
    return diagnose_file(error, path, "cannot write this file: %s", strerror(errno ? errno : EIO));
}

bool draft_open(Draft *draft, const char *path, Diagnostic *error) {
    *draft = (Draft){0};
    if (!make_folders(path, error)) {
        return false;
    }
    Text name = {0};
    int descriptor = create_temporary(path, &name);
    if (descriptor < 0) {
        cannot_write(path, error);
        text_free(&name);
        return false;
    }
    *draft = (Draft){fdopen(descriptor, "w"), duplicate(path), name.items};
    if (!draft->stream) {
        out_of_memory();
    }
    return true;
}

bool draft_close(Draft *draft, Diagnostic *error) {
    FILE *stream = draft->stream;
    draft->stream = NULL;
    bool written = (fflush(stream) == 0 && !ferror(stream) &&
                    (fsync(fileno(stream)) == 0 || errno == EINVAL)) ||
                   cannot_write(draft->path, error);
    if (fclose(stream) != 0 && written) {
        written = cannot_write(draft->path, error);
    }
    if (!written) {
        draft_discard(draft);
    }
    return written;
}

bool draft_publish(Draft *draft, Diagnostic *error) {
    if (draft->stream && !draft_close(draft, error)) {
        return false;
    }
    bool published = rename(draft->temporary, draft->path) == 0 || cannot_write(draft->path, error);
    if (published) {
        free(draft->temporary);
        draft->temporary = NULL;
    }
    draft_discard(draft);
    return published;
}

void draft_discard(Draft *draft) {
    if (draft->stream) {
        fclose(draft->stream);
    }
    if (draft->temporary) {
        unlink(draft->temporary);
    }
    free(draft->temporary);
    free(draft->path);
    *draft = (Draft){0};
}

bool file_replace(const char *path, const char *bytes, size_t size, Diagnostic *error) {
    Draft draft;
    if (!draft_open(&draft, path, error)) {
        return false;
    }
    if (size) {
        fwrite(bytes, 1, size, draft.stream);
    }
    return draft_publish(&draft, error);
}
