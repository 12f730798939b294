#include "tests/support/shell.h"

#include <ftw.h>
#include <limits.h>
#include <sys/wait.h>
#include <unistd.h>

#include "checker/system/files.h"

Shell shell_open(void) {
    Shell shell = {.folder = "/tmp/xtlcheck-test-XXXXXX"};
    ck_assert_ptr_nonnull(mkdtemp(shell.folder));
    return shell;
}

static void forget_output(Shell *shell) {
    free(shell->out);
    free(shell->err);
    cJSON_Delete(shell->json);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

void shell_close(Shell *shell) {
    forget_output(shell);
    nftw(shell->folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

void shell_write(const Shell *shell, const char *name, const char *text) {
    char path[PATH_MAX];
    Diagnostic error;
    snprintf(path, sizeof path, "%s/%s", shell->folder, name);
    ck_assert(file_replace(path, text, strlen(text), &error));
}

char *shell_read(const Shell *shell, const char *name) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", shell->folder, name);
    FILE *file = fopen(path, "rb");
    if (!file) {
        return NULL;
    }
    Text text = {0};
    char chunk[4096];
    text_add(&text, "");
    for (size_t size; (size = fread(chunk, 1, sizeof chunk, file)) > 0;) {
        text_append(&text, chunk, size);
    }
    fclose(file);
    return text.items;
}

int shell_run(Shell *shell, const char *format, ...) {
    Text script = {0};
    text_format(&script,
                "ROOT=$PWD; PATH=$(cd '%s' && pwd):$PATH; cd '%s'; exec >.out 2>.err </dev/null\n",
                BUILD_DIR, shell->folder);
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&script, format, arguments);
    va_end(arguments);
    pid_t child = fork();
    if (child == 0) {
        execl("/bin/sh", "sh", "-c", script.items, (char *)NULL);
        _exit(127);
    }
    text_free(&script);
    int status = 0;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    forget_output(shell);
    shell->code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    shell->out = shell_read(shell, ".out");
    shell->err = shell_read(shell, ".err");
    shell->json = cJSON_ParseWithOpts(shell->out, NULL, true);
    /* A sanitizer's exit code could pass for a verdict. */
    ck_assert_msg(shell->err && !strstr(shell->err, "Sanitizer") &&
                      !strstr(shell->err, "runtime error:"),
                  "%.2000s", shell->err);
    return shell->code;
}

const cJSON *member_at(const cJSON *root, const char *path) {
    while (root && *path) {
        char name[128];
        size_t length = strcspn(path, "/");
        snprintf(name, sizeof name, "%.*s", (int)length, path);
        root = cJSON_IsArray(root) ? cJSON_GetArrayItem(root, (int)strtol(name, NULL, 10))
                                   : cJSON_GetObjectItemCaseSensitive(root, name);
        path += length + (path[length] == '/');
    }
    return root;
}

const char *text_at(const cJSON *root, const char *path) {
    const char *text = cJSON_GetStringValue(member_at(root, path));
    ck_assert_msg(text != NULL, "no string at %s", path);
    return text;
}

long long number_at(const cJSON *root, const char *path) {
    ck_assert_msg(cJSON_IsNumber(member_at(root, path)), "no number at %s", path);
    return (long long)cJSON_GetNumberValue(member_at(root, path));
}

long long property_figure(const cJSON *result, const char *name, const char *member) {
    const cJSON *property = NULL;
    cJSON_ArrayForEach (property, member_at(result, "properties")) {
        if (strcmp(text_at(property, "name"), name) == 0) {
            return number_at(property, member);
        }
    }
    return -1;
}
