/* From written types to types. */
#ifndef LANG_CHECK_TYPES_H
#define LANG_CHECK_TYPES_H

#include "lang/check/compiler.h"

/* types.c. The first leaves out the limit on size, which needs every struct to be defined. */
const Type *resolve_unmeasured_type(Compiler *compiler, const SynType *syntax);
const Type *resolve_type(Compiler *compiler, const SynType *syntax);

/* For a parameter, a result or a local variable, which must say where a reference points. */
bool resolve_shape(Compiler *compiler, const SynVariable *variable, Shape *out);

/* For what is always passed as a copy: a capture, or a parameter of an event or an error. */
bool resolve_copied_shape(Compiler *compiler, const SynVariable *variable, Shape *out);

bool admit_in_memory(Compiler *compiler, const Type *type, Position at);

/* structs.c. Declaring gives a symbol its type; defining gives all structs their members. */
bool declare_enum(Compiler *compiler, Symbol *symbol);
bool declare_struct(Compiler *compiler, Symbol *symbol);
bool define_structs(Compiler *compiler);
bool admit_size(Compiler *compiler, const Type *type, Position at);
bool type_holds_mapping(const Type *type);
bool type_is_recursive(const Type *type);

static inline bool type_is_array(const Type *type) {
    return type->kind == TYPE_FIXED_ARRAY || type->kind == TYPE_DYNAMIC_ARRAY;
}

#endif
