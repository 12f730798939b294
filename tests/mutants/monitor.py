"""Faults planted in the monitor's running totals. The comparison with evaluation from scratch, on
random contracts and properties, must catch each."""

import os
import re
import subprocess
import sys
from pathlib import Path

from against_tests import try_against_tests
from mutant import Edit, Failure, Mutant

COMPARISON = ("tests/support/", "tests/properties/test_random_properties.c")


def mutant(name: str, fault: str, file: str, old: str, new: str) -> Mutant:
    return Mutant(name, fault, "", [Edit(f"checker/properties/{file}", old, new)])


MONITOR_MUTANTS = [
    mutant("stands-through-relays", "A property that held is not judged again when only a relay moved", "tracking.c",
           "i < property->pending.count", "false"),
    mutant("stands-through-blocks", "The same, when only the height changed", "tracking.c",
           "property->reads_height && tracking->height_changed", "false"),
    mutant("stands-through-rewind", "The same, after a rewind", "monitor.c", "monitor->standing[i] = false;", ""),
    mutant("step-stands", "A `step` that held is not judged again until what it reads changes", "monitor.c",
           "&& !property_is_of_steps(property);", ";"),
    mutant("range-not-read", "An owner that comes into range by another variable goes unseen", "dependencies.c",
           "else if (scope_is_keyed(aggregate->scope))", "else if (false)"),
    mutant("call-height-not-read", "A call's `block.number` goes unseen", "dependencies.c",
           "term->kind == TERM_CALL && term->call->reads_height", "false"),
    mutant("length-touches-nothing", "An index that comes into bounds is not added", "tracking.c",
           "index < old || index < now", "index < old"),
    mutant("shared-write-ignored", "A write that any item may read is ignored", "tracking.c",
           "ledger->all_touched = true;", ""),
    mutant("run-relay-stays", "A relay that has run is still listed", "tracking.c",
           "note_movement(tracking, step->tx, false);", "tracking->function_turns[step->tx->function->index] = tracking->turn;"),
    mutant("totals-not-rewound", "A rewind keeps the totals", "ledger.c", "exact_set(&into[i].total, &from[i].total);", ""),
    mutant("touched-twice", "An item that is touched twice is counted twice", "ledger.c",
           "remove_repeats(&ledger->touched);", ""),
    mutant("undefined-stays", "An item that had no value is never taken out", "ledger.c",
           "account.counts->undefined += adding ? 1 : -1;", "account.counts->undefined += adding;"),
    mutant("old-is-new", "`old(x)` is `x` even for an item just touched", "ledger.c",
           "aggregate->two_states && i < ledger->touched.count", "false"),
    mutant("old-relays-are-new", "`old(pending(…))` is `pending(…)`", "ledger.c",
           "aggregate->function && aggregate->old && evaluator->step", "false"),
    mutant("nobody-selected", "No item equals `msg.sender` or the like", "ledger.c",
           "i < aggregate->selectors.count", "false"),
    mutant("premise-lost", "A premise inside an aggregate is never seen true", "lifting.c",
           "term->kind == TERM_IMPLIES ? term->premise : 0", "0"),
    mutant("bound-not-strict", "A shared value may reach a bound that it must stay short of", "inputs.c",
           "order == 0 ? !bound->strict", "order == 0 ? true"),
    mutant("bounds-not-rewound", "A rewind keeps a shared value's upper bound", "inputs.c",
           "bound_set(&into[i].high, from[i].high.set, from[i].high.strict, &from[i].high.at);", ""),
    mutant("never-pinned", "A shared value that items compute with may change", "evaluate.c",
           "input->pinned |= pinning || !input->defined;", "input->pinned |= !input->defined;"),
    mutant("not-mirrored", "`x < shared` is taken for `shared < x`", "evaluate.c", "mirrored(term->op), -order", "term->op, -order"),
    mutant("one-engine-shared", "Every owner sees engine 1's variable", "inputs.c",
           "input->outermost ? engine_of(evaluator->items[id].key, engines) - 1 : 0", "0"),
    mutant("writer-not-reviewed", "An engine's own write does not change what its owners share", "inputs.c",
           "vec_push(&ledger->written, writer);", ""),
    mutant("writers-not-rewound", "A rewind forgets the engines that wrote before the save", "ledger.c",
           "from[i].all_written || from[i].written.count", "from[i].all_written"),
    mutant("all-engine-bound", "A value that any engine can change is reviewed for the writer alone", "lifting.c",
           "input->engine_bound = false;", ""),
    mutant("default-summed", "A sum that follows a variable's writes misses the initial value of a new owner", "lifting.c",
           "whole && word_is_zero(variable->initial)", "whole"),
    mutant("any-entry-summed", "A sum of any entry of a mapping is taken for that of all", "lifting.c",
           "is_item(lifting, body->operands[1])", "true"),
    mutant("steady-despite-inputs", "A total is taken without a look at what its items share", "lifting.c",
           "!lifting.inputs.count &&", ""),
    mutant("holder-before", "An owner that has just come to hold something held it before", "holdings.c",
           "before ? holdings->last.gained : 0", "0"),
    mutant("holders-not-rewound", "A rewind keeps who holds something", "holdings.c", "last->gained && holdings->saved", "false"),
    mutant("entry-keeps-nobody", "An entry in an indexed mapping keeps no item in range", "range.c",
           "!found && i < aggregate->mappings.count", "false"),
    mutant("old-key-dropped", "A key of the state before is not in range", "range.c",
           "has_entry(evaluator, aggregate, aggregate->old_collection, key)", "false"),
    mutant("inner-range-unseen", "A write that only brings a key into an inner range is ignored", "lifting.c",
           "descent.below = NULL;", ""),
    mutant("call-reads-unseen", "What a called function reads is ignored", "lifting.c",
           "i < place->call->reads.count", "false"),
    mutant("argument-outlived", "A total over an array argument is kept for the next call", "lifting.c",
           "lifting->aggregate->kept &= !(place->depends & ON_TRANSACTION);", ";"),
    mutant("old-call-is-new", "A call under `old` reads the present state", "function_call.c",
           "restore_old_values(evaluator, term->call);", ""),
    mutant("old-of-any-engine", "One engine's old value is every engine's", "spot.c",
           "spot.component == evaluator->step->component", "true"),
]


def first_disagreement(runner: Path) -> str:
    """What the comparison says first. A crash does not count."""
    with subprocess.Popen([runner], env={**os.environ, "CK_RUN_SUITE": "random_properties", "CK_FORK": "no"},
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as running:
        for line in running.stderr or []:
            found = re.match(r"seed (\d+), transaction \d+, '\w+': (.*)", line)
            if found:
                running.kill()
                return f"seed {found[1]}, {found[2]}"
    raise Failure(f"the comparison sees no difference, and exits with {running.returncode}")


if __name__ == "__main__":
    sys.exit(0 if try_against_tests("the monitor", MONITOR_MUTANTS, COMPARISON, first_disagreement) else 1)
