#!/usr/bin/env python3
"""Report how many pairs of grammars `equiv` proves equal, and how many mutations it refutes.

usage: comparison.py FL [GRAMMARS]

Every verdict is checked: a witness by a plain parser, any other verdict by listing all short words.
"""

import itertools
import json
import random
import re
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

Rules = list[tuple[str, str]]
MUTATIONS_A_GRAMMAR = 8


def parse(text: str) -> Rules:
    entries = (entry.split("->") for entry in text.replace(" ", "").split(";"))
    return [(left, side.replace("ε", "")) for left, sides in entries for side in sides.split("|")]


def source(rules: Rules) -> str:
    body = "; ".join(f"{left} -> {' '.join(right) or 'ε'}" for left, right in rules)
    return f"(grammar {{ {body} }})"


def languages(path: Path) -> Iterator[tuple[str, list[Rules]]]:
    for section in re.split(r"^# ", path.read_text(encoding="utf-8"), flags=re.MULTILINE)[1:]:
        title, *lines = section.strip().split("\n")
        yield title, [parse(line) for line in lines]


def mutation(rules: Rules, chance: random.Random) -> Rules:
    """Drop an alternative, or drop, add, replace or swap symbols in one. The first rule stays, and so the start."""
    symbols = sorted({symbol for left, right in rules for symbol in left + right})
    index = chance.randrange(len(rules))
    left, right = rules[index]
    at, symbol = chance.randrange(max(len(right), 1)), chance.choice(symbols)
    before, after = right[:at], right[at + 1 :]
    changed = [before + after, before + symbol + after, before + symbol + right[at:]]
    changed.append(before + right[at : at + 2][::-1] + right[at + 2 :])
    replacement = chance.choice([[(left, side)] for side in changed] + ([[]] if index else []))
    return rules[:index] + replacement + rules[index + 1 :]


def words(rules: Rules, longest: int, within: str | None = None) -> set[str]:
    """All words up to a length, or only those that are parts of `within`."""
    found: dict[str, list[set[str]]] = {left: [set() for _ in range(longest + 1)] for left, _ in rules}

    def of(form: str, length: int) -> set[str]:
        if not form:
            return set() if length else {""}
        if not form[0].isupper():
            return {form[0] + rest for rest in of(form[1:], length - 1)} if length else set()
        fronts = found.get(form[0], [])[: length + 1]
        return {a + b for n, front in enumerate(fronts) if front for b in of(form[1:], length - n) for a in front}

    for length in range(longest + 1):
        grew = True
        while grew:
            grew = False
            for left, right in rules:
                new = {word for word in of(right, length) if within is None or word in within} - found[left][length]
                found[left][length] |= new
                grew |= bool(new)
    return set().union(*found[rules[0][0]])


def judge(fl: str, pairs: list[tuple[Rules, Rules]]) -> list[str]:
    program = "\n".join(f"equiv {source(a)} {source(b)}" for a, b in pairs)
    done = subprocess.run([fl, "run", "--json", "-"], input=program.encode(), capture_output=True, check=True)
    verdicts = []
    for (a, b), result in zip(pairs, json.loads(done.stdout)["results"], strict=True):
        if result["value"] == "no":
            word = result["witness"]
            is_right = (word in words(a, len(word), word)) != (word in words(b, len(word), word))
        else:
            terminals = {symbol for _, right in a + b for symbol in right if not symbol.isupper()}
            longest = 11 if len(terminals) <= 2 else 8
            is_right = words(a, longest) == words(b, longest)
        verdicts.append(result["value"] if is_right else "WRONG")
        if verdicts[-1] not in ("yes", "no"):
            print(f"  {verdicts[-1]}: equiv {source(a)} {source(b)}")
    return verdicts


def main(fl: str, path: Path) -> int:
    correct: Counter[str] = Counter()
    mutated: Counter[str] = Counter()
    chance, start, sections = random.Random(1), time.perf_counter(), list(languages(path))
    for title, grammars in sections:
        print(title, flush=True)
        correct.update(judge(fl, list(itertools.combinations(grammars, 2))))
        others = [(grammar, grammars[index - 1]) for index, grammar in enumerate(grammars)] * MUTATIONS_A_GRAMMAR
        mutated.update(judge(fl, [(mutation(grammar, chance), other) for grammar, other in others]))
    print(f"\n{len(sections)} languages, {time.perf_counter() - start:.0f} s with the checks")
    print(f"correct pairs: {correct['yes']} of {correct.total()} proved ({correct['yes'] / correct.total():.1%})")
    print(f"mutations: {mutated['no']} refuted, {mutated['yes']} proved harmless, {mutated['unrefuted']} unrefuted")
    wrong = correct["WRONG"] + correct["no"] + mutated["WRONG"]
    print(f"wrong verdicts and missed changes: {wrong}; unknown: {correct['unknown'] + mutated['unknown']}")
    return 1 if wrong else 0


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    sys.exit(main(sys.argv[1], Path(sys.argv[2]) if sys.argv[2:] else Path(__file__).with_name("textbook.txt")))
