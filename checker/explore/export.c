/* Writes the graph for other tools: Aldebaran for mCRL2 and CADP, and DOT for Graphviz. */
#include <inttypes.h>
#include <xxhash.h>

#include "checker/explore/search.h"

enum {
    AUT_LABEL_BYTES = 4900, /* CADP reads up to 5,000 */
    DOT_LINE_BYTES = 120,
    DOT_LINES = 12,
};

/* The format has no escapes, and mCRL2 splits a label at `|`. A label that is cut ends in a hash of
 * all of it, so that different labels stay different. */
static void aut_label(const char *label, Text *out) {
    text_clear(out);
    const char *at = label;
    for (; *at && out->count < AUT_LABEL_BYTES; at++) {
        unsigned char byte = (unsigned char)*at;
        if (byte == LABEL_BREAK) {
            text_add(out, "; ");
        } else if (byte == '"') {
            text_add(out, "'");
        } else if (byte < ' ' || byte > '~' || strchr("'%|\\", byte)) {
            text_format(out, "%%%02X", byte);
        } else {
            text_append(out, at, 1);
        }
    }
    if (*at) {
        XXH128_hash_t hash = XXH3_128bits(label, strlen(label));
        text_format(out, "...%016" PRIx64 "%016" PRIx64, hash.high64, hash.low64);
    }
}

static void write_aut_edge(FILE *stream, Id source, const char *label, Id target, Text *scratch) {
    aut_label(label, scratch);
    fprintf(stream, "(%" PRIu32 ",\"%s\",%" PRIu32 ")\n", source, text_string(scratch), target);
}

void search_write_aut(const Search *search, Semantics semantics, FILE *stream) {
    const Graph *graph = &search->graph;
    const Labels *labels = &search->labels;
    const Parting *parting = &labels->parting;
    fprintf(stream, "des (0,%zu,%zu)\n", graph->edges.count + parting->happened,
            (size_t)graph->states.count + parting->happened);
    Text scratch = {0};
    for (Id state = 0; state < graph->states.count; state++) {
        Edges edges = graph_edges(graph, state);
        for (Id edge = edges.first; edge < edges.end; edge++) {
            const char *label = label_text(labels, labels->of_edges.items[edge].of[semantics]);
            write_aut_edge(stream, state, label, graph_target(graph, edge), &scratch);
        }
    }
    if (parting->happened) {
        write_aut_edge(stream, parting->source, label_text(labels, parting->labels.of[semantics]),
                       graph->states.count, &scratch);
    }
    text_free(&scratch);
}

/* Graphviz gives a meaning to backslashes and to entities. A line is cut between characters. */
static void write_dot_line(FILE *stream, const char *line, size_t length) {
    size_t shown = length < DOT_LINE_BYTES ? length : DOT_LINE_BYTES;
    while (shown < length && (line[shown] & 0xc0) == 0x80) {
        shown++;
    }
    for (size_t i = 0; i < shown; i++) {
        if (line[i] == '&') {
            fputs("&amp;", stream);
        } else {
            fputs(line[i] == '"' || line[i] == '\\' ? "\\" : "", stream);
            fputc(line[i], stream);
        }
    }
    fputs(shown < length ? "...\\l" : "\\l", stream);
}

static void write_dot_label(FILE *stream, const char *label) {
    for (unsigned lines = 0; label && lines < DOT_LINES; lines++) {
        const char *end = strchr(label, LABEL_BREAK);
        write_dot_line(stream, label, end ? (size_t)(end - label) : strlen(label));
        label = end ? end + 1 : NULL;
    }
    fputs(label ? "...\\l" : "", stream);
}

static void write_dot_edge(const Search *search, FILE *stream, Id source, Id edge) {
    const Labels *labels = &search->labels;
    const Move *move = graph_move(&search->graph, edge);
    fprintf(stream, "  %" PRIu32 " -> %" PRIu32 " [label=\"", source,
            graph_target(&search->graph, edge));
    write_dot_label(stream,
                    label_text(labels, labels->of_edges.items[edge].of[SEMANTICS_COMPOSITIONAL]));
    fprintf(stream, "\"%s%s];\n", move_is_prompt(move) ? "" : ", style=dashed",
            move->status != STATUS_OK ? ", color=darkorange3, fontcolor=darkorange3" : "");
}

static void write_dot_marks(FILE *stream, const Id *states, size_t count, const char *marks) {
    for (size_t i = 0; i < count; i++) {
        fprintf(stream, "  %" PRIu32 " [%s];\n", states[i], marks);
    }
}

void search_write_dot(const Search *search, FILE *stream) {
    const Graph *graph = &search->graph;
    fputs("digraph states {\n"
          "  node [shape=circle, fontname=\"Helvetica\", fontsize=11];\n"
          "  edge [fontname=\"Helvetica\", fontsize=9];\n"
          "  0 [penwidth=3];\n",
          stream);
    write_dot_marks(stream, search->settled.items, search->settled.count, "shape=doublecircle");
    write_dot_marks(stream, search->offending.items, search->offending.count,
                    "style=filled, fillcolor=lightcoral");
    for (Id state = 0; state < graph->states.count; state++) {
        Edges edges = graph_edges(graph, state);
        for (Id edge = edges.first; edge < edges.end; edge++) {
            write_dot_edge(search, stream, state, edge);
        }
    }
    fputs("}\n", stream);
}
