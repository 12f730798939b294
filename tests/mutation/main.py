"""The systematic mutation run that docs/mutants.md describes."""

import argparse
import hashlib
import os
import shlex
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from labels import EQUIVALENT, FILE, KINDS, OUTPUT, UNLABELLED, Label, read_labels
from operators import Mutant, mutants_of
from schemata import build, read
from trial import ALIVE, CHANGED, LONG_COMMANDS, SHORT_COMMANDS, outcome_of, rehearse

# Shared headers come first, so that a change to another file leaves their mutants' numbers alone.
AREAS = {
    "shared": ["lang/step.h", "lang/store/*.h", "lang/store/*.c", "lang/check/scopes.c"],
    "encdec": ["encdec/*.h", "encdec/*.c"],
    "original": ["original/*.[ch]"],
    "compositional": ["compositional/*.[ch]"],
}
LEFT_OUT = {"lang/store/storage_packed.c"}  # no interpreter uses it


def all_mutants(flags: list[str]) -> list[Mutant]:
    files = [path for patterns in AREAS.values() for pattern in patterns for path in sorted(Path().glob(pattern))]
    return [mutant for path in files if str(path) not in LEFT_OUT
            for mutant in mutants_of(str(path), read(path), flags)]


def is_sampled(mutant: Mutant, seed: int, percent: float) -> bool:
    """It depends on no other mutant, so a sample outlives edits, and a larger one holds a smaller."""
    return int(hashlib.sha256(f"{seed} {mutant.key}".encode()).hexdigest()[:8], 16) < percent / 100 * 2**32


def fingerprint(program: Path) -> str:
    digest = hashlib.sha256(program.read_bytes())
    for path in sorted((program.parent.parent / "corpus").rglob("*.*")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


def try_all(program: Path, mutants: list[Mutant], spared: set[str], options: argparse.Namespace) -> dict[str, str]:
    """Outcomes by key. The spared are given the short commands alone. Each outcome is logged as it
    comes, so that an interrupted run goes on where it was."""
    stamp = fingerprint(program)
    log = options.build / "outcomes.txt"
    outcomes = {}
    for then, key, outcome, length in map(str.split, log.read_text().splitlines() if log.exists() else []):
        is_settled = outcome not in ALIVE or key in spared
        if (then == stamp or options.again and is_settled) and (is_settled or length == "long"):
            outcomes[key] = outcome
    left = [(number, mutant.key) for number, mutant in enumerate(mutants, 1) if mutant.key not in outcomes]
    stages = [rehearse(program, arguments) for arguments in SHORT_COMMANDS + LONG_COMMANDS] if left else []
    print(f"{len(left)} to try, at up to {sum(stage.run.seconds for stage in stages):.1f} s each", flush=True)

    def attempt(number: int, key: str) -> str:
        return outcome_of(program, stages[: len(SHORT_COMMANDS)] if key in spared else stages, number)

    pool = ThreadPoolExecutor(options.jobs)
    try:
        with log.open("a", buffering=1) as logged:
            for key, future in [(key, pool.submit(attempt, number, key)) for number, key in left]:
                outcomes[key] = future.result()
                logged.write(f"{stamp} {key} {outcomes[key]} {'short' if key in spared else 'long'}\n")
    finally:
        pool.shutdown(cancel_futures=True)
    return outcomes


def area_of(mutant: Mutant) -> str:
    return next(name for name, patterns in AREAS.items() if any(map(Path(mutant.file).match, patterns)))


def score(counts: Counter[str], left_out: list[str]) -> str:
    return f"{100 * counts['killed'] / max(1, counts.total() - sum(counts[kind] for kind in left_out)):.1f}%"


def print_table(classes: dict[Mutant, str]) -> None:
    columns = ["killed", *KINDS, UNLABELLED]
    print("| Code | Mutants | " + " | ".join(columns) + " | Of the non-equivalent | Without output |")
    print("| --- |" + " ---: |" * (len(columns) + 3))
    for area in [*AREAS, "all"]:
        counts = Counter(kind for mutant, kind in classes.items() if area in ("all", area_of(mutant)))
        cells = [area, counts.total(), *(counts[column] for column in columns),
                 score(counts, EQUIVALENT), score(counts, EQUIVALENT + OUTPUT)]
        print("| " + " | ".join(map(str, cells)) + " |")


def report(mutants: list[Mutant], outcomes: dict[str, str], labels: dict[str, Label]) -> bool:
    """False if a survivor has no label, or the run belies one."""
    classes = {}
    sound = True
    for mutant in mutants:
        outcome, label = outcomes[mutant.key], labels.get(mutant.key)
        classes[mutant] = "killed" if outcome not in ALIVE else label.kind if label else UNLABELLED
        if classes[mutant] == UNLABELLED:
            print(f"{mutant.key} {mutant.file}:{mutant.line} {mutant.function} ({outcome}): {mutant.change:.200}")
        elif label and label.kind in EQUIVALENT and outcome not in ("timeout", *set(ALIVE) - {CHANGED}):
            print(f"{FILE} calls {mutant.key} equivalent, but its outcome is: {outcome}")
            sound = False
    print_table(classes)
    endings = Counter(outcomes[mutant.key] for mutant in mutants)
    print(", ".join(f"{count} {ending}" for ending, count in endings.most_common()))
    return sound and UNLABELLED not in classes.values()


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--compiler", required=True)
    parser.add_argument("--flags", required=True, help="the compiler's")
    parser.add_argument("--linker-flags", default="")
    parser.add_argument("--percent", type=float, default=100, help="the size of the sample")
    parser.add_argument("--seed", type=int, default=1, help="which sample")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--again", action="store_true", help="keep an earlier program's kills and equivalents")
    parser.add_argument("--short", action="store_true", help="leave out the long commands")
    options = parser.parse_args()

    labels = read_labels()
    every = all_mutants(shlex.split(options.flags))
    mutants = [mutant for mutant in every if is_sampled(mutant, options.seed, options.percent)]
    print(f"{len(mutants)} of {len(every)} mutants, by seed {options.seed}", flush=True)
    gone = labels.keys() - {mutant.key for mutant in every}
    if gone:
        print(f"{FILE} labels code that is no longer there: {' '.join(sorted(gone))}")
    make = ["make", f"-j{options.jobs}", f"CC={options.compiler}"]
    program = build(options.build / "tree", mutants, make, options.linker_flags)
    spared = {mutant.key for mutant in mutants
              if options.short or mutant.key in labels and labels[mutant.key].kind in EQUIVALENT}
    return report(mutants, try_all(program, mutants, spared, options), labels)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
