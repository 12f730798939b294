"""Holds one mutant to the conditions that docs/mutants.md lists."""

import json
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from mutant import Failure, Mutant

CASES = 5000
MOST_LINES = 15
MOST_TRANSACTIONS = 4
MOST_SEEDS = 12
CODE_LEVEL = {"code-local", "code-global", "stack-agreement"}
PHASES = Path(__file__).with_name("phases.json")
PASS, FAIL, INCONCLUSIVE = 0, 1, 3

Json = dict[str, Any]


@dataclass
class Catch:
    """The worst of each figure, over the seeds tried."""

    seeds: int = 0
    cases: int = 0
    lines: int = 0
    transactions: int = 0
    theorems: set[str] = field(default_factory=set)


def require(holds: bool, complaint: str) -> None:
    if not holds:
        raise Failure(complaint)


def invoke(program: Path, out: Path, codes: set[int], *arguments: str | Path) -> Json:
    command = [str(part) for part in (program, *arguments, "--json", "--jobs", "1", "--out", out)]
    try:
        ran = subprocess.run(command, capture_output=True, text=True, timeout=600, check=False)
    except subprocess.TimeoutExpired as late:
        raise Failure(f"`{' '.join(command)}` hangs") from late
    require(ran.returncode in codes, f"`{' '.join(command)}` exits with {ran.returncode}\n{ran.stderr}")
    result: Json = json.loads(ran.stdout)
    return result


def findings(result: Json) -> dict[str, Json]:
    return {finding["property"]: finding for finding in result["results"][0].get("findings", [])}


def first_failure(result: Json) -> int | None:
    return min((finding.get("transaction", 0) for finding in findings(result).values()), default=None)


@dataclass(frozen=True)
class Trial:
    mutant: Mutant
    program: Path
    real: Path

    def replay(self, program: Path, codes: set[int], scenario: Path, *flags: str) -> Json:
        return invoke(program, self.program.parent / "replay", codes, "run", scenario, *flags)

    def check_replay(self, finding: Json, scenario: Path) -> Json:
        theorem = finding["property"]
        replayed = self.replay(self.program, {FAIL}, scenario)
        again = findings(replayed).get(theorem, {})
        require(all(again.get(key) == finding.get(key) for key in ("property", "message", "transaction")),
                f"`run {scenario}` does not violate {theorem} in the same way")
        return replayed

    def check_real(self, scenario: Path, saved: Json) -> None:
        """A case that only deploys tests nothing, once the fault is gone."""
        result = self.replay(self.real, {PASS} if saved["blocks"] else {PASS, INCONCLUSIVE}, scenario, "--full")
        require(not findings(result), f"the real program fails {scenario}")

    def check_depths(self, finding: Json, scenario: Path, saved: Json) -> None:
        theorem = finding["property"]
        plain = scenario.with_suffix(".plain.json")
        plain.write_text(json.dumps({key: value for key, value in saved.items() if key != "full"}))
        unharmed = {PASS} if saved["blocks"] else {PASS, INCONCLUSIVE}
        shallow = self.replay(self.program, unharmed if self.mutant.transient else unharmed | {FAIL}, plain)
        require(not self.mutant.alike or "bisimulation" not in findings(shallow),
                f"the interpreters are not faulty alike: they disagree on {plain}")
        inside = theorem in CODE_LEVEL or (theorem == "enc-dec-inverse" and finding.get("place"))
        if not inside:
            deep = self.replay(self.program, {FAIL}, plain, "--full")
            require(theorem in findings(shallow), f"`run {plain}` violates {theorem} only with --full")
            require(first_failure(shallow) == first_failure(deep),
                    f"`run {plain}` fails at transaction {first_failure(shallow)}, "
                    f"but with --full at {first_failure(deep)}")

    def fuzz(self, catch: Catch) -> None:
        catch.seeds += 1
        out = self.program.parent / f"seed-{catch.seeds}"
        result = invoke(self.program, out, {FAIL}, "fuzz", "--cases", str(CASES),
                        "--seed", str(catch.seeds), "--reading", self.mutant.reading,
                        *["--full"] * self.mutant.unjournaled)
        catch.cases = max(catch.cases, result["cases"])
        require(bool(findings(result)), f"{out} holds no counterexample")
        for theorem, finding in findings(result).items():
            scenario = out / finding["file"]
            saved = json.loads(scenario.read_text())
            counts = self.check_replay(finding, scenario)["transactions"]
            self.check_real(scenario, saved)
            if not self.mutant.unjournaled:
                self.check_depths(finding, scenario, saved)
            lines = len(saved["source"].splitlines())
            listed = sum(len(block) for block in saved["blocks"] if isinstance(block, list))
            transactions = listed + counts["relayed"]
            require(lines <= MOST_LINES and transactions <= MOST_TRANSACTIONS,
                    f"{scenario} has {lines} lines and {transactions} transactions")
            catch.lines = max(catch.lines, lines)
            catch.transactions = max(catch.transactions, transactions)
            catch.theorems.add(theorem)

    def explore(self) -> None:
        out = self.program.parent / "explored"
        invoke(self.real, out, {PASS}, "explore", PHASES)
        finding = findings(invoke(self.program, out, {FAIL}, "explore", PHASES)).get("bisimulation", {})
        side = f"can step in the {self.mutant.folders[0]}"
        require(side in finding.get("message", ""), f"`explore` does not say that an engine {side}")
        replayed = self.replay(self.program, {FAIL}, out / finding["file"])
        require("bisimulation" in findings(replayed), "`run` does not replay what `explore` found")

    def hold(self) -> Catch:
        """A campaign ends at its first failing case, which need not show the theorem that the
        mutant is for. Further seeds are tried until one does, and each must catch the mutant."""
        catch = Catch()
        while self.mutant.breaks not in catch.theorems:
            require(catch.seeds < MOST_SEEDS, f"{MOST_SEEDS} seeds violate {sorted(catch.theorems)}, "
                    f"but not {self.mutant.breaks}")
            self.fuzz(catch)
        if self.mutant.explored:
            self.explore()
        return catch
