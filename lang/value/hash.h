/* Solidity's hash functions, on raw bytes. */
#ifndef LANG_VALUE_HASH_H
#define LANG_VALUE_HASH_H

#include "lang/value/packed.h"

typedef enum { HASH_KECCAK256, HASH_SHA256 } HashFunction;

Word hash_bytes(HashFunction function, Packed bytes); /* a bytes32 */

#endif
