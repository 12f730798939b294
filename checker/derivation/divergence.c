#include "checker/derivation/divergence.h"

#include "checker/derivation/judgement.h"
#include "checker/derivation/phrase.h"
#include "checker/state/print.h"

/* A place in one derivation. */
typedef struct {
    Semantics semantics;
    const Recorder *recorder;
    size_t next;
    VEC(const Record *) open;
    const Record *fact; /* the last that is compared; NULL at the end */
    Phrase phrase;      /* what that is about, or in */
} Cursor;

static const Record *record_at(const Cursor *cursor, size_t index) {
    return &cursor->recorder->records.items[index];
}

/* An expression statement drops its words, so an interpreter need not gather them. */
static bool is_dropped(const Cursor *cursor) {
    size_t depth = cursor->open.count;
    const Phrase *outer = depth > 1 ? &cursor->open.items[depth - 2]->phrase : NULL;
    return outer && outer->kind == PHRASE_STATEMENT && outer->statement->kind == STMT_EXPRESSION;
}

static bool is_compared(const Cursor *cursor, const Record *record) {
    PhraseKind kind = cursor->phrase.kind;
    switch (record->kind) {
    case RECORD_OPEN:
        return kind == PHRASE_STATEMENT;
    case RECORD_VALUE:
        return kind == PHRASE_BINDING || !is_dropped(cursor);
    case RECORD_CLOSE:
        return kind == PHRASE_TRANSACTION;
    case RECORD_RULE:
        return false;
    default:
        return true;
    }
}

static void advance(Cursor *cursor) {
    for (cursor->fact = NULL; !cursor->fact && cursor->next < cursor->recorder->records.count;) {
        const Record *record = record_at(cursor, cursor->next++);
        if (record->kind == RECORD_OPEN) {
            vec_push(&cursor->open, record);
        }
        if (cursor->open.count) {
            cursor->phrase = cursor->open.items[cursor->open.count - 1]->phrase;
            cursor->fact = is_compared(cursor, record) ? record : NULL;
            cursor->open.count -= record->kind == RECORD_CLOSE;
        }
    }
}

static bool has_kind(const Cursor *cursor, RecordKind kind) {
    return cursor->fact && cursor->fact->kind == kind;
}

static bool facts_agree(const Cursor *a, const Cursor *b) {
    if (!a->fact || !has_kind(b, a->fact->kind)) {
        return a->fact == b->fact;
    }
    const Record *left = a->fact;
    const Record *right = b->fact;
    switch (left->kind) {
    case RECORD_OPEN:
        return a->phrase.statement == b->phrase.statement;
    case RECORD_VALUE:
        return a->phrase.expression == b->phrase.expression &&
               word_equal(left->value, right->value);
    case RECORD_WRITE:
        return left->write.cell == right->write.cell &&
               word_equal(left->write.value, right->write.value);
    case RECORD_RELAY:
        return left->relay.to == right->relay.to && left->relay.tx == right->relay.tx;
    default:
        return true;
    }
}

/* The rule that concluded the innermost open phrase: its last before the phrase ends. */
static size_t concluding_rule(const Cursor *cursor) {
    size_t rule = NO_RULE;
    size_t index = (size_t)(cursor->open.items[cursor->open.count - 1] - record_at(cursor, 0));
    for (size_t depth = 1; depth && ++index < cursor->recorder->records.count;) {
        const Record *record = record_at(cursor, index);
        depth += record->kind == RECORD_OPEN;
        depth -= record->kind == RECORD_CLOSE || record->kind == RECORD_FAIL;
        rule = depth == 1 && record->kind == RECORD_RULE ? record->rule : rule;
    }
    return rule;
}

static void add_value(const Cursor *cursor, const Derived *derived, Text *out) {
    Phrase phrase = cursor->phrase;
    size_t index = 0;
    while (cursor->fact[-1 - (ptrdiff_t)index].kind == RECORD_VALUE) {
        index++;
    }
    if (phrase.kind == PHRASE_BINDING) {
        text_format(out, "the parameter %s", phrase_name(phrase.local));
    } else {
        phrase_expression(derived->book, phrase.expression, out);
    }
    text_add(out, " yields ");
    phrase_word(derived->book, derived->pool,
                phrase.kind == PHRASE_BINDING ? phrase.local->shape
                                              : yielded_shape(phrase.expression, index),
                cursor->fact->value, out);
}

static void add_fact(const Cursor *cursor, const Derived *derived, Text *out) {
    RecordKind kind = cursor->fact ? cursor->fact->kind : RECORD_CLOSE;
    size_t rule = kind == RECORD_CLOSE || kind == RECORD_FAIL ? NO_RULE : concluding_rule(cursor);
    text_format(out, "\n  %s: ", semantics_name(cursor->semantics));
    if (rule != NO_RULE) {
        text_format(out, "[%s] ", semantics_rule_name(cursor->semantics, rule));
    }
    if (kind == RECORD_OPEN) {
        text_add(out, "goes on to ");
        phrase_statement(derived->book, cursor->phrase.statement, out);
    } else if (kind == RECORD_VALUE) {
        add_value(cursor, derived, out);
    } else if (kind == RECORD_FAIL) {
        text_add(out, "fails: ");
        derived_print_fault(derived, out);
    } else if (kind == RECORD_CLOSE) {
        text_add(out, "ends the transaction");
    } else {
        text_add(out, kind == RECORD_WRITE ? "writes " : "sends ");
        derived_print_effect(derived, cursor->fact, out);
    }
}

/* The innermost statement that both are in, if there is one. */
static const Stmt *common_statement(const Cursor *a, const Cursor *b) {
    for (size_t i = a->open.count; i-- > 0;) {
        Phrase phrase = a->open.items[i]->phrase;
        for (size_t k = 0; phrase.kind == PHRASE_STATEMENT && k < b->open.count; k++) {
            if (b->open.items[k]->phrase.statement == phrase.statement) {
                return phrase.statement;
            }
        }
    }
    return NULL;
}

static void add_parting(const Cursor cursors[SEMANTICS_COUNT], const Lockstep *lockstep,
                        Text *out) {
    const Stmt *statement = common_statement(&cursors[0], &cursors[1]);
    text_add(out, "the two derivations part");
    if (statement) {
        text_format(out, " at line %u, in ",
                    source_locate(lockstep->options.contract->source, statement->at).line);
        phrase_statement(lockstep->options.addresses, statement, out);
    }
    for (Semantics side = SEMANTICS_COUNT; side-- > 0;) {
        const Step *step = &lockstep->step;
        Derived derived = {.semantics = side,
                           .book = lockstep->options.addresses,
                           .pool = lockstep->pool,
                           .outcome =
                               side == SEMANTICS_ORIGINAL ? step->original_outcome : step->outcome};
        add_fact(&cursors[side], &derived, out);
    }
}

static bool fail_alike(const Step *step) {
    return step->outcome->fault == step->original_outcome->fault &&
           step->outcome->at == step->original_outcome->at;
}

/* `out` may be NULL. */
static bool compare(const Recorders *recorders, const Lockstep *lockstep, Text *out) {
    Cursor cursors[] = {{SEMANTICS_COMPOSITIONAL, .recorder = &recorders->compositional},
                        {SEMANTICS_ORIGINAL, .recorder = &recorders->original}};
    bool cut = false;
    bool parted = false;
    do {
        advance(&cursors[0]);
        advance(&cursors[1]);
        cut = has_kind(&cursors[0], RECORD_CUT) || has_kind(&cursors[1], RECORD_CUT);
        parted = !cut && (!facts_agree(&cursors[0], &cursors[1]) ||
                          (has_kind(&cursors[0], RECORD_FAIL) && !fail_alike(&lockstep->step)));
    } while (!cut && !parted && cursors[0].fact && !has_kind(&cursors[0], RECORD_FAIL));
    if (out && parted) {
        add_parting(cursors, lockstep, out);
    } else if (out) {
        text_add(out,
                 cut ? "the two derivations are too long to compare whole, and agree as far as "
                       "they were kept"
                     : "the two derivations agree in each statement, value, write and relay");
    }
    vec_free(&cursors[0].open);
    vec_free(&cursors[1].open);
    return parted;
}

bool derivations_part(const Recorders *recorders, const Lockstep *lockstep) {
    return compare(recorders, lockstep, NULL);
}

void divergence_describe(const Recorders *recorders, const Lockstep *lockstep, Text *out) {
    compare(recorders, lockstep, out);
}
