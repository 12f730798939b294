/* Defines enums and structs, and finds what each struct holds, however indirectly. */
#include "lang/check/nodes.h"
#include "lang/check/types.h"

enum { MAX_ENUM_MEMBERS = 256 };

typedef struct Record {
    Type type; /* first, so that a struct's Type is its Record */
    const SynDeclaration *syntax;
    size_t cells;    /* scalars in a default value; 0 until it is measured */
    unsigned height; /* of a default value */
    bool measuring, holds_mapping;
    size_t unfinished;      /* members that lead to a cycle, or to a struct not yet visited */
    struct Holder *holders; /* the structs that have it as a member, or in an array */
    struct Record *next;    /* in a work list */
} Record;

typedef struct Holder {
    Record *record;
    struct Holder *next;
} Holder;

static Record *record_of(const Type *type) {
    return (Record *)type;
}

static const Type *inside_arrays(const Type *type) {
    while (type_is_array(type)) {
        type = type->array.element;
    }
    return type;
}

bool type_holds_mapping(const Type *type) {
    type = inside_arrays(type);
    return type->kind == TYPE_MAPPING ||
           (type->kind == TYPE_STRUCT && record_of(type)->holds_mapping);
}

bool type_is_recursive(const Type *type) {
    type = inside_arrays(type);
    return type->kind == TYPE_STRUCT && record_of(type)->unfinished > 0;
}

static bool refuse_repeated(Compiler *compiler, Identifier member) {
    return compiler_fail(compiler, member.at, "the member '%s' is already declared",
                         member.name->text);
}

bool declare_enum(Compiler *compiler, Symbol *symbol) {
    Identifiers members = symbol->syntax->members;
    if (members.count > MAX_ENUM_MEMBERS) {
        return compiler_fail(compiler, symbol->syntax->id.at, "an enum has at most %d members",
                             MAX_ENUM_MEMBERS);
    }
    const char **names = arena_allocate(compiler->arena, members.count, sizeof *names);
    for (size_t i = 0; i < members.count; i++) {
        names[i] = members.items[i].name->text;
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (names[earlier] == names[i]) {
                return refuse_repeated(compiler, members.items[i]);
            }
        }
    }
    symbol->type = arena_new(compiler->arena, Type);
    *symbol->type =
        (Type){TYPE_ENUM, 8, symbol->syntax->id.name->text, .members = {names, members.count}};
    return true;
}

bool declare_struct(Compiler *compiler, Symbol *symbol) {
    Record *record = arena_new(compiler->arena, Record);
    record->type.kind = TYPE_STRUCT;
    record->type.name = symbol->syntax->id.name->text;
    record->syntax = symbol->syntax;
    symbol->type = &record->type;
    return symbol->syntax->fields.count <= MAX_MEMBERS ||
           compiler_fail(compiler, symbol->syntax->id.at,
                         "this struct is too large: the limit is %d members", MAX_MEMBERS);
}

static void note_member(Compiler *compiler, Record *record, const Type *type) {
    type = inside_arrays(type);
    record->holds_mapping |= type->kind == TYPE_MAPPING;
    if (type->kind == TYPE_STRUCT) {
        Holder *holder = arena_new(compiler->arena, Holder);
        *holder = (Holder){record, record_of(type)->holders};
        record_of(type)->holders = holder;
        record->unfinished++;
    }
}

static bool resolve_members(Compiler *compiler, Symbol *symbol) {
    SynVariables written = symbol->syntax->fields;
    Field *fields = arena_allocate(compiler->arena, written.count, sizeof *fields);
    const Local **parameters = arena_allocate(compiler->arena, written.count, sizeof *parameters);
    compiler->context = (Context){.in_contract = symbol->syntax->in_contract};
    for (size_t i = 0; i < written.count; i++) {
        Identifier id = written.items[i].id;
        fields[i] =
            (Field){id.name->text, resolve_unmeasured_type(compiler, written.items[i].type)};
        if (!fields[i].type) {
            return false;
        }
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (fields[earlier].name == fields[i].name) {
                return refuse_repeated(compiler, id);
            }
        }
        parameters[i] = node_local(compiler, NULL, id, shape_in(fields[i].type, LOCATION_MEMORY));
        note_member(compiler, record_of(symbol->type), fields[i].type);
    }
    symbol->type->fields.items = fields;
    symbol->type->fields.count = written.count;
    symbol->parameters = (Locals){parameters, written.count};
    return true;
}

typedef struct {
    size_t cells;
    unsigned height;
} Size;

static bool refuse_depth(Compiler *compiler, Position at) {
    return compiler_fail(compiler, at, "this type is nested too deeply: the limit is %d levels",
                         MAX_NESTING);
}

static bool measure(Compiler *compiler, const Type *type, Position at, unsigned depth, Size *size);

static bool measure_record(Compiler *compiler, Record *record, unsigned depth) {
    if (record->measuring) {
        return compiler_fail(compiler, record->syntax->id.at,
                             "the struct '%s' contains itself; it can be recursive only through a "
                             "dynamic array or a mapping",
                             record->type.name);
    }
    record->measuring = true;
    size_t cells = 0;
    for (size_t i = 0; i < record->type.fields.count; i++) {
        Size size;
        if (!measure(compiler, record->type.fields.items[i].type,
                     record->syntax->fields.items[i].type->at, depth + 1, &size)) {
            return false;
        }
        cells += size.cells;
        record->height = size.height >= record->height ? size.height + 1 : record->height;
    }
    record->cells = cells;
    return true;
}

/* The size of a default value, in which dynamic arrays and mappings are empty. */
static bool measure(Compiler *compiler, const Type *type, Position at, unsigned depth, Size *size) {
    *size = (Size){1, 1};
    if (depth > MAX_NESTING) {
        return refuse_depth(compiler, at);
    }
    if (type->kind == TYPE_FIXED_ARRAY) {
        if (!measure(compiler, type->array.element, at, depth + 1, size)) {
            return false;
        }
        *size = (Size){size->cells * type->array.length, size->height + 1};
    } else if (type->kind == TYPE_STRUCT) {
        Record *record = record_of(type);
        if (record->cells == 0 && !measure_record(compiler, record, depth)) {
            return false;
        }
        *size = (Size){record->cells, record->height};
    }
    if (size->height > MAX_NESTING) {
        return refuse_depth(compiler, at);
    }
    return size->cells <= MAX_FIXED_CELLS ||
           compiler_fail(compiler, at, "%s is too large: the limit is %d scalars in one value",
                         words_for_type(compiler, type), MAX_FIXED_CELLS);
}

bool admit_size(Compiler *compiler, const Type *type, Position at) {
    for (;;) {
        Size size;
        if (!measure(compiler, type, at, 0, &size)) {
            return false;
        }
        while (type->kind == TYPE_FIXED_ARRAY) {
            type = type->array.element;
        }
        if (type->kind != TYPE_DYNAMIC_ARRAY && type->kind != TYPE_MAPPING) {
            return true;
        }
        type = type->kind == TYPE_MAPPING ? type->mapping.value : type->array.element;
    }
}

static bool admit_record(Compiler *compiler, const Record *record) {
    bool admitted = admit_size(compiler, &record->type, record->syntax->id.at);
    for (size_t i = 0; admitted && i < record->type.fields.count; i++) {
        admitted = admit_size(compiler, record->type.fields.items[i].type,
                              record->syntax->fields.items[i].type->at);
    }
    return admitted;
}

/* Passes a fact from structs to those that hold them. `has` says which start with it, and `gains`
 * whether a holder has only now got it. */
static void spread(Compiler *compiler, bool (*has)(const Record *), bool (*gains)(Record *)) {
    Record *work = NULL;
    for (size_t i = 0; i < compiler->file->declarations.count; i++) {
        const Symbol *symbol = &compiler->symbols[i];
        if (symbol->syntax->kind == SYN_STRUCT && !symbol->failed && has(record_of(symbol->type))) {
            record_of(symbol->type)->next = work;
            work = record_of(symbol->type);
        }
    }
    while (work) {
        const Holder *holder = work->holders;
        for (work = work->next; holder; holder = holder->next) {
            if (gains(holder->record)) {
                holder->record->next = work;
                work = holder->record;
            }
        }
    }
}

static bool has_mapping(const Record *record) {
    return record->holds_mapping;
}

static bool gains_mapping(Record *record) {
    bool had = record->holds_mapping;
    record->holds_mapping = true;
    return !had;
}

static bool is_finite(const Record *record) {
    return record->unfinished == 0;
}

static bool becomes_finite(Record *record) {
    return --record->unfinished == 0;
}

bool define_structs(Compiler *compiler) {
    size_t count = compiler->file->declarations.count;
    for (Symbol *symbol = compiler->symbols; symbol < compiler->symbols + count; symbol++) {
        if (symbol->syntax->kind == SYN_STRUCT && !symbol->failed &&
            !resolve_members(compiler, symbol)) {
            return false;
        }
    }
    for (Symbol *symbol = compiler->symbols; symbol < compiler->symbols + count; symbol++) {
        if (symbol->syntax->kind == SYN_STRUCT && !symbol->failed &&
            !admit_record(compiler, record_of(symbol->type))) {
            return false;
        }
    }
    spread(compiler, has_mapping, gains_mapping);
    spread(compiler, is_finite, becomes_finite);
    return true;
}
