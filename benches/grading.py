#!/usr/bin/env python3
"""Time `fl grade` on generated submissions to the six exercises of examples/homework.

usage: grading.py FL

Each answer is a correct one with its own names, or with a chance of 40% a mutation of that.
"""

import json
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SHEET = Path(__file__).resolve().parent.parent / "examples/homework/sheet.fl"
ANSWERS = {
    "dfa A { %s }": ["start: p; accept: r; p, 0 -> q; p, 1 -> p; q, 0 -> q; q, 1 -> r; r, 0 -> q; r, 1 -> p"],
    "regex R = /%s/": ["0*(10*10*)*", "(0+10*1)*", "(0*10*1)*0*"],
    "grammar G { %s }": ["S -> aSX | ε; X -> b | bb", "S -> aSb | aSbb | ε", "S -> aSb | Y; Y -> aYbb | ε"],
    "grammar C { %s }": [
        "S -> XY | XV | SS; V -> SY; X -> a; Y -> b",
        "S -> XY | VY | SS; V -> XS; X -> a; Y -> b",
        "S -> XV; V -> b | SV | YS; X -> a; Y -> b",
    ],
    "pda P { %s }": [
        "start: p; accept: r; bottom: Z; p, a, ε -> p, X; p, b, X -> q, ε; q, b, X -> q, ε; q, ε, Z -> r, ε",
        "start: p; accept: empty; bottom: Z; p, a, Z -> p, X; p, a, X -> p, XX; p, b, X -> q, ε; q, b, X -> q, ε",
    ],
    "cyk_table T { %s }": ["1: B | A, C | A, C; 2: S, A | B; 3: {}"],
}
FAMILIES = ["pqr", "01", "ab", "SXYV", "ABC"]


def answer(text: str, chance: random.Random) -> str:
    if chance.random() < 0.4:
        places = [m.start() for m in re.finditer(r"[01A-CSVXY](?!:)|\b[pqr]\b|(?<![a-z])[ab](?![a-z]{2})", text)]
        at = chance.choice(places)
        family = next(family for family in FAMILIES if text[at] in family)
        text = text[:at] + chance.choice(family.replace(text[at], "")) + text[at + 1 :]
    number = chance.randrange(10_000)
    return re.sub(r"\b[pqr]\b", rf"\g<0>{number}", re.sub("[XYV]", rf"\g<0>_{number}", text))


def measure(fl: str, files: list[Path], threads: int) -> tuple[float, float, bytes]:
    """Seconds, megabytes at the peak, and the report."""
    start = time.perf_counter()
    command = [fl, "grade", str(SHEET), *map(str, files), "--json", "--threads", str(threads)]
    with tempfile.TemporaryFile() as report:
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=report).pid, 0)
        seconds = time.perf_counter() - start
        if status:
            sys.exit("fl grade failed")
        report.seek(0)
        return seconds, usage.ru_maxrss / 1024, report.read()


def main(fl: str) -> int:
    chance, reports = random.Random(1), []
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"s{number:04}.fl") for number in range(1000)]
        for file in files:
            lines = [frame % answer(chance.choice(texts), chance) for frame, texts in ANSWERS.items()]
            file.write_text("\n".join(lines), encoding="utf-8")
        for count, threads in [(100, 2), (1000, 2), (1000, 1)]:
            seconds, megabytes, report = min(measure(fl, files[:count], threads) for _ in range(3))
            print(f"{count} submissions, --threads {threads}: {seconds:.2f} s, {megabytes:.0f} MB")
            reports.append(report)
    exercises = [exercise for graded in json.loads(reports[-1])["submissions"] for exercise in graded["exercises"]]
    values = [check["value"] for exercise in exercises for check in exercise["checks"]]
    print("checks:", ", ".join(f"{values.count(value)} {value}" for value in sorted(set(values))))
    print("the marks", "are the same" if reports[1] == reports[2] else "DIFFER", "on one thread and on two")
    return int(reports[1] != reports[2])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    sys.exit(main(sys.argv[1]))
