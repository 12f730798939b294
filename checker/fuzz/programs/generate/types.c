/* The types of one program. They are few, so that its variables can be assigned to each other. */
#include "checker/fuzz/programs/generate/generator.h"

enum { MOST_FIELDS = 4, MOST_CELLS = 12 };

static void add_value(Generator *generator, const Type *type) {
    generator->values[generator->value_count++] = type;
}

static void add_aggregate(Generator *generator, const Type *type) {
    generator->aggregates[generator->aggregate_count++] = type;
}

static Type *new_type(Generator *generator, TypeKind kind) {
    Type *type = arena_new(generator->arena, Type);
    type->kind = kind;
    return type;
}

static const Type *draw_integer(Generator *generator) {
    static const unsigned widths[] = {8, 8, 16, 24, 32, 64, 64, 72, 128, 160, 248};
    unsigned bits = sometimes(generator, FEATURE_WIDTHS, 70) ? ONE_OF(generator, widths) : 256;
    return chance(generator, 50) ? type_int(bits) : type_uint(bits);
}

static const Type *declare_enum(Generator *generator) {
    static const char *const members[] = {"Red", "Green", "Blue", "Black"};
    Type *type = new_type(generator, TYPE_ENUM);
    type->name = "Colour";
    type->bits = 8;
    type->members.items = members;
    type->members.count = 2 + below(generator, COUNT_OF(members) - 1);
    Node *list = empty_list(generator);
    for (size_t i = 0; i < type->members.count; i++) {
        node_append(list, node_optional(leaf(generator, members[i])));
    }
    add_to_contract(generator, TEXT(generator, "enum Colour { $ }", list));
    return type;
}

/* The first is an integer type. */
static void draw_value_types(Generator *generator) {
    static const unsigned byte_counts[] = {1, 1, 2, 4, 8, 20, 32};
    add_value(generator, draw_integer(generator));
    for (unsigned i = 0; i <= generator->size && chance(generator, 40); i++) {
        add_value(generator, draw_integer(generator));
    }
    if (sometimes(generator, FEATURE_ADDRESS_SCOPE, 40)) {
        add_value(generator, type_address());
    }
    if (chance(generator, 25)) {
        add_value(generator, type_bool());
    }
    if (sometimes(generator, FEATURE_FIXED_BYTES, 50)) {
        add_value(generator, type_fixed_bytes(ONE_OF(generator, byte_counts)));
    }
    if (sometimes(generator, FEATURE_ENUMS, 50)) {
        add_value(generator, declare_enum(generator));
    }
}

const Type *any_value_type(Generator *generator) {
    return generator->values[chance(generator, 30) ? 0 : below(generator, generator->value_count)];
}

const Type *any_integer_type(Generator *generator) {
    const Type *type = any_value_type(generator);
    return type_is_integer(type) ? type : generator->values[0];
}

const Type *any_type(Generator *generator, bool for_storage) {
    if (generator->aggregate_count && chance(generator, 50)) {
        const Type *type = generator->aggregates[below(generator, generator->aggregate_count)];
        if (for_storage || !only_in_storage(generator, type)) {
            return type;
        }
    }
    return any_value_type(generator);
}

bool only_in_storage(const Generator *generator, const Type *type) {
    if (type->kind == TYPE_MAPPING || type == generator->recursive) {
        return true;
    }
    for (size_t i = 0; type->kind == TYPE_STRUCT && i < type->fields.count; i++) {
        if (only_in_storage(generator, type->fields.items[i].type)) {
            return true;
        }
    }
    return type_is_sequence(type) && only_in_storage(generator, type->array.element);
}

Shape shape_in(const Type *type, Location location) {
    return (Shape){type, type_is_value(type) ? LOCATION_NONE : location};
}

/* About how many scalars a value has. */
static size_t cells_of(const Generator *generator, const Type *type) {
    if (type->kind == TYPE_FIXED_ARRAY || type->kind == TYPE_DYNAMIC_ARRAY) {
        size_t length = type->kind == TYPE_FIXED_ARRAY ? type->array.length : 2;
        return length * cells_of(generator, type->array.element);
    }
    if (type->kind != TYPE_STRUCT || type == generator->recursive) {
        return 1;
    }
    size_t cells = 0;
    for (size_t i = 0; i < type->fields.count; i++) {
        cells += cells_of(generator, type->fields.items[i].type);
    }
    return cells;
}

static const Type *any_part(Generator *generator) {
    const Type *type = any_type(generator, chance(generator, 40));
    return cells_of(generator, type) <= MOST_CELLS / 2 ? type : any_value_type(generator);
}

const Type *array_type_of(Generator *generator, const Type *element, size_t length) {
    Type *type = new_type(generator, length ? TYPE_FIXED_ARRAY : TYPE_DYNAMIC_ARRAY);
    type->array.element = element;
    type->array.length = length;
    return type;
}

static const Type *mapping_to(Generator *generator, const Type *value) {
    Type *type = new_type(generator, TYPE_MAPPING);
    type->mapping.value = value;
    type->mapping.key = any_value_type(generator);
    if (sometimes(generator, FEATURE_STRINGS, 25)) {
        type->mapping.key = chance(generator, 70) ? type_string() : type_bytes();
    }
    return type;
}

/* Its first field is a value, so that its getter has something to return. */
static const Type *declare_struct(Generator *generator) {
    static const char *const names[MOST_FIELDS] = {"x", "y", "z", "w"};
    DeclaredStruct *declared = arena_new(generator->arena, DeclaredStruct);
    Type *type = &declared->type;
    type->kind = TYPE_STRUCT;
    Field *fields = arena_allocate(generator->arena, MOST_FIELDS, sizeof *fields);
    size_t count = 1 + below(generator, MOST_FIELDS - 1);
    type->name = numbered(generator, "S", generator->aggregate_count + 1);
    for (size_t i = 0; i < count; i++) {
        fields[i] = (Field){names[i], i ? any_part(generator) : any_value_type(generator)};
    }
    if (!generator->recursive && sometimes(generator, FEATURE_POINTERS, 15)) {
        generator->recursive = type;
        fields[count].name = names[count];
        fields[count++].type =
            chance(generator, 50) ? array_type_of(generator, type, 0) : mapping_to(generator, type);
    }
    type->fields.items = fields;
    type->fields.count = count;

    Node *body = empty_block(generator, ROLE_BLOCK);
    for (size_t i = 0; i < count; i++) {
        Node *field = MAKE(generator, ROLE_DECLARATION, "$ $;",
                           type_word(generator, fields[i].type), leaf(generator, fields[i].name));
        node_append(body, node_optional(field));
    }
    declared->body = body;
    add_to_contract(generator, TEXT(generator, "struct $ $", leaf(generator, type->name), body));
    return type;
}

static const Type *draw_aggregate(Generator *generator) {
    enum { NONE, STRING, FIXED, DYNAMIC, STRUCT, MAPPING };
    static const Odds odds[] = {
        [NONE] = {FEATURE_CORE, 2},          [STRING] = {FEATURE_STRINGS, 3},
        [FIXED] = {FEATURE_FIXED_ARRAYS, 4}, [DYNAMIC] = {FEATURE_DYNAMIC_ARRAYS, 5},
        [STRUCT] = {FEATURE_STRUCTS, 4},     [MAPPING] = {FEATURE_MAPPINGS, 4},
    };
    switch (choose_by_odds(generator, odds, COUNT_OF(odds))) {
    case STRING:
        return chance(generator, 50) ? type_string() : type_bytes();
    case FIXED: {
        size_t length = 1 + below(generator, 3);
        return array_type_of(generator, any_part(generator), length);
    }
    case DYNAMIC:
        return array_type_of(generator, any_part(generator), 0);
    case STRUCT:
        return declare_struct(generator);
    case MAPPING:
        return mapping_to(generator, any_part(generator));
    default:
        return NULL;
    }
}

void draw_types(Generator *generator) {
    draw_value_types(generator);
    for (unsigned left = 1 + below(generator, 2 + generator->size); left > 0; left--) {
        const Type *type = draw_aggregate(generator);
        if (type) {
            add_aggregate(generator, type);
        }
    }
}
