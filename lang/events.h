/* The events of one transaction, in order. Each is packed: its index, and then its arguments. */
#ifndef LANG_EVENTS_H
#define LANG_EVENTS_H

#include "lang/tree.h"

/* `arguments` has a word for each of the event's parameters, and they refer only to `memory`. */
Fault events_add(Packer *events, const Event *event, const Memory *memory, Meter *meter,
                 const Word *arguments);

typedef struct {
    const Event *event;
    Packed arguments;
} Emitted;

/* Takes the first of `events`, which are not empty. */
Emitted events_next(const Contract *contract, Packed *events);

#endif
