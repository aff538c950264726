#!/usr/bin/env python3
"""Proves problems in CPF mode, and has each certificate checked by another program."""

import argparse
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def judge(problem: Path, args: argparse.Namespace) -> tuple[str, str]:
    """The answer, and what is wrong with its certificate."""
    with tempfile.TemporaryDirectory() as folder:
        certificate = str(Path(folder) / "proof.xml")
        form = "cpf2" if args.ceta else "cpf"
        prove = [args.reins, "prove", str(problem), f"--proof={form}", f"--output={certificate}"]
        prove += [f"--timeout={args.timeout}", "--threads=1"]
        proved = subprocess.run(prove, capture_output=True, text=True, check=False)
        answer = proved.stdout.strip()
        if proved.returncode != 0 or answer == "MAYBE":
            return answer, proved.stderr if proved.returncode else ""
        check = [args.ceta] if args.ceta else ["xmllint", "--huge", "--noout", "--schema"]
        check += [certificate] if args.ceta else [args.schema, certificate]
        checked = subprocess.run(check, capture_output=True, text=True, check=False)
        return answer, (checked.stderr or checked.stdout or "failed") if checked.returncode else ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reins", help="the reins program")
    parser.add_argument("paths", nargs="+", type=Path, help="ARI files, or folders of them")
    checker = parser.add_mutually_exclusive_group(required=True)
    checker.add_argument("--schema", help="validate CPF 3 against this cpf3.xsd, with xmllint")
    checker.add_argument("--ceta", help="certify CPF 2 with this CeTA 2 program")
    parser.add_argument("--timeout", default="5", help="seconds for each search")
    parser.add_argument("--jobs", type=int, default=2)
    args = parser.parse_args()

    total: Counter[str] = Counter()
    for path in args.paths:
        problems = sorted(path.rglob("*.ari")) if path.is_dir() else [path]
        counts: Counter[str] = Counter()
        with ThreadPoolExecutor(args.jobs) as pool:
            results = pool.map(lambda problem: judge(problem, args), problems)
            for problem, (answer, fault) in zip(problems, results, strict=True):
                counts["rejected" if fault else answer] += 1
                if fault:
                    print(f"{problem}: {fault.strip()[-600:]}", flush=True)
        print(
            f"{path.name}: {counts['YES']} YES and {counts['NO']} NO accepted, "
            f"{counts['rejected']} rejected, {counts['MAYBE']} MAYBE"
        )
        total += counts
    return 1 if total["rejected"] or not total["YES"] + total["NO"] else 0


if __name__ == "__main__":
    sys.exit(main())
