"""Fuzzes each parser in turn, or those that are named. `tools/dev fuzz` builds what it needs and runs it.

Each seeds/NAME.py has seeds(scratch), which gives lists of bytes by the name of a target or of one of its formats.
The corpus grows from run to run in the fuzzer's build folder. Mend what it finds, and then move the input to
findings/TARGET, under a name that says what was wrong.
"""

import argparse
import hashlib
import os
import re
import runpy
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = HERE.parents[1] / "build-fuzz"
FUZZER = BUILD / "tests/fuzz/fuzzer"
LIMITS = ["-max_len=16384", "-timeout=30", "-rss_limit_mb=2000", "-malloc_limit_mb=1100"]
sys.path.append(str(HERE.parent / "support"))


def plant_seeds(targets):
    for module in sorted(HERE.glob("seeds/*.py")):
        with tempfile.TemporaryDirectory() as scratch:
            for name, seeds in runpy.run_path(module)["seeds"](Path(scratch)).items():
                target = name if name in targets else name.rpartition("_")[0]
                assert target in targets, f"{module.name} has seeds for {name}, which is no target"
                folder = BUILD / "corpus" / target
                folder.mkdir(parents=True, exist_ok=True)
                for seed in seeds:
                    (folder / hashlib.sha1(seed).hexdigest()).write_bytes(seed)


def fuzz(target, seconds):
    """Returns whether the target came through."""
    corpus, log = BUILD / "corpus" / target, BUILD / f"{target}.log"
    if not corpus.is_dir():
        print(f"{target}: has no seeds", flush=True)
        return False

    with tempfile.TemporaryDirectory(dir="/dev/shm") as scratch, log.open("w") as output:
        settings = {
            "SUBSEA_FUZZ_TARGET": target,
            "SUBSEA_FUZZ_SCRATCH": f"{scratch}/input",
            "G_SLICE": "always-malloc",
        }
        settings |= {"G_DEBUG": "fatal-criticals", "UBSAN_OPTIONS": "halt_on_error=1:print_stacktrace=1"}
        settings |= {"ASAN_OPTIONS": "quarantine_size_mb=16"}
        command = [FUZZER, corpus, *LIMITS, f"-max_total_time={seconds}", f"-artifact_prefix={BUILD}/{target}-"]
        status = subprocess.run(command, env=os.environ | settings, stdout=output, stderr=output).returncode

    done = re.search(r"Done \d+ runs in \d+ second", log.read_text(errors="replace"))
    print(f"{target}: {done[0]}s" if status == 0 else f"{target}: FAILED, see {log}", flush=True)
    return status == 0


def main():
    parser = argparse.ArgumentParser(prog="tools/dev fuzz")
    parser.add_argument("--seconds", type=int, default=300, help="for each target")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("targets", nargs="*")
    arguments = parser.parse_args()

    targets = subprocess.run([FUZZER], capture_output=True, text=True, check=True).stdout.split()
    plant_seeds(targets)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        passed = list(pool.map(lambda target: fuzz(target, arguments.seconds), arguments.targets or targets))
    sys.exit(0 if all(passed) else 1)


if __name__ == "__main__":
    main()
