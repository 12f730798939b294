/* From a tree of printing forms to compact, readable text. */
#include <string.h>

#include "checker/fuzz/programs/node.h"

enum { LINE_WIDTH = 100, INDENT = 2, MOST_ON_A_LINE = 2 };

typedef struct {
    Text *out;
    size_t line_start;
    unsigned depth;
    bool flat;  /* a block is being tried on one line */
    bool spilt; /* and it does not fit */
} Printer;

static void print(Printer *printer, Node *node);

static void new_line(Printer *printer) {
    text_append(printer->out, "\n", 1);
    printer->line_start = printer->out->count;
    for (unsigned i = 0; i < printer->depth; i++) {
        text_append(printer->out, "  ", INDENT);
    }
}

static void print_shape(Shape shape, Text *out) {
    static const char *const locations[] = {[LOCATION_NONE] = "",
                                            [LOCATION_STORAGE] = " storage",
                                            [LOCATION_MEMORY] = " memory",
                                            [LOCATION_CALLDATA] = " calldata"};
    if (type_is_integer(shape.type) && shape.type->bits == 256) {
        text_add(out, shape.type->kind == TYPE_INT ? "int" : "uint");
    } else {
        type_print(shape.type, out);
    }
    text_add(out, type_is_value(shape.type) ? "" : locations[shape.location]);
}

static size_t count_statements(const Node *block) {
    size_t count = 0;
    for (const Node *child = block->child; child; child = child->sibling) {
        if (!child->removed) {
            count += child->role == ROLE_SEQUENCE ? count_statements(child) : 1;
        }
    }
    return count;
}

static void print_statements(Printer *printer, const Node *block) {
    for (Node *child = block->child; child && !printer->spilt; child = child->sibling) {
        if (child->removed) {
            continue;
        }
        if (child->role == ROLE_SEQUENCE) {
            print_statements(printer, child);
            continue;
        }
        if (printer->flat) {
            text_append(printer->out, " ", 1);
        } else {
            new_line(printer);
        }
        print(printer, child);
    }
}

static bool print_flat(const Printer *printer, const Node *block) {
    Printer flat = *printer;
    flat.flat = true;
    size_t start = flat.out->count;
    print_statements(&flat, block);
    text_add(flat.out, " }");
    if (flat.spilt || flat.out->count - flat.line_start > LINE_WIDTH) {
        flat.out->count = start;
        return false;
    }
    return true;
}

static void print_block(Printer *printer, const Node *block) {
    size_t count = count_statements(block);
    text_add(printer->out, count ? "{" : "{}");
    bool is_contract = printer->depth == 0;
    if (count == 0 || (count <= MOST_ON_A_LINE && !is_contract && print_flat(printer, block))) {
        return;
    }
    if (printer->flat) {
        printer->spilt = true;
        return;
    }
    printer->depth++;
    print_statements(printer, block);
    printer->depth--;
    new_line(printer);
    text_add(printer->out, "}");
}

static void print_list(Printer *printer, Node *first) {
    const char *separator = "";
    for (Node *item = first; item; item = item->sibling) {
        if (!item->removed) {
            text_add(printer->out, separator);
            print(printer, item);
            separator = ", ";
        }
    }
}

static void print_form(Printer *printer, const Node *node) {
    const char *rest = node->form;
    for (Node *child = node->child; child; child = child->sibling) {
        size_t length = strcspn(rest, "$#`");
        char hole = rest[length];
        text_append(printer->out, rest, length);
        rest += length + 1;
        if (hole == '`') {
            print_list(printer, child);
            break;
        }
        if (hole == '#' && child->compound) {
            text_append(printer->out, "(", 1);
            print(printer, child);
            text_append(printer->out, ")", 1);
        } else if (!child->removed) {
            print(printer, child);
        }
    }
    bool empty_list = !node->child && strcmp(rest, "`") == 0;
    text_add(printer->out, empty_list ? "" : rest);
}

static void print(Printer *printer, Node *node) {
    node->at = (Position)printer->out->count;
    if (node->role == ROLE_TYPE) {
        print_shape(node->shape, printer->out);
    } else if (node_is_block(node)) {
        print_block(printer, node);
    } else {
        print_form(printer, node);
    }
}

void node_print(Node *node, Text *out) {
    print(&(Printer){.out = out, .line_start = out->count}, node);
}
