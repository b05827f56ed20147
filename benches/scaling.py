#!/usr/bin/env python3
"""Report time and memory of each workload at two sizes. Needs GNU time.

usage: scaling.py FL [WORKLOAD...]
"""

import sys
import tempfile
from pathlib import Path

import workloads

RAISED = "--max-states 20000000 --max-steps 100000000000 --max-file-size 1000000000"
# A workload, its sizes and flags.
RUNS = [
    ("cyk", [1000, 10_000], ""),
    ("cyk", [10_000], "--threads 1"),
    ("cyk", [10_000], "--threads 1 --portable"),
    ("cyk_200_variables", [100, 1000], ""),
    ("brackets", [100_000, 1_000_000], ""),
    ("right_recursion", [100_000, 1_000_000], ""),
    ("determinize", [20, 23], RAISED),
    ("minimize", [1_000_000, 10_000_000], RAISED),
    ("equivalence", [20, 100, 200], ""),
    ("renumbered_nfa", [100, 1000], ""),
    ("enumeration", [18, 180], ""),
    ("counter", [50_000_000, 500_000_000], ""),
]


def main(fl: str, chosen: list[str]) -> None:
    for name, sizes, flags in (run for run in RUNS if run[0] in chosen or not chosen):
        for size in sizes:
            with tempfile.TemporaryDirectory() as path:
                folder = Path(path)
                (folder / "work.fl").write_text(getattr(workloads, name)(folder, size), encoding="utf-8")
                command = ["/usr/bin/time", "-f", "%M", "-o", "peak", fl, *flags.split()]
                runs = [workloads.time_fl(command, folder)]
                runs += [workloads.time_fl(command, folder) for _ in range(2) if runs[0][0] < 10]
                (seconds, answer), megabytes = min(runs), int((folder / "peak").read_text()) / 1024
            title = f"{name} {size} {flags if flags != RAISED else ''}".strip()
            print(f"{title}: {seconds:.3f} s, {megabytes:.0f} MB, {answer[:20]}", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(str(Path(sys.argv[1]).resolve()), sys.argv[2:])
