#include "checker/export/calls.h"

#include <string.h>

#include "checker/input/functions.h"
#include "checker/lint/script_linter.h"
#include "checker/state/print.h"

/* The simulator makes a key pair for every address up to the greatest sender. */
enum { MOST_USERS = 1000000 };

typedef struct {
    Arena *arena;
    Text line;
    Packer arguments; /* as the simulator will read them */
    const char *departure;
    bool is_impossible;
} Writer;

static void depart(Writer *writer, const char *reason) {
    writer->departure = writer->departure ? writer->departure : reason;
}

static void give_up(Writer *writer, const char *reason) {
    writer->departure = writer->is_impossible ? writer->departure : reason;
    writer->is_impossible = true;
}

static void write_word(Writer *writer, const Type *type, Word word) {
    pack_word(&writer->arguments, word);
    if (type->kind == TYPE_INT && word_is_negative(word)) {
        give_up(writer, "a script has no negative number");
    }
    if (type->kind == TYPE_ADDRESS && (!word_is_small(word) || word.limb[0] > UINT32_MAX)) {
        word_print(type_fixed_bytes(20), word_shift_left(word, 96), &writer->line);
    } else {
        bool is_number = type->kind == TYPE_ADDRESS || type->kind == TYPE_ENUM;
        word_print(is_number ? type_uint(256) : type, word, &writer->line);
    }
}

static Packed unpack_sized(Packed *in) {
    return unpack_bytes(in, unpack_word(in).limb[0]);
}

/* In a list the quotes become part of the string. */
static void write_string(Writer *writer, Packed text, bool is_listed) {
    size_t start = writer->line.count;
    text_add(&writer->line, "\"");
    for (size_t i = 0; i < text.size; i++) {
        char character = (char)text.bytes[i];
        bool fits = character >= ' ' && character <= '~' && !strchr(",\"\\", character);
        text_append(&writer->line, fits ? &character : "x", 1);
        if (!fits) {
            depart(writer, "a script's strings hold only printable ASCII, with no comma, quote or "
                           "backslash");
        }
    }
    if (text.size == 0 || is_listed) {
        depart(writer, is_listed ? "the simulator adds quotes to each string in a list"
                                 : "a script has no empty string");
    }
    text_add(&writer->line, text.size || is_listed ? "\"" : "x\"");
    size_t quote = !is_listed;
    size_t size = writer->line.count - start - 2 * quote;
    pack_word(&writer->arguments, word_of(size));
    pack_bytes(&writer->arguments, writer->line.items + start + quote, size);
}

static void write_element(Writer *writer, const Type *type, Packed *in) {
    if (type->kind == TYPE_STRING) {
        write_string(writer, unpack_sized(in), true);
        return;
    }
    for (size_t i = 0; i < type->fields.count; i++) {
        text_add(&writer->line, i ? ", " : "{");
        write_word(writer, type->fields.items[i].type, unpack_word(in));
    }
    text_add(&writer->line, "}");
}

static void write_list(Writer *writer, const Type *element, Packed *in) {
    uint64_t length = unpack_word(in).limb[0];
    pack_word(&writer->arguments, word_of(length ? length : 1));
    text_add(&writer->line, "{");
    for (uint64_t i = 0; i < length; i++) {
        text_add(&writer->line, i ? ", " : "");
        write_element(writer, element, in);
    }
    if (length == 0) {
        Packer one = {0};
        depart(writer, "a script has no empty list");
        pack_default(&one, element);
        write_element(writer, element, &(Packed){one.items, one.count});
        vec_free(&one);
    }
    text_add(&writer->line, "}");
}

static void write_value(Writer *writer, const Type *type, Packed *in) {
    if (type_is_value(type)) {
        write_word(writer, type, unpack_word(in));
    } else if (type->kind == TYPE_STRING) {
        write_string(writer, unpack_sized(in), false);
    } else if (type->kind == TYPE_BYTES) {
        Packed bytes = unpack_sized(in);
        pack_word(&writer->arguments, word_of(bytes.size));
        pack_bytes(&writer->arguments, bytes.bytes, bytes.size);
        text_add(&writer->line, "\"");
        print_hex(bytes, &writer->line);
        text_add(&writer->line, "\"");
    } else if (is_list_of_strings(type) || is_list_of_flat_structs(type)) {
        write_list(writer, type->array.element, in);
    } else {
        unpack_value(in, type);
        give_up(writer, arena_format(writer->arena, "the simulator misreads an argument of type %s",
                                     type_label(writer->arena, type)));
    }
}

/* Returns how many of the first arguments the simulator fills in itself. */
static size_t write_sender(Writer *writer, Call *call) {
    const Function *function = call->function;
    Word owner = call_scope(call);
    if (function_is_global_transaction(function)) {
        if (!word_is_zero(call->from)) {
            depart(writer, "a script's global calls all come from address zero");
        }
        call->from = word_of(0);
        return 0;
    }
    if (!word_equal(owner, call->from)) {
        depart(writer, "a script's call runs only at its sender's address");
    }
    Packed rest = call->arguments;
    bool takes_sender = function->parameters.count &&
                        function->parameters.items[0]->shape.type->kind == TYPE_ADDRESS &&
                        word_equal(unpack_word(&rest), owner);
    if (function->scope.kind == SCOPE_KEY) {
        give_up(writer, "a script cannot call a function at a key");
    } else if (function->scope.kind == SCOPE_ENGINE && !takes_sender) {
        give_up(writer, "a script cannot call an @local function, unless its first argument is the "
                        "sender");
    } else if (!word_is_small(owner) || owner.limb[0] >= MOST_USERS) {
        give_up(writer, "a script's senders are the addresses below 1,000,000");
    }
    call->from = owner;
    text_format(&writer->line, " @%llu", (unsigned long long)owner.limb[0]);
    return function->scope.kind == SCOPE_ENGINE && takes_sender;
}

ScriptCall script_call_for(const Linter *linter, const Call *call) {
    Arena *arena = linter->arena;
    Writer writer = {.arena = arena};
    Call sent = *call;
    text_format(&writer.line, "%s.%s%s", linter->contract->name,
                starts_like_extension(call->function->name) ? " " : "", call->function->name);
    if (is_script_keyword(call->function->name)) {
        give_up(&writer,
                arena_format(arena, "scripts reserve the word '%s'", call->function->name));
    } else if (is_hidden_overload(linter, call->function)) {
        give_up(&writer, "of several overloads, a script can call only the last by signature");
    }
    if (!word_is_zero(call_value(call))) {
        depart(&writer, "a script's calls have no value");
    }
    size_t filled = write_sender(&writer, &sent);
    text_add(&writer.line, " (");
    Packed in = call->arguments;
    for (size_t i = 0; i < call->function->parameters.count; i++) {
        if (i < filled) {
            pack_word(&writer.arguments, unpack_word(&in));
        } else {
            text_add(&writer.line, i > filled ? ", " : "");
            write_value(&writer, call->function->parameters.items[i]->shape.type, &in);
        }
    }
    Packed arguments = {arena_copy(arena, writer.arguments.items, writer.arguments.count, 1),
                        writer.arguments.count};
    ScriptCall made = {{call->function, sent.from, arguments, .at = call->at},
                       writer.is_impossible ? NULL : arena_format(arena, "%s)", writer.line.items),
                       writer.departure};
    text_free(&writer.line);
    vec_free(&writer.arguments);
    return made;
}
