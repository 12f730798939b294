/* The relay statement. */
#ifndef ORIGINAL_RELAYS_H
#define ORIGINAL_RELAYS_H

#include "original/statements.h"

RULE_LINKAGE Flow original_execute_relay(Run *run, const Stmt *statement);

#endif
