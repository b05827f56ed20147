#!/usr/bin/env python3
"""Time an `fl` binary beside the fastest peer for each workload, and check that both agree.

usage: compare.py FL [WORKLOAD...]

Peers: apt-get install foma libfst-tools libmarpa-r2-perl gcc cmake; pip install pyformlang libmata==1.19.4
`fl` is timed as a whole process, reading its source included. A peer is timed without loading its input,
except OpenFst (binary files) and the start-up workload. The best of three runs counts.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import workloads

PEERS = Path(__file__).resolve().parent / "peers"
PYTHON = [sys.executable, str(PEERS / "run.py")]
MARPA = ["perl", str(PEERS / "marpa.pl"), "word"]
LOOP = ["sh", "-c", 'gcc -O2 -o loop "$0" && ./loop "$@"', str(PEERS / "beaver.c"), *workloads.BEAVER]

# workload: its size, the peer, the peer's command, and how many times faster than it `fl` is to be
TARGETS = {
    "startup": (1, "pyformlang", [*PYTHON, "pyformlang_start"], 30),
    "cyk": (1000, "Marpa", [*MARPA, "SAB", "SBC", "ABA", "Aa", "BCC", "Bb", "CAB", "Ca"], 100),
    "brackets": (100_000, "Marpa", [*MARPA, "S(S)S", "S"], 5),
    "determinize": (20, "foma", [*PYTHON, "foma"], 5),
    "minimize": (1_000_000, "OpenFst", [*PYTHON, "openfst"], 2),
    "equivalence": (20, "Mata", [*PYTHON, "mata"], 100),
    "enumeration": (18, "pyformlang", [*PYTHON, "pyformlang_count"], 100),
    "beaver": (50_000_000, "a bare C loop", LOOP, 0.7),
}


def time_peer(command: list[str], folder: Path) -> tuple[float, str]:
    output = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout
    seconds, answer = output.split()[-2:]
    return float(seconds), answer


def compare(fl: str, name: str) -> bool:
    size, peer, command, target = TARGETS[name]
    with tempfile.TemporaryDirectory() as path:
        folder = Path(path)
        (folder / "work.fl").write_text(getattr(workloads, name)(folder, size), encoding="utf-8")
        try:
            ours, answer = min(workloads.time_fl([fl], folder) for _ in range(3))
            theirs, expected = min(time_peer(command, folder) for _ in range(3))
        except (OSError, subprocess.CalledProcessError) as problem:
            print(f"{name}: could not run: {str(getattr(problem, 'stderr', None) or problem)[-160:].strip()}")
            return False
    wrong = "" if answer == expected else f"; WRONG: {answer}, not {expected}"
    print(f"{name}: fl {ours:.3f} s, {peer} {theirs:.3f} s, {theirs / ours:.1f}x (target {target}x){wrong}")
    return not wrong and theirs / ours >= target


if __name__ == "__main__":
    chosen = [name for name in TARGETS if name in sys.argv[2:] or not sys.argv[2:]]
    if len(sys.argv) < 2 or not chosen:
        sys.exit(__doc__)
    results = [compare(str(Path(sys.argv[1]).resolve()), name) for name in chosen]
    sys.exit(0 if all(results) else 1)
