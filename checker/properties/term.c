#include "checker/properties/term.h"

#include <ctype.h>

Term **term_part(const Term *term, size_t index) {
    if (index < COUNT_OF(term->operands)) {
        return (Term **)&term->operands[index];
    }
    index -= COUNT_OF(term->operands);
    if (term->kind == TERM_AGGREGATE) {
        Aggregate *aggregate = term->aggregate;
        Term **parts[] = {&aggregate->collection, &aggregate->old_collection, &aggregate->body};
        return index < COUNT_OF(parts) ? parts[index] : NULL;
    }
    if (term->kind == TERM_HASH) {
        return index < term->hash->parts.count ? &term->hash->parts.items[index] : NULL;
    }
    if (term->kind != TERM_CALL) {
        return NULL;
    }
    if (index < term->call->arguments.count) {
        return &term->call->arguments.items[index];
    }
    index -= term->call->arguments.count;
    return index < term->call->reads.count ? &term->call->reads.items[index] : NULL;
}

void term_walk(const Term *term, bool (*visit)(void *self, const Term *term), void *self) {
    if (term && visit(self, term)) {
        Term **part = NULL;
        for (size_t i = 0; (part = term_part(term, i)); i++) {
            term_walk(*part, visit, self);
        }
    }
}

bool term_same_text(const Term *a, const Term *b) {
    return a->end - a->start == b->end - b->start &&
           memcmp(a->source->text + a->start, b->source->text + b->start, a->end - a->start) == 0;
}

static bool is_unsigned(const Type *type) {
    return type->kind == TYPE_UINT || type->kind == TYPE_ADDRESS;
}

bool conversion_keeps_value(const Type *from, const Type *to) {
    return from->bits <= to->bits && ((is_unsigned(from) && is_unsigned(to)) ||
                                      (from->kind == TYPE_INT && to->kind == TYPE_INT));
}

Term *term_as_item(Term *term) {
    while (term_is_wrapper(term) || (term->kind == TERM_CONVERT &&
                                     conversion_keeps_value(term->operands[0]->type, term->type))) {
        term = term->operands[0];
    }
    return term->kind == TERM_OWNER || term->kind == TERM_KEY ? term : NULL;
}

/* Past the spaces, comments and `//@` marks that start here, if a line ends among them. */
static const char *skip_line_break(const char *text, const char *end) {
    bool broken = false;
    const char *at = text;
    while (at < end) {
        if (isspace((unsigned char)*at)) {
            broken |= *at++ == '\n';
        } else if (at[0] != '/' || at[1] != '/') {
            break;
        } else {
            at += broken && at[2] == '@' ? 3 : strcspn(at, "\n");
        }
    }
    return broken ? at : text;
}

void print_property_text(const Source *source, Position start, Position end, Text *out) {
    const char *last = source->text + end;
    char quote = 0;
    for (const char *at = source->text + start; at < last;) {
        const char *next = quote ? at : skip_line_break(at, last);
        if (next > at) {
            text_add(out, next < last ? " " : "");
            at = next;
            continue;
        }
        size_t size = quote && *at == '\\' ? 2 : *at == ' ' ? strspn(at, " ") : 1;
        size = size < (size_t)(last - at) ? size : (size_t)(last - at);
        if (quote ? *at == quote : *at == '"' || *at == '\'') {
            quote = (char)(quote ? 0 : *at);
        }
        text_append(out, at, size);
        at += size;
    }
}
