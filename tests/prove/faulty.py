"""Holds `prove --cases 0` to folders of faulty contracts, whose first line is `// finds: PROPERTY in N`.

Nothing that `fuzz` finds in one may be proved. Of the twins that end in _repaired, enough must have
their written properties and asserts proved."""

import argparse
import sys
from pathlib import Path

from prover import Broken, Json, in_parallel, invoke, line_of

LEAST_TWINS = 14


def check_faulty(program: Path, contract: Path, proofs: list[Json], out: Path) -> None:
    findings = invoke(program, "fuzz", contract, "--cases", "10000", out=out)["results"][0].get("findings", [])
    violated = contract.read_text().split()[2]
    statuses = {proof["status"] for proof in proofs if proof["property"] == violated}
    if "unknown" not in statuses:
        raise Broken(f"PROVES THE FALSE {violated}")
    for finding in findings:
        own = [proof for proof in proofs
               if proof["property"] == finding["property"] and line_of(proof) in (0, line_of(finding))]
        if all(proof["status"] == "proved" for proof in own):
            raise Broken(f"PROVES THE FALSE {finding['property']} at line {line_of(finding)}")


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("folders", type=Path, nargs="+")
    options = parser.parse_args()

    def judge(contract: Path) -> str:
        out = options.out / contract.stem
        try:
            proofs = invoke(options.program, "prove", contract, "--cases", "0", out=out)["proofs"]
            if not contract.stem.endswith("_repaired"):
                check_faulty(options.program, contract, proofs, out)
                return "faulty"
        except Broken as broken:
            print(f"FAILED {contract}: {broken}", flush=True)
            return "failed"
        unknown = sorted({proof["property"] for proof in proofs if proof["status"] != "proved"})
        written = {proof["property"] for proof in proofs if proof["kind"] != "built-in"} | {"assertion"}
        if unknown:
            print(f"{contract.name} leaves unknown: {', '.join(unknown)}", flush=True)
        return "unknown" if written.intersection(unknown) else "proved"

    outcomes = in_parallel(judge, [contract for folder in options.folders for contract in sorted(folder.glob("*.xtl"))])
    proved = outcomes.count("proved")
    print(f"no violated property is proved in {outcomes.count('faulty')} faulty contracts; the written properties and "
          f"asserts are proved in {proved} of {proved + outcomes.count('unknown')} repaired twins")
    return "failed" not in outcomes and "faulty" in outcomes and proved >= LEAST_TWINS


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
