#include "checker/report/html/card.h"

#include <string.h>

#include "checker/report/escape.h"
#include "lang/base/utf8.h"

/* The text under the diagram has the rest. */
enum { MOST_LINES_EACH = 4, MOST_EFFECTS = 8, INDENT = 2 };

typedef struct {
    Arena *arena;
    unsigned columns;
    VEC(CardLine) lines;
    Text text; /* the line being put together */
} Writing;

/* How many bytes fit, ending at a space if one is not too far back. */
static size_t fitting(const char *text, unsigned columns) {
    size_t length = 0;
    size_t to_space = 0;
    for (unsigned used = 0; text[length];) {
        uint32_t character = 0;
        size_t size =
            utf8_decode(text + length, strnlen(text + length, UTF8_MAX_BYTES), &character);
        to_space = character == ' ' && used > columns / 3 ? length : to_space;
        used += utf8_width(character);
        if (used > columns) {
            return to_space ? to_space : length;
        }
        length += size ? size : 1;
    }
    return length;
}

static void finish_line(Writing *writing, const char *style) {
    Text clean = {0};
    escape_line(&clean, text_string(&writing->text));
    const char *rest = text_string(&clean);
    for (int i = 0; *rest && i < MOST_LINES_EACH; i++) {
        bool last = i == MOST_LINES_EACH - 1;
        size_t length = fitting(rest, writing->columns - (i ? INDENT : 0) - last);
        const char *text = arena_format(writing->arena, "%.*s%s", (int)length, rest,
                                        last && rest[length] ? "…" : "");
        vec_push(&writing->lines, (CardLine){style, text, i > 0});
        rest += length + (rest[length] == ' ');
    }
    text_free(&clean);
    text_clear(&writing->text);
}

static void add_call(Writing *writing, const cJSON *step) {
    Text *text = &writing->text;
    if (count_of(step, "number")) {
        emit(text, "#%u ", count_of(step, "number"));
    }
    text_add(text, text_of(step, "call"));
    finish_line(writing, "call");

    if (member_of(step, "from")) {
        emit(text, "from %s", text_of(step, "from"));
    }
    if (member_of(step, "value")) {
        emit(text, "%svalue %s", text->count ? ", " : "", text_of(step, "value"));
    }
    if (member_of(step, "at")) {
        emit(text, "%sat %s", text->count ? ", " : "", text_of(step, "at"));
    }
    if (has_text(step, "kind", "relay")) {
        uint64_t cause = count_of(step, "cause");
        uint64_t due = count_of(step, "sent_in") + 1;
        uint64_t late = count_of(step, "block") > due ? count_of(step, "block") - due : 0;
        emit(text, cause ? "%srelayed by #%u" : "%srelayed at deployment", text->count ? ", " : "",
             cause);
        emit(text, late ? ", %u block%s late" : "", late, plural_of(late));
    }
    finish_line(writing, "aside");
}

static void add_effects(Writing *writing, const cJSON *step) {
    uint64_t omitted = count_of(step, "omitted");
    size_t shown = 0;
    const cJSON *item = NULL;
    cJSON_ArrayForEach (item, member_of(step, "changes")) {
        if (shown++ < MOST_EFFECTS) {
            emit(&writing->text, "%s: %s → %s", text_of(item, "cell"), text_of(item, "old"),
                 text_of(item, "new"));
            finish_line(writing, "change");
        }
    }
    omitted += shown > MOST_EFFECTS ? shown - MOST_EFFECTS : 0;
    shown = 0;
    cJSON_ArrayForEach (item, member_of(step, "relays")) {
        if (shown++ < MOST_EFFECTS) {
            emit(&writing->text,
                 count_of(item, "to") == GLOBAL ? "relays %s" : "relays %s to engine %u",
                 text_of(item, "relay"), count_of(item, "to"));
            finish_line(writing, "sent");
        }
    }
    omitted += shown > MOST_EFFECTS ? shown - MOST_EFFECTS : 0;
    shown = 0;
    cJSON_ArrayForEach (item, member_of(step, "events")) {
        if (shown++ < MOST_EFFECTS) {
            emit(&writing->text, "emits %s", text_of(item, "event"));
            finish_line(writing, "aside");
        }
    }
    omitted += shown > MOST_EFFECTS ? shown - MOST_EFFECTS : 0;
    emit(&writing->text, omitted ? "and %g more" : "", omitted);
    finish_line(writing, "aside");
    uint64_t merged = count_of(step, "merged");
    emit(&writing->text, merged ? "%g merged into equal relays" : "", merged);
    finish_line(writing, "aside");
}

static void add_outcome(Writing *writing, const cJSON *step) {
    if (member_of(step, "reason")) {
        emit(&writing->text, "%s at line %u: %s", text_of(step, "outcome"), count_of(step, "line"),
             text_of(step, "reason"));
        finish_line(writing, "fault");
    } else if (member_of(step, "returns")) {
        emit(&writing->text, "returns %s", text_of(step, "returns"));
        finish_line(writing, "aside");
    }
}

Card card_for(Arena *arena, const cJSON *step, bool culprit, unsigned columns) {
    Writing writing = {arena, .columns = columns};
    add_call(&writing, step);
    add_effects(&writing, step);
    add_outcome(&writing, step);
    text_add(&writing.text, culprit ? "the violation shows here" : "");
    finish_line(&writing, "broken");
    Card card = {arena_copy(arena, writing.lines.items, writing.lines.count, sizeof(CardLine)),
                 writing.lines.count};
    vec_free(&writing.lines);
    text_free(&writing.text);
    return card;
}
