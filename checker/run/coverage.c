#include "checker/run/coverage.h"

#include <inttypes.h>

#include "checker/result/json.h"
#include "lang/check/walk.h"

Coverage coverage_for(const Contract *contract) {
    return (Coverage){contract, allocate(contract->statements.count, sizeof(uint64_t)),
                      allocate(contract->branches.count, sizeof(uint64_t[2]))};
}

void coverage_free(Coverage *coverage) {
    free(coverage->statements);
    free(coverage->branches);
    *coverage = (Coverage){0};
}

void coverage_add(Coverage *into, const Coverage *other) {
    for (size_t i = 0; i < into->contract->statements.count; i++) {
        into->statements[i] += other->statements[i];
    }
    for (size_t i = 0; i < into->contract->branches.count; i++) {
        into->branches[i][false] += other->branches[i][false];
        into->branches[i][true] += other->branches[i][true];
    }
}

static void count_statement(void *self, const Stmt *statement) {
    ((Coverage *)self)->statements[statement->id]++;
}

static void count_branch(void *self, unsigned branch, bool condition) {
    ((Coverage *)self)->branches[branch][condition]++;
}

Observer coverage_observer(Coverage *coverage) {
    return (Observer){.self = coverage, .before = count_statement, .branch = count_branch};
}

typedef struct {
    const Coverage *coverage;
    LineHits *lines; /* by line */
} Marking;

static void mark_line(void *self, const Stmt *statement) {
    const Marking *marking = self;
    if (statement->kind != STMT_BLOCK && statement->kind != STMT_BODY) {
        unsigned line = source_locate(marking->coverage->contract->source, statement->at).line;
        uint64_t hits = marking->coverage->statements[statement->id];
        LineHits *known = &marking->lines[line];
        *known = (LineHits){line, hits > known->hits ? hits : known->hits};
    }
}

static void skip_expression(void *self, const Expr *expression) {
    (void)self;
    (void)expression;
}

/* A getter is not code that the author wrote, so it is not code left untested. */
static void add_lines(const Coverage *coverage, LineCoverage *out) {
    const Contract *contract = coverage->contract;
    size_t count = source_locate(contract->source, (Position)contract->source->length).line;
    LineHits *lines = allocate(count + 1, sizeof *lines);
    Visitor visitor = {
        .self = &(Marking){coverage, lines}, .statement = mark_line, .expression = skip_expression};
    for (size_t i = 0; i < contract->functions.count; i++) {
        if (contract->functions.items[i]->kind != FUNCTION_GETTER) {
            walk_tree(&visitor, contract->functions.items[i]->body);
        }
    }
    for (size_t line = 1; line <= count; line++) {
        if (lines[line].line) {
            vec_push(&out->lines, lines[line]);
        }
    }
    free(lines);
}

typedef struct {
    Position at;
    size_t branch;
} PlacedBranch;

static int by_position(const void *a, const void *b) {
    Position left = ((const PlacedBranch *)a)->at;
    Position right = ((const PlacedBranch *)b)->at;
    return (left > right) - (left < right);
}

/* A modifier's branch has a copy in each function that uses it. They count as one. */
static void add_branches(const Coverage *coverage, LineCoverage *out) {
    const Contract *contract = coverage->contract;
    PlacedBranch *placed = allocate(contract->branches.count, sizeof *placed);
    for (size_t i = 0; i < contract->branches.count; i++) {
        placed[i] = (PlacedBranch){contract->branches.items[i], i};
    }
    qsort(placed, contract->branches.count, sizeof *placed, by_position);
    for (size_t i = 0; i < contract->branches.count; i++) {
        if (i == 0 || placed[i].at != placed[i - 1].at) {
            vec_push(&out->branches,
                     (BranchHits){.line = source_locate(contract->source, placed[i].at).line});
        }
        BranchHits *hits = &out->branches.items[out->branches.count - 1];
        hits->taken[false] += coverage->branches[placed[i].branch][false];
        hits->taken[true] += coverage->branches[placed[i].branch][true];
    }
    free(placed);
}

LineCoverage coverage_by_line(const Coverage *coverage) {
    LineCoverage out = {0};
    add_lines(coverage, &out);
    add_branches(coverage, &out);
    return out;
}

void line_coverage_free(LineCoverage *lines) {
    vec_free(&lines->lines);
    vec_free(&lines->branches);
}

static void add_row(Text *rows, const uint64_t *numbers, size_t count) {
    text_add(rows, rows->count ? ",[" : "[[");
    for (size_t i = 0; i < count; i++) {
        text_format(rows, "%s%" PRIu64, i ? "," : "", numbers[i]);
    }
    text_add(rows, "]");
}

/* As text: a node for each number would be most of what a large corpus keeps. Empties `rows`. */
static void add_table(cJSON *object, const char *name, Text *rows) {
    text_add(rows, rows->count ? "]" : "[]");
    cJSON_AddRawToObject(object, name, text_string(rows));
    text_clear(rows);
}

cJSON *coverage_json(const Coverage *coverage) {
    const Contract *contract = coverage->contract;
    LineCoverage by_line = coverage_by_line(coverage);
    cJSON *object = cJSON_CreateObject();
    json_add_path(object, "file", contract->source->path);
    json_add_text(object, "name", contract->name);
    json_add_text(object, "source", contract->source->text);
    Text rows = {0};
    for (size_t i = 0; i < by_line.lines.count; i++) {
        const LineHits *line = &by_line.lines.items[i];
        add_row(&rows, (uint64_t[]){line->line, line->hits}, 2);
    }
    add_table(object, "lines", &rows);
    for (size_t i = 0; i < by_line.branches.count; i++) {
        const BranchHits *branch = &by_line.branches.items[i];
        add_row(&rows, (uint64_t[]){branch->line, branch->taken[true], branch->taken[false]}, 3);
    }
    add_table(object, "branches", &rows);
    text_free(&rows);
    line_coverage_free(&by_line);
    return object;
}
