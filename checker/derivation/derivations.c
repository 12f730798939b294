#include "checker/derivation/derivations.h"

#include <inttypes.h>

#include "checker/derivation/outline.h"
#include "checker/state/print.h"

/* Past these the derivations are cut, with a note. A rule takes about four records. */
enum {
    MAX_SHOWN_RECORDS = 2000, /* of one transaction, in one semantics */
    MAX_SHOWN_DECLARATIONS = 200,
    MAX_SAVED_DERIVATIONS = 200, /* of transactions and blocks, in LaTeX or JSON */
};

enum { STORY_MARGIN = 9, MARGIN = 2 };

Derivations derivations_for(const Case *subject, DerivationForms forms) {
    Derivations derivations = {.recorders = recorders_for(MAX_SHOWN_RECORDS),
                               .json = forms.json ? cJSON_CreateArray() : NULL,
                               .forms = forms,
                               .book = &subject->addresses};
    if (forms.latex) {
        latex_begin(&derivations.latex, subject->contract->name);
    }
    return derivations;
}

/* What stands under one heading: the trees of each semantics that has any. */
typedef struct {
    Derived sides[SEMANTICS_COUNT];
    Inference *last[SEMANTICS_COUNT];
} Section;

static void section_add(Section *section, Semantics side, Inference *tree) {
    tree->next = NULL;
    if (section->last[side]) {
        section->last[side]->next = tree;
    } else {
        section->sides[side].trees = tree;
    }
    section->last[side] = tree;
}

static void section_omit(Section *section, Semantics side, const RuleCounts *omitted) {
    section->sides[side].omitted.items = omitted->items;
    section->sides[side].omitted.count = omitted->count;
}

/* A transaction's story is its heading in the text. */
static void show(Derivations *derivations, Section *section, const char *title, bool has_story) {
    if (!section->sides[SEMANTICS_COMPOSITIONAL].trees &&
        !section->sides[SEMANTICS_ORIGINAL].trees) {
        return;
    }
    DerivationForms forms = derivations->forms;
    Text *out = has_story ? &derivations->after : &derivations->before;
    bool saves = derivations->saved < MAX_SAVED_DERIVATIONS;
    ++*(saves ? &derivations->saved : &derivations->unsaved);
    if (forms.text && !has_story) {
        text_format(out, "%s\n", title);
    }
    if (forms.latex && saves) {
        latex_add_heading(&derivations->latex, title);
    }
    for (Semantics side = 0; side < SEMANTICS_COUNT; side++) {
        Derived *derived = &section->sides[side];
        derived->title = title;
        derived->semantics = side;
        derived->book = derivations->book;
        if (derived->trees && forms.text) {
            derived_print(derived, has_story ? STORY_MARGIN : MARGIN, out);
        }
        if (derived->trees && forms.json && saves) {
            cJSON_AddItemToArray(derivations->json, derived_to_json(derived));
        }
        if (derived->trees && forms.latex && saves) {
            latex_add(&derivations->latex, derived);
        }
    }
}

static void show_block(Derivations *derivations) {
    BlockDerivation *block = &derivations->block;
    Section section = {0};
    section.sides[SEMANTICS_COMPOSITIONAL].trees = block_derivation_trees(block);
    section_omit(&section, SEMANTICS_COMPOSITIONAL, &block->omitted);
    show(derivations, &section, block->whole ? "the whole block" : "the block so far", false);
    block_derivation_restart(block, derivations->reached);
}

/* They come first, and only once. Returns the trees after them. */
static Inference *take_declarations(Section *section, Semantics side, Inference *tree,
                                    RuleCounts *omitted) {
    for (size_t count = 0; tree && tree->phrase.kind == PHRASE_VARIABLE; count++) {
        Inference *next = tree->next;
        if (count < MAX_SHOWN_DECLARATIONS) {
            section_add(section, side, tree);
        } else {
            rule_counts_add(omitted, tree->rule);
        }
        tree = next;
    }
    section_omit(section, side, omitted);
    return tree;
}

static void show_declarations(Derivations *derivations, Inference *trees[SEMANTICS_COUNT]) {
    Section section = {0};
    RuleCounts omitted[SEMANTICS_COUNT] = {0};
    for (Semantics side = 0; side < SEMANTICS_COUNT; side++) {
        trees[side] = take_declarations(&section, side, trees[side], &omitted[side]);
    }
    show(derivations, &section, "declarations", false);
    for (Semantics side = 0; side < SEMANTICS_COUNT; side++) {
        vec_free(&omitted[side]);
    }
}

/* A step's own rules may stand one above another. */
static void number_step(Inference *step, uint64_t number) {
    for (; number && step && step->phrase.kind == PHRASE_STEP; step = step->premises) {
        step->from = number - 1;
        step->to = number;
    }
}

/* A block's rules go to its own tree, and all the others to the transaction's section. */
static void sort_trees(Derivations *derivations, Section *section, Semantics side, Inference *tree,
                       uint64_t number) {
    for (Inference *next = NULL; tree; tree = next) {
        next = tree->next;
        if (tree->phrase.kind == PHRASE_STEP && side == SEMANTICS_COMPOSITIONAL) {
            derivations->reached = number;
        }
        if (is_about_block(tree->phrase)) {
            block_derivation_add(&derivations->block, tree, derivations->reached);
        } else {
            number_step(tree, number);
            section_add(section, side, tree);
        }
        if (derivations->block.whole) {
            show_block(derivations);
        }
    }
}

static const char *title_of(const AddressBook *book, const Transaction *transaction, Text *title) {
    if (transaction->number) {
        text_format(title, "#%" PRIu64 " ", transaction->number);
    } else {
        text_add(title, "deployment, ");
    }
    print_component(transaction->step->component, title);
    text_add(title, ": ");
    print_call(book, transaction->step->tx, title);
    shorten_code(title);
    return text_string(title);
}

/* With no transaction, there is no step among the records. */
void derivations_take(Derivations *derivations, const Transaction *transaction, const Pool *pool) {
    Recorder *recorders[] = {[SEMANTICS_COMPOSITIONAL] = &derivations->recorders.compositional,
                             [SEMANTICS_ORIGINAL] = &derivations->recorders.original};
    Arena arena = {0};
    Inference *trees[] = {inferences_from(&arena, recorders[0]),
                          inferences_from(&arena, recorders[1])};
    show_declarations(derivations, trees);
    Section section = {0};
    for (Semantics side = 0; side < SEMANTICS_COUNT; side++) {
        sort_trees(derivations, &section, side, trees[side], transaction ? transaction->number : 0);
        section_omit(&section, side, &recorders[side]->omitted);
        if (transaction) {
            const Step *step = transaction->step;
            Derived *derived = &section.sides[side];
            derived->pool = pool;
            derived->component = step->component;
            derived->outcome = side == SEMANTICS_ORIGINAL ? step->original_outcome : step->outcome;
        }
    }
    Text title = {0};
    show(derivations, &section,
         transaction ? title_of(derivations->book, transaction, &title) : "after the last step",
         transaction != NULL);
    text_free(&title);
    arena_free(&arena);
    recorders_clear(&derivations->recorders);
}

void derivations_finish(Derivations *derivations) {
    derivations_take(derivations, NULL, NULL);
    show_block(derivations);
    if (derivations->forms.latex && derivations->unsaved) {
        Text note = {0};
        text_format(&note, "cut, with %" PRIu64 " more transactions and blocks",
                    derivations->unsaved);
        latex_add_note(&derivations->latex, text_string(&note));
        text_free(&note);
    }
    if (derivations->forms.latex) {
        latex_end(&derivations->latex);
    }
}

void derivations_free(Derivations *derivations) {
    recorders_free(&derivations->recorders);
    text_free(&derivations->before);
    text_free(&derivations->after);
    text_free(&derivations->latex.text);
    cJSON_Delete(derivations->json);
    block_derivation_restart(&derivations->block, 0);
}
