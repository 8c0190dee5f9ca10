"""Runs each NAME_bench.py beside this file, whose run(bench) adds rows to one table.

Times mean little alone, so each is given as a ratio to a peer or a baseline that takes turns with it.
"""

import importlib
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent / "support"))
product = importlib.import_module("product")


class Bench:
    def __init__(self, scratch, full):
        self.scratch = scratch
        self.full = full  # whether to add the long and many-seed runs
        self.missed = 0

    def seconds(self, *commands, rounds=7):
        """The median wall time of each command, after one round that warms the caches."""
        times = [[] for _ in commands]
        for _ in range(rounds + 1):
            for command, taken in zip(commands, times, strict=True):
                start = time.perf_counter()
                quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
                subprocess.run([str(part) for part in command], env=product.ENVIRONMENT, check=True, **quiet)
                taken.append(time.perf_counter() - start)
        return [statistics.median(taken[1:]) for taken in times]

    def megabytes(self, command):
        """The peak resident memory of a command."""
        return int(product.run("/usr/bin/time", "-f", "%M", *command).stderr.splitlines()[-1]) * 1024 / 1e6

    def row(self, name, value, at_most=None, at_least=None):
        goal = f"at most {at_most:g}" if at_most is not None else ""
        goal += f"at least {at_least:g}" if at_least is not None else ""
        met = (at_most is None or value <= at_most) and (at_least is None or value >= at_least)
        self.missed += not met
        shown = f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"
        print(f"| {name:<76} | {shown:>9} | {goal + ('' if met else ': MISSED'):<24} |", flush=True)


def main(arguments):
    names = [argument for argument in arguments if argument != "--full"]
    if not product.SHARED.is_dir():
        sys.exit("The benchmarks need the recordings and missions in ../shared.")
    names = names or sorted(path.stem.removesuffix("_bench") for path in HERE.glob("*_bench.py"))
    print(f"| {'figure':<76} | {'measured':>9} | {'goal':<24} |\n|{'-' * 78}|{'-' * 10}:|{'-' * 26}|")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), "--full" in arguments)
        for name in names:
            importlib.import_module(f"{name}_bench").run(bench)
    sys.exit(1 if bench.missed else 0)


if __name__ == "__main__":
    main(sys.argv[1:])
