"""The command line of a list of mutants that the project's own tests must catch."""

import argparse
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from mutant import Failure, Mutant, Workshop


def try_against_tests(part: str, mutants: list[Mutant], tests: tuple[str, ...], catch: Callable[[Path], str]) -> bool:
    """`catch` runs a build of `tests`, and says what noticed the fault, or raises Failure."""
    parser = argparse.ArgumentParser(description=f"Plants faults in {part}.")
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--compiler", required=True, help="the command, with its flags")
    parser.add_argument("--libraries", required=True)
    parser.add_argument("names", nargs="*", help="only these mutants")
    options = parser.parse_args()
    unknown = set(options.names) - {planted.name for planted in mutants}
    if unknown:
        parser.error(f"no such mutant: {', '.join(sorted(unknown))}")
    workshop = Workshop(options.build, options.compiler, options.libraries, tests)

    def try_mutant(planted: Mutant) -> bool:
        try:
            print(f"caught {planted.name}: {catch(workshop.make(planted))}", flush=True)
        except Failure as failure:
            print(f"FAILED {planted.name} ({planted.fault}): {failure}", flush=True)
            return False
        return True

    chosen = [planted for planted in mutants if not options.names or planted.name in options.names]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        caught = sum(pool.map(try_mutant, chosen))
    print(f"{caught} of {len(chosen)} mutants of {part} are caught")
    return caught == len(chosen)
