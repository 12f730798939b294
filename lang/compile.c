#include "lang/compile.h"

#include <string.h>

#include "lang/check/declarations.h"
#include "lang/check/flow.h"
#include "lang/check/scopes.h"
#include "lang/syntax/parse.h"

static int by_name_then_index(const void *a, const void *b) {
    const Function *left = *(const Function *const *)a;
    const Function *right = *(const Function *const *)b;
    int order = strcmp(left->name, right->name);
    return order ? order : (left->index > right->index) - (left->index < right->index);
}

static void index_functions(Arena *arena, Contract *contract) {
    size_t count = contract->functions.count;
    void *sorted =
        arena_copy(arena, (const void *)contract->functions.items, count, sizeof(Function *));
    if (count > 1) {
        qsort(sorted, count, sizeof(Function *), by_name_then_index);
    }
    contract->functions_by_name = (const Function *const *)sorted;
}

const Contract *compile(Arena *arena, const Source *source, Diagnostic *error) {
    if (source->length > MAX_CONTRACT_BYTES) {
        diagnose_file(error, source->path, "this contract is too large: the limit is %d MiB",
                      MAX_CONTRACT_BYTES >> 20);
        return NULL;
    }
    const SynFile *file = parse_file(arena, source, error);
    if (!file) {
        return NULL;
    }
    Contract *contract = arena_new(arena, Contract);
    contract->name = file->contract.name->text;
    contract->source = source;
    contract->at = file->contract.at;
    contract->annotations.items = file->annotations.items;
    contract->annotations.count = file->annotations.count;

    Compiler compiler = {
        .arena = arena, .source = source, .file = file, .error = error, .contract = contract};
    for (size_t i = 0; i < file->refusals.count; i++) {
        vec_push(&compiler.errors, file->refusals.items[i]);
    }
    bool checked = declare_all(&compiler) && define_initialisers(&compiler) &&
                   define_functions(&compiler) && compiler.errors.count == 0;
    bool correct = checked && check_pointers_set(&compiler) && check_scopes(&compiler);
    if (compiler.errors.count) {
        *error = diagnostics_link(arena, &compiler.errors);
    }
    vec_free(&compiler.errors);
    vec_publish(arena, contract->functions, compiler.functions);
    vec_publish(arena, contract->events, compiler.events);
    vec_publish(arena, contract->folded_hashes, compiler.folded_hashes);
    vec_publish(arena, contract->statements, compiler.statements);
    vec_publish(arena, contract->branches, compiler.branches);
    vec_publish(arena, contract->warnings, compiler.warnings);
    if (!correct) {
        return NULL;
    }
    index_functions(arena, contract);
    return contract;
}

bool contract_admits(const Contract *contract, Reading reading, unsigned engines,
                     Diagnostic *error) {
    if (!reading_has(reading, REPAIR_SHADOWING) && contract->shadowing) {
        return diagnose(error, contract->source, contract->shadowing->at,
                        "the temporary '%s' is named like a state variable, so under the literal "
                        "reading two rules apply to it; rename it, or make the repair 'shadowing'",
                        contract->shadowing->name);
    }
    if (contract->shard_order && (engines & (engines - 1)) != 0) {
        return diagnose(error, contract->source, contract->shard_order->at,
                        "block.shardorder needs the number of engines to be a power of two, and "
                        "there are %u",
                        engines);
    }
    return true;
}

const Function *contract_function_at(const Contract *contract, Position at) {
    const Function *innermost = NULL;
    for (size_t i = 0; i < contract->functions.count; i++) {
        const Function *function = contract->functions.items[i];
        if (function_holds(function, at) && (!innermost || function->at > innermost->at)) {
            innermost = function;
        }
    }
    return innermost;
}
