"""`subsea bathy` as a whole: accuracy and speed on the mission mound, and its growth with the survey."""

from nav_cases import mission_logs
from product import SHARED, SUBSEA, score, shell, subsea

MOUND = SHARED / "missions/mound"
MOUND_SECONDS = 953


def score_mound(bench):
    out = bench.scratch / "bathy"
    command = [SUBSEA, "bathy", MOUND / "survey.all", *mission_logs(MOUND), "--resolution", 0.5, "-o", out]
    (seconds,) = bench.seconds(command, rounds=3)
    depth = score("depth", MOUND, out / "depth.tif", out / "track.csv")

    bench.row("bathy mound: times faster than the mission", MOUND_SECONDS / seconds, at_least=200)
    bench.row("bathy mound: aligned rms, m", score("track", MOUND, out / "track.csv")["aligned_rms_m"], at_most=0.5)
    bench.row("bathy mound: rms of the depths, m", depth["rms_m"], at_most=0.1)
    bench.row("bathy mound: covered, m2", depth["covered_m2"], at_least=33000)
    bench.row("bathy mound: off by 1 m, %", depth["off_by_1_m_percent"], at_most=0.1)

    subsea("bathy", MOUND / "survey.all", "--track", MOUND / "truth/track.csv", "--resolution", 0.5, "-o", out)
    bench.row(
        "bathy mound, true track: rms of the depths, m",
        score("depth", MOUND, out / "depth.tif")["rms_m"],
        at_most=0.04,
    )


def measure_gridding(bench):
    commands = []
    for lines in 4, 40:
        recording = bench.scratch / f"multibeam-{lines}.mcap"
        shell(
            f"gst-launch-1.0 -q -e sim-src payload=multibeam lines={lines} ! eskf-filter ! mission-sink location={recording}"
        )
        commands.append([SUBSEA, "bathy", recording, "--as-logged", "-o", bench.scratch / "grid"])

    short, long = bench.seconds(*commands, rounds=1)
    bench.row("bathy without SLAM, ten times the lines: times the time", long / short, at_most=15)
    bench.row("bathy without SLAM, ten times the lines: MB", bench.megabytes(commands[1]), at_most=150)


def run(bench):
    score_mound(bench)
    if bench.full:
        measure_gridding(bench)
