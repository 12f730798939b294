"""Asks cvc5 the saved queries that Z3 found unsatisfiable, which are all that the proofs rest on."""

import argparse
import subprocess
import sys
from collections import Counter
from pathlib import Path

from prover import in_parallel

RESOURCE_UNITS = 2_000_000
LEAST_CONFIRMED = 0.95
STATUS = "(set-info :status unsat)\n"


def ask(query: Path) -> str:
    """Without its status, which would make cvc5 abort where it differs."""
    ran = subprocess.run(["cvc5", "--lang", "smt2", f"--rlimit-per={RESOURCE_UNITS}"],
                         input=query.read_text().replace(STATUS, ""), capture_output=True, text=True, check=False)
    answer = ran.stdout.strip()
    if answer != "unsat":
        print(f"{'undecided' if answer == 'unknown' else 'FAILED'} {query}: {answer} {ran.stderr.strip()}", flush=True)
    return answer


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the output of `prove --queries`, at any depth")
    saved = sorted(parser.parse_args().folder.rglob("*.smt2"))
    queries = [query for query in saved if STATUS in query.read_text()]
    answers = Counter(in_parallel(ask, queries))
    print(f"cvc5 confirms {answers['unsat']} of {len(queries)} queries, and leaves {answers['unknown']} undecided")
    return answers["unsat"] + answers["unknown"] == len(queries) and answers["unsat"] > LEAST_CONFIRMED * len(queries)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
