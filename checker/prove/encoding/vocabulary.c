#include "checker/prove/encoding/vocabulary.h"

#include "checker/prove/encoding/footprint.h"
#include "checker/prove/encoding/subterms.h"

SmtTerm variable_like(Smt *smt, SmtTerm model, const char *name) {
    return model->least ? smt_ranged_variable(smt, name, model->sort, model->least, model->greatest)
                        : smt_variable(smt, name, model->sort);
}

SmtTerm type_admits(Smt *smt, const Type *type, SmtTerm number) {
    SmtTerm least = symbolic_index(smt, symbolic_least(smt, type));
    return smt_between(smt, least, number, symbolic_index(smt, symbolic_greatest(smt, type)));
}

static unsigned add_slot(Vocabulary *vocabulary, const char *name, const Type *type,
                         unsigned dimensions) {
    Smt *smt = vocabulary->smt;
    SmtSort sort = {type && type->kind == TYPE_BOOL, (uint8_t)dimensions};
    Slot slot = {.type = type};
    if (type && !sort.boolean) {
        SmtTerm least = symbolic_least(smt, type);
        slot.at[TIME_NOW] =
            smt_ranged_variable(smt, name, sort, least, symbolic_greatest(smt, type));
    } else {
        slot.at[TIME_NOW] = smt_variable(smt, name, sort);
    }
    slot.at[TIME_OLD] = variable_like(smt, slot.at[TIME_NOW], name);
    slot.at[TIME_INITIAL] = variable_like(smt, slot.at[TIME_NOW], name);
    vec_push(&vocabulary->slots, slot);
    return (unsigned)vocabulary->slots.count - 1;
}

static void add_handler(Vocabulary *vocabulary, const Function *function) {
    const Type *target =
        scope_is_keyed(function->scope) ? scope_key_type(function->scope) : type_address();
    const Function *initialiser = vocabulary->contract->engine_initialiser;
    Handler handler = {
        .function = function,
        .has_copies =
            function->scope.kind == SCOPE_ENGINE ||
            (initialiser &&
             footprint_of(smt_arena(vocabulary->smt), vocabulary->contract, initialiser).relays),
        .parameters = layout_of_locals(vocabulary->smt, function->parameters)};
    handler.copies = add_slot(vocabulary, "copies", NULL, 1);
    handler.target = add_slot(vocabulary, "msg.scope", target, 1);
    handler.initiator = add_slot(vocabulary, "initiator", type_address(), 1);
    handler.arguments = (unsigned)vocabulary->slots.count;
    for (size_t i = 0; i < handler.parameters->leaves.count; i++) {
        const LayoutLeaf *leaf = &handler.parameters->leaves.items[i];
        add_slot(vocabulary, leaf->name, leaf->type, leaf->sort.dimensions + 1U);
    }
    vec_push(&vocabulary->handlers, handler);
}

static void add_state(Vocabulary *vocabulary) {
    const Contract *contract = vocabulary->contract;
    for (size_t i = 0; i < vocabulary->layout->leaves.count; i++) {
        const LayoutLeaf *leaf = &vocabulary->layout->leaves.items[i];
        unsigned owned = leaf_variable(vocabulary, i)->scope.kind != SCOPE_GLOBAL;
        add_slot(vocabulary, leaf->name, leaf->type, leaf->sort.dimensions + owned);
    }
    vocabulary->height = add_slot(vocabulary, "block.number", type_uint(64), 0);
    vocabulary->transactions = add_slot(vocabulary, "transactions", NULL, 0);
    for (size_t i = 0; i < contract->statements.count; i++) {
        const Stmt *statement = contract->statements.items[i];
        if (statement->kind == STMT_RELAY &&
            !vocabulary_handler(vocabulary, statement->relay.call.function)) {
            add_handler(vocabulary, statement->relay.call.function);
        }
    }
}

static void add_transaction(Vocabulary *vocabulary) {
    Smt *smt = vocabulary->smt;
    const Contract *contract = vocabulary->contract;
    vocabulary->sender = symbolic_variable(smt, "msg.sender", type_address());
    vocabulary->initiator = symbolic_variable(smt, "initiator", type_address());
    vocabulary->target = symbolic_variable(smt, "msg.scope", type_uint(256));
    vocabulary->value = symbolic_variable(smt, "msg.value", type_uint(256));
    vocabulary->signatures =
        arena_allocate(smt_arena(smt), contract->functions.count, sizeof(Signature));
    for (size_t i = 0; i < contract->functions.count; i++) {
        Signature *signature = &vocabulary->signatures[i];
        signature->parameters = layout_of_locals(smt, contract->functions.items[i]->parameters);
        signature->results = layout_of_locals(smt, contract->functions.items[i]->results);
        signature->arguments = layout_variables(smt, signature->parameters, "");
        signature->returned = layout_variables(smt, signature->results, "");
    }
}

Vocabulary *vocabulary_create(const Contract *contract) {
    Vocabulary *vocabulary = allocate(1, sizeof *vocabulary);
    Smt *smt = vocabulary->smt = smt_create();
    vocabulary->contract = contract;
    vocabulary->layout = layout_of_state(smt, contract);
    add_state(vocabulary);
    SmtTerm one = smt_int(smt, 1);
    SmtTerm most = smt_power_of_two(smt, MOST_ENGINE_BITS);
    SmtTerm zero = smt_int(smt, 0);
    vocabulary->engines = smt_ranged_variable(smt, "engines", SMT_INT, one, most);
    vocabulary->shard_order =
        smt_ranged_variable(smt, "block.shardorder", SMT_INT, zero, smt_int(smt, MOST_ENGINE_BITS));
    vocabulary->engine_of = smt_ranged_variable(smt, "engine", (SmtSort){false, 1}, one, most);
    vocabulary->named = smt_variable(smt, "named", (SmtSort){true, 1});
    add_transaction(vocabulary);
    vocabulary->item = smt_variable(smt, "item", SMT_INT);
    for (size_t i = 0; i < MAX_GHOST_PARAMETERS; i++) {
        vocabulary->parameters[i] = smt_variable(smt, "parameter", SMT_INT);
    }
    vocabulary->holds = smt_variable(smt, "holds", SMT_BOOL);
    return vocabulary;
}

void vocabulary_destroy(Vocabulary *vocabulary) {
    vec_free(&vocabulary->slots);
    vec_free(&vocabulary->handlers);
    vec_free(&vocabulary->ghosts);
    smt_destroy(vocabulary->smt);
    free(vocabulary);
}

const Handler *vocabulary_handler(const Vocabulary *vocabulary, const Function *function) {
    for (size_t i = 0; i < vocabulary->handlers.count; i++) {
        if (vocabulary->handlers.items[i].function == function) {
            return &vocabulary->handlers.items[i];
        }
    }
    return NULL;
}

SmtTerm handler_weighted(const Vocabulary *vocabulary, const Handler *handler, SmtTerm copies,
                         SmtTerm each) {
    Smt *smt = vocabulary->smt;
    if (handler->has_copies) {
        SmtTerm single = smt_at_most(smt, copies, smt_int(smt, 1));
        each = smt_ite(smt, single, each, smt_multiply(smt, copies, each));
    }
    SmtTerm zero = smt_int(smt, 0);
    return smt_ite(smt, smt_at_most(smt, copies, zero), zero, each);
}

/* Slots are made in order, so their variables' ids rise. */
unsigned vocabulary_find(const Vocabulary *vocabulary, SmtTerm variable, Time *time) {
    size_t low = 0;
    size_t high = vocabulary->slots.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(slot_now(vocabulary, middle)->id <= variable->id ? &low : &high) = middle;
    }
    for (*time = TIME_NOW; *time < TIME_COUNT; ++*time) {
        if (vocabulary->slots.items[low].at[*time] == variable) {
            return (unsigned)low;
        }
    }
    return NO_SLOT;
}

bool vocabulary_is_fixed(const Vocabulary *vocabulary, SmtTerm variable) {
    return variable == vocabulary->engines || variable == vocabulary->shard_order ||
           variable == vocabulary->engine_of || variable == vocabulary->named;
}

static bool is_transient(const Vocabulary *vocabulary, SmtTerm variable) {
    Time time = TIME_NOW;
    unsigned slot = vocabulary_find(vocabulary, variable, &time);
    if (slot == NO_SLOT) {
        return variable->id >= vocabulary->sender->id && variable->id < vocabulary->item->id;
    }
    bool transient = time == TIME_OLD;
    for (size_t i = 0; i < vocabulary->ghosts.count; i++) {
        transient |=
            vocabulary->ghosts.items[i].slot == slot && vocabulary->ghosts.items[i].transient;
    }
    return transient;
}

static void give_holds_a_slot(Vocabulary *vocabulary, Ghost *ghost) {
    Smt *smt = vocabulary->smt;
    ghost->holds = add_slot(vocabulary, "holds", type_bool(), ghost->parameters + 1);
    SmtTerm holds = slot_now(vocabulary, ghost->holds);
    for (unsigned i = 0; i < ghost->parameters; i++) {
        holds = smt_select(smt, holds, vocabulary->parameters[i]);
    }
    holds = smt_select(smt, holds, vocabulary->item);
    ghost->contribution = term_replacing(smt, ghost->contribution, vocabulary->holds, holds);
}

const Ghost *vocabulary_ghost(Vocabulary *vocabulary, Ghost draft) {
    TermSet inside = {0};
    add_subterms(&inside, draft.contribution);
    /* Two that are alike in all that is seen of them may still differ in what is not. */
    bool is_partly_hidden = term_set_has(&inside, vocabulary->holds);
    for (size_t i = 0; i < inside.terms.count; i++) {
        SmtTerm term = inside.terms.items[i];
        draft.transient |= term->kind == SMT_VARIABLE && is_transient(vocabulary, term);
    }
    term_set_free(&inside);
    for (size_t i = 0; !is_partly_hidden && i < vocabulary->ghosts.count; i++) {
        if (vocabulary->ghosts.items[i].contribution == draft.contribution) {
            return &vocabulary->ghosts.items[i];
        }
    }
    draft.holds = NO_SLOT;
    if (is_partly_hidden) {
        give_holds_a_slot(vocabulary, &draft);
    }
    const Type *type = draft.contribution->sort.boolean ? type_bool() : NULL;
    draft.slot = add_slot(vocabulary, draft.name, type, draft.parameters);
    vec_push(&vocabulary->ghosts, draft);
    return &vocabulary->ghosts.items[vocabulary->ghosts.count - 1];
}
