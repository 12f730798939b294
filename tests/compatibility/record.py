#!/usr/bin/env python3
"""record.py XTLCHECK FOLDER: stores what a release writes, for test_compatibility.c.

Run it once for each release, with that release's program, in a folder named for its version. What
it stores is never edited afterwards.

The folder needs            and gets
  in/                         out/NAME/       each command's result and counterexamples
  commands.txt, with a        corpus/NAME/    what its --corpus holds
  NAME and a command's        replays.json    what the release makes of each counterexample
  words on each line                          and of each corpus
"""
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from shutil import copytree


def run(program, *words):
    done = subprocess.run([program, *words, "--json"], capture_output=True)
    return json.loads(done.stdout)


def violated(result):
    return [row["name"] for row in result["properties"] if row["violations"]]


def replay_counterexample(program, file):
    with tempfile.TemporaryDirectory() as scratch:
        result = run(program, "run", file, "--out", scratch)
    return {"file": str(file), "violated": violated(result),
            **{name: result[name] for name in ("verdict", "transactions", "state")}}


def replay_corpus(program, contract, corpus):
    with tempfile.TemporaryDirectory() as scratch:
        copy = copytree(corpus, f"{scratch}/corpus")
        result = run(program, "fuzz", contract, "--cases", "1", "--corpus", copy, "--out", scratch)
    return {"contract": contract, "corpus": corpus, "violated": violated(result),
            "replayed": result["results"][0]["details"]["replayed"]}


def main():
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    program = Path(sys.argv[1]).resolve()
    os.chdir(sys.argv[2])
    if Path("out").exists():
        sys.exit("this release is already recorded")
    corpora = []
    for name, *words in map(str.split, Path("commands.txt").read_text().splitlines()):
        run(program, *words, "--out", f"out/{name}")
        if "--corpus" in words:
            corpora.append(replay_corpus(program, words[1], words[words.index("--corpus") + 1]))
    # No command reads these back. A report's result.json is the same as its report.json.
    for file in list(Path("out").glob("*/*.*")):
        if file.suffix != ".json" or file.name == "report.json":
            file.unlink()
    replays = [replay_counterexample(program, file) for file in sorted(Path("out").glob("*/counterexamples/*"))]
    rows = [",\n".join(map(json.dumps, rows)) for rows in (replays, corpora)]
    Path("replays.json").write_text('{"counterexamples": [\n%s\n], "corpora": [\n%s\n]}\n' % tuple(rows))


if __name__ == "__main__":
    main()
