/* Matches the names in `expect.violates` with a case's properties. */
#include "checker/run/violates.h"

#include <string.h>

#include "checker/lockstep/theorem.h"
#include "lang/base/suggest.h"

bool violates_lists(const Case *subject, const Property *property) {
    for (size_t i = 0; i < subject->expect.violates.count; i++) {
        if (strcmp(subject->expect.violates.items[i].name, property->name) == 0) {
            return true;
        }
    }
    return false;
}

bool violates_is_valid(const Case *subject, const Properties *properties, Diagnostic *error) {
    for (size_t i = 0; i < subject->expect.violates.count; i++) {
        const ExpectedViolation *expected = &subject->expect.violates.items[i];
        Theorem theorem = THEOREM_COUNT;
        if (property_named(properties, expected->name) || theorem_named(expected->name, &theorem)) {
            continue;
        }
        Suggestion name = suggestion_for(expected->name);
        for (size_t k = 0; k < properties->count; k++) {
            suggestion_offer(&name, properties->items[k].name);
        }
        return diagnose(error, subject->source, expected->at, "unknown property '%s'%s",
                        expected->name, suggestion_hint(&name));
    }
    return true;
}
