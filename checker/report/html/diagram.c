/* A trace as SVG. Time runs down, each component has a lane, and each step has a row to itself.
 * A relay's arrow runs down a track beside its sender's lane and crosses between two rows, so it
 * never passes through a card. Lengths are in pixels. */
#include "checker/report/html/card.h"
#include "checker/report/html/html.h"

enum {
    MOST_STEPS = 200,
    MOST_IDLE_LANES = 8, /* a component that only has relays waiting gets no lane past these */
    MOST_SPREAD_LANES = 4,
    TRACKS = 3,
    TRACK_PITCH = 6,
    GUTTER = 30,      /* left of a lane, for its tracks */
    CARD_OFFSET = 16, /* from a lane to a card */
    PADDING = 8,
    LINE_HEIGHT = 17,
    ROW_GAP = 20,
    DOT_DROP = 15, /* from the top of a card */
    HEAD_HEIGHT = 30,
    BLOCK_HEIGHT = 24,
    TENTHS_PER_COLUMN = 73, /* of a 12 pixel fixed-width font */
    WIDE_PAGE = 980,
    NARROW_PAGE = 330,
    NARROWEST_CARD = 200,
    WIDEST_CARD = 440,
};

typedef struct {
    const cJSON *step;
    int lane_x, top;
    int track_x; /* 0 until an arrow leaves it */
} Placed;

typedef struct {
    VEC(uint64_t) lanes; /* components, in order */
    bool spread;         /* cards stand in their lanes, and not to the right of them all */
    int pitch, card_width, width;
    VEC(Placed) placed;
    int y;
    unsigned senders;
    Text back, front;
} Drawing;

static size_t lane_of(const Drawing *drawing, uint64_t component) {
    size_t lane = 0;
    while (lane < drawing->lanes.count && drawing->lanes.items[lane] < component) {
        lane++;
    }
    return lane;
}

static void add_lane(Drawing *drawing, uint64_t component) {
    size_t lane = lane_of(drawing, component);
    if (lane == drawing->lanes.count || drawing->lanes.items[lane] != component) {
        vec_push(&drawing->lanes, component);
        uint64_t *at = &drawing->lanes.items[lane];
        memmove(at + 1, at, (drawing->lanes.count - 1 - lane) * sizeof *at);
        *at = component;
    }
}

static int clamped(int value, int least, int most) {
    return value < least ? least : value > most ? most : value;
}

static void plan_lanes(Drawing *drawing, const cJSON *trace, int page) {
    size_t count = 0;
    for (const cJSON *step = trace->child; step && count++ < MOST_STEPS; step = step->next) {
        add_lane(drawing, count_of(step, "component"));
    }
    for (const cJSON *step = trace->child; step; step = step->next) {
        for (const cJSON *relay = first_of(step, "relays");
             relay && drawing->lanes.count < MOST_IDLE_LANES; relay = relay->next) {
            add_lane(drawing, count_of(relay, "to"));
        }
    }
    int lanes = (int)drawing->lanes.count;
    drawing->spread = page == WIDE_PAGE && lanes > 0 && lanes <= MOST_SPREAD_LANES;
    int room = drawing->spread ? page / lanes - GUTTER : page - lanes * GUTTER;
    drawing->card_width = clamped(room - CARD_OFFSET - 2, NARROWEST_CARD, WIDEST_CARD);
    drawing->pitch = GUTTER + (drawing->spread ? CARD_OFFSET + drawing->card_width : 0);
    drawing->width = GUTTER + (lanes - 1) * drawing->pitch + CARD_OFFSET + drawing->card_width + 2;
}

static int lane_x(const Drawing *drawing, size_t lane) {
    return GUTTER + (int)lane * drawing->pitch;
}

static int card_x(const Drawing *drawing, int lane) {
    return (drawing->spread ? lane : lane_x(drawing, drawing->lanes.count - 1)) + CARD_OFFSET;
}

static void draw_lanes(const Drawing *drawing, Text *out) {
    for (size_t lane = 0; lane < drawing->lanes.count; lane++) {
        uint64_t component = drawing->lanes.items[lane];
        int x = lane_x(drawing, lane);
        emit(out, "<path class=\"lane\" d=\"M%d %dV%d\"/><text class=\"head\" x=\"%d\" y=\"18\">",
             x, HEAD_HEIGHT - 4, drawing->y, x - 4);
        const char *engine = drawing->spread ? "engine %u" : "%u";
        emit(out, component != GLOBAL ? engine : drawing->spread ? "global" : "G", component);
        text_add(out, "</text>\n");
    }
    if (!drawing->spread) {
        emit(out, "<text class=\"aside\" x=\"%d\" y=\"18\">← engines%s</text>\n",
             card_x(drawing, 0),
             drawing->lanes.count && drawing->lanes.items[0] == GLOBAL ? "; G is global" : "");
    }
}

static void draw_boundaries(Drawing *drawing, const cJSON *step, const cJSON *before) {
    int right = drawing->width - 2;
    uint64_t number = count_of(step, "number");
    uint64_t next = count_sum(count_of(before, "number"), 1);
    if (number > next) {
        emit(&drawing->front, "<text class=\"aside end\" x=\"%d\" y=\"%d\">%g not shown</text>\n",
             right, drawing->y + PADDING, number - next);
        drawing->y += BLOCK_HEIGHT;
    }
    uint64_t block = count_of(step, "block");
    if (!before || block != count_of(before, "block")) {
        emit(&drawing->back, "<path class=\"boundary\" d=\"M0 %dH%d\"/>", drawing->y,
             drawing->width);
        emit(&drawing->back, "<text class=\"block end\" x=\"%d\" y=\"%d\">", right,
             drawing->y + 15);
        emit(&drawing->back, block ? "block %u</text>\n" : "deployment</text>\n", block);
        drawing->y += BLOCK_HEIGHT + (has_text(step, "kind", "relay") ? PADDING : 0);
    }
}

static void draw_arrow(Drawing *drawing, Placed *from, const Placed *to) {
    if (!from->track_x) {
        from->track_x = from->lane_x - 11 - (int)(drawing->senders++ % TRACKS) * TRACK_PITCH;
    }
    int tip = to->top + DOT_DROP - 6;
    emit(&drawing->back, "<path class=\"arrow\" d=\"M%d %dH%dV%dH%dV%d\"/>", from->lane_x,
         from->top + DOT_DROP, from->track_x, to->top - ROW_GAP / 2, to->lane_x, tip - 6);
    emit(&drawing->back, "<path class=\"tip\" d=\"M%d %dl-4.5 -9h9z\"/>\n", to->lane_x, tip);
}

static void draw_cause(Drawing *drawing, const Placed *relay) {
    for (size_t i = 0; i < drawing->placed.count; i++) {
        if (count_of(drawing->placed.items[i].step, "number") == count_of(relay->step, "cause")) {
            draw_arrow(drawing, &drawing->placed.items[i], relay);
            return;
        }
    }
}

static void draw_card(Drawing *drawing, const Placed *placed, bool culprit) {
    Arena arena = {0};
    Text *out = &drawing->front;
    unsigned columns = (unsigned)(drawing->card_width - 2 * PADDING) * 10 / TENTHS_PER_COLUMN;
    Card card = card_for(&arena, placed->step, culprit, columns);
    int x = card_x(drawing, placed->lane_x);
    int dot = placed->top + DOT_DROP;
    int height = (int)card.count * LINE_HEIGHT + PADDING + 4;
    emit(&drawing->back, "<path class=\"tie\" d=\"M%d %dH%d\"/>", placed->lane_x, dot, x);
    emit(out, "<g class=\"step%s%s\"><circle cx=\"%d\" cy=\"%d\" r=\"5\"/>",
         culprit ? " culprit" : "", has_text(placed->step, "kind", "relay") ? " relayed" : "",
         placed->lane_x, dot);
    emit(out, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"6\"/>\n", x, placed->top,
         drawing->card_width, height);
    for (size_t i = 0; i < card.count; i++) {
        const CardLine *line = &card.items[i];
        emit(out, "<text class=\"%s\" x=\"%d\" y=\"%d\">%m</text>\n", line->style,
             x + PADDING + (line->continues ? 14 : 0), dot + 4 + (int)i * LINE_HEIGHT, line->text);
    }
    text_add(out, "</g>\n");
    drawing->y += height + ROW_GAP;
    arena_free(&arena);
}

static void draw(const cJSON *trace, const cJSON *culprit, int page, Text *out) {
    Drawing drawing = {.y = HEAD_HEIGHT};
    plan_lanes(&drawing, trace, page);
    const cJSON *before = NULL;
    for (const cJSON *step = trace->child; step && drawing.placed.count < MOST_STEPS;
         before = step, step = step->next) {
        draw_boundaries(&drawing, step, before);
        size_t lane = lane_of(&drawing, count_of(step, "component"));
        Placed placed = {step, lane_x(&drawing, lane), .top = drawing.y};
        if (has_text(step, "kind", "relay")) {
            draw_cause(&drawing, &placed);
        }
        draw_card(&drawing, &placed, culprit && count_in(culprit) == count_of(step, "number"));
        vec_push(&drawing.placed, placed);
    }
    emit(out,
         "<svg class=\"%s\" role=\"img\" aria-label=\"The steps, with a lane for each engine\" "
         "width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\" style=\"min-width:%dpx\">\n",
         page == WIDE_PAGE ? "wide" : "narrow", drawing.width, drawing.y, drawing.width, drawing.y,
         drawing.width * 4 / 5);
    draw_lanes(&drawing, out);
    emit(out, "%s%s</svg>\n", text_string(&drawing.back), text_string(&drawing.front));
    text_free(&drawing.back);
    text_free(&drawing.front);
    vec_free(&drawing.placed);
    vec_free(&drawing.lanes);
}

/* SVG text does not wrap, so there is a drawing for each of two widths, and the style picks one. */
void html_diagram(const cJSON *trace, const cJSON *culprit, Text *out) {
    text_add(out, "<div class=\"scroll diagram\">\n");
    draw(trace, culprit, WIDE_PAGE, out);
    draw(trace, culprit, NARROW_PAGE, out);
    text_add(out, "</div>\n");
}
