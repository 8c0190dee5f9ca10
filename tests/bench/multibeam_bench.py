"""Reading, cleaning and gridding soundings, without SLAM: accuracy, and growth with the survey."""

from product import SHARED, SUBSEA, score, shell, subsea

MOUND = SHARED / "missions/mound"


def score_gridding(bench):
    out = bench.scratch / "grid"
    subsea("bathy", MOUND / "survey.all", "--track", MOUND / "truth/track.csv", "--resolution", 0.5, "-o", out)
    error = score("depth", MOUND, out / "depth.tif")["rms_m"]
    bench.row("multibeam mound, true track: rms of the depths, m", error, at_most=0.037)


def measure_growth(bench):
    commands = []
    for lines in 4, 40:
        recording = bench.scratch / f"multibeam-{lines}.mcap"
        survey = f"sim-src payload=multibeam lines={lines} ! eskf-filter"
        shell(f"gst-launch-1.0 -q -e {survey} ! mission-sink location={recording}")
        commands.append([SUBSEA, "bathy", recording, "--as-logged", "-o", bench.scratch / "grid"])

    short, long = bench.seconds(*commands, rounds=1)
    bench.row("multibeam, ten times the lines: times the time", long / short, at_most=15)
    bench.row("multibeam, ten times the lines: MB", bench.megabytes(commands[1]), at_most=150)


def run(bench):
    score_gridding(bench)
    if bench.full:
        measure_growth(bench)
