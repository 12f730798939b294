#include "lang/events.h"

Fault events_add(Packer *events, const Event *event, const Memory *memory, Meter *meter,
                 const Word *arguments) {
    Fault fault = FAULT_NONE;
    pack_word(events, word_of(event->index));
    for (size_t i = 0; !fault && i < event->parameters.count; i++) {
        const Type *type = event->parameters.items[i]->shape.type;
        fault = memory_pack(memory, meter, type, arguments[i], events);
    }
    return !fault && events->count > MAX_EVENT_BYTES ? FAULT_EVENT_LIMIT : fault;
}

Emitted events_next(const Contract *contract, Packed *events) {
    const Event *event = contract->events.items[unpack_word(events).limb[0]];
    Packed start = *events;
    for (size_t i = 0; i < event->parameters.count; i++) {
        unpack_value(events, event->parameters.items[i]->shape.type);
    }
    return (Emitted){event, {start.bytes, start.size - events->size}};
}
