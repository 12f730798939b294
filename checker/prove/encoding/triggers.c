#include "checker/prove/encoding/triggers.h"

SmtTerm ghost_term(const Worlds *worlds, const Ghost *ghost, World *world, SmtTerm total,
                   SmtTerm term, SmtTerm item) {
    const Vocabulary *vocabulary = worlds->vocabulary;
    SmtSubstitution substitution = {0};
    smt_bind(&substitution, vocabulary->item, item);
    for (unsigned i = ghost->parameters; i-- > 0; total = total->operands[0]) {
        smt_bind(&substitution, vocabulary->parameters[i], total->operands[1]);
    }
    SmtTerm value =
        smt_substitute(vocabulary->smt, &substitution, world_value(worlds, world, term));
    smt_substitution_free(&substitution);
    return value;
}

static bool is_read(const Triggers *triggers, SmtTerm select) {
    for (size_t i = 0; i < triggers->reads.count; i++) {
        const Dimension *read = &triggers->reads.items[i];
        if (read->dimensions == select->sort.dimensions && read->array == term_root(select)) {
            return true;
        }
    }
    return false;
}

void triggers_add(const Worlds *worlds, Triggers *triggers, SmtTerm term) {
    SmtTerm item = worlds->vocabulary->item;
    SmtTerm inner = smt_variable(worlds->vocabulary->smt, "inner", SMT_INT);
    TermSet inside = {0};
    add_subterms(&inside, term);
    for (size_t i = 0; i < inside.terms.count; i++) {
        SmtTerm part = inside.terms.items[i];
        const Ghost *ghost = NULL;
        World *world = NULL;
        if (part->kind == SMT_EQUAL && (part->operands[0] == item || part->operands[1] == item)) {
            SmtTerm other = part->operands[part->operands[0] == item];
            if (!term_mentions(other, item) && !term_mentions(other, inner)) {
                term_set_add(&triggers->compared, other);
            }
        } else if (part->kind == SMT_SELECT) {
            if (part->operands[1] == item && !is_read(triggers, part)) {
                vec_push(&triggers->reads, (Dimension){term_root(part), part->sort.dimensions});
            }
            if (term_is_scalar(part) &&
                worlds_find_ghost(worlds, term_root(part), &ghost, &world)) {
                add_subterms(&inside,
                             ghost_term(worlds, ghost, world, part, ghost->contribution, inner));
            }
        }
    }
    term_set_free(&inside);
}

void triggers_free(Triggers *triggers) {
    vec_free(&triggers->reads);
    term_set_free(&triggers->compared);
}

void triggers_match(const Triggers *triggers, const SmtTerms *selects, size_t most,
                    TermSet *items) {
    for (size_t i = 0; i < triggers->compared.terms.count && items->terms.count < most; i++) {
        term_set_add(items, triggers->compared.terms.items[i]);
    }
    for (size_t i = 0; i < selects->count && items->terms.count < most; i++) {
        if (is_read(triggers, selects->items[i])) {
            term_set_add(items, selects->items[i]->operands[1]);
        }
    }
}
