"""Runs the program's own commands with one mutant on."""

import hashlib
import os
import shutil
import signal
import subprocess
from dataclasses import dataclass
from pathlib import Path

# A longer `fuzz` begins with the cases of a shorter one, and those kill most mutants.
SHORT_COMMANDS = [
    ["fuzz", "--cases", "250", "--strict"],
    ["fuzz", "--cases", "250", "--strict", "--reading", "literal"],
    ["check", "corpus", "--full", "--fail-fast"],
]
LONG_COMMANDS = [
    ["fuzz", "--cases", "5000", "--strict"],
    ["fuzz", "--cases", "5000", "--strict", "--reading", "literal"],
]
PATIENCE = 4  # times a command's own CPU time, and a second

SURVIVED, UNREACHED, CHANGED = "survived", "unreached", "changed"
ALIVE = (SURVIVED, UNREACHED, CHANGED)
ENDINGS = {1: "violation", 2: "error", 3: "inconclusive", -signal.SIGPROF: "timeout"}


@dataclass(frozen=True)
class Run:
    code: int  # or its signal, negated
    seconds: float  # of CPU time
    result: bytes  # a digest


@dataclass(frozen=True)
class Stage:
    """A command, and what it did with no mutant on."""

    arguments: list[str]
    run: Run
    reached: set[int]


def run(program: Path, arguments: list[str], settings: dict[str, str]) -> Run:
    out = program.parent / "out" / settings.get("MUTANT", "none")
    with subprocess.Popen([program, *arguments, "--json", "--jobs", "1", "--out", out], cwd=program.parent.parent,
                          env={**os.environ, **settings}, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as running:
        result = hashlib.sha256(running.stdout.read() if running.stdout else b"").digest()
        _, status, usage = os.wait4(running.pid, 0)
        running.returncode = os.waitstatus_to_exitcode(status)
    shutil.rmtree(out, ignore_errors=True)
    return Run(running.returncode, usage.ru_utime + usage.ru_stime, result)


def rehearse(program: Path, arguments: list[str]) -> Stage:
    listing = program.parent / "reached"
    done = run(program, arguments, {"MUTANTS_REACHED": str(listing)})
    if done.code != 0:
        raise SystemExit(f"mutation: `{program} {' '.join(arguments)}` exits with {done.code}, with no mutant on")
    return Stage(arguments, done, set(map(int, listing.read_text().split())))


def outcome_of(program: Path, stages: list[Stage], number: int) -> str:
    """A command that never comes to the mutant's code cannot kill it, and is not run."""
    outcome = UNREACHED
    for stage in (stage for stage in stages if number in stage.reached):
        limit = round(1000 * (PATIENCE * stage.run.seconds + 1))
        done = run(program, stage.arguments, {"MUTANT": str(number), "MUTANT_MILLISECONDS": str(limit)})
        if done.code in (-signal.SIGINT, -signal.SIGTERM, -signal.SIGKILL):
            raise SystemExit("mutation: interrupted")
        if done.code != 0:
            return ENDINGS.get(done.code, "crash")
        outcome = CHANGED if outcome == CHANGED or done.result != stage.run.result else SURVIVED
    return outcome
