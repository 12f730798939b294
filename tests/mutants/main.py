"""Builds and fuzzes every mutant, and compares the outcome with the table in docs/mutants.md."""

import argparse
import difflib
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from catalogue import MUTANTS
from mutant import Failure, Mutant, Workshop
from trial import PASS, Catch, Trial, invoke

PAGE = Path("docs/mutants.md")
MARKER = "<!-- `make mutants UPDATE=1` writes the rest of this page. -->\n"


def try_mutant(workshop: Workshop, mutant: Mutant) -> Catch | None:
    try:
        catch = Trial(mutant, workshop.make(mutant), workshop.build / "xtlcheck").hold()
    except Failure as failure:
        print(f"FAILED {mutant.name}: {failure}", flush=True)
        return None
    print(f"caught {mutant.name}: case {catch.cases}, {catch.lines} lines", flush=True)
    return catch


def all_theorems(build: Path) -> list[str]:
    """As the program lists them, so that a new theorem needs a mutant too."""
    result = invoke(build / "xtlcheck", build / "mutants" / "real", {PASS}, "fuzz", "--cases", "16")
    return [entry["name"] for entry in result["properties"]]


def row(mutant: Mutant, catch: Catch, theorems: list[str]) -> str:
    notes = [mutant.fault]
    notes += ["under `literal`"] if mutant.reading == "literal" else []
    notes += ["gone when the transaction ends"] if mutant.transient else []
    notes += ["not in the journal, so with `--full`"] if mutant.unjournaled else []
    notes += ["`explore` catches it too"] if mutant.explored else []
    others = [name for name in theorems if name in catch.theorems and name != mutant.breaks]
    cells = [f"`{mutant.name}`", "both" if mutant.alike else mutant.folders[0], "; ".join(notes),
             ", ".join([f"**{mutant.breaks}**", *others]),
             catch.seeds, catch.cases, catch.lines, catch.transactions]
    return "| " + " | ".join(map(str, cells)) + " |"


def tables(catches: list[Catch], theorems: list[str]) -> str:
    lines = [
        "",
        f"All {len(catches)} mutants are caught, the last at case {max(c.cases for c in catches):,}. "
        f"No counterexample has more than {max(c.lines for c in catches)} lines or "
        f"{max(c.transactions for c in catches)} transactions.",
        "",
        "| Mutant | In | Fault | Violates | Seeds | Case | Lines | Transactions |",
        "| --- | --- | --- | --- | ---: | ---: | ---: | ---: |",
        *(row(mutant, catch, theorems) for mutant, catch in zip(MUTANTS, catches)),
        "",
        "| Theorem | Mutants that violate it |",
        "| --- | ---: |",
        *(f"| `{name}` | {sum(name in c.theorems for c in catches)} |" for name in theorems),
    ]
    return "\n".join(lines) + "\n"


def compare_page(table: str, update: bool) -> bool:
    page = PAGE.read_text(encoding="utf-8")
    wanted = page[: page.index(MARKER)] + MARKER + table
    if update:
        PAGE.write_text(wanted, encoding="utf-8")
    elif page != wanted:
        sys.stdout.writelines(difflib.unified_diff(page.splitlines(True), wanted.splitlines(True), n=0))
        print(f"{PAGE} is stale: run `make mutants UPDATE=1`")
    return update or page == wanted


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--compiler", required=True, help="the command, with its flags")
    parser.add_argument("--libraries", required=True)
    parser.add_argument("--update", action="store_true", help="rewrite the table")
    parser.add_argument("names", nargs="*", help="only these mutants, and no table")
    options = parser.parse_args()
    unknown = set(options.names) - {mutant.name for mutant in MUTANTS}
    if unknown:
        parser.error(f"no such mutant: {', '.join(sorted(unknown))}")

    workshop = Workshop(options.build, options.compiler, options.libraries)
    chosen = [mutant for mutant in MUTANTS if not options.names or mutant.name in options.names]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        outcomes = list(pool.map(lambda mutant: try_mutant(workshop, mutant), chosen))
    catches = [catch for catch in outcomes if catch]
    print(f"{len(catches)} of {len(chosen)} mutants meet every condition")
    if options.names or len(catches) < len(chosen):
        return len(catches) == len(chosen)

    theorems = all_theorems(options.build)
    idle = set(theorems) - {mutant.breaks for mutant in MUTANTS}
    if idle:
        print(f"no mutant is for {', '.join(sorted(idle))}")
    return not idle and compare_page(tables(catches, theorems), options.update)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
