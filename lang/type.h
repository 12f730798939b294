/* Types, data locations and scopes. */
#ifndef LANG_TYPE_H
#define LANG_TYPE_H

#include <stdbool.h>

#include "lang/base/text.h"

typedef enum {
    /* Value types: one word. */
    TYPE_BOOL,
    TYPE_INT,
    TYPE_UINT,
    TYPE_ADDRESS,
    TYPE_FIXED_BYTES,
    TYPE_ENUM,
    /* Reference types: a word that refers to storage or memory. */
    TYPE_STRING,
    TYPE_BYTES,
    TYPE_FIXED_ARRAY,
    TYPE_DYNAMIC_ARRAY,
    TYPE_STRUCT,
    TYPE_MAPPING,
    /* Only of expressions: no word, or several. */
    TYPE_TUPLE,
} TypeKind;

/* Calldata is memory that the static checks keep read-only. */
typedef enum { LOCATION_NONE, LOCATION_STORAGE, LOCATION_MEMORY, LOCATION_CALLDATA } Location;

typedef struct Type Type;

/* A type and where its value lives: LOCATION_NONE exactly for value types and tuples. */
typedef struct {
    const Type *type;
    Location location;
} Shape;

typedef struct {
    const char *name;
    const Type *type;
} Field;

struct Type {
    TypeKind kind;
    unsigned bits;    /* of a value type: 1 for bool, 160 for address, 8N for bytesN, 8 for enum */
    const char *name; /* of an enum or a struct */
    union {
        bool payable;                    /* address; only the static checks tell the two apart */
        LIST(const char *const) members; /* enum */
        LIST(const Field) fields;        /* struct; recursive through dynamic arrays and mappings */
        LIST(const Shape) components;    /* tuple */
        struct {
            const Type *element; /* bytes1 for string and bytes */
            size_t length;       /* of a fixed array */
        } array;
        struct {
            const Type *key, *value;
        } mapping;
    };
};

/* Elementary types are constants. A width is a multiple of 8, from 8 to 256. */
const Type *type_bool(void);
const Type *type_address(void);
const Type *type_payable_address(void);
const Type *type_int(unsigned bits);
const Type *type_uint(unsigned bits);
const Type *type_fixed_bytes(unsigned bytes);
const Type *type_string(void);
const Type *type_bytes(void);
const Type *type_void(void); /* the empty tuple */

static inline bool type_is_value(const Type *type) {
    return type->kind <= TYPE_ENUM;
}

static inline bool type_is_integer(const Type *type) {
    return type->kind == TYPE_INT || type->kind == TYPE_UINT;
}

/* String, bytes, and fixed and dynamic arrays: the types with an `array` member. */
static inline bool type_is_sequence(const Type *type) {
    return type->kind >= TYPE_STRING && type->kind <= TYPE_DYNAMIC_ARRAY;
}

static inline bool type_is_text(const Type *type) {
    return type->kind == TYPE_STRING || type->kind == TYPE_BYTES;
}

/* The sequences whose length is part of the value. */
static inline bool type_is_dynamic(const Type *type) {
    return type_is_text(type) || type->kind == TYPE_DYNAMIC_ARRAY;
}

/* Of a struct's field, a tuple's component or a sequence's element. */
static inline const Type *type_of_part(const Type *type, size_t index) {
    return type->kind == TYPE_STRUCT  ? type->fields.items[index].type
           : type->kind == TYPE_TUPLE ? type->components.items[index].type
                                      : type->array.element;
}

/* Of a struct or a fixed array. */
static inline size_t type_part_count(const Type *type) {
    return type->kind == TYPE_STRUCT ? type->fields.count : type->array.length;
}

/* An expression of this type has so many values: one, unless it is a tuple. */
static inline size_t type_value_count(const Type *type) {
    return type->kind == TYPE_TUPLE ? type->components.count : 1;
}

static inline const Type *type_of_value(const Type *type, size_t index) {
    return type->kind == TYPE_TUPLE ? type->components.items[index].type : type;
}

/* Whether giving a value to a variable or to a place in memory makes a deep copy of it. */
static inline bool shape_needs_copy(Shape from, Shape to) {
    return to.location == LOCATION_MEMORY && from.location != LOCATION_MEMORY;
}

bool type_equal(const Type *a, const Type *b); /* enums and structs by identity */
void type_print(const Type *type, Text *out);

typedef enum {
    SCOPE_GLOBAL,
    SCOPE_ENGINE,
    SCOPE_ADDRESS,
    SCOPE_KEY,    /* @uintN */
    SCOPE_CALLER, /* of a function that names none; as a transaction it is global */
} ScopeKind;

typedef struct {
    ScopeKind kind;
    unsigned key_bits; /* N of @uintN, and otherwise 0 */
} Scope;

static inline bool scope_is_keyed(Scope scope) {
    return scope.kind == SCOPE_ADDRESS || scope.kind == SCOPE_KEY;
}

static inline bool scope_equal(Scope a, Scope b) {
    return a.kind == b.kind && a.key_bits == b.key_bits;
}

const Type *scope_key_type(Scope scope);  /* of a keyed scope */
void scope_print(Scope scope, Text *out); /* global, engine, address or uintN, with no @ */

#endif
