"""Runs `xtlcheck prove`, and other jobs, for the scripts in this folder."""

import json
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, Callable, Iterable, TypeVar

Json = dict[str, Any]
Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


class Broken(Exception):
    """The program crashed, hung, or refused its input."""


def invoke(program: Path, *words: str | Path, out: Path) -> Json:
    command = [str(word) for word in (program, *words, "--json", "--jobs", "1", "--out", out)]
    try:
        ran = subprocess.run(command, capture_output=True, text=True, timeout=900, check=False)
    except subprocess.TimeoutExpired as late:
        raise Broken(f"`{' '.join(command)}` hangs") from late
    if ran.returncode not in (0, 1, 3):
        raise Broken(f"`{' '.join(command)}` exits with {ran.returncode}\n{ran.stderr}")
    result: Json = json.loads(ran.stdout)
    return result


def line_of(item: Json) -> int:
    """Of a proof or a finding; 0 if it has no place."""
    return int((item.get("place") or {}).get("line", 0))


def in_parallel(work: Callable[[Item], Outcome], items: Iterable[Item]) -> list[Outcome]:
    """On $PROOF_JOBS threads, or on every core."""
    with ThreadPoolExecutor(int(os.environ.get("PROOF_JOBS") or len(os.sched_getaffinity(0)))) as pool:
        return list(pool.map(work, items))
