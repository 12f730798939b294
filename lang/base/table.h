/* uthash, set to hash with xxHash and to report a failed allocation. Include it only from here. */
#ifndef LANG_BASE_TABLE_H
#define LANG_BASE_TABLE_H

#include <xxhash.h>

#include "lang/base/alloc.h"

#define uthash_fatal(message) out_of_memory()
#define HASH_FUNCTION(key, length, hash) ((hash) = (unsigned)XXH3_64bits((key), (length)))

#include <uthash.h>

#endif
