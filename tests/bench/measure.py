"""Runs a command several times, and keeps the median run."""

import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Sequence, Union

RUNS = 5


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    megabytes: float
    out: str
    err: str

    def stopwatch_rate(self) -> float:
        """User transactions a second, between a script's stopwatch lines."""
        count, seconds = find(r"stopwatch: (\d+) user transactions in ([\d.]+) s", self.err)
        return int(count) / float(seconds)


def find(pattern: str, text: str) -> Sequence[str]:
    match = re.search(pattern, text)
    if not match:
        sys.exit(f"bench: expected /{pattern}/ in:\n{text[-2000:]}")
    return match.groups()


def run_once(command: Sequence[Union[str, Path]], folder: Path) -> Run:
    """GNU time reads the peak: a child forked from here would start with this process's. Output goes
    to a file, so that reading it takes no core from the command."""
    with tempfile.NamedTemporaryFile("r") as peak, tempfile.TemporaryFile("w+") as out:
        start = time.perf_counter()
        done = subprocess.run(
            ["time", "-f", "%M %U %S", "-o", peak.name, *map(os.fspath, command)],
            cwd=folder, stdout=out, stderr=subprocess.PIPE, text=True, check=False,
        )
        seconds = time.perf_counter() - start
        out.seek(0)
        printed = out.read()
        if done.returncode != 0:
            sys.exit(f"bench: {command} exited {done.returncode}\n{printed[-2000:]}{done.stderr}")
        kilobytes, user, system = map(float, peak.read().split())
        return Run(seconds, user + system, kilobytes * 1024 / 1e6, printed, done.stderr)


def medians(
    commands: Sequence[Sequence[Union[str, Path]]],
    folder: Path,
    key: Callable[[Run], float] = lambda run: run.seconds,
) -> list[Run]:
    """The commands take turns, so that a machine that drifts treats them alike."""
    rounds = [[run_once(command, folder) for command in commands] for _ in range(RUNS)]
    return [sorted(runs, key=key)[RUNS // 2] for runs in zip(*rounds)]
