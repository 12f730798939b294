/* Interns words, and tells keywords from identifiers. */
#include <string.h>

#include "lang/base/table.h"
#include "lang/syntax/scanner.h"

struct NameEntry {
    Name name;
    UT_hash_handle hh;
};

typedef struct {
    const char *text;
    TokenKind kind;
    const char *refusal;
} Keyword;

#define COPY_BASES "copy the members of the bases into one contract" NOR_IN_TOOLCHAIN
#define WITHOUT_TRY "try/catch is not supported; test the condition with 'if' before the call"

/* In alphabetical order. */
static const Keyword KEYWORDS[] = {
    {"abstract", TOKEN_FOREIGN, "inheritance ('abstract') is not supported; " COPY_BASES},
    {"anonymous", TOKEN_ANONYMOUS, NULL},
    {"assembly", TOKEN_FOREIGN,
     "inline assembly is not supported; write it in Solidity, which has abi.decode, bytes.concat "
     "and the bit operators" NOR_IN_TOOLCHAIN},
    {"break", TOKEN_BREAK, NULL},
    {"calldata", TOKEN_CALLDATA, NULL},
    {"catch", TOKEN_FOREIGN, WITHOUT_TRY},
    {"constant", TOKEN_CONSTANT, NULL},
    {"constructor", TOKEN_CONSTRUCTOR, NULL},
    {"continue", TOKEN_CONTINUE, NULL},
    {"contract", TOKEN_CONTRACT, NULL},
    {"delete", TOKEN_DELETE, NULL},
    {"do", TOKEN_DO, NULL},
    {"else", TOKEN_ELSE, NULL},
    {"emit", TOKEN_EMIT, NULL},
    {"enum", TOKEN_ENUM, NULL},
    {"event", TOKEN_EVENT, NULL},
    {"external", TOKEN_EXTERNAL, NULL},
    {"false", TOKEN_FALSE, NULL},
    {"for", TOKEN_FOR, NULL},
    {"function", TOKEN_FUNCTION, NULL},
    {"if", TOKEN_IF, NULL},
    {"immutable", TOKEN_IMMUTABLE, NULL},
    {"import", TOKEN_FOREIGN,
     "'import' (imports of other files) is not supported; copy what is needed into this file"},
    {"indexed", TOKEN_INDEXED, NULL},
    {"interface", TOKEN_FOREIGN,
     "an interface (for inheritance or external calls) is not supported; move the functions into "
     "this contract, and call them or relay to them" NOR_IN_TOOLCHAIN},
    {"internal", TOKEN_INTERNAL, NULL},
    {"is", TOKEN_FOREIGN, "inheritance ('is') is not supported; " COPY_BASES},
    {"library", TOKEN_FOREIGN,
     "'library' (libraries) is not supported; make its functions internal ones of the "
     "contract" NOR_IN_TOOLCHAIN},
    {"mapping", TOKEN_MAPPING, NULL},
    {"memory", TOKEN_MEMORY, NULL},
    {"modifier", TOKEN_MODIFIER, NULL},
    {"new", TOKEN_NEW, NULL},
    {"override", TOKEN_FOREIGN,
     "inheritance ('override') is not supported; delete the word, and the base's "
     "version" NOR_IN_TOOLCHAIN},
    {"payable", TOKEN_PAYABLE, NULL},
    {"private", TOKEN_PRIVATE, NULL},
    {"public", TOKEN_PUBLIC, NULL},
    {"pure", TOKEN_PURE, NULL},
    {"return", TOKEN_RETURN, NULL},
    {"returns", TOKEN_RETURNS, NULL},
    {"storage", TOKEN_STORAGE, NULL},
    {"struct", TOKEN_STRUCT, NULL},
    {"true", TOKEN_TRUE, NULL},
    {"try", TOKEN_FOREIGN, WITHOUT_TRY},
    {"type", TOKEN_TYPE, NULL},
    {"unchecked", TOKEN_UNCHECKED, NULL},
    {"using", TOKEN_FOREIGN,
     "'using ... for' (attaching a library) is not supported; write f(x) for "
     "x.f()" NOR_IN_TOOLCHAIN},
    {"var", TOKEN_VAR, NULL},
    {"view", TOKEN_VIEW, NULL},
    {"virtual", TOKEN_FOREIGN,
     "inheritance ('virtual') is not supported; delete the word" NOR_IN_TOOLCHAIN},
    {"while", TOKEN_WHILE, NULL},
};

void suggest_keywords(Suggestion *suggestion) {
    static const char *const unreserved[] = {
        "relay", "revert", "pragma", "error",   "then",    "skip",  "hex",  "unicode",
        "wei",   "gwei",   "ether",  "seconds", "minutes", "hours", "days", "weeks"};
    for (size_t i = 0; i < COUNT_OF(KEYWORDS); i++) {
        suggestion_offer(suggestion, KEYWORDS[i].refusal ? NULL : KEYWORDS[i].text);
    }
    suggestion_offer_all(suggestion, unreserved, COUNT_OF(unreserved));
}

#define WIDTHS(stem)                                                                               \
    stem, stem "256", stem "8", stem "16", stem "24", stem "32", stem "48", stem "64", stem "96",  \
        stem "112", stem "128", stem "160", stem "192", stem "224"

/* The widths in common use: a rarer one gets its neighbour, which still shows the spelling. */
void suggest_types(Suggestion *suggestion) {
    static const char *const types[] = {"address", "bool",    "string",       "bytes",
                                        "bytes32", "bytes1",  "bytes4",       "bytes8",
                                        "bytes16", "bytes20", WIDTHS("uint"), WIDTHS("int")};
    suggestion_offer_all(suggestion, types, COUNT_OF(types));
}

static int compare_keyword(const void *text, const void *keyword) {
    const char *left = text;
    const char *right = ((const Keyword *)keyword)->text;
    return left[0] != right[0] ? left[0] - right[0] : strcmp(left, right);
}

/* The number that `digits` spells, or 0 if it is anything but one to three plain digits. */
static unsigned width_of(const char *digits) {
    unsigned width = 0;
    for (size_t i = 0; digits[i]; i++) {
        if (i == 3 || digits[0] == '0' || !is_digit((unsigned char)digits[i])) {
            return 0;
        }
        width = width * 10 + (unsigned)(digits[i] - '0');
    }
    return width;
}

static const Type *integer_named(const char *digits, const Type *(*of_width)(unsigned)) {
    unsigned bits = *digits ? width_of(digits) : 256;
    return bits > 0 && bits <= 256 && bits % 8 == 0 ? of_width(bits) : NULL;
}

static const Type *bytes_named(const char *digits) {
    if (!*digits) {
        return type_bytes();
    }
    unsigned size = width_of(digits);
    return size > 0 && size <= 32 ? type_fixed_bytes(size) : NULL;
}

static const Type *elementary_named(const char *text) {
    switch (text[0]) {
    case 'a':
        return strcmp(text, "address") == 0 ? type_address() : NULL;
    case 'b':
        if (strcmp(text, "bool") == 0) {
            return type_bool();
        }
        return strncmp(text, "bytes", 5) == 0 ? bytes_named(text + 5) : NULL;
    case 'i':
        return strncmp(text, "int", 3) == 0 ? integer_named(text + 3, type_int) : NULL;
    case 's':
        return strcmp(text, "string") == 0 ? type_string() : NULL;
    case 'u':
        return strncmp(text, "uint", 4) == 0 ? integer_named(text + 4, type_uint) : NULL;
    default:
        return NULL;
    }
}

static void classify(Name *name) {
    const Keyword *keyword =
        bsearch(name->text, KEYWORDS, COUNT_OF(KEYWORDS), sizeof(Keyword), compare_keyword);
    if (keyword) {
        name->kind = keyword->kind;
        name->refusal = keyword->refusal;
    } else {
        name->elementary = elementary_named(name->text);
        name->kind = name->elementary ? TOKEN_ELEMENTARY : TOKEN_IDENTIFIER;
    }
}

const Name *scanner_name(Scanner *scanner, const char *text, size_t length) {
    unsigned hash = 0;
    struct NameEntry *entry = NULL;
    HASH_VALUE(text, length, hash);
    HASH_FIND_BYHASHVALUE(hh, scanner->names, text, length, hash, entry);
    if (!entry) {
        entry = arena_new(scanner->arena, struct NameEntry);
        entry->name.text = arena_text(scanner->arena, text, length);
        entry->name.id = scanner->tokens.name_count++;
        classify(&entry->name);
        HASH_ADD_KEYPTR_BYHASHVALUE(hh, scanner->names, entry->name.text, length, hash, entry);
    }
    return &entry->name;
}

void scanner_forget_names(Scanner *scanner) {
    HASH_CLEAR(hh, scanner->names);
}
