#include "checker/system/paths.h"

#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void path_relative(const char *path, Text *out) {
    char here[PATH_MAX + 1];
    if (*path != '/' || !getcwd(here, PATH_MAX)) {
        text_add(out, path);
        return;
    }
    size_t length = strlen(here);
    if (length > 1) {
        memcpy(here + length, "/", 2);
    }
    size_t shared = 0;
    for (size_t i = 0; here[i] && here[i] == path[i]; i++) {
        shared = here[i] == '/' ? i + 1 : shared;
    }
    for (const char *rest = here + shared; *rest; rest++) {
        text_add(out, *rest == '/' ? "../" : "");
    }
    const char *below = path + shared + strspn(path + shared, "/");
    text_add(out, *below ? below : ".");
}

bool paths_coincide(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}
