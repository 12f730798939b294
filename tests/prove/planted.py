"""Plants faults in the prover, one at a time. With each, it must prove a false claim in claims/,
which shows that claims.py would catch that fault."""

import argparse
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "mutants"))

from claims import read_samples
from mutant import Edit, Failure, Mutant, Workshop
from prover import Broken, in_parallel


def planted(name: str, contract: str, file: str, old: str, new: str) -> Mutant:
    return Mutant(name, name.replace("-", " "), contract, [Edit(f"checker/prove/{file}.c", old, new)])


FAULTS = [
    planted("a-reverting-relay-stays-pending", "a-reverting-relay-leaves-the-mempool", "encoding/system",
            "worlds_add(&builder.worlds, builder.clause.reverts,",
            "worlds_add(&builder.worlds, smt_bool(builder.smt, false),"),
    planted("no-block-passes", "a-property-of-the-height-alone", "encoding/system", "add_wait(system);", ""),
    planted("deployment-is-not-checked", "a-contract-whose-calls-all-revert", "encoding/system",
            "builder.clause.after = world->slots; show_invariants(&builder, world);", ""),
    planted("zero-stands-in-only-to-commit", "zero-stands-in-only-to-fail", "encoding/system",
            "add_subterms(&read, outcome->faults.items[i].condition);", ""),
    planted("a-call-runs-at-its-sender", "a-call-at-another-address", "encoding/execution",
            "elsewhere ? any_owner", "false ? any_owner"),
    planted("a-call-has-no-value", "a-call-has-any-value", "encoding/execution", "function->payable ?", "false ?"),
    planted("all-engines-get-one-relay", "a-relay-to-all-engines", "encoding/execution",
            "kind == RELAY_TO_ENGINES ?", "false ?"),
    planted("earlier-passes-send-nothing", "only-the-earlier-passes-relay", "encoding/execution",
            "if (is_sent)", "if (false)"),
    planted("there-are-eight-engines", "each-engine-answers", "encoding/vocabulary",
            "smt_power_of_two(smt, MOST_ENGINE_BITS)", "smt_int(smt, 8)"),
    planted("an-aliased-key-counts-twice", "one-key-counts-once", "encoding/axioms",
            "is_none_of(smt, items->items[i], items->items, i)", "smt_bool(smt, true)"),
    planted("only-touched-items-change", "a-global-write-reaches-every-owner", "encoding/axioms",
            "smt_and(smt, untouched, smt_not(smt, same))", "smt_bool(smt, false)"),
    planted("no-total-is-negative", "signed-totals", "encoding/axioms",
            "return (formal->least &&", "return true || (formal->least &&"),
    planted("an-owner-holds-only-scalars", "an-owner-appears-by-a-mapping", "encoding/formula_aggregate",
            "if (range->may_hide)", "if (false)"),
    planted("every-hash-is-keccak", "a-hash-is-a-function", "encoding/formula_operator",
            "hash->function", "HASH_KECCAK256"),
    planted("a-property-always-has-a-value", "a-property-without-a-value", "encoding/problem",
            "conjecture.formula.defined,", "smt_bool(smt, true),"),
    planted("a-loop-assumes-itself-at-entry", "a-late-pass-fails", "encoding/loops",
            "smt_less(smt, own, builder->stage)", "smt_at_most(smt, own, builder->stage)"),
    planted("sent-relays-are-not-compared", "the-state-is-alike-but-the-relays-differ", "encoding/commutation",
            "relays_differ(builder, one, other);", "smt_bool(smt, false);"),
    planted("allowed-variables-do-not-leak", "an-allowed-variable-leaks", "encoding/commutation",
            "swaps && i < count", "false"),
    planted("a-counter-may-stand-still", "a-countdown-that-may-stand-still", "encoding/termination",
            "to > from ?", "true ?"),
    planted("a-dropped-lemma-is-assumed", "a-false-lemma-helps-nobody", "induction",
            "assumed->predicate && fact->status != FACT_DROPPED", "assumed->predicate"),
    planted("induction-makes-one-round", "a-chain-of-lemmas-falls", "induction", "? 0 : kept + 1", "? kept + 1 : kept + 1"),
    planted("what-is-not-modelled-is-harmless", "a-recursive-struct", "induction",
            "if (smt_is_false(clause->unmodelled))", "if (true)"),
]


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--compiler", required=True)
    parser.add_argument("--libraries", required=True)
    parser.add_argument("names", nargs="*", help="only these faults")
    options = parser.parse_args()
    workshop = Workshop(options.build, options.compiler, options.libraries)
    samples = read_samples()

    def is_caught(fault: Mutant) -> bool:
        sample = samples[fault.breaks]
        try:
            if not sample.false_proofs(sample.prove(workshop.make(fault), workshop.folder(fault))):
                raise Failure(f"nothing false is proved of {sample.name}")
        except (Broken, Failure) as failure:
            print(f"FAILED {fault.name}: {failure}", flush=True)
            return False
        return True

    chosen = [fault for fault in FAULTS if not options.names or fault.name in options.names]
    caught = sum(in_parallel(is_caught, chosen))
    print(f"{caught} of {len(chosen)} faults planted in the prover are caught")
    return 0 < caught == len(chosen)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
