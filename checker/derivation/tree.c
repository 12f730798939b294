#include "checker/derivation/tree.h"

/* A phrase that is open. What has been derived inside it waits on the builder's stacks. */
typedef struct {
    Phrase phrase;
    size_t first;        /* of its inferences */
    size_t after_rule;   /* just after that of its own last rule, or `first` */
    size_t first_effect; /* of those that no rule has taken */
    size_t statements, rules;
} Opened;

typedef struct {
    Arena *arena;
    VEC(Opened) open;
    VEC(Inference *) inferences;
    VEC(const Record *) effects;
} Builder;

static bool is_statement(Phrase phrase, StmtKind kind) {
    return phrase.kind == PHRASE_STATEMENT && phrase.statement->kind == kind;
}

/* Whether it may leave another state than it found, apart from what its premises do. */
static bool may_change_state(Phrase phrase) {
    static const bool changes[] = {
        [EXPR_TEXT] = true,   [EXPR_COPY] = true,   [EXPR_COMPOSE] = true, [EXPR_CONCAT] = true,
        [EXPR_ENCODE] = true, [EXPR_DECODE] = true, [EXPR_NEW] = true,     [EXPR_CALL] = true,
        [EXPR_ASSIGN] = true, [EXPR_UPDATE] = true, [EXPR_DELETE] = true,  [EXPR_PUSH] = true,
        [EXPR_POP] = true};
    if (phrase.kind == PHRASE_EXPRESSION || phrase.kind == PHRASE_PLACE) {
        return changes[phrase.expression->kind];
    }
    return !is_statement(phrase, STMT_RELAY) && !is_statement(phrase, STMT_SKIP);
}

static Inference *new_inference(Builder *builder, InferenceKind kind, size_t rule, Phrase phrase) {
    Inference *made = arena_new(builder->arena, Inference);
    *made = (Inference){kind,
                        rule,
                        phrase,
                        .from = UNNUMBERED,
                        .to = UNNUMBERED,
                        .changes = may_change_state(phrase),
                        .is_cut = kind == INFERENCE_CUT};
    return made;
}

/* The waiting inferences from `first` on become premises. If the conclusion is among them, the
 * premises that it has keep its place. It then waits in their stead. */
static void take_premises(Builder *builder, Inference *conclusion, size_t first) {
    Inference *own = conclusion->premises;
    Inference **end = &conclusion->premises;
    for (size_t i = first; i < builder->inferences.count; i++) {
        Inference *waiting = builder->inferences.items[i];
        for (*end = waiting == conclusion ? own : waiting; *end; end = &(*end)->next) {
            conclusion->sends |= (*end)->sends;
            conclusion->changes |= (*end)->changes;
            conclusion->is_cut |= (*end)->is_cut;
        }
    }
    builder->inferences.count = first;
    vec_push(&builder->inferences, conclusion);
}

static void take_effects(Builder *builder, Inference *conclusion, size_t first) {
    size_t had = conclusion->effects.count;
    size_t count = had + builder->effects.count - first;
    if (count == had) {
        return;
    }
    const Record **effects = arena_allocate(builder->arena, count, sizeof *effects);
    for (size_t i = 0; i < count; i++) {
        effects[i] =
            i < had ? conclusion->effects.items[i] : builder->effects.items[first + i - had];
        conclusion->sends |= effects[i]->kind == RECORD_RELAY;
    }
    conclusion->effects.items = effects;
    conclusion->effects.count = count;
    builder->effects.count = first;
}

/* Of a rule that may not be its phrase's last. The last takes all, when the phrase closes. */
static size_t first_premise(const Builder *builder, const Opened *opened) {
    Phrase phrase = opened->phrase;
    if (is_statement(phrase, STMT_LOOP)) {
        return opened->after_rule;
    }
    bool extends_the_last = is_statement(phrase, STMT_BLOCK) || phrase.kind == PHRASE_STEP;
    return extends_the_last ? opened->first : builder->inferences.count;
}

static void add_rule(Builder *builder, Opened *opened, size_t rule) {
    Inference *made = new_inference(builder, INFERENCE_PART, rule, opened->phrase);
    opened->rules++;
    made->ordinal = is_statement(opened->phrase, STMT_BLOCK) ? opened->statements : opened->rules;
    take_effects(builder, made, opened->first_effect);
    take_premises(builder, made, first_premise(builder, opened));
    opened->after_rule = builder->inferences.count;
}

/* A phrase with no rule leaves its inferences to the one around it. */
static void pass_on(const Builder *builder, const Opened *opened) {
    if (is_statement(opened->phrase, STMT_EXPRESSION) &&
        builder->inferences.count > opened->first) {
        Inference *last = builder->inferences.items[builder->inferences.count - 1];
        last->as_statement |= last->phrase.kind == PHRASE_EXPRESSION &&
                              last->phrase.expression == opened->phrase.statement->expression;
    }
}

static void close_phrase(Builder *builder, const Opened *opened, const Record *close) {
    if (opened->rules == 0) {
        pass_on(builder, opened);
        return;
    }
    Inference *last = builder->inferences.items[opened->after_rule - 1];
    last->kind = INFERENCE_WHOLE;
    for (last->values.items = close; last->values.items[-1].kind == RECORD_VALUE;) {
        last->values.items--;
        last->values.count++;
    }
    take_effects(builder, last, opened->first_effect);
    take_premises(builder, last, opened->first);
}

static void fail_phrase(Builder *builder, const Opened *opened) {
    Phrase phrase = opened->phrase;
    bool only_wraps = is_statement(phrase, STMT_EXPRESSION) ||
                      (is_statement(phrase, STMT_BLOCK) && opened->statements == 1);
    if (only_wraps && opened->rules == 0 && builder->inferences.count > opened->first) {
        pass_on(builder, opened);
        return;
    }
    Inference *failed = is_statement(phrase, STMT_CHECK) && opened->rules
                            ? builder->inferences.items[opened->after_rule - 1]
                            : new_inference(builder, INFERENCE_FAILED, NO_RULE, phrase);
    failed->kind = INFERENCE_FAILED;
    failed->ordinal = opened->statements;
    take_effects(builder, failed, opened->first_effect);
    take_premises(builder, failed, opened->first);
}

static void add_record(Builder *builder, const Record *record) {
    Opened *opened = &builder->open.items[builder->open.count - 1];
    size_t waiting = builder->inferences.count;
    switch (record->kind) {
    case RECORD_OPEN:
        opened->statements++;
        vec_push(&builder->open,
                 (Opened){record->phrase, waiting, waiting, builder->effects.count, 0, 0});
        break;
    case RECORD_RULE:
        add_rule(builder, opened, record->rule);
        break;
    case RECORD_WRITE:
    case RECORD_RELAY:
        vec_push(&builder->effects, record);
        break;
    case RECORD_VALUE:
        break;
    case RECORD_CLOSE:
        close_phrase(builder, opened, record);
        builder->open.count--;
        break;
    case RECORD_FAIL:
        fail_phrase(builder, opened);
        builder->open.count--;
        break;
    case RECORD_CUT:
        vec_push(&builder->inferences,
                 new_inference(builder, INFERENCE_CUT, NO_RULE, opened->phrase));
        break;
    }
}

Inference *inferences_from(Arena *arena, const Recorder *recorder) {
    Builder builder = {.arena = arena};
    vec_push(&builder.open, (Opened){0});
    vec_reserve(&builder.effects, 1);
    for (size_t i = 0; i < recorder->records.count; i++) {
        add_record(&builder, &recorder->records.items[i]);
    }
    Inference all = {0};
    take_premises(&builder, &all, 0);
    vec_free(&builder.open);
    vec_free(&builder.inferences);
    vec_free(&builder.effects);
    return all.premises;
}
