"""Compares `prove --cases 0` with `fuzz` on random contracts. Nothing that is proved may be refuted.

asserts      the programs of `xtlcheck fuzz` that have an assert; only their asserts are judged
properties   contracts with random written properties; those that are proved are then fuzzed
"""

import argparse
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

from prover import Broken, Json, in_parallel, invoke

ONLY_ASSERTS = "allow relay-reverts, order-dependence, relays-settle;\n"
FIRST_CASES, MORE_CASES = "2000", "10000"
LEAST_SHARE = 0.7
LEAST_SAMPLE = 100  # below this, a share says little


def place_of(item: Json) -> tuple[int, int]:
    place = item.get("place") or {}
    return place.get("line", 0), place.get("column", 0)


class Trial:
    def __init__(self, program: Path, contract: Path) -> None:
        self.program, self.contract = program, contract
        self.out = contract.with_suffix("")
        self.lines = contract.with_suffix(".properties")

    def run(self, command: str, lines: str, *flags: str) -> Json:
        self.lines.write_text(lines)
        return invoke(self.program, command, self.contract, "--properties", self.lines, *flags, out=self.out)

    def findings(self, lines: str, cases: str) -> list[Json]:
        found: list[Json] = self.run("fuzz", lines, "--cases", cases, "--early")["results"][0].get("findings", [])
        return found

    def judge_asserts(self) -> list[str]:
        """A contract that is neither proved nor refuted gets a longer search."""
        try:
            findings = self.findings(ONLY_ASSERTS, FIRST_CASES)
        except Broken as broken:
            if "cannot be deployed" not in str(broken):
                raise
            return ["undeployable"]
        proofs = self.run("prove", ONLY_ASSERTS, "--cases", "0", "--budget", "1")["proofs"]
        proved = {place_of(proof) for proof in proofs if proof["status"] == "proved"}
        if not findings and len(proved) < len(proofs):
            findings = self.findings(ONLY_ASSERTS, MORE_CASES)
        wrong = [finding for finding in findings if finding["property"] != "assertion" or place_of(finding) in proved]
        if wrong or (findings and len(proved) == len(proofs)):
            raise Broken(f"FALSE PROOF, or a violated theorem: {(wrong or findings)[0]['message']}")
        return ["refuted" if findings else "proved" if len(proved) == len(proofs) else "unknown"]

    def judge_properties(self) -> list[str]:
        """A proved property must also have a value, so the search may not end in an error."""
        source, _, text = self.contract.read_text().partition("\n}\n")
        self.contract.write_text(source + "\n}\n")
        written = {re.findall(r"(\w+):", line)[0]: line + ";\n" for line in text.split(";\n") if line.strip()}
        allowed = ONLY_ASSERTS.replace(";", ", assertion;")
        proofs = self.run("prove", allowed + "".join(written.values()), "--cases", "0", "--budget", "1")["proofs"]
        proved = "".join(written[proof["property"]] for proof in proofs if proof["status"] == "proved")
        findings = self.findings(allowed + proved, FIRST_CASES)
        if findings:
            raise Broken(f"FALSE PROOF of {findings[0]['property']}")
        return [proof["status"] for proof in proofs]


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("build", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("kind", choices=["asserts", "properties"])
    parser.add_argument("count", type=int)
    parser.add_argument("--seed", default="1")
    options = parser.parse_args()
    folder = options.folder / options.kind
    folder.mkdir(parents=True)
    subprocess.run([options.build / "write-contracts", options.kind, str(options.count), options.seed, folder], check=True)

    def judge(contract: Path) -> list[str]:
        trial = Trial(options.build / "xtlcheck", contract)
        try:
            outcomes = trial.judge_asserts() if options.kind == "asserts" else trial.judge_properties()
        except Broken as broken:
            print(f"FAILED {contract}: {broken}", flush=True)
            outcomes = ["failed"]
        contract.with_suffix(".outcome").write_text(" ".join(outcomes) + "\n")
        return outcomes

    counts = Counter(outcome for outcomes in in_parallel(judge, sorted(folder.glob("*.xtl"))) for outcome in outcomes)
    others = counts["proved"] + counts["unknown"]
    print(f"{options.kind} of {options.count} random contracts: "
          + ", ".join(f"{count} {outcome}" for outcome, count in sorted(counts.items())))
    if options.kind == "asserts":
        print(f"{counts['proved'] / max(others, 1):.1%} of those that are not refuted are proved")
    enough = options.kind != "asserts" or others < LEAST_SAMPLE or counts["proved"] >= LEAST_SHARE * others
    return not counts["failed"] and counts["proved"] > 0 and enough


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
