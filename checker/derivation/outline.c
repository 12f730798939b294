#include "checker/derivation/outline.h"

#include "checker/result/json.h"

/* A deeper line stays at this indentation, and says its depth. */
enum { DEEPEST_INDENT = 30 };

typedef struct {
    unsigned depth;
    const char *rule; /* or NULL */
    Text judgement, effects;
} Line;

typedef void LineSink(void *self, const Line *line);

static void walk(const Derived *derived, const Inference *inference, unsigned depth, LineSink *sink,
                 void *self) {
    for (; inference; inference = inference->next) {
        Line line = {.depth = depth};
        if (inference->rule != NO_RULE) {
            line.rule = semantics_rule_name(derived->semantics, inference->rule);
        }
        judgement_print(derived, inference, NOTATION_PLAIN, &line.judgement);
        judgement_print_effects(derived, inference, &line.effects);
        sink(self, &line);
        text_free(&line.judgement);
        text_free(&line.effects);
        walk(derived, inference->premises, depth + 1, sink, self);
    }
}

typedef struct {
    unsigned margin;
    Text *out;
} Page;

static void print_line(void *self, const Line *line) {
    const Page *page = self;
    unsigned indent = line->depth < DEEPEST_INDENT ? line->depth : DEEPEST_INDENT;
    text_format(page->out, "%*s", (int)(page->margin + 2 * indent), "");
    if (line->depth > DEEPEST_INDENT) {
        text_format(page->out, "%u: ", line->depth);
    }
    if (line->rule) {
        text_format(page->out, "[%s] ", line->rule);
    }
    text_format(page->out, "%s%s%s\n", text_string(&line->judgement),
                line->effects.count ? "    -- " : "", text_string(&line->effects));
}

void derived_print(const Derived *derived, unsigned margin, Text *out) {
    text_format(out, "%*s%s:\n", (int)margin, "", semantics_name(derived->semantics));
    walk(derived, derived->trees, 0, print_line, &(Page){margin + 2, out});
    Text note = {0};
    derived_print_omitted(derived, &note);
    if (note.count) {
        text_format(out, "%*s%s\n", (int)margin + 2, "", text_string(&note));
    }
    text_free(&note);
}

static void add_line(void *self, const Line *line) {
    cJSON *object = cJSON_CreateObject();
    json_add_count(object, "depth", line->depth);
    if (line->rule) {
        json_add_text(object, "rule", line->rule);
    }
    json_add_text(object, "judgement", text_string(&line->judgement));
    if (line->effects.count) {
        json_add_text(object, "effects", text_string(&line->effects));
    }
    cJSON_AddItemToArray(self, object);
}

cJSON *derived_to_json(const Derived *derived) {
    cJSON *object = cJSON_CreateObject();
    json_add_text(object, "of", derived->title);
    json_add_text(object, "semantics", semantics_name(derived->semantics));
    walk(derived, derived->trees, 0, add_line, cJSON_AddArrayToObject(object, "lines"));
    cJSON *omitted = cJSON_AddObjectToObject(object, "omitted");
    for (size_t rule = 0; rule < derived->omitted.count; rule++) {
        if (derived->omitted.items[rule]) {
            json_add_count(omitted, semantics_rule_name(derived->semantics, rule),
                           derived->omitted.items[rule]);
        }
    }
    return object;
}
