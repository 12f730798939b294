#include "checker/derivation/rule_match.h"

#include <string.h>

#include "checker/derivation/judgement.h"
#include "checker/derivation/phrase.h"
#include "checker/derivation/twins.h"

/* Rules that one semantics has in a phrase, where the other has none. */
typedef struct {
    Semantics side;
    const char *names; /* each between spaces */
    size_t count;
} Surplus;

typedef struct {
    Phrase phrase;
    Surplus surplus; /* what is yet to come */
} Opened;

typedef struct {
    const Record *next[SEMANTICS_COUNT], *end[SEMANTICS_COUNT];
    VEC(Opened) open;
} Walk;

static Surplus surplus_of_statement(const Stmt *statement) {
    switch (statement->kind) {
    case STMT_BLOCK:
        return (Surplus){SEMANTICS_COMPOSITIONAL, " SKIP ", statement->block.count == 0};
    case STMT_EXPRESSION:
        return (Surplus){SEMANTICS_ORIGINAL, " DROP ",
                         statement->expression->kind != EXPR_ASSIGN &&
                             statement->expression->kind != EXPR_CALL};
    case STMT_RETURN:
        return (Surplus){SEMANTICS_ORIGINAL, " TAl TAg ",
                         statement->expression ? type_value_count(statement->expression->shape.type)
                                               : 0};
    default:
        return (Surplus){0};
    }
}

static Surplus surplus_of(Phrase phrase) {
    if (phrase.kind == PHRASE_STATEMENT) {
        return surplus_of_statement(phrase.statement);
    }
    if (phrase.kind == PHRASE_PLACE && phrase.expression->kind != EXPR_PUSH) {
        return (Surplus){SEMANTICS_COMPOSITIONAL, " EMEMBER EINDEX ", 1};
    }
    if (phrase.kind == PHRASE_EXPRESSION && phrase.expression->kind == EXPR_UPDATE) {
        return (Surplus){SEMANTICS_ORIGINAL, " ETl ETg ESaa ESas ESss ESgg EPART ", 1};
    }
    if (phrase.kind == PHRASE_EXPRESSION && phrase.expression->kind == EXPR_PUSH) {
        return phrase.expression->push.value ? (Surplus){SEMANTICS_COMPOSITIONAL, " CASSIGN ", 1}
                                             : (Surplus){SEMANTICS_ORIGINAL, " EPART ", 1};
    }
    return (Surplus){0};
}

static bool takes(Surplus *surplus, Semantics side, size_t rule) {
    if (!surplus->count || surplus->side != side) {
        return false;
    }
    const char *name = semantics_rule_name(side, rule);
    const char *found = strstr(surplus->names, name);
    bool listed = found && found[-1] == ' ' && found[strlen(name)] == ' ';
    surplus->count -= listed;
    return listed;
}

static Opened *innermost(const Walk *walk) {
    return &walk->open.items[walk->open.count - 1];
}

static bool is_passed_over(const Walk *walk, Semantics side, const Record *record) {
    if (walk->open.count == 0) {
        return record->kind != RECORD_OPEN || (record->phrase.kind != PHRASE_TRANSACTION &&
                                               record->phrase.kind != PHRASE_VARIABLE);
    }
    return record->kind == RECORD_RULE
               ? takes(&innermost(walk)->surplus, side, record->rule)
               : record->kind == RECORD_VALUE || record->kind == RECORD_WRITE ||
                     record->kind == RECORD_RELAY;
}

/* NULL at the end. */
static const Record *next_record(Walk *walk, Semantics side) {
    while (walk->next[side] != walk->end[side]) {
        const Record *record = walk->next[side]++;
        if (!is_passed_over(walk, side, record)) {
            return record;
        }
    }
    return NULL;
}

static bool phrases_equal(Phrase a, Phrase b) {
    return a.kind == b.kind && a.component == b.component && a.tx == b.tx;
}

/* A phrase that fails may have concluded more of its parts on one side. A check that fails of
 * itself has a compositional rule for that. */
static bool fail_alike(const Walk *walk, const Record *original, const Record *compositional) {
    Phrase phrase = innermost(walk)->phrase;
    if (phrase.kind == PHRASE_STATEMENT && phrase.statement->kind == STMT_CHECK) {
        return compositional->kind == RECORD_RULE &&
               strcmp(semantics_rule_name(SEMANTICS_COMPOSITIONAL, compositional->rule),
                      "CHECKf") == 0;
    }
    const Record *other = original->kind == RECORD_FAIL ? compositional : original;
    return other->kind == RECORD_FAIL || other->kind == RECORD_RULE;
}

typedef enum { MATCH_GOES_ON, MATCH_ENDS, MATCH_FAILS } Match;

static Match match_records(Walk *walk, const Record *original, const Record *compositional) {
    if (!original || !compositional) {
        return original == compositional ? MATCH_ENDS : MATCH_FAILS;
    }
    if (original->kind == RECORD_CUT || compositional->kind == RECORD_CUT) {
        return MATCH_ENDS;
    }
    if (original->kind == RECORD_FAIL || compositional->kind == RECORD_FAIL) {
        return fail_alike(walk, original, compositional) ? MATCH_ENDS : MATCH_FAILS;
    }
    if (original->kind != compositional->kind) {
        return MATCH_FAILS;
    }
    if (original->kind == RECORD_RULE) {
        return rules_are_twins(original->rule, compositional->rule) ? MATCH_GOES_ON : MATCH_FAILS;
    }
    if (original->kind == RECORD_OPEN && phrases_equal(original->phrase, compositional->phrase)) {
        vec_push(&walk->open, (Opened){original->phrase, surplus_of(original->phrase)});
        return MATCH_GOES_ON;
    }
    if (original->kind == RECORD_CLOSE && innermost(walk)->surplus.count == 0) {
        walk->open.count--;
        return MATCH_GOES_ON;
    }
    return MATCH_FAILS;
}

static void add_phrase(const AddressBook *book, Phrase phrase, Text *out) {
    switch (phrase.kind) {
    case PHRASE_VARIABLE:
        phrase_variable(phrase.variable, out);
        break;
    case PHRASE_STATEMENT:
        phrase_statement(book, phrase.statement, out);
        break;
    case PHRASE_EXPRESSION:
    case PHRASE_PLACE:
        phrase_expression(book, phrase.expression, out);
        break;
    case PHRASE_DECLARATION:
    case PHRASE_BINDING:
        phrase_declaration(phrase.local, out);
        break;
    default:
        text_add(out, "the transaction");
    }
}

static void add_record(const AddressBook *book, Semantics side, const Record *record, Text *out) {
    text_format(out, "the %s semantics ", semantics_name(side));
    if (record && record->kind == RECORD_OPEN) {
        text_add(out, "goes on to ");
        add_phrase(book, record->phrase, out);
    } else if (record && record->kind == RECORD_RULE) {
        text_format(out, "applies %s", semantics_rule_name(side, record->rule));
    } else {
        text_add(out, record && record->kind == RECORD_FAIL ? "fails" : "ends");
    }
}

static void add_mismatch(const Walk *walk, const AddressBook *book, const Record *original,
                         const Record *compositional, Text *out) {
    if (walk->open.count) {
        const Opened *opened = innermost(walk);
        text_add(out, "in ");
        add_phrase(book, opened->phrase, out);
        text_add(out, ", ");
        if (opened->surplus.count && original && original->kind == RECORD_CLOSE) {
            text_format(out, "a rule is missing (%s), and ", opened->surplus.names);
        }
    }
    add_record(book, SEMANTICS_ORIGINAL, original, out);
    text_add(out, " where ");
    add_record(book, SEMANTICS_COMPOSITIONAL, compositional, out);
}

static void start(Walk *walk, Semantics side, const Recorder *recorder) {
    if (recorder->records.count) {
        walk->next[side] = recorder->records.items;
        walk->end[side] = recorder->records.items + recorder->records.count;
    }
}

bool rules_match(const Recorders *recorders, const AddressBook *book, Text *out) {
    Walk walk = {0};
    start(&walk, SEMANTICS_ORIGINAL, &recorders->original);
    start(&walk, SEMANTICS_COMPOSITIONAL, &recorders->compositional);
    Match match = MATCH_GOES_ON;
    while (match == MATCH_GOES_ON) {
        const Record *original = next_record(&walk, SEMANTICS_ORIGINAL);
        const Record *compositional = next_record(&walk, SEMANTICS_COMPOSITIONAL);
        match = match_records(&walk, original, compositional);
        if (match == MATCH_FAILS) {
            add_mismatch(&walk, book, original, compositional, out);
        }
    }
    vec_free(&walk.open);
    return match == MATCH_ENDS;
}
