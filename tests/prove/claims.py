"""Holds `prove --cases 0` to the small contracts in claims/, which say what is true of them.

A contract begins with `//// NAME`, and any flags. These end a line, and are about the proofs there:

    // true             all are proved
    // false            one is not proved, and a search refutes it
    // false, but far   one is not proved; no search is asked, since it takes too many calls or
                        engines, another schedule or deployer, or is an error

These stand alone, and are about a built-in property: `// true: NAME`, `// false: NAME`, and, of
its proof's `early`, `// early: NAME` and `// not early: NAME`.
"""

import argparse
import re
import sys
from dataclasses import dataclass
from pathlib import Path

from prover import Broken, Json, in_parallel, invoke, line_of

MARK = re.compile(r"// (true|false|false, but far|early|not early)(?:: ([\w-]+))?$")
SEARCHED_CASES = "4000"


@dataclass(frozen=True)
class Claim:
    kind: str
    line: int
    built_in: str | None

    def __str__(self) -> str:
        return self.built_in or f"line {self.line}"

    def among(self, items: list[Json]) -> list[Json]:
        if self.built_in:
            return [item for item in items if item["property"] == self.built_in]
        return [item for item in items if line_of(item) == self.line]


@dataclass(frozen=True)
class Sample:
    name: str
    flags: list[str]
    text: str

    @property
    def claims(self) -> list[Claim]:
        marks = ((number, MARK.search(line)) for number, line in enumerate(self.text.splitlines(), 1))
        return [Claim(mark[1], number, mark[2]) for number, mark in marks if mark]

    def run(self, program: Path, folder: Path, command: str, *flags: str) -> Json:
        out = folder / self.name
        out.mkdir(parents=True, exist_ok=True)
        (out / "contract.xtl").write_text(self.text)
        return invoke(program, command, out / "contract.xtl", *self.flags, *flags, out=out)

    def prove(self, program: Path, folder: Path, *flags: str) -> list[Json]:
        proofs: list[Json] = self.run(program, folder, "prove", "--cases", "0", *flags)["proofs"]
        return proofs

    def false_proofs(self, proofs: list[Json]) -> list[str]:
        """A false claim with no entry at all counts as proved."""
        wrong = []
        for claim in self.claims:
            own = claim.among(proofs)
            asserts = [proof for proof in own if proof["property"] == "assertion"]
            if claim.kind.startswith("false") and all(p["status"] == "proved" for p in asserts or own):
                wrong.append(f"PROVES THE FALSE {claim}")
            if claim.kind == "not early" and any(proof.get("early") for proof in own):
                wrong.append(f"PROVES {claim} FOR EARLY RELAYS")
        return wrong

    def missing_proofs(self, proofs: list[Json]) -> list[str]:
        wrong = []
        for claim in self.claims:
            own = claim.among(proofs)
            if claim.kind == "true" and {proof["status"] for proof in own} != {"proved"}:
                wrong.append(f"does not prove {claim}")
            if claim.kind == "early" and {proof.get("early") for proof in own} != {True}:
                wrong.append(f"does not prove {claim} for early relays")
        return wrong

    def wrong_marks(self, program: Path, folder: Path) -> list[str]:
        """Asks the interpreters whether the contract's own marks are right."""
        if not any(claim.kind == "false" for claim in self.claims):
            return []
        findings = self.run(program, folder, "fuzz", "--cases", SEARCHED_CASES)["results"][0].get("findings", [])
        return [f"a search says otherwise of {claim}" for claim in self.claims
                if claim.kind in ("true", "false") and bool(claim.among(findings)) != (claim.kind == "false")]


def read_samples() -> dict[str, Sample]:
    samples = {}
    for file in sorted(Path(__file__).with_name("claims").glob("*.txt")):
        for part in re.split(r"^//// ", file.read_text(), flags=re.M)[1:]:
            heading, text = part.split("\n", 1)
            name, *flags = heading.split()
            samples[name] = Sample(name, flags, text)
    return samples


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("program", type=Path)
    parser.add_argument("folder", type=Path, help="for the contracts, their results and their queries")
    parser.add_argument("names", nargs="*", help="only these contracts")
    parser.add_argument("--search", action="store_true", help="also check the marks by fuzzing")
    options = parser.parse_intermixed_args()
    samples = read_samples()

    def hold(sample: Sample) -> bool:
        try:
            proofs = sample.prove(options.program, options.folder, "--queries")
            wrong = sample.false_proofs(proofs) + sample.missing_proofs(proofs)
            wrong += sample.wrong_marks(options.program, options.folder) if options.search else []
        except Broken as broken:
            wrong = [str(broken)]
        wrong += [] if sample.claims else ["it claims nothing"]
        if wrong:
            print(f"FAILED {sample.name}: {'; '.join(wrong)}", flush=True)
        return not wrong

    chosen = [samples[name] for name in options.names or samples]
    passed = sum(in_parallel(hold, chosen))
    kinds = [claim.kind for sample in chosen for claim in sample.claims]
    print(f"{passed} of {len(chosen)} contracts pass, with {kinds.count('true')} true claims "
          f"and {sum(kind.startswith('false') for kind in kinds)} false ones")
    return 0 < passed == len(chosen)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
