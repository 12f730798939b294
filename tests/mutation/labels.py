"""Why each surviving mutant survives, as survivors.txt says."""

from dataclasses import dataclass
from pathlib import Path

FILE = Path(__file__).with_name("survivors.txt")

# While the rest of the program is right, no input tells these from it.
EQUIVALENT = ["same", "speed", "check"]
# These leave every transaction as it is.
OUTPUT = ["result", "elsewhere"]
MISSED = ["limit", "gap"]
KINDS = EQUIVALENT + OUTPUT + MISSED
UNLABELLED = "unlabelled"


@dataclass(frozen=True)
class Label:
    kind: str
    reason: str


def read_labels() -> dict[str, Label]:
    """By Mutant.key."""
    labels: dict[str, Label] = {}
    label: Label | None = None
    for number, line in enumerate(FILE.read_text(encoding="utf-8").splitlines(), 1):
        if line.startswith(" ") and label:
            labels[line.split()[0]] = label
        elif line and not line.startswith("#"):
            kind, _, reason = line.partition(": ")
            if kind not in KINDS or not reason:
                raise SystemExit(f"{FILE}:{number}: expected `KIND: reason`, with one of {KINDS}")
            label = Label(kind, reason)
    return labels
