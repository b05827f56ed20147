"""Run one peer on the files in the current folder, and print its seconds and its answer."""

import ctypes
import importlib
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

Work = Callable[[], object]


def foma() -> Work:
    library = ctypes.CDLL("libfoma.so.0")
    library.read_att.restype = library.fsm_determinize.restype = ctypes.c_void_p
    nfa = ctypes.c_void_p(library.read_att(b"a.att"))

    def work() -> int:
        # The state count stands at this offset in the struct.
        return ctypes.c_int.from_address(library.fsm_determinize(nfa) + 48).value

    return work


def openfst() -> Work:
    subprocess.run("test -f a.fst || fstcompile a.att a.fst", shell=True, check=True)
    return lambda: subprocess.run("fstconnect a.fst b.fst && fstminimize b.fst c.fst", shell=True, check=True)


def mata() -> Work:
    library = importlib.import_module("libmata.nfa.nfa")

    def load(name: str) -> Any:
        nfa = library.Nfa(64)
        nfa.make_initial_state(0)
        for row in ([int(field) for field in line.split()] for line in Path(name).read_text().splitlines()):
            nfa.make_final_state(row[0]) if len(row) == 1 else nfa.add_transition(row[0], row[2], row[1])
        return nfa

    a, b = load("a.att"), load("b.att")
    return lambda: "yes" if library.equivalence_check(a, b) else "no"


def pyformlang_start() -> Work:
    def work() -> str:
        rules = "S -> A B | B C\nA -> B A | a\nB -> C C | b\nC -> A B | a"
        return "yes" if importlib.import_module("pyformlang.cfg").CFG.from_text(rules).contains("baaba") else "no"

    return work


def pyformlang_count() -> Work:
    grammar = importlib.import_module("pyformlang.cfg").CFG
    return lambda: sum(len(word) == 18 for word in grammar.from_text("S -> a S b | S S | $").get_words(18))


def main(name: str) -> None:
    peers = {peer.__name__: peer for peer in (foma, openfst, mata, pyformlang_start, pyformlang_count)}
    work = peers[name]()
    start = time.perf_counter()
    answer = work()
    seconds = time.perf_counter() - start
    if name == "openfst":
        answer = subprocess.getoutput('fstinfo c.fst | grep "# of states"').split()[-1]
    print(seconds, answer)


if __name__ == "__main__":
    main(sys.argv[1])
