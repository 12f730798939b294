#include "checker/symbolic/layout.h"

enum { MAX_PARTS = 1 << 12, MAX_PART_DEPTH = 32 };

SmtTerm symbolic_constant(Smt *smt, const Type *type, Word word) {
    if (type->kind == TYPE_BOOL) {
        return smt_bool(smt, !word_is_zero(word));
    }
    mpz_t number;
    mpz_init(number);
    word_to_mpz(type, word, number);
    SmtTerm term = smt_number(smt, number);
    mpz_clear(number);
    return term;
}

bool symbolic_word(const Type *type, SmtTerm term, Word *out) {
    if (type->kind == TYPE_BOOL) {
        *out = word_of(smt_is_true(term));
        return smt_is_constant(term);
    }
    return term->kind == SMT_NUMBER && word_from_mpz(type, term->number, out);
}

SmtTerm symbolic_least(Smt *smt, const Type *type) {
    return symbolic_constant(smt, type, word_min(type));
}

SmtTerm symbolic_greatest(Smt *smt, const Type *type) {
    return symbolic_constant(smt, type, word_max(type));
}

SmtTerm symbolic_index(Smt *smt, SmtTerm key) {
    if (!key->sort.boolean) {
        return key;
    }
    SmtTerm zero = smt_int(smt, 0);
    return smt_ite(smt, key, smt_int(smt, 1), zero);
}

SmtTerm symbolic_array(Smt *smt, const char *name, const Type *type, unsigned dimensions) {
    SmtSort sort = {type->kind == TYPE_BOOL, (uint8_t)dimensions};
    if (sort.boolean) {
        return smt_variable(smt, name, sort);
    }
    SmtTerm least = symbolic_least(smt, type);
    return smt_ranged_variable(smt, name, sort, least, symbolic_greatest(smt, type));
}

SmtTerm symbolic_variable(Smt *smt, const char *name, const Type *type) {
    return symbolic_array(smt, name, type, 0);
}

typedef struct {
    Arena *arena;
    VEC(LayoutLeaf) leaves;
    LayoutPart *roots;
    unsigned root;
    size_t parts; /* of this root, so that a type has one layout wherever it stands */
    const Type *enclosing[MAX_PART_DEPTH];
} Builder;

static bool must_omit(const Builder *builder, const LayoutPart *part, unsigned depth) {
    const Type *type = part->type;
    for (unsigned i = 0; i < depth; i++) {
        if (type->kind == TYPE_STRUCT && builder->enclosing[i] == type) {
            return true;
        }
    }
    return !type_is_value(type) &&
           (depth == MAX_PART_DEPTH || builder->parts > MAX_PARTS ||
            (type->kind != TYPE_STRUCT && part->dimensions == MAX_DIMENSIONS));
}

static void add_leaf(Builder *builder, const LayoutPart *part, const char *name) {
    bool is_length = !type_is_value(part->type);
    LayoutLeaf leaf = {
        .name = is_length ? arena_format(builder->arena, "%s.length", name) : name,
        .type = is_length ? type_uint(64) : part->type,
        .sort = {part->type->kind == TYPE_BOOL, (uint8_t)part->dimensions},
        .is_length = is_length,
        .root = builder->root,
    };
    vec_push(&builder->leaves, leaf);
}

static LayoutPart build_part(Builder *builder, const Type *type, const char *name,
                             unsigned dimensions, unsigned depth) {
    LayoutPart part = {.type = type, .dimensions = dimensions};
    part.leaf = (unsigned)builder->leaves.count;
    part.omitted = must_omit(builder, &part, depth);
    if (!part.omitted && (type_is_value(type) || type_is_dynamic(type))) {
        add_leaf(builder, &part, name);
    }
    if (!part.omitted && !type_is_value(type)) {
        size_t count = type->kind == TYPE_STRUCT ? type->fields.count : 1;
        LayoutPart *parts = arena_allocate(builder->arena, count, sizeof *parts);
        builder->parts += count;
        builder->enclosing[depth] = type;
        for (size_t i = 0; i < count; i++) {
            bool is_field = type->kind == TYPE_STRUCT;
            const char *inner =
                is_field ? arena_format(builder->arena, "%s.%s", name, type->fields.items[i].name)
                         : arena_format(builder->arena, "%s[]", name);
            parts[i] = build_part(
                builder, type->kind == TYPE_MAPPING ? type->mapping.value : type_of_part(type, i),
                inner, dimensions + !is_field, depth + 1);
        }
        part.parts = parts;
    }
    part.end = (unsigned)builder->leaves.count;
    return part;
}

static Builder begin(Smt *smt, size_t roots) {
    Arena *arena = smt_arena(smt);
    return (Builder){.arena = arena, .roots = arena_allocate(arena, roots, sizeof(LayoutPart))};
}

static void add_root(Builder *builder, const Type *type, const char *name) {
    builder->parts = 0;
    builder->roots[builder->root] = build_part(builder, type, name ? name : "unnamed", 0, 0);
    builder->root++;
}

static const Layout *finish(Builder *builder) {
    Layout *layout = arena_new(builder->arena, Layout);
    layout->roots.items = builder->roots;
    layout->roots.count = builder->root;
    layout->leaves.items = arena_copy(builder->arena, builder->leaves.items, builder->leaves.count,
                                      sizeof(LayoutLeaf));
    layout->leaves.count = builder->leaves.count;
    vec_free(&builder->leaves);
    return layout;
}

const Layout *layout_of_state(Smt *smt, const Contract *contract) {
    Builder builder = begin(smt, contract->variables.count);
    for (size_t i = 0; i < contract->variables.count; i++) {
        add_root(&builder, contract->variables.items[i]->type, contract->variables.items[i]->name);
    }
    return finish(&builder);
}

const Layout *layout_of_locals(Smt *smt, Locals locals) {
    Builder builder = begin(smt, locals.count);
    for (size_t i = 0; i < locals.count; i++) {
        add_root(&builder, locals.items[i]->shape.type, locals.items[i]->name);
    }
    return finish(&builder);
}

const Layout *layout_of_type(Smt *smt, const Type *type) {
    Builder builder = begin(smt, 1);
    add_root(&builder, type, "memory");
    return finish(&builder);
}

SmtTerm *layout_zeros(Smt *smt, const Layout *layout) {
    SmtTerm *terms = arena_allocate(smt_arena(smt), layout->leaves.count, sizeof *terms);
    for (size_t i = 0; i < layout->leaves.count; i++) {
        terms[i] = smt_zero(smt, layout->leaves.items[i].sort);
    }
    return terms;
}

SmtTerm *layout_variables(Smt *smt, const Layout *layout, const char *prefix) {
    SmtTerm *terms = arena_allocate(smt_arena(smt), layout->leaves.count, sizeof *terms);
    for (size_t i = 0; i < layout->leaves.count; i++) {
        const LayoutLeaf *leaf = &layout->leaves.items[i];
        const char *name = arena_format(smt_arena(smt), "%s%s", prefix, leaf->name);
        terms[i] = symbolic_array(smt, name, leaf->type, leaf->sort.dimensions);
    }
    return terms;
}

SmtTerm *layout_initial_state(Smt *smt, const Layout *layout, const Contract *contract) {
    SmtTerm *terms = layout_zeros(smt, layout);
    for (size_t i = 0; i < contract->variables.count; i++) {
        const Variable *variable = contract->variables.items[i];
        if (type_is_value(variable->type)) {
            terms[layout->roots.items[i].leaf] =
                symbolic_constant(smt, variable->type, variable->initial);
        }
    }
    return terms;
}
