"""Runs a `subsea mosaic --slurm`, and kills one task of its array while that runs: kill_a_task.py SHARE COMMAND...

The task's log is made a pipe that nobody reads, so the task waits there however small its share is.
"""

import os
import re
import subprocess
import sys
import time
from pathlib import Path

share, *command = sys.argv[1:]
folder = Path(command[command.index("-o") + 1] + ".parts")
folder.mkdir()
log = folder / f"{share}.log"
os.mkfifo(log)

job = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
announcement = job.stderr.readline()
print(announcement, end="", file=sys.stderr)
task = f"{re.search(r'Slurm job ([0-9]+)', announcement)[1]}_{share}"

while not (folder / f"{share}.json").exists() and job.poll() is None:
    time.sleep(0.05)
log.unlink()
subprocess.run(["scancel", "--signal=KILL", task], check=True)

print(job.stderr.read(), end="", file=sys.stderr)
sys.exit(job.wait())
