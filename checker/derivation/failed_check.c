#include "checker/derivation/failed_check.h"

/* The records inside the statement that failed. */
typedef struct {
    const Record *first, *end;
} Records;

static bool ends_phrase(const Record *record) {
    return record->kind == RECORD_CLOSE || record->kind == RECORD_FAIL;
}

/* The record that opens the phrase which this one ends. */
static const Record *opening_of(const Record *record) {
    for (size_t depth = 1; depth > 0;) {
        record--;
        depth += ends_phrase(record);
        depth -= record->kind == RECORD_OPEN;
    }
    return record;
}

/* NULL unless a check is what failed, and all of it is kept. */
static const Check *failed_check(const Recorder *recorder, Records *inside) {
    for (size_t i = 0; i < recorder->records.count; i++) {
        const Record *record = &recorder->records.items[i];
        if (record->kind == RECORD_CUT) {
            return NULL;
        }
        if (record->kind == RECORD_FAIL) {
            const Record *open = opening_of(record);
            *inside = (Records){open + 1, record};
            bool is_check =
                open->phrase.kind == PHRASE_STATEMENT && open->phrase.statement->kind == STMT_CHECK;
            return is_check ? &open->phrase.statement->check : NULL;
        }
    }
    return NULL;
}

typedef struct {
    const Expr *expression;
    Word value;
} Evaluated;

typedef VEC(Evaluated) Evaluations;

/* Those of one word, in the order of their ends. A called function's are left out. */
static Evaluations evaluations_in(Records inside) {
    Evaluations found = {0};
    VEC(Phrase) open = {0};
    size_t statements = 0;
    for (const Record *record = inside.first; record < inside.end; record++) {
        if (record->kind == RECORD_OPEN) {
            vec_push(&open, record->phrase);
            statements += record->phrase.kind == PHRASE_STATEMENT;
        } else if (record->kind == RECORD_CLOSE && open.count) {
            Phrase phrase = open.items[--open.count];
            statements -= phrase.kind == PHRASE_STATEMENT;
            if (!statements && phrase.kind == PHRASE_EXPRESSION &&
                record[-1].kind == RECORD_VALUE) {
                vec_push(&found, (Evaluated){phrase.expression, record[-1].value});
            }
        }
    }
    vec_free(&open);
    return found;
}

static const Expr *comparison_at(const Evaluations *evaluations, Position at) {
    for (size_t i = evaluations->count; i-- > 0;) {
        const Expr *expression = evaluations->items[i].expression;
        if (expression->at == at && expression->kind == EXPR_BINARY &&
            op_is_comparison(expression->binary.operation.op)) {
            return expression;
        }
    }
    return NULL;
}

static void pack_value_of(const Evaluations *evaluations, const Expr *expression, Packer *out) {
    for (size_t i = evaluations->count; i-- > 0;) {
        if (evaluations->items[i].expression == expression) {
            pack_word(out, evaluations->items[i].value);
            return;
        }
    }
}

static void pack_operands(const Check *check, const Evaluations *evaluations, Packer *out) {
    for (size_t i = 0; i < check->asserted.count; i++) {
        const Asserted *asserted = &check->asserted.items[i];
        const Expr *comparison = comparison_at(evaluations, asserted->at);
        if (comparison && asserted->operands[0]) {
            pack_value_of(evaluations, comparison->binary.left, out);
        }
        if (comparison && asserted->operands[1]) {
            pack_value_of(evaluations, comparison->binary.right, out);
        }
    }
}

static bool values_match(const CheckValues *seen, const Check *check, Records inside) {
    Evaluations evaluations = evaluations_in(inside);
    Packer due = {0};
    if (check->arguments.count == 0) {
        pack_operands(check, &evaluations, &due);
    }
    for (size_t i = 0; i < check->arguments.count; i++) {
        pack_value_of(&evaluations, check->arguments.items[i], &due);
    }
    bool match =
        seen->check == check && packed_equal(packer_view(&due), (Packed){seen->packed, seen->size});
    vec_free(&due);
    vec_free(&evaluations);
    return match;
}

bool check_values_are_derived(const CheckValues *seen, const Recorder *recorder) {
    Records inside;
    const Check *check = failed_check(recorder, &inside);
    if (!check) {
        return true;
    }
    if ((!check->arguments.count && !check->asserted.count) ||
        check->arguments.count > COUNT_OF(seen->values)) {
        return !seen->check;
    }
    bool all_words = true;
    for (size_t i = 0; i < check->arguments.count; i++) {
        Shape shape = check->arguments.items[i]->shape;
        if (!type_is_value(shape.type) && shape.location == LOCATION_STORAGE) {
            return !seen->check;
        }
        all_words &= type_is_value(shape.type);
    }
    return !all_words || values_match(seen, check, inside);
}
