"""What a planted fault is, and how it becomes a program of its own."""

import re
import shlex
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path


class Failure(Exception):
    """A mutant does not meet its conditions."""


@dataclass(frozen=True)
class Edit:
    """Replaces the one place in a file that reads `old`, however that is spaced and wrapped.
    In `new`, $& stands for what was there."""

    file: str
    old: str
    new: str

    def apply(self, text: str) -> str:
        pattern = r"\s*".join(re.escape(token) for token in re.findall(r"\w+|\S", self.old))
        matches = list(re.finditer(pattern, text))
        if len(matches) != 1:
            raise Failure(f"{self.file} has `{self.old}` {len(matches)} times, and needs it once")
        found = matches[0]
        return text[: found.start()] + self.new.replace("$&", found[0]) + text[found.end() :]


@dataclass(frozen=True)
class Mutant:
    name: str
    fault: str
    breaks: str  # a theorem that must catch it; others may too
    edits: list[Edit]
    reading: str = "repaired"
    transient: bool = False  # nothing is left of it when the transaction ends
    unjournaled: bool = False  # the journals do not show it, so it is fuzzed with --full
    explored: bool = False  # `explore` must catch it too

    @property
    def folders(self) -> list[str]:
        return sorted({edit.file.split("/")[0] for edit in self.edits})

    @property
    def alike(self) -> bool:
        """Both interpreters have it, so they agree with each other."""
        return self.folders == ["compositional", "original"]


class Workshop:
    """Builds a mutant from its own objects and, for everything else, the real program's. The
    library is linked with the sources whose paths begin as one of `entry` does."""

    def __init__(self, build: Path, compiler: str, libraries: str,
                 entry: tuple[str, ...] = ("checker/cli/",)) -> None:
        self.build = build
        self.entry = entry
        self.compiler = shlex.split(compiler)
        self.libraries = shlex.split(libraries)
        self.inputs: dict[str, set[str]] = {}
        for listing in sorted((build / "obj").rglob("*.d")):
            source = listing.relative_to(build / "obj").with_suffix(".c")
            if (source.parts[0] != "tests" or str(source).startswith(entry)) and source.exists():
                self.inputs[str(source)] = set(listing.read_text().split())

    def folder(self, mutant: Mutant) -> Path:
        return self.build / "mutants" / mutant.name

    def make(self, mutant: Mutant) -> Path:
        folder = self.folder(mutant)
        shutil.rmtree(folder, ignore_errors=True)
        for edit in mutant.edits:
            copy = folder / edit.file
            text = (copy if copy.exists() else Path(edit.file)).read_text()
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_text(edit.apply(text))

        edited = {edit.file for edit in mutant.edits}
        stale = {source for source, inputs in self.inputs.items() if inputs & edited}
        sources = [str(folder / source) if source in edited else source for source in sorted(stale)]
        entry = [
            str(self.build / "obj" / Path(source).with_suffix(".o"))
            for source in self.inputs
            if source.startswith(self.entry) and source not in stale
        ]
        program = folder / "xtlcheck"
        command = [*self.compiler, "-iquote", str(folder), *sources, *entry]
        command += [str(self.build / "libxtlcheck.a"), *self.libraries, "-s", "-o", str(program)]
        built = subprocess.run(command, capture_output=True, text=True, check=False)
        if built.returncode != 0:
            raise Failure(f"it does not build:\n{built.stderr}")
        return program
