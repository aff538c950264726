#!/usr/bin/env python3
"""Time `reins eval` beside Maude and print a Markdown table.

A workload is a line `--- workload: NAME` in fixtures/maude/bench/*.maude, followed by a line
`red in MODULE : TERM .`. Each run is a fresh process that reads the module, evaluates the term
and prints the result. The two programs take turns, and their results must be equal.

Needs `maude` and GNU `time`. A child of this script would report the script's own memory as its
least peak, so `time` starts the programs.
"""

import argparse
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

FIXTURES = Path(__file__).resolve().parent.parent / "fixtures" / "maude" / "bench"
WORKLOAD = re.compile(r"^--- workload: (.+)\nred in (\S+) : (.+) \.$", re.MULTILINE)
MAUDE = ["maude", "-no-banner", "-no-advise", "-no-wrap", "-batch"]
STEPS = 10**10
SECONDS = 60
ADDRESS_SPACE = 8 << 30


class RunError(Exception):
    """A program failed, or the two results differ."""


@dataclass(frozen=True)
class Workload:
    name: str
    modules: str
    module: str
    term: str


@dataclass(frozen=True)
class Run:
    seconds: float
    mebibytes: float
    output: str


def workloads() -> Iterator[Workload]:
    for file in sorted(FIXTURES.glob("*.maude")):
        text = file.read_text(encoding="utf-8")
        for name, module, term in WORKLOAD.findall(text):
            yield Workload(name, WORKLOAD.sub("", text), module, term)


def measure(command: list[str], folder: Path, *, raise_stack: bool) -> Run:
    def set_limits() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))
        if raise_stack:
            _, most = resource.getrlimit(resource.RLIMIT_STACK)
            resource.setrlimit(resource.RLIMIT_STACK, (most, most))

    peak, output = folder / "peak", folder / "output"
    with output.open("wb") as stdout:
        start = time.perf_counter()
        process = subprocess.Popen(
            ["time", "--format=%M", f"--output={peak}", *command],
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            stderr=subprocess.PIPE,
            preexec_fn=set_limits,  # noqa: PLW1509 (no other thread is running)
            start_new_session=True,
        )
        # Waiting with a timeout polls, which would distort the short runs.
        alarm = threading.Timer(SECONDS, os.killpg, (process.pid, signal.SIGKILL))
        alarm.start()
        try:
            _, errors = process.communicate()
            seconds = time.perf_counter() - start
        finally:
            alarm.cancel()
            alarm.join()
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
    if process.returncode != 0:
        reason = errors.decode(errors="replace").strip()[:200]
        raise RunError(f"{command[0]} failed after {seconds:.0f} s: {reason}")
    return Run(seconds, int(peak.read_text()) / 1024, output.read_text())


def check_results(maude: Run, reins: Run) -> None:
    theirs = re.search(r"^result \S+: (.*)$", maude.output, re.MULTILINE)
    ours = reins.output.partition("\n")[0]
    if theirs is None or theirs[1].replace(" ", "") != ours.replace(" ", ""):
        raise RunError("the results differ")


def compare(workload: Workload, reins: Path, runs: int, folder: Path) -> list[str]:
    file = folder / "workload.maude"
    command = f"red in {workload.module} : {workload.term} .\nquit\n"
    file.write_text(workload.modules + command, encoding="utf-8")
    evaluate = [str(reins), "eval", str(file), workload.term]
    evaluate += ["--module", workload.module, "--steps", str(STEPS)]
    theirs: list[Run] = []
    ours: list[Run] = []
    for _ in range(runs):
        theirs.append(measure([*MAUDE, str(file)], folder, raise_stack=True))
        ours.append(measure(evaluate, folder, raise_stack=False))
        check_results(theirs[-1], ours[-1])
    times = [min(run.seconds for run in side) for side in (theirs, ours)]
    peaks = [min(run.mebibytes for run in side) for side in (theirs, ours)]
    return [
        *(f"{seconds:.3f}" for seconds in times),
        f"{times[1] / times[0]:.2f}",
        *(f"{peak:.0f}" for peak in peaks),
        f"{peaks[1] / peaks[0]:.2f}",
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description="Time `reins eval` beside Maude.")
    parser.add_argument("reins", type=Path, help="a release build of reins")
    parser.add_argument("--runs", type=int, default=3, help="keep the best of so many")
    parser.add_argument("--only", default="", help="a part of the workloads' names")
    arguments = parser.parse_args()
    reins = arguments.reins.resolve()
    for program in ("maude", "time", str(reins)):
        if shutil.which(program) is None:
            parser.error(f"cannot run {program}")
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")
    chosen = [workload for workload in workloads() if arguments.only in workload.name]
    if not chosen:
        parser.error(f"no workload has {arguments.only!r} in its name")

    print("| Workload | Maude, s | reins, s | Ratio | Maude, MiB | reins, MiB | Ratio |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    status = 0
    with tempfile.TemporaryDirectory() as folder:
        for workload in chosen:
            try:
                cells = compare(workload, reins, arguments.runs, Path(folder))
            except RunError as error:
                print(f"{workload.name}: {error}", file=sys.stderr)
                cells, status = ["failed"] * 6, 1
            print("|", " | ".join([workload.name, *cells]), "|", flush=True)
    return status


if __name__ == "__main__":
    sys.exit(main())
