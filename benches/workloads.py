"""Workloads of any size. Each writes its input into a folder, and returns its source."""

import json
import random
import subprocess
import time
from pathlib import Path

GRAMMAR = "grammar G { S -> AB | BC; A -> BA | a; B -> CC | b; C -> AB | a }\n"
BEAVER = ["1RB1LC", "1RC1RB", "1RD0LE", "1LA1LD", "1RH0LA"]
Edges = list[tuple[int, int, int]]


def automaton(folder: Path, kind: str, name: str, edges: Edges, accepting: list[int]) -> str:
    """Write the peers' text format and return the same automaton as source. Letters are 0 and 1."""
    att = [f"{p}\t{q}\t{c + 1}\t{c + 1}" for p, c, q in sorted(edges)] + list(map(str, accepting))
    (folder / f"{name.lower()}.att").write_text("\n".join(att) + "\n")
    body = "".join(f"{p}, {c} -> {q}\n" for p, c, q in edges)
    return f"{kind} {name} {{\nstart: 0\naccept: {' '.join(map(str, accepting))}\n{body}}}\n"


def nth_from_end(folder: Path, n: int) -> str:
    edges = [(0, 0, 0), (0, 1, 0), (0, 1, 1)] + [(i, c, i + 1) for i in range(1, n) for c in (0, 1)]
    return automaton(folder, "nfa", "A", edges, [n])


def startup(folder: Path, queries: int) -> str:
    return GRAMMAR + 'cyk S "baaba"\n' * queries


def cyk(folder: Path, length: int, grammar: str = GRAMMAR) -> str:
    (folder / "word").write_text("".join(random.Random(1).choices("ab", k=length)))
    return grammar + 'cyk G (read "word")'


def cyk_200_variables(folder: Path, length: int) -> str:
    chance, names = random.Random(1), [f"A_{number}" for number in range(200)]
    pairs = [" | ".join(" ".join(chance.choices(names, k=2)) for _ in range(3)) for _ in names]
    rules = "\n".join(f"{name} -> {own} | {chance.choice('ab')}" for name, own in zip(names, pairs, strict=True))
    return cyk(folder, length, f"grammar G {{\n{rules}\n}}\n")


def brackets(folder: Path, length: int) -> str:
    chance, word, depth = random.Random(1), [], 0
    for left in range(length, 0, -1):
        opens = depth == 0 or (depth < left and chance.random() < 0.5)
        word.append("(" if opens else ")")
        depth += 1 if opens else -1
    (folder / "word").write_text("".join(word))
    return 'grammar G { S -> (S)S | ε }\naccepts G (read "word")'


def right_recursion(folder: Path, length: int) -> str:
    return f'grammar G {{ S -> (S)S | ε }}\naccepts G (repeat "()" {length // 2})'


def determinize(folder: Path, n: int) -> str:
    return nth_from_end(folder, n) + "states (to_dfa A)"


def minimize(folder: Path, n: int) -> str:
    chance = random.Random(1)
    edges = [(p, c, chance.randrange(n)) for p in range(n) for c in (0, 1)]
    source = automaton(folder, "dfa", "A", edges, [p for p in range(n) if chance.random() < 0.5])
    return source + "states (minimize A)"


def equivalence(folder: Path, n: int) -> str:
    def layer(i: int) -> list[int]:  # B guesses the next letter, so it is not bisimilar to A
        return [2 * n - 1] if i == n else [2 * i - 1, 2 * i]

    edges = [(0, 0, 0), (0, 1, 0)] + [(0, 1, q) for q in layer(1)]
    edges += [(p, c, q) for i in range(1, n) for c, p in enumerate(layer(i)) for q in layer(i + 1)]
    return nth_from_end(folder, n) + automaton(folder, "nfa", "B", edges, layer(n)) + "equiv A B"


def renumbered_nfa(folder: Path, n: int) -> str:
    chance = random.Random(1)
    edges = [(chance.randrange(n), c, chance.randrange(n)) for c in (0, 1) for _ in range(3 * n // 2)] + [(0, 0, 1)]
    accepting, new = chance.sample(range(n), n // 10), [0, *chance.sample(range(1, n), n - 1)]
    copy = automaton(folder, "nfa", "B", [(new[p], c, new[q]) for p, c, q in edges], [new[p] for p in accepting])
    return automaton(folder, "nfa", "A", edges, accepting) + copy + "equiv A B"


def enumeration(folder: Path, length: int) -> str:
    return f"grammar G {{ S -> aSb | SS | ε }}\ncount G {length}"


def beaver(folder: Path, steps: int) -> str:
    rows = zip("ABCDE", BEAVER, strict=True)
    rules = [f"{q}, {c} -> {row[3 * c + 2]}, {row[3 * c]}, {row[3 * c + 1]}" for q, row in rows for c in (0, 1)]
    return f'tm M {{ start: A; blank: 0; accept: H; {"; ".join(rules)} }}\nrun M "" steps={steps}'


def counter(folder: Path, steps: int) -> str:
    rules = "r, 0|1 -> r, same, R; r, _ -> c, _, L; c, 1 -> c, 0, L; c, 0|_ -> r, 1, R"
    return f'tm M {{ start: r; accept: {{}}; {rules} }}\nrun M "" steps={steps}'


def time_fl(command: list[str], folder: Path) -> tuple[float, str]:
    """The seconds of the whole process on `work.fl`, and its last answer."""
    start = time.perf_counter()
    output = subprocess.run([*command, "run", "--json", "work.fl"], cwd=folder, capture_output=True, check=True).stdout
    seconds, result = time.perf_counter() - start, json.loads(output)["results"][-1]
    return seconds, str(result.get("steps", result["value"]))
