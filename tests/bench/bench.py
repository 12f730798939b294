"""Measures xtlcheck beside Foundry and SPIN, and against itself. Prints Markdown rows."""

import argparse
import json
import random
import shutil
import statistics
from pathlib import Path
from typing import Callable, NamedTuple, Optional

from measure import Run, find, medians, run_once

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent

SCRIPTS = ["ERC20", "AirDrop", "Ballot", "Million_Pixel", "KittyBreeding"]


class Bench(NamedTuple):
    program: Path
    work: Path
    toolchain: Optional[Path]
    baseline: Path


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def forge(bench: Bench) -> None:
    folder = bench.work / "forge"
    shutil.copytree(HERE / "forge", folder, dirs_exist_ok=True)
    run_once(["npm", "install", "--ignore-scripts", "--no-package-lock", "--no-audit"], folder)
    peer = ["node_modules/@foundry-rs/forge-linux-amd64/bin/forge", "test", "--use", "./solc.js",
            "--threads", "1"]
    run_once(peer, folder)  # compiles
    theirs, ours = medians(
        [peer, [bench.program, "fuzz", HERE / "token.xtl", "--jobs", "1", "--cases", "50000", "--json"]],
        folder)
    calls = int(find(r"calls: (\d+)", theirs.out)[0]) / theirs.seconds
    rate = json.loads(ours.out)["transactions"]["user"] / ours.seconds
    row("`fuzz` on the token, one thread", f"{rate:,.0f} user transactions/s",
        f"forge: {calls:,.0f} calls/s", f"{rate / calls:.1f}× its rate")


def write_grid(bench: Bench) -> None:
    names = "abcd"
    (bench.work / "grid.json").write_text(json.dumps({
        "format": 1, "source": (HERE / "grid.xtl").read_text(), "engines": len(names),
        "addresses": {name: i + 1 for i, name in enumerate(names)},
        "blocks": [[{"from": name, "call": "bump", "args": [3]} for name in names for _ in range(31)]]}))


def spin(bench: Bench) -> None:
    write_grid(bench)
    shutil.copy(HERE / "grid.pml", bench.work)
    run_once(["spin", "-a", "grid.pml"], bench.work)
    run_once(["gcc", "-O2", "-DNOREDUCE", "-DSAFETY", "-o", "pan", "pan.c"], bench.work)
    theirs, ours = medians(
        [["./pan", "-w22"], [bench.program, "explore", "grid.json", "--jobs", "1", "--json"]], bench.work)
    if json.loads(ours.out)["states"] != int(find(r"(\d+) states, stored", theirs.out)[0]):
        raise SystemExit("bench: SPIN and explore count different states")
    row("`explore` on the million-state grid, one thread",
        f"{ours.seconds:.2f} s, {ours.megabytes:.0f} MB",
        f"SPIN: {theirs.seconds:.2f} s, {theirs.megabytes:.0f} MB",
        f"{ours.seconds / theirs.seconds:.1f}× its time, {ours.megabytes / theirs.megabytes:.2f}× its memory")


def token_script(count: int, holders: Optional[int] = None) -> str:
    return (f"chain.init\nchain.deploy token.xtl\naddr[] = evmc::address[{holders or count}]\n"
            f"Token.mint @addr.all (1000000)\nchain.run\n"
            f"Token.transfer * {count} @addr.random (addr.random, uint32.random(1, 100))\n"
            f"stopwatch.restart\nchain.run\nstopwatch.report\n")


def jobs(bench: Bench) -> None:
    copies = bench.work / "corpora"
    shutil.rmtree(copies, ignore_errors=True)
    for copy in range(20):
        shutil.copytree(ROOT / "corpus", copies / str(copy))
    scripts = bench.work / "scripts"
    scripts.mkdir(exist_ok=True)
    shutil.copy(HERE / "token.xtl", scripts)
    for copy in range(60):
        (scripts / f"{copy}.xtlts").write_text(token_script(3000))
    for name, arguments in [
        ("`fuzz`, random programs", ["fuzz", "--cases", "10000"]),
        ("`fuzz` on the token", ["fuzz", str(HERE / "token.xtl"), "--cases", "80000"]),
        ("`check` on 20 copies of `corpus/`", ["check", str(copies)]),
        ("`check --json` on the same", ["check", str(copies), "--json"]),
        ("`check` on 60 scripts of 3,000 transfers", ["check", str(scripts)]),
    ]:
        one, two = medians([[bench.program, *arguments, "--jobs", n] for n in "12"], bench.work)
        row(f"{name}, 2 jobs", f"{two.seconds:.2f} s", f"1 job: {one.seconds:.2f} s",
            f"{one.seconds / two.seconds:.2f}× as fast")


def bank_scenario(count: int) -> str:
    draw = random.Random(1).randrange
    return json.dumps({
        "format": 1, "source": (ROOT / "corpus/bank/bank.xtl").read_text(), "engines": 2,
        "addresses": {f"u{i}": i % 2 + 1 for i in range(count)},
        "state": {"address": {f"u{i}": {"funds": 1000} for i in range(count)}},
        "blocks": [[{"from": f"u{draw(count)}", "call": "pay", "args": [f"u{draw(count)}", 1 + draw(9)]}
                    for _ in range(count)]]})


def scale_pair(bench: Bench, what: str, extension: str, write: Callable[[int], str], small: int,
               cost: Callable[[Run, int], float]) -> None:
    counts = (small, 10 * small)
    for count in counts:
        (bench.work / f"{count}.{extension}").write_text(write(count))
    runs = medians([[bench.program, "check", f"{count}.{extension}", "--jobs", "1"] for count in counts],
                   bench.work)
    few, many = (1e6 * cost(run, count) for run, count in zip(runs, counts))
    row(f"{counts[1]:,} addresses and transfers, {what}", f"{many:.2f} µs a transfer",
        f"{small:,}: {few:.2f} µs", f"{many / few:.2f}× the cost")


def scale(bench: Bench) -> None:
    shutil.copy(HERE / "token.xtl", bench.work)
    for small in (10_000, 50_000):
        scale_pair(bench, "a scenario, with loading", "json", bank_scenario, small,
                   lambda run, count: run.seconds / count)
    scale_pair(bench, "a script, by its stopwatch", "xtlts", token_script, 50_000,
               lambda run, _: 1 / run.stopwatch_rate())


def ledger_script(count: int, call: str) -> str:
    return (f"chain.init\nchain.deploy ledger.xtl\naddr[] = evmc::address[{count}]\n"
            f"Ledger.{call} @addr.all (1000)\nchain.run\n"
            f"Ledger.{call} * {count} @addr.random (uint32.random(1, 100))\nchain.run\n")


def properties(bench: Bench) -> None:
    """Every key or owner gets an entry, and then as many calls go to random ones."""
    shutil.copy(HERE / "ledger.xtl", bench.work)
    counts = (50_000, 500_000)
    for what, call, line in [
        ("`sum(held)` over {:,} keys", "hold", "always p: sum(held) == total;"),
        ("A `step` over {:,} owners", "advance",
         "step p: all(nonce >= old(nonce) && (nonce != old(nonce) ==> msg.scope == initiator));"),
    ]:
        (bench.work / "ledger.properties").write_text(line)
        for count in counts:
            (bench.work / f"{count}.xtlts").write_text(ledger_script(count, call))
        runs = medians([[bench.program, "check", f"{count}.xtlts", "--properties", "ledger.properties",
                         "--jobs", "1", "--strict"] for count in counts], bench.work, lambda run: run.cpu_seconds)
        few, many = (1e6 * run.cpu_seconds / (2 * count) for run, count in zip(runs, counts))
        row(f"{what.format(counts[1])}, by CPU time", f"{many:.2f} µs a transaction",
            f"{counts[0]:,}: {few:.2f} µs", f"{many / few:.2f}× the cost")


def engines(bench: Bench) -> None:
    """Minting relays to the global scope, so it comes before the stopwatch."""
    shutil.copy(HERE / "token.xtl", bench.work)
    (bench.work / "local.xtlts").write_text(token_script(200_000, holders=4096))
    few, many = medians([[bench.program, "check", "local.xtlts", "--jobs", "1", "--engines", count]
                         for count in ("2", "1024")], bench.work, Run.stopwatch_rate)
    row("A transfer and its credit on 1,024 engines", f"{1e6 / many.stopwatch_rate():.2f} µs",
        f"2 engines: {1e6 / few.stopwatch_rate():.2f} µs",
        f"{few.stopwatch_rate() / many.stopwatch_rate():.2f}× the cost")


def release(bench: Bench) -> None:
    write_grid(bench)
    old, one, two = medians([[program, "explore", "grid.json", "--jobs", count] for program, count in
                             ((bench.baseline, "1"), (bench.program, "1"), (bench.program, "2"))], bench.work)
    row("`explore` on the grid, one thread", f"{one.seconds:.2f} s, {one.megabytes:.0f} MB",
        f"baseline: {old.seconds:.2f} s, {old.megabytes:.0f} MB", f"{old.seconds / one.seconds:.2f}× as fast")
    row("The same, 2 jobs", f"{two.seconds:.2f} s", f"1 job: {one.seconds:.2f} s",
        f"{one.seconds / two.seconds:.2f}× as fast")
    before, now = (json.loads(run.out)["transactions"]["user"] / run.seconds for run in medians(
        [[program, "fuzz", HERE / "token.xtl", "--jobs", "1", "--cases", "50000", "--json"]
         for program in (bench.baseline, bench.program)], bench.work))
    row("`fuzz` on the token, one thread", f"{now:,.0f} user transactions/s", f"baseline: {before:,.0f}",
        f"{now / before:.2f}× its rate")


def toolchain(bench: Bench) -> None:
    """Without the toolchain's simulator, which is in no package registry."""
    if not bench.toolchain:
        return
    ratios = []
    for name in SCRIPTS:
        old, new = medians([[program, "check", bench.toolchain / f"{name}.xtlts", "--engines", "2"]
                            for program in (bench.baseline, bench.program)], bench.work, Run.stopwatch_rate)
        ratios.append(new.stopwatch_rate() / old.stopwatch_rate())
        row(f"`check {name}.xtlts`, 2 engines",
            f"{new.stopwatch_rate():,.0f} user transactions/s, {new.megabytes:.0f} MB",
            f"baseline: {old.stopwatch_rate():,.0f}, {old.megabytes:.0f} MB", f"{ratios[-1]:.2f}× its rate")
    row("The five scripts, geometric mean", "", "", f"{statistics.geometric_mean(ratios):.2f}× its rate")


def main() -> None:
    parts = {part.__name__: part for part in (forge, spin, release, engines, jobs, scale, properties, toolchain)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("baseline", type=Path, help="the program of an earlier commit")
    parser.add_argument("work", type=Path, help="a folder for the peers and the workloads")
    parser.add_argument("--toolchain", type=Path, help="the folder with the toolchain's .xtlts scripts")
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    given = parser.parse_args()
    given.work.mkdir(parents=True, exist_ok=True)
    bench = Bench(given.program.resolve(), given.work.resolve(),
                  given.toolchain.resolve() if given.toolchain else None, given.baseline.resolve())
    row("Work", "xtlcheck", "Beside", "Ratio")
    row("---", "---", "---", "---")
    for name in given.only:
        parts[name](bench)


if __name__ == "__main__":
    main()
