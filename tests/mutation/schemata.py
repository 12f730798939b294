"""Builds one program that holds many mutants, each behind a switch that is set when it starts."""

import subprocess
from pathlib import Path

from operators import Mutant, Site

FOLDERS = ["lang", "original", "compositional", "encdec", "checker", "mk", "corpus"]
SWITCH = Path("tests/mutation/switch.c")


def read(path: Path) -> str:
    return path.read_bytes().decode("latin-1")


def with_switches(text: str, sites: list[tuple[int, Site]]) -> str:
    """Only adds text, so sites may nest. At one place, the outer site opens first."""
    additions: list[tuple[int, tuple[int, ...], str]] = []
    for number, site in sites:
        if site.is_statement:
            additions.append((site.start, (1,), f"if (MUTANT({number})) {{ {site.replacement} }} else "))
        else:
            additions.append((site.start, (2, -site.end), f"(MUTANT({number}) ? ({site.replacement}) : ("))
            additions.append((site.end, (0,), "))"))
    for at, _, addition in sorted(additions, reverse=True):
        text = text[:at] + addition + text[at:]
    return text


def update(path: Path, text: str) -> None:
    """Leaves a file that is already right alone, so that make does too."""
    if not path.exists() or read(path) != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode("latin-1"))
        path.chmod(0o755 if path.suffix == ".sh" else 0o644)


def build(tree: Path, mutants: list[Mutant], make: list[str], linker_flags: str) -> Path:
    """A mutant's number is its place in the list, from 1."""
    sources = [Path("Makefile"), SWITCH.with_suffix(".h"),
               *(path for folder in FOLDERS for path in Path(folder).rglob("*") if path.is_file())]
    wanted = {tree / "checker/cli/mutation_switch.c": read(SWITCH)}
    for source in sources:
        sites = [(number, site) for number, mutant in enumerate(mutants, 1) if mutant.file == str(source)
                 for site in mutant.sites]
        wanted[tree / source] = with_switches(read(source), sites)
    for stale in {path for folder in FOLDERS for path in (tree / folder).rglob("*") if path.is_file()} - wanted.keys():
        stale.unlink()
    for path, text in wanted.items():
        update(path, text)
    subprocess.run([*make, "-C", tree, "--silent", "BUILD=build", f"LDFLAGS={linker_flags} -Wl,--wrap=findings_add",
                    f"CFLAGS=-O1 -w -include {SWITCH.with_suffix('.h')}", "all"], check=True)
    return tree.resolve() / "build/xtlcheck"
