"""Runs the built product as a user would. The tests and the benchmarks share this."""

import json
import os
import subprocess
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
BUILD = Path(os.environ.get("SUBSEA_BUILD", ROOT / "build")).resolve()
SUBSEA = BUILD / "tools/subsea"

ENVIRONMENT = os.environ | {
    "GST_REGISTRY": str(BUILD / "registry.bin"),
    "G_SLICE": "always-malloc",
    "G_DEBUG": "fatal-criticals",
    "ASAN_OPTIONS": "exitcode=99",
    "UBSAN_OPTIONS": "halt_on_error=1:print_stacktrace=1:exitcode=99",
}


def run(*command, status=0, env=None, **options):
    """Runs a program, and checks its exit status unless that is None."""
    command = [part if isinstance(part, (bytes, Path)) else str(part) for part in command]
    done = subprocess.run(
        command, env=ENVIRONMENT | (env or {}), capture_output=True, errors="replace", timeout=600, **options
    )
    assert status is None or done.returncode == status, f"exit status {done.returncode}\n{done.stdout}{done.stderr}"
    return done


def subsea(*arguments, **options):
    return run(SUBSEA, *arguments, **options)


def summary(*arguments, **options):
    """What a command prints with --json."""
    return json.loads(subsea(*arguments, "--json", **options).stdout)


@cache
def shell_environment():
    """What a shell needs to find the built command, and gst-launch-1.0 the plugin."""
    env = {
        "PATH": f"{SUBSEA.parent}:{os.environ['PATH']}",
        "GST_PLUGIN_PATH": str(BUILD / "elements"),
        "GST_REGISTRY": str(BUILD / "launch-registry.bin"),
    }
    if "libasan" in run("ldd", SUBSEA).stdout:
        # ASan must come first, and must see C++'s exceptions, which PROJ throws.
        env["LD_PRELOAD"] = run("cc", "-print-file-name=libasan.so").stdout.strip() + " libstdc++.so.6"
        env["ASAN_OPTIONS"] = "exitcode=99:detect_leaks=0"
    return env


def shell(line, **options):
    return run("sh", "-c", line, env=shell_environment(), **options)


def score(*arguments):
    """The figures of the independent scorer that comes with the missions."""
    return json.loads(run("/usr/bin/python3", SHARED / "tools/score", *arguments).stdout)
