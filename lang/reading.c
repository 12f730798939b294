#include "lang/reading.h"

const char *const REPAIR_NAMES[REPAIR_COUNT + 1] = {
    [REPAIR_MULTISETS] = "multisets",
    [REPAIR_EMPTY_FRAMES] = "empty-frames",
    [REPAIR_CALLER_ARGUMENTS] = "caller-arguments",
    [REPAIR_BLOCK_SCOPE] = "block-scope",
    [REPAIR_GLOBAL_RELAY] = "global-relay",
    [REPAIR_OPERAND_EFFECTS] = "operand-effects",
    [REPAIR_DISCARD] = "discard",
    [REPAIR_SHADOWING] = "shadowing",
};

const char *reading_name(Reading reading) {
    return reading == READING_REPAIRED ? "repaired" : "literal";
}

size_t reading_listed_repairs(Reading reading, const char *names[REPAIR_COUNT]) {
    size_t count = 0;
    for (Repair repair = 0; reading != READING_REPAIRED && repair < REPAIR_COUNT; repair++) {
        if (reading_has(reading, repair)) {
            names[count++] = REPAIR_NAMES[repair];
        }
    }
    return count;
}

void reading_add_repairs(Reading reading, Text *out) {
    const char *names[REPAIR_COUNT];
    size_t count = reading_listed_repairs(reading, names);
    for (size_t i = 0; i < count; i++) {
        text_format(out, "%s%s", i ? ", " : " with ", names[i]);
    }
}
