#include "checker/state/path.h"
#include "tests/support/compiling.h"
#include "tests/support/random_properties.h"

enum { VARIABLES = 9, FUNCTIONS = 8, VIEWS = 4, STATEMENTS = 3 };

static const char *const SCOPES[] = {"global", "address", "engine", "uint8", "global", "address"};
static const char *const PARAMETERS[] = {"address a", "uint8 i",         "uint8 n",
                                         "int8 j",    "string memory s", "uint8[] memory ns"};
static const char *const ARGUMENTS[] = {"a", "i", "n", "j", "s", "ns"};
static const char *const STAND_INS[] = {" = address(1)", " = 1", " = 2", " = -1", " = \"a\"", ""};

typedef struct {
    const char *scope;
    unsigned parameters; /* a bit for each */
} Head;

typedef struct {
    Arena *arena;
    Random *random;
    const Contract *declarations;
    Head heads[FUNCTIONS];
    const char *scope; /* of the function being written */
    Text text;
} Writer;

static const char *random_type(Writer *writer, unsigned depth) {
    static const char *const leaves[] = {"uint8",   "uint8",  "uint8", "int8", "bool",
                                         "address", "string", "Lot",   "Lot"};
    static const char *const wholes[] = {"mapping(address => %s)",
                                         "mapping(address => %s)",
                                         "mapping(uint8 => %s)",
                                         "mapping(int8 => %s)",
                                         "mapping(string => %s)",
                                         "%s[]",
                                         "%s[3]"};
    if (depth == 0 || random_percent(writer->random, 35)) {
        return random_item(writer->random, leaves);
    }
    const char *whole = random_item(writer->random, wholes);
    return arena_format(writer->arena, whole, random_type(writer, depth - 1));
}

static void write_declarations(Writer *writer) {
    text_add(&writer->text, "contract Random {\n  struct Lot { uint8 n; address who; uint8[] list; "
                            "mapping(address => uint8) map; }\n");
    for (unsigned i = 0; i < 4; i++) {
        text_format(&writer->text, "  uint8 @%s x%u%s;\n", SCOPES[i], i,
                    random_percent(writer->random, 25) ? " = 1" : "");
    }
    /* Two mappings have the same keys, so that one can be indexed by the other's. */
    for (unsigned i = 0; i < VARIABLES; i++) {
        const char *type = i < 2 ? "mapping(address => uint8)" : random_type(writer, 2);
        text_format(&writer->text, "  %s @%s v%u;\n", type,
                    i == 0 ? "global" : random_item(writer->random, SCOPES), i);
    }
}

static bool is_in(const Writer *writer, const char *scope) {
    return strcmp(writer->scope, scope) == 0;
}

static const char *random_value(Writer *writer, const Type *type) {
    static const char *const numbers[] = {"i", "i", "n", "0", "(i + n) % 3"};
    Random *random = writer->random;
    bool own = is_in(writer, type->kind == TYPE_ADDRESS ? "address" : "uint8");
    switch (type->kind) {
    case TYPE_BOOL:
        return "n > 1";
    case TYPE_INT:
        return "j";
    case TYPE_STRING:
        return "s";
    case TYPE_ADDRESS:
        return own && random_percent(random, 40) ? "msg.scope" : "a";
    default:
        return own && random_percent(random, 20) ? "msg.scope" : random_item(random, numbers);
    }
}

static Typed random_variable(Writer *writer, bool writing) {
    for (;;) {
        const Contract *contract = writer->declarations;
        const Variable *variable =
            contract->variables.items[random_below(writer->random, contract->variables.count)];
        ScopeKind kind = variable->scope.kind;
        if (kind == SCOPE_GLOBAL   ? !writing || is_in(writer, "global")
            : kind == SCOPE_ENGINE ? !is_in(writer, "global")
                                   : is_in(writer, kind == SCOPE_ADDRESS ? "address" : "uint8")) {
            return (Typed){variable->name, variable->type};
        }
    }
}

static Typed random_part(Writer *writer, Typed whole) {
    const Type *type = whole.type;
    if (type->kind == TYPE_STRUCT) {
        const Field *field = &type->fields.items[random_below(writer->random, type->fields.count)];
        return (Typed){arena_format(writer->arena, "%s.%s", whole.text, field->name), field->type};
    }
    const char *index = type->kind == TYPE_MAPPING ? random_value(writer, type->mapping.key) : "i";
    return (Typed){arena_format(writer->arena, "%s[%s]", whole.text, index),
                   path_part_type(type, word_of(0))};
}

static bool is_leaf(const Type *type) {
    return type_is_value(type) || type_is_text(type);
}

static void write_change(Writer *writer) {
    Random *random = writer->random;
    Text *text = &writer->text;
    Typed place = random_variable(writer, true);
    for (; !is_leaf(place.type); place = random_part(writer, place)) {
        const char *name = place.text;
        if (place.type->kind != TYPE_MAPPING && random_percent(random, 10)) {
            text_format(text, "    delete %s;\n", name);
            return;
        }
        if (place.type->kind == TYPE_DYNAMIC_ARRAY) {
            text_format(text, "    if (%s.length > i + 1) %s.pop();\n", name, name);
            text_format(text, "    while (%s.length <= i) %s.push();\n", name, name);
        }
    }
    text_format(text, "    %s = %s;\n", place.text, random_value(writer, place.type));
}

static void write_list(Writer *writer, const char *const *items, unsigned chosen) {
    const char *separator = "";
    for (unsigned i = 0; i < COUNT_OF(PARAMETERS); i++) {
        if (chosen >> i & 1) {
            text_format(&writer->text, "%s%s", separator, items[i]);
            separator = ", ";
        }
    }
}

static void write_relay(Writer *writer, unsigned callee) {
    const Head *head = &writer->heads[callee];
    const char *scope = head->scope;
    text_format(&writer->text, "    relay@%s f%u(",
                strcmp(scope, "address") == 0  ? "a"
                : strcmp(scope, "uint8") == 0  ? "i"
                : strcmp(scope, "engine") == 0 ? "engines"
                                               : "global",
                callee);
    write_list(writer, ARGUMENTS, head->parameters);
    text_add(&writer->text, ");\n");
}

/* What is not a parameter is a local variable, so that any statement suits any function. */
static void write_head(Writer *writer, const char *name, unsigned number, Head head,
                       const char *rest) {
    writer->scope = head.scope;
    text_format(&writer->text, "  function %s%u(", name, number);
    write_list(writer, PARAMETERS, head.parameters);
    text_format(&writer->text, ") @%s %s {\n", head.scope, rest);
    for (unsigned i = 0; i < COUNT_OF(PARAMETERS); i++) {
        if (!(head.parameters >> i & 1)) {
            text_format(&writer->text, "    %s%s;\n", PARAMETERS[i], STAND_INS[i]);
        }
    }
}

/* It relays only to later ones, so that relays settle. */
static void write_function(Writer *writer, unsigned number) {
    Random *random = writer->random;
    bool returns = random_percent(random, 50);
    write_head(writer, "f", number, writer->heads[number],
               returns ? "external returns (uint8)" : "external");
    for (unsigned i = 0; i < STATEMENTS; i++) {
        write_change(writer);
    }
    for (unsigned callee = number + 1; callee < FUNCTIONS; callee++) {
        if (random_percent(random, 15)) {
            write_relay(writer, callee);
        }
    }
    text_add(&writer->text, random_percent(random, 25) ? "    require(i + n != 3);\n" : "");
    text_add(&writer->text, returns ? "    return n;\n  }\n" : "  }\n");
}

static void write_view(Writer *writer, unsigned number) {
    static const char *const extras[] = {"", "", "", " + block.number % 2",
                                         " + uint160(msg.sender) % 3"};
    Head head = {random_item(writer->random, SCOPES), 3};
    write_head(writer, "view", number, head, "public view returns (uint)");
    if (random_percent(writer->random, 20)) {
        text_add(&writer->text, "    i = (i + 1) % 3;\n");
    }
    Typed place = {0};
    while (place.type != type_uint(8)) {
        for (place = random_variable(writer, false); !is_leaf(place.type);) {
            place = random_part(writer, place);
        }
    }
    text_format(&writer->text, "    return %s%s;\n  }\n", place.text,
                random_item(writer->random, extras));
}

const char *random_contract(Arena *arena, Random *random) {
    Writer writer = {arena, random};
    write_declarations(&writer);
    writer.declarations = must_compile(arena, arena_format(arena, "%s}", writer.text.items));
    for (unsigned i = 0; i < FUNCTIONS; i++) {
        writer.heads[i].scope = i < 4 ? SCOPES[(i + 1) % 4] : random_item(random, SCOPES);
        writer.heads[i].parameters = (unsigned)random_next(random);
        writer.heads[i].parameters |= (unsigned)random_next(random);
    }
    for (unsigned i = 0; i < FUNCTIONS; i++) {
        write_function(&writer, i);
    }
    for (unsigned i = 0; i < VIEWS; i++) {
        write_view(&writer, i);
    }
    const char *text = arena_format(arena, "%s}\n", writer.text.items);
    text_free(&writer.text);
    return text;
}
