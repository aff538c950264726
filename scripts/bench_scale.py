#!/usr/bin/env python3
"""Measure how reading, converting and checking grow with the size of a problem.

    scripts/bench_scale.py target/release/reins [--megabytes 3.8] [--factor 10]

Generates one system in each format at two sizes, and prints a Markdown table of CPU time and
peak memory. The default size is that of TPDB's largest file. The dependency graph has no
cycle, so one proof fits every size, and `check` builds that graph anew.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

RULES_PER_SYMBOL = 20
Lines = Callable[[int], Iterator[str]]


def rules(symbols: int) -> Iterator[tuple[str, str, str]]:
    """Names f, c and g for each rule f(c(x), y) -> g(x, c(y)). No g leads back to its f."""
    for i in range(symbols):
        for j in range(RULES_PER_SYMBOL):
            yield f"f{i + 1}", f"c{j}", f"f{i // 2}"


def signature(symbols: int) -> Iterator[tuple[str, int]]:
    yield from ((f"c{j}", 1) for j in range(RULES_PER_SYMBOL))
    yield from ((f"f{i}", 2) for i in range(symbols + 1))


def ari(symbols: int) -> Iterator[str]:
    yield "(format TRS)"
    yield from (f"(fun {name} {arity})" for name, arity in signature(symbols))
    yield from (f"(rule ({f} ({c} x) y) ({g} x ({c} y)))" for f, c, g in rules(symbols))


def wst(symbols: int) -> Iterator[str]:
    yield "(VAR x y) (RULES"
    yield from (f"{f}({c}(x), y) -> {g}(x, {c}(y))" for f, c, g in rules(symbols))
    yield ")"


def xtc(symbols: int) -> Iterator[str]:
    def app(name: str, *args: str) -> str:
        return f"<funapp><name>{name}</name>{''.join(f'<arg>{a}</arg>' for a in args)}</funapp>"

    x, y = "<var>x</var>", "<var>y</var>"
    yield '<problem type="termination"><trs><rules>'
    for f, c, g in rules(symbols):
        yield f"<rule><lhs>{app(f, app(c, x), y)}</lhs><rhs>{app(g, x, app(c, y))}</rhs></rule>"
    yield "</rules><signature>"
    for name, arity in signature(symbols):
        yield f"<funcsym><name>{name}</name><arity>{arity}</arity></funcsym>"
    yield "</signature></trs><strategy>FULL</strategy></problem>"


def maude(symbols: int) -> Iterator[str]:
    yield "fmod SCALE is sort S . vars x y : S ."
    yield from (f"op {name} : {'S ' * arity}-> S ." for name, arity in signature(symbols))
    yield from (f"eq {f}({c}(x), y) = {g}(x, {c}(y)) ." for f, c, g in rules(symbols))
    yield "endfm"


def generate(path: Path, lines: Lines, size: float) -> None:
    """Writes a system of about `size` bytes."""
    sample = 1000
    symbols = round(size * sample / sum(len(line) + 1 for line in lines(sample)))
    with path.open("w") as file:
        file.writelines(line + "\n" for line in lines(max(symbols, 1)))


def measure(command: list[str], limit: int) -> tuple[float, float] | None:
    """CPU seconds and peak megabytes, or nothing if the command fails or exceeds the limit."""
    quiet = subprocess.DEVNULL
    process = subprocess.Popen(command, stdout=quiet, stderr=quiet)
    resource.prlimit(process.pid, resource.RLIMIT_CPU, (limit, limit))
    _, status, usage = os.wait4(process.pid, 0)
    return None if status else (usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def write_proof(folder: Path) -> str:
    """The file with the proof that fits every size."""
    steps = [{"technique": "dependency-pairs"}, {"technique": "components", "components": []}]
    question = {"version": 1, "answer": "YES", "strategy": "full", "start": "all"}
    proof = folder / "proof.json"
    proof.write_text(json.dumps({**question, "proof": {"termination": steps}}), encoding="utf-8")
    return str(proof)


def row(task: str, results: list[tuple[float, float] | None]) -> str:
    cells = [f"{r[0]:.2f} s, {r[1]:.0f} MB" if r else "failed" for r in results]
    small, large = results
    growth = f"{large[0] / small[0]:.1f}" if small and large else ""
    return f"| {task} | {' | '.join(cells)} | {growth} |"


def main() -> int:
    formats: dict[str, Lines] = {"ari": ari, "wst": wst, "xtc": xtc, "maude": maude}
    parser = argparse.ArgumentParser(description="Measure growth with the size of a problem.")
    parser.add_argument("reins", help="the binary to measure")
    parser.add_argument("--megabytes", type=float, default=3.8, help="the smaller size")
    parser.add_argument("--factor", type=int, default=10, help="how much larger the other is")
    parser.add_argument("--timeout", type=int, default=120, help="CPU seconds for each command")
    parser.add_argument("--formats", nargs="+", choices=formats, default=list(formats))
    args = parser.parse_args()
    sizes = [args.megabytes, args.megabytes * args.factor]

    print(f"| Task | {sizes[0]:g} MB | {sizes[1]:g} MB | Growth in time |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name in args.formats:
            files = [f"{folder}/{size:g}.{name}" for size in sizes]
            for file, size in zip(files, sizes, strict=True):
                generate(Path(file), formats[name], size * 1e6)
            targets = ["ari", "wst", "xtc"] if name == "ari" else ["ari"]
            tasks = [["info", "{}"], *(["convert", "{}", "--to", to] for to in targets)]
            if name == "ari":
                tasks.append(["check", "{}", write_proof(Path(folder))])
            for task in tasks:
                commands = [[args.reins, *(word.format(file) for word in task)] for file in files]
                results = [measure(command, args.timeout) for command in commands]
                title = " ".join(word for word in task if word != "{}" and folder not in word)
                print(row(f"{name}: `{title}`", results), flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
