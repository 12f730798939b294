/* Solidity's contract ABI, as solc's second coder writes and reads it: abi.encode,
 * abi.encodePacked, abi.decode, and the hash of an encoding. Every reference is to memory. */
#ifndef LANG_VALUE_ABI_H
#define LANG_VALUE_ABI_H

#include "lang/value/hash.h"
#include "lang/value/memory.h"

/* How some values become bytes. The packed encoding of one `bytes` is its content. */
typedef struct {
    bool packed;       /* abi.encodePacked, and otherwise abi.encode */
    const Type *tuple; /* a component for each value */
} AbiEncoding;

/* Whether abi.encodePacked takes the type: no struct, and no array of what has a length. */
bool abi_can_pack(const Type *type);

/* A new `bytes`. `parts` has a word for each component, and is not inside the memory. */
Fault abi_encode(Memory *memory, Meter *meter, AbiEncoding encoding, const Word *parts, Word *out);

/* The hash of what abi_encode() would make. The memory is read only for parts of reference type. */
Fault abi_hash(const Memory *memory, Meter *meter, HashFunction function, AbiEncoding encoding,
               const Word *parts, Word *out);

/* Reads `data`, a `bytes`, as one value of `type`, or as a value for each component of a tuple, and
 * gives as many words. FAULT_BAD_ENCODING where solc's decoder reverts. */
Fault abi_decode(Memory *memory, Meter *meter, const Type *type, Word data, Word *out);

/* Where a type stands among others: in place, or behind an offset. */
typedef struct {
    bool is_dynamic;
    size_t head; /* bytes in place: those of the offset, if it is dynamic */
} AbiPlacement;

/* It visits the type's members, and adds their number to the meter's work. */
AbiPlacement abi_placement(const Type *type, Meter *meter);

#endif
