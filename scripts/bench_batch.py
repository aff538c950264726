#!/usr/bin/env python3
"""Measure `reins batch`: its overhead, its memory, and resuming after a kill.

Overhead is the wall-clock time of a one-job batch of trivial problems, less that of a shell loop
that runs `reins prove` on each, divided by their number. Memory is the peak of the batch process
alone, which Linux reports as VmHWM.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TRIVIAL = "(format TRS)\n(fun a 0)\n(fun b 0)\n(rule a b)\n"
LOOP = 'for file in "$1"/*/*; do "$0" prove --proof=none --threads=1 "$file"; done'


def start(reins: Path, problems: Path, results: Path, *options: str) -> subprocess.Popen[bytes]:
    command = [str(reins), "batch", str(problems), f"--output={results}", *options]
    return subprocess.Popen(command, stdout=subprocess.DEVNULL)


def finish(batch: subprocess.Popen[bytes]) -> int:
    """Wait for the batch, and return its peak memory in KiB."""
    peak = 0
    while batch.poll() is None:
        lines = Path(f"/proc/{batch.pid}/status").read_text().splitlines()
        peak = max([peak, *(int(line.split()[1]) for line in lines if line.startswith("VmHWM"))])
        time.sleep(0.02)
    if batch.returncode != 0:
        sys.exit(f"the batch ended with status {batch.returncode}")
    return peak


def scaling(reins: Path, scratch: Path, count: int, compare: bool) -> None:
    problems, results = scratch / f"trivial-{count}", scratch / f"trivial-{count}.jsonl"
    for number in range(count):
        file = problems / f"family-{number // 100}" / f"{number}.ari"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(TRIVIAL)
    began = time.perf_counter()
    peak = finish(start(reins, problems, results, "--jobs=1"))
    each = (time.perf_counter() - began) / count * 1e3
    print(f"{count} problems: {each:.2f} ms each, peak {peak / 1024:.1f} MiB", flush=True)
    if compare:
        began = time.perf_counter()
        subprocess.run(["sh", "-c", LOOP, reins, problems], stdout=subprocess.DEVNULL, check=True)
        alone = (time.perf_counter() - began) / count * 1e3
        print(f"  a shell loop: {alone:.2f} ms each, so the overhead is {each - alone:.2f} ms")


def answers(results: Path) -> list[tuple[str, str]]:
    rows = map(json.loads, results.read_text().splitlines())
    return sorted((row["problem"], row["answer"]) for row in rows)


def resuming(reins: Path, scratch: Path, problems: Path, options: list[str]) -> None:
    whole, broken = scratch / "whole.jsonl", scratch / "broken.jsonl"
    finish(start(reins, problems, whole, *options))
    expected = answers(whole)
    broken.touch()
    batch = start(reins, problems, broken, *options)
    while batch.poll() is None and broken.read_bytes().count(b"\n") < len(expected) // 2:
        time.sleep(0.01)
    batch.kill()
    batch.wait()
    kept = broken.read_bytes().rpartition(b"\n")[0]
    finish(start(reins, problems, broken, "--resume", *options))
    found = answers(broken)
    if [row[0] for row in found] != [row[0] for row in expected]:
        sys.exit("the resumed run has other problems than the unbroken one")
    if not broken.read_bytes().startswith(kept):
        sys.exit("the resumed run changed earlier rows")
    changed = [(a[0], a[1], b[1]) for a, b in zip(expected, found, strict=True) if a != b]
    print(f"killed at {len(kept.splitlines())} of {len(expected)} rows and resumed: ", end="")
    print(f"each problem once, {len(changed)} answers differ")
    for problem, one, other in changed:
        print(f"  {problem}: {one} unbroken, {other} resumed")
    if any("MAYBE" not in pair for _, *pair in changed):
        sys.exit("the time limit does not explain these differences")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("category", type=Path, nargs="?", help="a folder, to kill and resume")
    parser.add_argument("--reins", type=Path, default=Path("target/release/reins"))
    parser.add_argument("--counts", type=int, nargs="*", default=[1000, 10000])
    parser.add_argument("--timeout", default="0.2", help="for the folder")
    parser.add_argument("--jobs", default="1", help="for the folder")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        for count in args.counts:
            scaling(args.reins.resolve(), Path(name), count, compare=count == args.counts[0])
        if args.category:
            options = [f"--timeout={args.timeout}", f"--jobs={args.jobs}"]
            resuming(args.reins.resolve(), Path(name), args.category, options)


if __name__ == "__main__":
    main()
