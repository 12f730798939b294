#include "checker/fuzz/contracts/lcov.h"

#include <inttypes.h>
#include <string.h>

#include "checker/input/functions.h"
#include "checker/system/paths.h"
#include "lang/check/walk.h"

typedef struct {
    bool counted, has_branch;
    bool in_function; /* within the text of a declared one */
    bool in_modifier; /* or else, outside functions, it runs at deployment */
    uint64_t hits;
    uint64_t decisions; /* how often its branches were taken, either way */
} Line;

/* An FN record. A relay's lambda is a part of the function that holds it. */
typedef struct {
    const char *name;
    unsigned line;
    uint64_t runs;
    bool declared;
} Routine;

typedef struct {
    const Contract *contract;
    Arena arena;
    Line *lines; /* by number */
    unsigned end;
    VEC(Routine) routines;
    LineCoverage by_line;
} Tracefile;

static uint64_t larger(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

static unsigned line_of(const Tracefile *file, Position at) {
    return source_locate(file->contract->source, at).line;
}

static void count_line(Tracefile *file, unsigned number, uint64_t hits) {
    file->lines[number].counted = true;
    file->lines[number].hits = larger(file->lines[number].hits, hits);
}

static void count_statements_and_branches(Tracefile *file) {
    for (size_t i = 0; i < file->by_line.lines.count; i++) {
        count_line(file, file->by_line.lines.items[i].line, file->by_line.lines.items[i].hits);
    }
    for (size_t i = 0; i < file->by_line.branches.count; i++) {
        const BranchHits *branch = &file->by_line.branches.items[i];
        Line *line = &file->lines[branch->line];
        uint64_t decisions = branch->taken[false] + branch->taken[true];
        count_line(file, branch->line, line->hits ? 0 : decisions);
        line->has_branch = true;
        line->decisions += decisions;
    }
}

static void mark_modifier(void *self, const Stmt *statement) {
    Tracefile *file = self;
    file->lines[line_of(file, statement->at)].in_modifier = true;
}

static void skip_expression(void *self, const Expr *expression) {
    (void)self;
    (void)expression;
}

/* A signature's commas would end the name, so an overload is told by its line. */
static void add_function(Tracefile *file, const Function *function, uint64_t runs) {
    unsigned first = line_of(file, function->at);
    const char *name = function_is_overloaded(file->contract, function)
                           ? arena_format(&file->arena, "%s@%u", function->name, first)
                           : function->name;
    vec_push(&file->routines, (Routine){name, first, runs, true});
    count_line(file, first, runs);
    for (unsigned line = first, last = line_of(file, function->end); line <= last; line++) {
        file->lines[line].in_function = true;
    }
    walk_tree(&(Visitor){file, mark_modifier, skip_expression}, function->body);
}

/* Without a record of its own, code that follows a function would be taken for a part of it. */
static void add_other_code(Tracefile *file) {
    bool follows_function = false;
    for (unsigned number = 1; number < file->end; number++) {
        const Line *line = &file->lines[number];
        if (line->counted && !line->in_function && follows_function) {
            const char *what = line->in_modifier ? "modifier" : "deployment";
            vec_push(&file->routines,
                     (Routine){arena_format(&file->arena, "%s@%u", what, number), .line = number});
        }
        follows_function = line->in_function || (follows_function && !line->counted);
    }
}

static int by_line_and_name(const void *left, const void *right) {
    const Routine *a = left;
    const Routine *b = right;
    return a->line != b->line ? (a->line > b->line) - (a->line < b->line)
                              : strcmp(a->name, b->name);
}

/* The routines start on one line, so lcov takes them for one. It reaches up to `end`. */
static void reconcile_routines(Tracefile *file, Routine *routines, size_t count, unsigned end) {
    uint64_t most_hits = 0;
    for (unsigned line = routines->line; line < end; line++) {
        most_hits = larger(most_hits, file->lines[line].hits);
    }
    bool has_run = false;
    for (Routine *routine = routines; routine < routines + count; routine++) {
        routine->runs = routine->declared && most_hits ? routine->runs : most_hits;
        has_run |= routine->runs > 0;
    }
    for (unsigned line = routines->line; !has_run && line < end; line++) {
        file->lines[line].hits = 0;
    }
}

static void reconcile(Tracefile *file) {
    for (Line *line = file->lines; line < file->lines + file->end; line++) {
        line->hits = line->has_branch && line->decisions == 0 ? 0 : line->hits;
    }
    Routine *routines = file->routines.items;
    size_t count = file->routines.count;
    if (count) {
        qsort(routines, count, sizeof *routines, by_line_and_name);
    }
    for (size_t first = 0, next = 0; first < count; first = next) {
        while (next < count && routines[next].line == routines[first].line) {
            next++;
        }
        reconcile_routines(file, &routines[first], next - first,
                           next < count ? routines[next].line : file->end);
    }
}

static void write_routines(const Tracefile *file, Text *out) {
    size_t hit = 0;
    for (size_t i = 0; i < file->routines.count; i++) {
        const Routine *routine = &file->routines.items[i];
        text_format(out, "FN:%u,%s\nFNDA:%" PRIu64 ",%s\n", routine->line, routine->name,
                    routine->runs, routine->name);
        hit += routine->runs > 0;
    }
    text_format(out, "FNF:%zu\nFNH:%zu\n", file->routines.count, hit);
}

static void write_branches(const Tracefile *file, Text *out) {
    size_t hit = 0;
    for (size_t i = 0; i < file->by_line.branches.count; i++) {
        const BranchHits *branch = &file->by_line.branches.items[i];
        bool reached = file->lines[branch->line].hits && (branch->taken[0] || branch->taken[1]);
        for (int way = 0; way < 2; way++) {
            text_format(out, "BRDA:%u,%zu,%d,", branch->line, i, way);
            if (reached) {
                text_format(out, "%" PRIu64 "\n", branch->taken[way == 0]);
                hit += branch->taken[way == 0] > 0;
            } else {
                text_add(out, "-\n");
            }
        }
    }
    text_format(out, "BRF:%zu\nBRH:%zu\n", 2 * file->by_line.branches.count, hit);
}

static void write_lines(const Tracefile *file, Text *out) {
    size_t found = 0;
    size_t hit = 0;
    for (unsigned number = 1; number < file->end; number++) {
        if (file->lines[number].counted) {
            text_format(out, "DA:%u,%" PRIu64 "\n", number, file->lines[number].hits);
            found++;
            hit += file->lines[number].hits > 0;
        }
    }
    text_format(out, "LF:%zu\nLH:%zu\n", found, hit);
}

void lcov_write(const Coverage *coverage, Text *out) {
    const Contract *contract = coverage->contract;
    Tracefile file = {contract, .by_line = coverage_by_line(coverage)};
    file.end = line_of(&file, (Position)contract->source->length) + 1;
    file.lines = arena_allocate(&file.arena, file.end, sizeof *file.lines);
    count_statements_and_branches(&file);
    for (size_t i = 0; i < contract->functions.count; i++) {
        const Function *function = contract->functions.items[i];
        if (function->kind == FUNCTION_DECLARED) {
            add_function(&file, function, coverage->statements[function->body->id]);
        }
    }
    add_other_code(&file);
    reconcile(&file);

    Text path = {0};
    path_relative(contract->source->path, &path);
    text_format(out, "TN:\nSF:%.*s\n", (int)strcspn(text_string(&path), "\n"), text_string(&path));
    text_free(&path);
    write_routines(&file, out);
    write_branches(&file, out);
    write_lines(&file, out);
    text_add(out, "end_of_record\n");
    line_coverage_free(&file.by_line);
    vec_free(&file.routines);
    arena_free(&file.arena);
}
