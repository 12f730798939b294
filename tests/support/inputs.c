/* Files and cases for tests of the loaders. */
#include "tests/support/inputs.h"

#include <ftw.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "checker/input/save.h"
#include "checker/state/print.h"

const char EVERY_TYPE[] =
    "contract Shop {\n"
    "    enum Colour { Red, Green }\n"
    "    struct Item { address to; uint amount; }\n"
    "    struct Shelf { string label; uint8[] sizes; mapping(bool => int8) marks; }\n"
    "    uint @global total;\n"
    "    int8[3] @global triple;\n"
    "    Item[] @global items;\n"
    "    mapping(string => Shelf) @global shelves;\n"
    "    mapping(int => bytes) @global blobs;\n"
    "    uint @engine load;\n"
    "    uint @address balance;\n"
    "    mapping(address => uint) @address allowance;\n"
    "    Colour @uint32 colour;\n"
    "    function pay(address to, uint amount) @address public returns (bool) { return true; }\n"
    "    function tick() @engine public {}\n"
    "    function reset() @global public {}\n"
    "    function grant(address _scope, uint amount) @global public {}\n"
    "    function paint(Colour c) @uint32 public { colour = c; }\n"
    "    function hidden() @address internal {}\n"
    "    function small(int8 x) @global public {}\n"
    "    function flag(bool x) @global public {}\n"
    "    function tag(bytes2 x) @global public {}\n"
    "    function say(string memory x) @global public {}\n"
    "    function blob(bytes memory x) @global public {}\n"
    "    function pair(uint[2] memory x) @global public {}\n"
    "    function list(uint[] memory x) @global public {}\n"
    "    function grid(uint[][] memory x) @global public {}\n"
    "    function words(string[] memory x) @global public {}\n"
    "    function one(Item memory x) @global public {}\n"
    "    function many(Item[] memory x) @global public {}\n"
    "    function put(uint8 x) @global public {}\n"
    "    function put(int x) @global public {}\n"
    "    function put(bool x) @global public {}\n"
    "    function put(uint x, Item memory y) @global public {}\n"
    "}\n";

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

void bench_free(Bench *bench) {
    if (bench->folder) {
        nftw(bench->folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    }
    arena_free(&bench->arena);
    *bench = (Bench){0};
}

const char *bench_write_bytes(Bench *bench, const char *name, const char *bytes, size_t size) {
    if (!bench->folder) {
        bench->folder = mkdtemp(arena_format(&bench->arena, "%s/input-XXXXXX", BUILD_DIR));
        ck_assert_ptr_nonnull(bench->folder);
    }
    char *path = arena_format(&bench->arena, "%s/%s", bench->folder, name);
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    FILE *file = fopen(path, "wb");
    ck_assert_ptr_nonnull(file);
    ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
    ck_assert_int_eq(fclose(file), 0);
    return path;
}

const char *bench_write(Bench *bench, const char *name, const char *text) {
    return bench_write_bytes(bench, name, text, strlen(text));
}

const char *bench_quoted(Bench *bench, const char *text) {
    char *copy = arena_text(&bench->arena, text, strlen(text));
    for (char *quote = strchr(copy, '\''); quote; quote = strchr(quote, '\'')) {
        *quote = '"';
    }
    return copy;
}

static Case *try_load(Bench *bench, const char *name, const char *text) {
    const char *path = bench_write(bench, name, bench_quoted(bench, text));
    return case_load(&bench->arena, path, &bench->options, &bench->error);
}

Case *bench_load(Bench *bench, const char *name, const char *text) {
    Case *loaded = try_load(bench, name, text);
    ck_assert_msg(loaded, "%s:%u:%u: %s\n%s", bench->error.file, bench->error.line,
                  bench->error.column, bench->error.message, bench->error.excerpt);
    return loaded;
}

void bench_refuses(Bench *bench, const char *name, const char *refusal, const char *message) {
    const char *mark = strchr(refusal, '`');
    ck_assert_ptr_nonnull(mark);
    int before = (int)(mark - refusal);
    const char *text = arena_format(&bench->arena, "%.*s%s", before, refusal, mark + 1);
    ck_assert_msg(!try_load(bench, name, text), "it loads: %.1000s", refusal);
    LineColumn place =
        source_locate(source_from_text(&bench->arena, name, text, strlen(text)), (Position)before);
    const Diagnostic *error = &bench->error;
    assert_contains(error->message, message);
    assert_contains(error->file, name);
    ck_assert_msg(error->line == place.line && error->column == place.column,
                  "\"%s\" is at %u:%u, not %u:%u", error->message, error->line, error->column,
                  place.line, place.column);
}

static const char *keep(Bench *bench, Text *text) {
    const char *kept = arena_text(&bench->arena, text_string(text), text->count);
    text_free(text);
    return kept;
}

static void describe_block(const Case *subject, const Action *block, Text *out) {
    text_add(out, "[");
    for (size_t i = 0; i < block->calls.count; i++) {
        const Call *call = &block->calls.items[i];
        text_add(out, i ? " " : "");
        print_word(&subject->addresses, type_address(), call->from, out);
        text_format(out, ":%s(", call->function->name);
        print_values(&subject->addresses, call->function->parameters, call->arguments, out);
        text_add(out, ")");
    }
    text_add(out, "]");
}

const char *bench_actions(Bench *bench, const Case *subject) {
    static const char *const names[] = {[ACTION_SETTLE] = "settle",
                                        [ACTION_STOPWATCH_RESTART] = "restart",
                                        [ACTION_STOPWATCH_REPORT] = "report"};
    Text text = {0};
    for (size_t i = 0; i < subject->actions.count; i++) {
        const Action *action = &subject->actions.items[i];
        text_add(&text, i ? " " : "");
        if (action->kind == ACTION_BLOCK) {
            describe_block(subject, action, &text);
        } else if (action->kind == ACTION_LOG) {
            text_format(&text, "log(%s)", action->log);
        } else if (action->kind == ACTION_WAIT) {
            text_format(&text, "wait(%llu)", (unsigned long long)action->blocks);
        } else {
            text_add(&text, names[action->kind]);
        }
    }
    return keep(bench, &text);
}

const char *bench_saved(Bench *bench, const Case *subject) {
    Text text = {0};
    scenario_write(subject, &text);
    return keep(bench, &text);
}
