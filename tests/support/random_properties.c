#include "tests/support/random_properties.h"

#include "checker/properties/function_reads.h"
#include "checker/state/path.h"

enum { MOST_ROOTS = 32, TRIES = 12, PROPERTIES = 6, PROBES = 2, DEPTH = 3 };

/* What can be read at one place in a property. */
typedef struct {
    Scope owner;     /* whose variables; global if nobody's */
    bool in_pending; /* where no quantifier brings in owners of its own */
    bool has_transaction;
    Typed item;              /* of the nearest aggregate over keyed owners or keys */
    Typed roots[MOST_ROOTS]; /* bound names, parameters, and the elements that keys lead to */
    bool owned[MOST_ROOTS];  /* it may read the owner's variables */
    size_t root_count;
} Context;

typedef struct {
    Arena *arena;
    Random *random;
    const Contract *contract;
    Context context;
    int depth; /* that is left */
    unsigned keys;
} Writer;

typedef enum { SORT_INTEGER, SORT_BOOL, SORT_ADDRESS, SORT_TEXT, SORT_COLLECTION, SORT_OTHER } Sort;

static Sort sort_of(const Type *type) {
    return type_is_integer(type)        ? SORT_INTEGER
           : type->kind == TYPE_BOOL    ? SORT_BOOL
           : type->kind == TYPE_ADDRESS ? SORT_ADDRESS
           : type_is_text(type)         ? SORT_TEXT
           : type->kind == TYPE_STRUCT  ? SORT_OTHER
                                        : SORT_COLLECTION;
}

static const char *expression(Writer *writer, Sort sort);

static void add_root(Writer *writer, const char *text, const Type *type, bool owned) {
    Context *context = &writer->context;
    if (context->root_count < MOST_ROOTS) {
        context->owned[context->root_count] = owned;
        context->roots[context->root_count++] = (Typed){text, type};
    }
}

static void drop_roots(Context *context, bool owned, const char *word) {
    size_t kept = 0;
    for (size_t i = 0; i < context->root_count; i++) {
        if (!(owned && context->owned[i]) && !(word && strstr(context->roots[i].text, word))) {
            context->owned[kept] = context->owned[i];
            context->roots[kept++] = context->roots[i];
        }
    }
    context->root_count = kept;
}

static void enter_owner(Writer *writer, Scope scope) {
    drop_roots(&writer->context, true, NULL);
    writer->context.owner = scope;
    writer->context.in_pending = false;
    if (scope_is_keyed(scope)) {
        add_root(writer, "msg.scope", scope_key_type(scope), true);
    }
}

static bool is_readable(const Context *context, Scope scope) {
    return scope.kind == SCOPE_GLOBAL || scope_equal(scope, context->owner) ||
           (scope.kind == SCOPE_ENGINE && scope_is_keyed(context->owner));
}

static const Variable *random_variable(Writer *writer) {
    const Contract *contract = writer->contract;
    return contract->variables.items[random_below(writer->random, contract->variables.count)];
}

/* The later roots are those of the inner aggregates, and come more often. */
static Typed random_root(Writer *writer) {
    const Context *context = &writer->context;
    if (context->root_count && random_percent(writer->random, 50)) {
        size_t reach = 1 + random_below(writer->random, context->root_count);
        return context->roots[context->root_count - 1 - random_below(writer->random, reach)];
    }
    const Variable *variable = random_variable(writer);
    return is_readable(context, variable->scope) ? (Typed){variable->name, variable->type}
                                                 : random_root(writer);
}

static const char *random_key(Writer *writer, const Type *type) {
    const Context *context = &writer->context;
    for (size_t i = context->root_count; i-- > 0;) {
        const Type *own = context->roots[i].type;
        if (sort_of(own) == sort_of(type) && random_percent(writer->random, 60)) {
            return context->roots[i].text;
        }
    }
    return expression(writer, sort_of(type));
}

/* Its type is NULL if the way that was drawn leads to another sort. */
static Typed random_part(Writer *writer, Typed place, Sort sort) {
    for (;;) {
        const Type *type = place.type;
        Sort own = sort_of(type);
        if (own < SORT_COLLECTION || (own == sort && random_percent(writer->random, 70))) {
            return (Typed){place.text, own == sort ? type : NULL};
        }
        if (type->kind == TYPE_STRUCT) {
            const Field *field =
                &type->fields.items[random_below(writer->random, type->fields.count)];
            place =
                (Typed){arena_format(writer->arena, "%s.%s", place.text, field->name), field->type};
        } else if (type->kind == TYPE_DYNAMIC_ARRAY && random_percent(writer->random, 75)) {
            place = (Typed){arena_format(writer->arena, "%s.length", place.text), type_uint(256)};
        } else {
            writer->depth--;
            const char *key =
                random_key(writer, type->kind == TYPE_MAPPING ? type->mapping.key : type_uint(8));
            writer->depth++;
            place = (Typed){arena_format(writer->arena, "%s[%s]", place.text, key),
                            path_part_type(type, word_of(0))};
        }
    }
}

static Typed random_place(Writer *writer, Sort sort) {
    Typed place = {0};
    for (int i = 0; i < TRIES && !place.type && writer->depth > -2; i++) {
        place = random_part(writer, random_root(writer), sort);
    }
    return place;
}

static const char *leaf(Writer *writer, Sort sort) {
    static const char *const constants[][3] = {{"0", "1", "2"},
                                               {"true", "false", "(block.number % 4 < 2)"},
                                               {"address(0)", "address(1)", "address(4)"},
                                               {"\"\"", "\"a\"", "\"b\""}};
    Typed place = random_percent(writer->random, 85) ? random_place(writer, sort) : (Typed){0};
    return place.type ? place.text : random_item(writer->random, constants[sort]);
}

/* A number of the owner's own, which makes an aggregate range over its scope. */
static const char *own_number(Writer *writer) {
    for (;;) {
        const Variable *variable = random_variable(writer);
        if (scope_equal(variable->scope, writer->context.owner)) {
            Typed place =
                random_part(writer, (Typed){variable->name, variable->type}, SORT_INTEGER);
            if (place.type) {
                return place.text;
            }
        }
    }
}

/* A number in some mapping's entry for the item. */
static const char *item_number(Writer *writer) {
    Typed item = writer->context.item;
    for (int i = 0; i < TRIES; i++) {
        Typed whole = random_root(writer);
        if (whole.type->kind != TYPE_MAPPING ||
            sort_of(whole.type->mapping.key) != sort_of(item.type)) {
            continue;
        }
        Typed entry = {arena_format(writer->arena, "%s[%s]", whole.text, item.text),
                       whole.type->mapping.value};
        entry = random_part(writer, entry, SORT_INTEGER);
        if (entry.type) {
            return entry.text;
        }
    }
    return expression(writer, SORT_INTEGER);
}

static const char *fill(Writer *writer, char hole, Sort sort, const char *last) {
    static const char *const comparisons[] = {"==", "!=", "<", "<=", ">", ">="};
    static const char sorts[] = "IBAT";
    Context *context = &writer->context;
    switch (hole) {
    case 'C':
        return random_item(writer->random, comparisons);
    case '$':
        return last;
    case 'O':
        return arena_format(writer->arena, "%s(%s)",
                            strstr(last, "result")     ? ""
                            : context->has_transaction ? "old"
                                                       : "initial",
                            last);
    case 'N':
        return own_number(writer);
    case 'M':
        return item_number(writer);
    case 'K':
        return context->item.text;
    case 'S': {
        Context inside = *context;
        drop_roots(context, false, context->item.text);
        const char *other = leaf(writer, sort_of(context->item.type));
        *context = inside;
        return other;
    }
    default:
        return expression(writer, hole == 'E' ? sort : (Sort)(strchr(sorts, hole) - sorts));
    }
}

/* In a pattern, $I, $B, $A and $T are expressions of those sorts, and $E one of the sort that is
 * asked for. $C is a comparison. $K is the item, $S something else of its sort, $N a number of the
 * owner's and $M one from a mapping. $$ is the last expression again, and $O its earlier value. */
static const char *expand(Writer *writer, const char *pattern, Sort sort) {
    Text text = {0};
    const char *last = "";
    for (const char *at = pattern; *at; at++) {
        if (*at != '$') {
            text_append(&text, at, 1);
            continue;
        }
        const char *filled = fill(writer, *++at, sort, last);
        last = *at == 'C' ? last : filled;
        text_add(&text, filled);
    }
    const char *kept = arena_text(writer->arena, text.items, text.count);
    text_free(&text);
    return kept;
}

/* The shapes that authors write about an item, which chance alone would seldom give. */
static const char *item_idiom(Writer *writer, Sort sort) {
    static const char *const idioms[][4] = {
        {"(1 + $M)", "(1 + $M - $O)", "($K == $S ? 1 : $M)", "(1 + $M + $M)"},
        {"($M $C $O)", "($M != $O ==> $K == $S)", "($K != $S ==> $M $C $I)", "($M $C $M)"}};
    return expand(writer, random_item(writer->random, idioms[sort]), sort);
}

static const char *in_state(Writer *writer, Sort sort) {
    bool old = writer->context.has_transaction && random_percent(writer->random, 80);
    drop_roots(&writer->context, false, "result");
    if (sort == SORT_BOOL && random_percent(writer->random, 50)) {
        return expand(writer, "($I $C $O)", sort);
    }
    return expand(writer, old ? "old($E)" : "initial($E)", sort);
}

static Scope random_scope(Writer *writer) {
    static const Scope scopes[] = {
        {SCOPE_ADDRESS}, {SCOPE_ADDRESS}, {SCOPE_KEY, 8}, {SCOPE_ENGINE}};
    return random_item(writer->random, scopes);
}

static const char *at_owner(Writer *writer, Sort sort) {
    Scope scope = random_scope(writer);
    const char *who = scope_is_keyed(scope) ? random_key(writer, scope_key_type(scope)) : "1";
    enter_owner(writer, scope);
    /* An integer names an engine, unless a key's variable is read or it is a key already. */
    bool by_key = scope.kind == SCOPE_KEY;
    const char *value = expand(writer, by_key ? "$N < 9 ? $E : $$" : "$E", sort);
    return arena_format(writer->arena, "at(%s, %s)", who, value);
}

static const char *fold_name(Writer *writer, Sort sort, Sort *body) {
    bool first = random_percent(writer->random, 50);
    *body = sort == SORT_INTEGER && first ? SORT_INTEGER : SORT_BOOL;
    return sort == SORT_INTEGER ? (first ? "sum" : "count") : (first ? "all" : "any");
}

static const char *over_owners(Writer *writer, Sort sort) {
    static const char *const bodies[][4] = {
        {"$N", "$N + $I", "$B ? $N : $I", "$I - $N"},
        {"$N $C $I", "$B ==> $N $C $I", "$N $C $I || $B", "$B && $N < 2"}};
    Sort body = SORT_BOOL;
    const char *fold = fold_name(writer, sort, &body);
    Scope scope = random_scope(writer);
    enter_owner(writer, scope);
    if (scope_is_keyed(scope) && random_percent(writer->random, 30)) {
        writer->context.item = (Typed){"msg.scope", scope_key_type(scope)};
        const char *own = expand(writer, body == SORT_BOOL ? "$N > 1 ||" : "$N +", body);
        return arena_format(writer->arena, "%s(%s %s)", fold, own, item_idiom(writer, body));
    }
    const char *pattern = random_item(writer->random, bodies[body]);
    return arena_format(writer->arena, "%s(%s)", fold, expand(writer, pattern, body));
}

/* Where there is no owner, an owner's collection brings in all of them. */
static Typed random_collection(Writer *writer) {
    const Context *context = &writer->context;
    const Variable *variable = random_variable(writer);
    if (context->owner.kind != SCOPE_GLOBAL || context->in_pending ||
        variable->scope.kind == SCOPE_GLOBAL || sort_of(variable->type) != SORT_COLLECTION) {
        return random_place(writer, SORT_COLLECTION);
    }
    enter_owner(writer, variable->scope);
    return (Typed){variable->name, variable->type};
}

static const char *over_keys(Writer *writer, Sort sort) {
    Context around = writer->context;
    Typed whole = random_collection(writer);
    if (!whole.type) {
        return leaf(writer, sort);
    }
    const Type *part = path_part_type(whole.type, word_of(0));
    if (sort == SORT_INTEGER && type_is_integer(part) && random_percent(writer->random, 25)) {
        return arena_format(writer->arena, "sum(%s)", whole.text);
    }
    const char *key = arena_format(writer->arena, "k%u", writer->keys++);
    bool owned = writer->context.owner.kind != SCOPE_GLOBAL || around.in_pending;
    const Type *type = whole.type->kind == TYPE_MAPPING ? whole.type->mapping.key : type_uint(256);
    writer->context.item = (Typed){key, type};
    add_root(writer, key, type, false);
    add_root(writer, arena_format(writer->arena, "%s[%s]", whole.text, key), part, owned);
    Sort body = SORT_BOOL;
    const char *fold = fold_name(writer, sort, &body);
    return arena_format(writer->arena, "%s(%s in %s: %s)", fold, key, whole.text,
                        random_percent(writer->random, 40) ? item_idiom(writer, body)
                                                           : expression(writer, body));
}

static const Function *random_function(Writer *writer, bool read_only) {
    const Contract *contract = writer->contract;
    const Function *function =
        contract->functions.items[random_below(writer->random, contract->functions.count)];
    return function->kind == FUNCTION_DECLARED && function->read_only == read_only
               ? function
               : random_function(writer, read_only);
}

/* Parameters of two functions have the same names, and mean the nearest. */
static void add_parameters(Writer *writer, const Function *function) {
    for (size_t i = 0; i < function->parameters.count; i++) {
        const Local *parameter = function->parameters.items[i];
        add_root(writer, parameter->name, parameter->shape.type, false);
    }
}

static const char *over_relays(Writer *writer, Sort sort) {
    const Function *function = random_function(writer, false);
    enter_owner(writer, function->scope);
    writer->context.owner = (Scope){SCOPE_GLOBAL};
    writer->context.in_pending = true;
    add_parameters(writer, function);
    const char *total = arena_format(writer->arena, "pending(%s, %s)", function->name,
                                     expression(writer, SORT_INTEGER));
    return sort == SORT_INTEGER ? total : arena_format(writer->arena, "(%s > 0)", total);
}

static const char *call_view(Writer *writer, Sort sort) {
    const Function *function = random_function(writer, true);
    FunctionReads reads = function_reads(writer->contract, function, (Terms){0});
    vec_free(&reads.places);
    if (!is_readable(&writer->context, reads.owner) ||
        (reads.sender && !writer->context.has_transaction)) {
        return leaf(writer, sort);
    }
    const char *address = random_key(writer, type_address());
    return arena_format(writer->arena, sort == SORT_INTEGER ? "%s(%s, %s)" : "(%s(%s, %s) > 0)",
                        function->name, address, random_key(writer, type_uint(8)));
}

static const char *operation(Writer *writer, Sort sort) {
    static const char *const patterns[][8] = {
        {"($I + $I)", "($I + $I)", "($I - $I)", "($I * $I)", "($I % 2)", "(6 / ($I - 2 + x0))",
         "($B ? $I : $I)", "uint8($I)"},
        {"($I $C $I)", "($I $C $I)", "($A == $A)", "($A != $A)", "($T == $T)", "($B ==> $B)",
         "($B && $B)", "(!$B || $B)"}};
    return expand(writer, random_item(writer->random, patterns[sort]), sort);
}

static const char *aggregate(Writer *writer, Sort sort) {
    static const char *(*const forms[])(Writer *, Sort) = {over_owners, over_owners, over_keys,
                                                           over_keys, over_relays};
    return random_item(writer->random, forms)(writer, sort);
}

static const char *expression(Writer *writer, Sort sort) {
    static const char *(*const forms[])(Writer *, Sort) = {
        leaf,      in_state,  at_owner, leaf,      leaf,     operation,
        operation, operation, in_state, call_view, aggregate};
    enum { FORMS_OF_EVERY_SORT = 5 };
    size_t choices = sort <= SORT_BOOL ? COUNT_OF(forms) : FORMS_OF_EVERY_SORT;
    Context around = writer->context;
    writer->depth--;
    const char *text =
        forms[writer->depth < 0 ? 0 : random_below(writer->random, choices)](writer, sort);
    writer->depth++;
    writer->context = around;
    return text;
}

static const char *outermost(Writer *writer, Sort sort) {
    Context around = writer->context;
    writer->depth = 1 + (int)random_below(writer->random, DEPTH);
    const char *text =
        random_percent(writer->random, 85) ? aggregate(writer, sort) : expression(writer, sort);
    writer->context = around;
    return text;
}

static void write_property(Writer *writer, unsigned number, Text *out) {
    static const char *const kinds[] = {"always", "settled", "reachable", "step", "step", "after"};
    size_t kind = number % COUNT_OF(kinds);
    writer->context = (Context){.has_transaction = kind >= 3};
    text_add(out, kinds[kind]);
    if (writer->context.has_transaction) {
        add_root(writer, "initiator", type_address(), false);
        add_root(writer, "msg.sender", type_address(), false);
    }
    if (strcmp(kinds[kind], "after") == 0) {
        const Function *function = random_function(writer, false);
        text_format(out, " %s", function->name);
        enter_owner(writer, function->scope);
        add_parameters(writer, function);
        if (function->results.count) {
            add_root(writer, "result", type_uint(8), false);
        }
    }
    text_format(out, " p%u: ", number);
    /* An aggregate that is not always evaluated must catch up when it is. */
    text_add(out, random_percent(writer->random, 30) ? "x0 != 1 ==>\n  " : "");
    bool by_parity = random_percent(writer->random, 60);
    text_format(out, by_parity ? "%s %% 2 == 0;\n" : "%s;\n",
                outermost(writer, by_parity ? SORT_INTEGER : SORT_BOOL));
}

void random_properties(Arena *arena, Random *random, const Contract *contract, Text *out) {
    Writer writer = {arena, random, contract};
    for (unsigned i = 0; i < PROPERTIES; i++) {
        write_property(&writer, i, out);
    }
    for (unsigned i = 0; i < PROBES; i++) {
        writer.context = (Context){0};
        const char *value = outermost(&writer, SORT_INTEGER);
        text_format(out, "always now%u: %s == 0;\n", i, value);
        text_format(out, "step before%u: old(%s) == 0;\n", i, value);
        text_format(out, "always first%u: initial(%s) == 0;\n", i, value);
    }
}
