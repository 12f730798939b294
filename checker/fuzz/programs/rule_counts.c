#include "checker/fuzz/programs/rule_counts.h"

#include <inttypes.h>
#include <string.h>

#include "checker/derivation/twins.h"
#include "compositional/compositional.h"
#include "original/original.h"

typedef struct {
    const char *name;
    const uint64_t *fired;
    size_t rule_count;
    const char *(*rule_name)(size_t);
} Side;

static Side original_side(const Tally *tally) {
    return (Side){"original", tally->original, original_rule_count(), original_rule_name};
}

static Side compositional_side(const Tally *tally) {
    return (Side){"compositional", tally->compositional, compositional_rule_count(),
                  compositional_rule_name};
}

static void warn(CaseResult *result, const char *complaint, Text *list) {
    if (list->count) {
        Diagnostic warning;
        diagnose_file(&warning, result->name, "%s: %s", complaint, text_string(list));
        vec_push(&result->warnings, warning);
    }
    text_free(list);
}

void warn_of_unfired_rules(CaseResult *result) {
    const Side sides[] = {original_side(&result->tally), compositional_side(&result->tally)};
    Text list = {0};
    for (const Side *side = sides; side < sides + COUNT_OF(sides); side++) {
        for (size_t rule = 0; rule < side->rule_count; rule++) {
            if (!side->fired[rule]) {
                text_format(&list, "%s%s (%s)", list.count ? ", " : "", side->rule_name(rule),
                            side->name);
            }
        }
    }
    warn(result, "these rules never fired, so they are untested", &list);
}

static uint64_t times_fired(Side side, const char *name) {
    for (size_t rule = 0; rule < side.rule_count; rule++) {
        if (strcmp(side.rule_name(rule), name) == 0) {
            return side.fired[rule];
        }
    }
    return 0;
}

static void list_if_unequal(const char *rules, uint64_t own, uint64_t due, Text *list) {
    if (own != due) {
        text_format(list, "%s%s %" PRIu64 " times against %" PRIu64, list->count ? ", " : "", rules,
                    own, due);
    }
}

void warn_of_unequal_twins(CaseResult *result) {
    const Tally *tally = &result->tally;
    Text list = {0};
    for (size_t rule = 0; rule < original_rule_count(); rule++) {
        uint64_t twins = 0;
        for (size_t twin = 0; twin < compositional_rule_count(); twin++) {
            twins += rules_are_twins(rule, twin) ? tally->compositional[twin] : 0;
        }
        if (rule_has_exact_twins(rule)) {
            list_if_unequal(original_rule_name(rule), tally->original[rule], twins, &list);
        }
    }
    warn(result, "these original rules did not fire as often as their compositional twins", &list);
}

void warn_of_unequal_closures(CaseResult *result) {
    Side side = compositional_side(&result->tally);
    const uint64_t *transactions = result->tally.transactions;
    Text list = {0};
    list_if_unequal("Gs and Ls", times_fired(side, "Gs") + times_fired(side, "Ls"),
                    transactions[COUNT_USER] + transactions[COUNT_RELAYED], &list);
    list_if_unequal("Ga", times_fired(side, "Ga"), times_fired(side, "GL"), &list);
    list_if_unequal("La", times_fired(side, "La"), times_fired(side, "GL"), &list);
    warn(result, "these rules did not fire once for each transaction or block", &list);
}
