"""What the tests and the benchmark of recordings share."""

import subprocess
import time

from product import ENVIRONMENT, SUBSEA, run, subsea


def description(folder, text):
    """The arguments that run a pipeline description."""
    path = folder / "own.pipeline"
    path.write_text(text + "\n")
    return ["run", path]


def simulate(path, settings="lines=1 line-length=20 crossing=false rest=2 samples=200 ping-pose=true"):
    subsea(*description(path.parent, f"sim-src {settings} ! mission-sink location=${{output}}"), "-o", path)
    return path


def raw_records(recording, status=0):
    """The bytes that mission-src gives, and its warnings."""
    raw = recording.with_suffix(".raw")
    raw.write_bytes(b"")
    line = "mission-src location=${inputs} ! filesink location=${output}"
    done = run(SUBSEA, *description(recording.parent, line), recording, "-o", raw, status=status)
    return raw.read_bytes(), done.stderr


def last_time(raw):
    """Of the last whole record in a run of them, in seconds."""
    offset, latest = 0, 0
    while offset + 16 <= len(raw):
        latest = int.from_bytes(raw[offset + 8 : offset + 16], "little")
        offset += int.from_bytes(raw[offset : offset + 4], "little")
    return latest / 1e9


def seconds_lost_to_a_kill(source, folder, delay):
    """Records a replay at real speed and kills it. An unbuffered copy of the stream says what had come by then."""
    recording, witness = folder / "killed.mcap", folder / "witness.raw"
    line = (
        "mission-src location=${inputs} rate=1 ! tee name=t ! mission-sink location=${output}"
        " t. ! filesink location=${witness} buffer-mode=unbuffered async=false"
    )
    recording.unlink(missing_ok=True)
    witness.write_bytes(b"")

    command = [SUBSEA, *description(folder, line), source, "-o", recording, "--witness", witness]
    with subprocess.Popen(command, env=ENVIRONMENT) as recorder:
        while witness.stat().st_size == 0 and recorder.poll() is None:
            time.sleep(0.01)
        time.sleep(delay)
        assert recorder.poll() is None
        recorder.kill()

    came = witness.read_bytes()
    kept, _ = raw_records(recording, status=None)
    assert kept[: len(came)] == came[: len(kept)]
    return last_time(came) - last_time(kept)
