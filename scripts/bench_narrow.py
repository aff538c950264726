#!/usr/bin/env python3
"""Count and time `reins narrow` beside `--unrestricted` and Maude's `vu-narrow`.

Maude gets the same rules over one sort. Each time is the best of three fresh processes.
"""

import argparse
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

FIXTURES = Path(__file__).resolve().parent.parent / "fixtures" / "narrowing"
MAUDE = ["maude", "-no-banner", "-no-advise", "-batch"]
SECONDS = 2
FACTORIAL = "!(s(s(s(s(0)))))"


@dataclass(frozen=True)
class Goal:
    name: str
    file: str
    source: str
    target: str
    solutions: int = 1


GOALS = [
    Goal(
        "Example 1", "example-1.trs", f"eq(%({FACTORIAL},min(X,-(X,0))),%({FACTORIAL},0))", "True"
    ),
    Goal("Minimum", "example-1.trs", f"min(+(X,Y),+(s(0),{FACTORIAL}))", "s(s(0))"),
    Goal("Square root", "example-1.trs", "*(X,X)", "s(s(s(s(s(s(s(s(s(0)))))))))"),
    Goal("Attack", "echo.trs", "run(X)", "secret"),
    Goal("No solution", "parity.ari", "second(from(X))", "z"),
]


def timed(command: list[str]) -> tuple[float | None, str]:
    """The best time, or None if the command is too slow, and its output."""
    best, output = float(SECONDS), ""
    for _ in range(3):
        start = time.perf_counter()
        done = subprocess.run(
            ["timeout", "-s", "KILL", str(SECONDS + 1), *command],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            check=False,
        )
        best, output = min(best, time.perf_counter() - start), done.stdout
        if best >= SECONDS or done.returncode != 0:
            return None, output
    return best, output


def as_maude(goal: Goal, reins: str) -> str:
    convert = [reins, "convert", str(FIXTURES / goal.file), "--to", "xtc"]
    problem = ElementTree.fromstring(subprocess.check_output(convert))
    arities = {
        f.findtext("name", ""): int(f.findtext("arity", "")) for f in problem.iter("funcsym")
    }
    names = {name: f"f{number}" for number, name in enumerate(arities)}

    def term(node: ElementTree.Element) -> str:
        if node.tag == "var":
            return f"{node.text}:S"
        args = ", ".join(term(arg[0]) for arg in node.findall("arg"))
        return names[node.findtext("name", "")] + (f"({args})" if args else "")

    def typed(text: str) -> str:
        return re.sub(r"[^(),]+", lambda name: names.get(name[0], f"{name[0]}:S"), text)

    lines = ["mod M is sort S ."]
    lines += [f"op {names[name]} : {'S ' * arity}-> S ." for name, arity in arities.items()]
    lines += [f"rl {term(r[0][0])} => {term(r[1][0])} [narrowing] ." for r in problem.iter("rule")]
    lines += [
        "endm",
        f"vu-narrow [{goal.solutions}] {typed(goal.source)} =>* {typed(goal.target)} .",
    ]
    return "\n".join([*lines, "quit", ""])


def milliseconds(seconds: float | None) -> str:
    return f"> {SECONDS * 1000:,}" if seconds is None else f"{seconds * 1000:,.0f}"


def row(goal: Goal, reins: str, folder: Path) -> list[str]:
    narrow = [reins, "narrow", str(FIXTURES / goal.file), f"{goal.source} ->* {goal.target}"]
    narrow += [f"--solutions={goal.solutions}", f"--timeout={SECONDS}"]
    cells = [goal.name]
    for command in (narrow, [*narrow, "--unrestricted"]):
        seconds, output = timed(command)
        states = int(re.findall(r"after (\d+) states", output)[0])
        cells += [f"{'> ' if seconds is None else ''}{states:,}", milliseconds(seconds)]
    (folder / "goal.maude").write_text(as_maude(goal, reins), encoding="utf-8")
    seconds, output = timed([*MAUDE, str(folder / "goal.maude")])
    if seconds is not None and "olution" not in output:
        sys.exit(f"Maude did not run {goal.name}: {output}")
    return [*cells, milliseconds(seconds)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reins", help="a release build of reins")
    reins = parser.parse_args().reins
    print("| Goal | Natural, states | ms | Unrestricted, states | ms | Maude, ms |")
    print("|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for goal in GOALS:
            print("|", " | ".join(row(goal, reins, Path(folder))), "|", flush=True)


if __name__ == "__main__":
    main()
