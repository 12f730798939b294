"""The planted faults. Each is a slip that someone changing a rule could make."""

from mutant import Edit, Mutant

O_CALLS = "original/calls.c"
O_RELAYS = "original/relays.c"
O_STATEMENTS = "original/statements.c"
O_TEMPORARIES = "original/temporaries.c"
O_TRANSACTIONS = "original/transactions.c"
C_ASSIGNMENT = "compositional/assignment.c"
C_CALL = "compositional/call.c"
C_LABEL = "compositional/label.c"
C_RELAY = "compositional/relay.c"
C_SYSTEM = "compositional/system.c"
C_TRANSACTION = "compositional/transaction.c"
ENCDEC = "encdec/encdec.c"
BLOCKS = "checker/chain/assembly.c"

O_GLOBAL_DELIVERY = "deliver(run, run->config->engines[r].mempool.global, tx);"
O_ADDRESS_DELIVERY = "deliver(run, run->config->engines[receiver - 1].mempool.local, tx);"
C_LEVELLING = "store_put(config->engines[i].globals,"
C_RECEPTION = "bag_add(mempool, label->items[i].tx);"
C_LOCAL_STEP = "component_step_engine(&config->engines[component - 1], environment, scratch, transition);"
C_GLOBAL_STEP = "component_step_global(&config->global, environment, scratch, transition);"

O_KEEPS_WRITES = Edit(O_TRANSACTIONS, "journal_rollback(run->config->journal, start);", "")
C_KEEPS_WRITES = Edit(C_TRANSACTION, "journal_rollback(own_store(run)->journal, start);", "")
O_USES_FIRST_STORE = Edit("original/run.h", "return run->runners[0].store;", "return run->config->engines[0].store;")
O_NEVER_MERGES = Edit(O_RELAYS, "repaired(run, REPAIR_MULTISETS) || !bag_contains(mempool, tx)", "true")
C_NEVER_MERGES = Edit(C_SYSTEM, "as_sets = reading_merges(environment->reading)", "as_sets = false")

# The last relay keeps references to its arguments, and reads them when the transaction ends.
LATE_CAPTURE = """
static _Thread_local struct { const Stmt *statement; Word values[MAX_ARITY]; } captured;
static bool pack_arguments(Running *run, const Stmt *statement, size_t first);

static void capture(Running *run, const Stmt *statement, size_t first) {
    captured.statement = statement;
    for (size_t i = 0; i < statement->relay.call.arguments.count; i++) {
        captured.values[i] = *operand_at(run, first + i);
    }
}

INTERNAL void read_captures(Running *run) {
    if (run->sent->count == 0) {
        return;
    }
    size_t first = operand_count(run);
    for (size_t i = 0; i < captured.statement->relay.call.arguments.count; i++) {
        push_operand(run, &captured.values[i]);
    }
    pack_arguments(run, captured.statement, first);
    drop_operands_from(run, first);
    Sent *last = &run->sent->items[run->sent->count - 1];
    last->tx = tx_make(run->environment->pool, last->tx->function, tx_who(last->tx),
                       packer_view(&run->scratch->arguments));
}
"""

ORIGINAL = [
    Mutant("one-mempool", "A global relay goes into one mempool", "mempool-agreement",
           [Edit(O_RELAYS, O_GLOBAL_DELIVERY, "if (r == 0) $&")]),
    Mutant("global-relay-n-times", "A global relay goes n times into each mempool", "bisimulation",
           [Edit(O_RELAYS, O_GLOBAL_DELIVERY, "for (unsigned k = 0; k < run->config->n; k++) $&")]),
    Mutant("every-runner-sends", "Each engine of a joint run sends the relay", "bisimulation",
           [Edit(O_RELAYS, O_ADDRESS_DELIVERY, "for (unsigned k = 0; k < run->runner_count; k++) $&")]),
    Mutant("truncated-target", "A relay is routed by the low 64 bits of its target", "well-formed",
           [Edit(O_RELAYS, "engine_of(target,", "engine_of(word_of(target.limb[0]),")]),
    Mutant("relay-filed-as-local", "A global relay is filed among the local ones", "well-formed",
           [Edit(O_RELAYS, "engines[r].mempool.global", "engines[r].mempool.local")]),
    Mutant("foreign-store", "Every engine writes engine 1's store", "bisimulation", [O_USES_FIRST_STORE]),
    Mutant("writes-kept", "A revert keeps its writes and relays", "atomicity", [O_KEEPS_WRITES]),
    Mutant("frame-left-on-revert", "A revert pops only one frame", "empty-stacks",
           [Edit(O_TRANSACTIONS, "while (!stack_is_empty(stack))", "if (!stack_is_empty(stack))")]),
    Mutant("one-stack-popped", "A joint run pops only engine 1's frame", "empty-stacks",
           [Edit("original/frames.h", "stack_pop(run->runners[i].stack);", "")]),
    Mutant("third-stack-stale", "A joint assignment reaches only two stacks", "stack-agreement",
           [Edit(O_TEMPORARIES, "binding->value = *value; } return conclude(run, RULE_TA_G)", "if (i < 2) $&")]),
    Mutant("global-left-in-program", "The last of several engines keeps a global transaction", "well-formed",
           [Edit(O_TRANSACTIONS, "program_pop(&run->config->engines[i].program,", "if (i == 0 || i + 1 < run->config->n) $&")]),
    Mutant("original-extra-step", "An engine may step while a global transaction heads its program", "bisimulation",
           [Edit("original/step.c", "return head && !tx_is_global(head);", "return head;")], explored=True),
    Mutant("assignment-yields-source", "A copy from storage yields its source, and not its target", "code-local",
           [Edit("original/assignments.c", "*out = storage_reference(copy.cell);",
                 "if (assigned.shape.location != LOCATION_STORAGE) $&")]),
    Mutant("high-key-lost", "A mapping's key loses its bits past 128 if it is 1 below them", "bisimulation",
           [Edit("original/places.c", "cell = storage_entry(whole, leading_memory(run), index);",
                 "if (index.limb[0] == 1 && index.limb[1] == 0) index = word_of(1); $&")]),
    Mutant("break-escapes", "`break` also leaves the enclosing statements", "bisimulation",
           [Edit(O_STATEMENTS, "flow == FLOW_BREAK ? FLOW_NEXT : flow", "flow")]),
    Mutant("do-tests-first", "`do` tests its condition first", "bisimulation",
           [Edit(O_STATEMENTS, "loop->body_first ?", "false ?")]),
    Mutant("return-skips-modifier", "`return` skips the rest of a modifier", "bisimulation",
           [Edit(O_STATEMENTS, "flow == FLOW_RETURN ? FLOW_NEXT : flow", "flow")]),
    Mutant("emit-unevaluated", "`emit` does not evaluate its arguments", "code-local",
           [Edit(O_STATEMENTS, "if (!original_push_operands(run, &statement->arguments))", "return conclude_flow(run, RULE_EMIT, FLOW_NEXT); $&")]),
    Mutant("wrong-rule", "A local parameter is bound by the global rule", "code-local",
           [Edit("original/temporaries.h", "conclude(run, run->joint ? RULE_TA_G : RULE_TA_L)", "conclude(run, RULE_TA_G)")],
           transient=True),
    Mutant("key-kept", "An engine function's frame keeps its caller's address", "code-local",
           [Edit(O_CALLS, "RULE_IF_AS; return invoke(run, call, callee, word_of(0),",
                 "RULE_IF_AS; return invoke(run, call, callee, top_frame(run)->key,")], transient=True),
    Mutant("global-frame-keyed", "A global transaction's frame holds its sender", "code-global",
           [Edit(O_TRANSACTIONS, "(Scope){SCOPE_GLOBAL, 0}, word_of(0)", "(Scope){SCOPE_GLOBAL, 0}, tx_who(run->tx)")],
           transient=True),
    Mutant("consumed-early", "A local transaction leaves its program before it runs", "code-local",
           [Edit(O_TRANSACTIONS, "program_pop(&run->runners[0].program, run->config->journal);", ""),
            Edit(O_TRANSACTIONS, "void local_step(Run *run) {", "$& program_pop(&run->runners[0].program, run->config->journal);")],
           transient=True),
    Mutant("original-multisets", "Equal relays do not merge", "bisimulation", [O_NEVER_MERGES], "literal"),
    Mutant("fresh-frame", "A callee's frame is not a copy of its caller's", "bisimulation",
           [Edit(O_CALLS, "original_push_copy(run, function, scope, key); if", "original_push_fresh(run, function, scope, key); if")], "literal"),
    Mutant("value-dropped", "A call statement may drop a returned value", "bisimulation",
           [Edit(O_CALLS, "has_results(call) && !repaired(run, REPAIR_DISCARD)", "false")], "literal"),
]

COMPOSITIONAL = [
    Mutant("not-level", "Gᵢ is not brought level", "well-formed", [Edit(C_SYSTEM, C_LEVELLING, "if (false) $&")]),
    Mutant("two-level", "Only G₁ and G₂ are brought level", "well-formed", [Edit(C_SYSTEM, C_LEVELLING, "if (i < 2) $&")]),
    Mutant("eight-level", "Only G₁ to G₈ are brought level", "well-formed", [Edit(C_SYSTEM, C_LEVELLING, "if (i < 8) $&")]),
    Mutant("one-cell-level", "Only one changed cell is brought level", "well-formed",
           [Edit(C_SYSTEM, C_LEVELLING, "if (c == 0) $&")]),
    Mutant("wrong-engine", "A relay goes to the engine after its target's", "well-formed",
           [Edit(C_RELAY, "engine_of(key, run->environment->engines)", "$& % run->environment->engines + 1")]),
    Mutant("last-engine-missed", "`relay @ engines` misses the last engine", "bisimulation",
           [Edit(C_RELAY, "engine <= run->environment->engines", "engine < run->environment->engines")]),
    Mutant("label-kept", "A revert keeps its label", "atomicity", [Edit(C_TRANSACTION, "run->sent->count = 0;", "")]),
    Mutant("frame-not-popped", "EFUNta does not pop its frame", "empty-stacks",
           [Edit(C_TRANSACTION, "stack_pop(run->stack); return conclude(run, rule);",
                 "if (rule != RULE_EFUNta) stack_pop(run->stack); return conclude(run, rule);")]),
    Mutant("shallow-capture", "A relay shares its arguments with the sender", "bisimulation",
           [Edit(C_RELAY, '#include "lang/store/probe.h"', "$&" + LATE_CAPTURE),
            Edit(C_RELAY, "if (!pack_arguments(run, statement, first))", "capture(run, statement, first); $&"),
            Edit(C_TRANSACTION, "component_run_body(run, function)", "$& && (read_captures(run), true)"),
            Edit(C_TRANSACTION, '#include "compositional/component.h"', "$&\nINTERNAL void read_captures(Running *run);")]),
    Mutant("shallow-copy", "A copy from calldata into memory is an alias", "code-local",
           [Edit("compositional/objects.c", "memory_clone(memory, &run->meter, from.type, *reference, reference)", "FAULT_NONE")]),
    Mutant("local-step-early", "An engine may step before the global phase ends", "bisimulation",
           [Edit(C_SYSTEM, "global_phase_is_over(config) && program_head(", "program_head(")], explored=True),
    Mutant("relay-replaces", "An arriving relay replaces the one before it", "mempool-monotonic",
           [Edit(C_SYSTEM, C_RECEPTION, "if (mempool->txs.count) { bag_remove_last(mempool); } $&")]),
    Mutant("union-merges", "The union of two labels merges equal relays", "reception-associative",
           [Edit(C_LABEL, "&index, environment->reading,", "&index, READING_LITERAL,")]),
    Mutant("para-loses-label", "Para receives only one engine's label", "commutativity",
           [Edit(C_SYSTEM, "compositional_unite(environment, &system->united,", "if (i == 0) $&")]),
    Mutant("engine-stack-used", "A global transaction holds a frame on engine 1's stack", "stack-agreement",
           [Edit(C_SYSTEM, C_GLOBAL_STEP,
                 "Stack *lent = config->engines[0].stack;"
                 "stack_push(lent, program_head(&config->global.program)->function, (Scope){SCOPE_GLOBAL, 0}, word_of(0));"
                 "$& stack_pop(lent);")], transient=True),
    Mutant("key-lost", "A call between address functions loses the address", "bisimulation",
           [Edit(C_CALL, "&caller.key", "NULL")]),
    Mutant("depth-not-restored", "A finished call still counts towards the depth", "bisimulation",
           [Edit(C_CALL, "meter_leave(&run->meter, call->call.function->nesting);", "")]),
    Mutant("postfix-yields-new", "`x++` yields the new value", "bisimulation",
           [Edit(C_ASSIGNMENT, "update->yields_old", "false")]),
    Mutant("left-read-late", "A left operand that is a name is read after the right one has run", "bisimulation",
           [Edit("compositional/operators.c", "component_evaluate(run, expression->binary.right, &right) &&",
                 "$& (!is_leaf(run, expression->binary.left) || component_evaluate(run, expression->binary.left, out)) &&")]),
    Mutant("modular-backwards", "`addmod` and `mulmod` take their operands from the right", "bisimulation",
           [Edit("compositional/operators.c", "expression->modular.operands[i], &operands[i]",
                 "expression->modular.operands[2 - i], &operands[2 - i]")]),
    Mutant("first-pass-free", "The first pass of a `do` does not count towards the bound", "code-local",
           [Edit("compositional/statement.c", "loop->body_first ? loop_pass(run, statement)",
                 "loop->body_first ? (run->meter.passes--, loop_pass(run, statement))")]),
    Mutant("pop-of-empty", "`pop` of an empty array does not revert", "bisimulation",
           [Edit(C_ASSIGNMENT, "storage_pop(array, &run->meter)", "($&, FAULT_NONE)")]),
    Mutant("sender-in-relay", "`msg.sender` is the relay's key in every relay", "bisimulation",
           [Edit("compositional/operators.c", "tx_sender(run->tx)", "tx_who(run->tx)")]),
    Mutant("events-kept", "A revert keeps its events", "bisimulation",
           [Edit(C_TRANSACTION, "run->outcome->events.count = ", "")]),
    Mutant("last-event-only", "An event replaces those before it", "bisimulation",
           [Edit("compositional/statement.c", "Fault fault = events_add(", "run->outcome->events.count = 0; $&")]),
    Mutant("always-payable", "A function that is not payable takes a value", "bisimulation",
           [Edit(C_TRANSACTION, "tx_has_unwanted_value(run->tx)", "false")]),
    Mutant("one-hash", "`sha256` is `keccak256`", "bisimulation",
           [Edit("compositional/objects.c", "preimage->hash", "HASH_KECCAK256")]),
    Mutant("label-multiset", "Equal relays in one label do not merge", "bisimulation",
           [Edit(C_LABEL, "!reading_merges(reading) ||", "true ||"), C_NEVER_MERGES], "literal"),
    Mutant("redeclared", "A name may be declared twice in a frame", "bisimulation",
           [Edit("compositional/temporaries.c", "local->name && name_is_taken(run, local->name)", "false")], "literal"),
    Mutant("global-to-global", "A global function may relay to the global scope", "bisimulation",
           [Edit(C_RELAY, "if (!has_repair(run, REPAIR_GLOBAL_RELAY)) { return stuck(run, RULE_RELAYgl2,", "if (false) { return stuck(run, RULE_RELAYgl2,")],
           "literal"),
    Mutant("operand-with-effect", "A relay's argument may change the state", "bisimulation",
           [Edit(C_RELAY, "if (!unchanged)", "if (false)")], "literal"),
]

ENCODING = [
    Mutant("dec-drops-global-mempool", "Dec drops Ω_G", "enc-dec-inverse",
           [Edit(ENCDEC, "to->mempool.global = config->mempools[GLOBAL];",
                 "static _Thread_local Bag none; none.journal = config->mempools[GLOBAL]->journal; to->mempool.global = &none;"),
            Edit(ENCDEC, "{config->mempools[i], config->mempools[GLOBAL]}", "{config->mempools[i], &none}")]),
    Mutant("dec-drops-global-program", "Dec leaves Prog_G out of each program", "enc-dec-inverse",
           [Edit(ENCDEC, "program_join(&global->program,", "program_join(&(Program){0},")]),
    Mutant("dec-forgets-global-stack", "Dec ignores M_G", "enc-dec-inverse",
           [Edit(ENCDEC, "global_phase ? global->stack : from[i - 1].stack", "from[i - 1].stack")], transient=True),
    Mutant("enc-keeps-idle-stacks", "Enc leaves the engines their stacks in the global phase", "code-global",
           [Edit(ENCDEC, "global_phase ? &image->empty : from[i - 1].stack", "from[i - 1].stack")], transient=True),
    Mutant("enc-fills-global-stack", "Enc makes engine 1's stack M_G in the local phase too", "code-local",
           [Edit(ENCDEC, "global_phase ? from->stack : &image->empty", "from->stack")], transient=True),
    Mutant("enc-shares-store", "Enc gives every engine the first one's store", "bisimulation",
           [Edit(ENCDEC, "to[i - 1].store = from[i - 1].store; } for (Component i = 1; !parts.skips_stacks && i <= n; i++) {"
                         "to[i - 1].stack = global_phase ? &",
                 "to[i - 1].store = from->store; } for (Component i = 1; !parts.skips_stacks && i <= n; i++) {"
                 "to[i - 1].stack = global_phase ? &")]),
    Mutant("enc-keeps-prefix", "Enc leaves the global transactions in Progᵢ", "bisimulation",
           [Edit(ENCDEC, "lsuffix(&from[i - 1].program)", "from[i - 1].program")]),
    Mutant("short-prefix", "gprefix takes at most one transaction", "program-split",
           [Edit("encdec/projection.h", "program_leading_globals(program)", "$& > 0")]),
]

ALIKE = [
    Mutant("both-foreign-store", "Every engine writes engine 1's store", "locality",
           [O_USES_FIRST_STORE,
            Edit(C_SYSTEM, C_LOCAL_STEP,
                 "Engine *active = &config->engines[component - 1]; Store *own = active->store;"
                 "active->store = config->engines[0].store; $& active->store = own;")]),
    Mutant("both-global-leaks", "A global transaction's writes also land in engine 1's store", "isolation",
           [Edit(O_TRANSACTIONS, "conclude(run, RULE_SEQ_TG);",
                 "Changes made = {0}; store_changes(run->config->globals, start, &made);"
                 "for (size_t c = 0; c < made.count; c++) store_put(engine_store(run), made.items[c].cell, &made.items[c].now);"
                 "vec_free(&made); $&"),
            Edit(C_SYSTEM, C_LEVELLING, "store_put(config->engines[0].store, changes->items[c].cell, &changes->items[c].now); $&")]),
    Mutant("both-deliver-twice", "A global transaction's relays arrive twice", "isolation",
           [Edit(O_RELAYS, "bag_add(mempool, tx);", "$& if (run->joint) $&"),
            Edit(C_SYSTEM, C_GLOBAL_STEP, "$& compositional_receive(config, environment, label);")]),
    Mutant("both-keep-writes", "A revert keeps its writes and relays", "atomicity",
           [O_KEEPS_WRITES, C_KEEPS_WRITES, Edit(C_TRANSACTION, "run->sent->count = 0;", "")]),
    Mutant("both-merge", "Equal relays merge, as if mempools were sets", "locality",
           [Edit(O_RELAYS, "repaired(run, REPAIR_MULTISETS) || !bag_contains(", "!bag_contains("),
            Edit(C_SYSTEM, "as_sets = reading_merges(environment->reading)", "as_sets = true")]),
    Mutant("both-multisets", "Equal relays do not merge", "locality",
           [O_NEVER_MERGES, C_NEVER_MERGES, Edit(C_LABEL, "!reading_merges(reading) ||", "true ||")], "literal"),
]

REASONS = [
    Mutant("reason-lost", "A revert loses its message", "bisimulation",
           [Edit(O_STATEMENTS, "run->outcome->message = check->message;", "")]),
    Mutant("statements-free", "Statements are not charged towards the limit on steps", "bisimulation",
           [Edit("compositional/statement.c", "meter_step(&run->meter, statement->weight); open_phrase(", "open_phrase(")]),
    Mutant("revert-misplaced", "A revert is reported at its function", "bisimulation",
           [Edit("original/run.h", "run->outcome->at = at;", "run->outcome->at = run->tx->function->at;")]),
]

ASSEMBLY = [
    Mutant("relay-not-scheduled", "The second relay of a sender never reaches a block", "block-assembly",
           [Edit(BLOCKS, "if (!posted->ran) {", "if (!posted->ran && i != 1) {")]),
    Mutant("relay-scheduled-twice", "A relay is put into its block twice", "block-assembly",
           [Edit(BLOCKS, "vec_push(&chain->pending[posted->to], posted->relay);", "$& $&")]),
    Mutant("held-relay-lost", "A relay that is held back leaves its mempool", "block-assembly",
           [Edit(BLOCKS, "c, 0, assembly->txs.items, assembly->txs.count);", "c, 0, NULL, 0);")]),
    Mutant("relays-reversed", "The relays of a sender run last first", "block-assembly",
           [Edit(BLOCKS, "const Posted *posted = &lane->posted.items[i];",
                 "const Posted *posted = &lane->posted.items[lane->posted.count - 1 - i];")]),
]

# hide() drops the journal's entries since a mark, and undoes no write to a store. leak() copies the
# step's last write into another store, and hides that.
BEHIND_THE_JOURNAL = """
#include "lang/store/bag.h"
#include "lang/store/store.h"
static inline void hide(Journal *journal, Mark mark) {
    while (journal_mark(journal) > mark) {
        const Entry *entry = journal_entry_before(journal, journal_mark(journal));
        if (entry->kind == ENTRY_CELL) {
            ((Store *)entry->container)->written = entry->previous;
            journal->entries.count--;
        } else {
            journal_rollback(journal, journal_mark(journal) - 1);
        }
    }
}
static inline void leak(Journal *journal, Store *into) {
    Mark end = journal_mark(journal);
    for (Mark mark = end; mark > journal->base; mark--) {
        Entry entry = *journal_entry_before(journal, mark);
        if (entry.kind == ENTRY_CELL && entry.container != into) {
            Word value = store_get(entry.container, entry.cell);
            store_put(into, entry.cell, &value);
            hide(journal, end);
            return;
        }
    }
}
"""
C_HIDES = Edit(C_SYSTEM, '#include "compositional/system.h"', "$&" + BEHIND_THE_JOURNAL)
O_HIDES = Edit("original/run.h", "#define ORIGINAL_RUN_H", "$&" + BEHIND_THE_JOURNAL)

UNJOURNALED = [
    Mutant("broken-undo", "A revert clears the journal, and leaves the writes", "atomicity",
           [O_HIDES, Edit(O_KEEPS_WRITES.file, O_KEEPS_WRITES.old, "hide(run->config->journal, start);"),
            Edit(C_TRANSACTION, '#include "compositional/component.h"', "$&" + BEHIND_THE_JOURNAL),
            Edit(C_KEEPS_WRITES.file, C_KEEPS_WRITES.old, "hide(own_store(run)->journal, start);")], unjournaled=True),
    Mutant("hidden-foreign-write", "A local step's last write also lands in the next engine", "locality",
           [C_HIDES, Edit(C_SYSTEM, C_LOCAL_STEP, "$& leak(config->journal, config->engines[component % config->n].store);")],
           unjournaled=True),
    Mutant("hidden-global-leak", "A global step's last write also lands in engine 1", "isolation",
           [C_HIDES, Edit(C_SYSTEM, C_GLOBAL_STEP, "$& leak(config->journal, config->engines[0].store);")],
           unjournaled=True),
    Mutant("hidden-overwrite", "An arriving relay overwrites the oldest", "mempool-monotonic",
           [Edit(C_SYSTEM, C_RECEPTION, "$& mempool->txs.items[0] = label->items[i].tx;")], unjournaled=True),
    Mutant("hidden-para-loss", "Para loses an engine's last write", "commutativity",
           [C_HIDES, Edit(C_SYSTEM, "system->united.count = 0;",
                          "$& Store *own = config->engines[engines[0] - 1].store; Mark end = journal_mark(config->journal);"
                          "Writes writes = store_writes(own, config->journal->base); const Entry *last = writes_next(&writes);"
                          "if (last) { store_put(own, last->cell, &last->old); hide(config->journal, end); }")],
           unjournaled=True),
    Mutant("hidden-write-in-relay", "Sending a relay copies a write into the last engine, against Same°", "code-local",
           [O_HIDES, Edit(O_RELAYS, "bag_add(mempool, tx);",
                          "$& leak(run->config->journal, run->config->engines[run->config->n - 1].store);")],
           unjournaled=True),
    Mutant("hidden-second-relay", "A relay arrives twice, against MemDiff°", "code-local",
           [Edit(O_RELAYS, "bag_add(mempool, tx);", "$& vec_push(&mempool->txs, tx);")], unjournaled=True),
]

MUTANTS = ORIGINAL + COMPOSITIONAL + ENCODING + ALIKE + REASONS + ASSEMBLY + UNJOURNALED
