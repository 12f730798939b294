/* A storage or calldata pointer has no default, so every path must set it before it is used. */
#ifndef LANG_CHECK_FLOW_H
#define LANG_CHECK_FLOW_H

#include "lang/check/compiler.h"

bool check_pointers_set(Compiler *compiler);

#endif
