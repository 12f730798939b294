#include "checker/cli/discover.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "checker/system/paths.h"
#include "lang/base/table.h"

/* A scenario finds its contract beside itself, so one file linked into two folders is two cases. */
typedef struct {
    uint64_t device, inode, folder_inode;
} Identity;

typedef struct {
    Identity identity;
    const char *path;
    UT_hash_handle hh;
} Visit;

typedef struct {
    const Options *options;
    Arena *arena;
    Founds *found;
    Visit *visits;
    size_t met; /* cases and problems, repeats included */
} Search;

/* Some file systems list every file under one number, so a repeat is confirmed. */
static bool first_visit(Search *search, const char *path, Identity identity) {
    Visit *visit = NULL;
    HASH_FIND(hh, search->visits, &identity, sizeof identity, visit);
    if (visit) {
        return !paths_coincide(visit->path, path);
    }
    visit = arena_new(search->arena, Visit);
    visit->identity = identity;
    visit->path = path;
    HASH_ADD(hh, search->visits, identity, sizeof identity, visit);
    return true;
}

static bool is_case_name(const char *name) {
    static const char *const extensions[] = {".json", ".xtl", ".xtlts", ".prdts"};
    const char *dot = strrchr(name, '.');
    for (size_t i = 0; dot && i < COUNT_OF(extensions); i++) {
        if (strcasecmp(dot, extensions[i]) == 0) {
            return true;
        }
    }
    return false;
}

static void add(Search *search, const char *path, const char *problem) {
    search->met++;
    vec_push(search->found, (Found){path, problem});
}

static void add_identified(Search *search, const char *path, Identity identity) {
    if (first_visit(search, path, identity)) {
        add(search, path, NULL);
    } else {
        search->met++;
    }
}

static void add_file(Search *search, const char *path) {
    const char *slash = strrchr(path, '/');
    struct stat file;
    struct stat folder;
    const char *parent = slash ? arena_text(search->arena, path, (size_t)(slash + 1 - path)) : ".";
    if (stat(path, &file) == 0 && stat(parent, &folder) == 0) {
        add_identified(search, path, (Identity){file.st_dev, file.st_ino, folder.st_ino});
    } else {
        add(search, path, NULL);
    }
}

static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool is_passed_over(const Search *search, const char *path, const char *name) {
    return strcmp(name, "node_modules") == 0 || strcmp(name, "xtlcheck-out") == 0 ||
           paths_coincide(path, options_out(search->options));
}

static void search_folder(Search *search, const char *folder, const struct stat *status);

static const char *path_in(Arena *arena, const char *folder, const char *name) {
    size_t length = strlen(folder);
    size_t start = length + (folder[length - 1] != '/');
    size_t size = strlen(name) + 1;
    char *path = arena_allocate(arena, start + size, 1);
    memcpy(path, folder, length + 1);
    path[start - 1] = '/';
    memcpy(path + start, name, size);
    return path;
}

static void search_entry(Search *search, const char *folder, const struct stat *folder_status,
                         const struct dirent *entry) {
    const char *name = entry->d_name;
    const char *path = path_in(search->arena, folder, name);
    uint64_t folder_inode = folder_status->st_ino;
    /* No thread can start until the search ends, so it asks nothing that the listing has told. */
    if (entry->d_type == DT_REG) {
        if (is_case_name(name)) {
            add_identified(search, path,
                           (Identity){folder_status->st_dev, entry->d_ino, folder_inode});
        }
        return;
    }
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && S_ISDIR(status.st_mode)) {
        if (!is_passed_over(search, path, name)) {
            search_folder(search, path, &status);
        }
    } else if (exists && is_case_name(name)) {
        add_identified(search, path, (Identity){status.st_dev, status.st_ino, folder_inode});
    } else if (!exists && (is_case_name(name) || (errno != ENOENT && errno != ELOOP))) {
        add(search, path, NULL);
    }
}

static void search_folder(Search *search, const char *folder, const struct stat *status) {
    if (!first_visit(search, folder, (Identity){status->st_dev, status->st_ino, 0})) {
        return;
    }
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, by_name);
    if (count < 0) {
        add(search, folder,
            arena_format(search->arena, "cannot read this folder: %s", strerror(errno)));
    }
    for (int i = 0; i < count; i++) {
        if (entries[i]->d_name[0] != '.') {
            search_entry(search, folder, status, entries[i]);
        }
        free(entries[i]);
    }
    free((void *)entries);
}

/* Folders are forgotten between paths, so that one which is named again is not taken for empty. */
static void forget_folders(Search *search) {
    Visit *visit = NULL;
    Visit *next = NULL;
    HASH_ITER (hh, search->visits, visit, next) {
        if (visit->identity.folder_inode == 0) {
            HASH_DEL(search->visits, visit);
        }
    }
}

void discover_cases(const Options *options, Arena *arena, Founds *out) {
    Search search = {.options = options, .arena = arena, .found = out};
    for (size_t i = 0; i < options->paths.count; i++) {
        const char *path = options->paths.items[i];
        struct stat status;
        if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode)) {
            add_file(&search, path);
            continue;
        }
        size_t before = search.met;
        search_folder(&search, path, &status);
        forget_folders(&search);
        if (search.met == before) {
            add(&search, path,
                "no cases in this folder: it is empty of .json, .xtl, .xtlts and .prdts files");
        }
    }
    HASH_CLEAR(hh, search.visits);
}
