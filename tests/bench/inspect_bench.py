"""Net-pen inspection: accuracy on the mission and on seeded pens, speed, and the enhancement against OpenCV."""

import json
from pathlib import Path

from nav_cases import mission_logs, read_track
from processes import cpu_seconds_of
from product import BUILD, ROOT, SHARED, run as run_program, score, shell, subsea
from programs import build_program

MISSION = SHARED / "missions/pen"
SCENES = ["fouled", "fish", "corner", "cone", "rope", "clean", "clean-with-fish", "black"]
SEEDS = 5


def score_mission(bench):
    output = bench.scratch / "inspect"
    seconds = cpu_seconds_of(subsea, "inspect", MISSION / "camera.mp4", *mission_logs(MISSION), "-o", output)

    track, loops = score("track", MISSION, output / "track.csv"), score("loops", MISSION, output / "loops.csv")
    times = read_track(MISSION / "onboard.csv")["time"]
    bench.row("inspect pen: revisit rms, m", track["revisit_rms_m"], at_most=0.1)
    bench.row("inspect pen: aligned rms, m", track["aligned_rms_m"], at_most=0.25)
    bench.row("inspect pen: true loops", loops["true_loops"], at_least=30)
    bench.row("inspect pen: false loops", loops["false_loops"], at_most=0)
    bench.row(
        "inspect pen: the mission's time / the command's CPU time", (times[-1] - times[0]) / seconds, at_least=5
    )


def against_opencv(bench):
    peer, frames = bench.scratch / "clahe-peer", bench.scratch / "frames"
    source = Path(__file__).with_name("clahe-peer.cc")
    run_program(
        *["g++", "-O2", "-I/usr/include/opencv4", f"-I{ROOT}/nav/vision", source],
        *[BUILD / "nav/vision/libvision.a", "-o", peer, "-lopencv_imgproc", "-lopencv_core"],
        *run_program("pkg-config", "--cflags", "--libs", "glib-2.0").stdout.split(),
    )

    for width, height, count in [(640, 360, 60), (1920, 1080, 10)]:
        shell(
            f"gst-launch-1.0 -q video-src location='{MISSION}/camera.mp4' num-buffers={count} ! videoconvertscale "
            f"! video/x-raw,format=GRAY8,width={width},height={height} ! filesink location='{frames}'"
        )
        times = json.loads(run_program(peer, frames, width, height).stdout)
        title = f"enhance {width} x {height}: OpenCV's time"
        bench.row(f"{title} / ours, on one core", times["peer_cpu"] / times["cpu"], at_least=1)
        bench.row(f"{title} on all cores / ours on one", times["peer_clock"] / times["clock"])


def score_scenes(bench, pens):
    for scene in SCENES:
        results = [pens(scene, seed, 3, 9)[0] for seed in range(1, SEEDS + 1)]
        title = f"inspect {scene}, {SEEDS} seeds ({sum(result['loops'] for result in results)} loops)"
        bench.row(f"{title}: false loops", sum(result["false_loops"] for result in results), at_most=0)
        worst = max(result["error"] / result["navigation_error"] for result in results)
        bench.row(f"{title}: worst error / the navigation's", worst, at_most=1)
        if not scene.startswith(("clean", "black", "rope")):
            clock = max(abs(result["clock_error"]) for result in results)
            bench.row(f"{title}: worst error of the clock, s", clock, at_most=0.05)


def score_strips(bench, pens):
    results = [pens(scene, seed, 3, 9)[0] for scene in ["strip", "strip-without-fixes"] for seed in (1, 2, 3)]
    worst = max(abs(result["share"] - result["true_share"]) for result in results)
    bench.row(
        f"inspect, a skipped strip, {len(results)} dives: worst error of the share, points", 100 * worst, at_most=3
    )


def score_circle(bench, pens):
    (result,) = pens("fouled-without-fixes", 1, 1, 66, 12)
    bench.row("inspect, all round a pen without fixes: false loops", result["false_loops"], at_most=0)
    bench.row("inspect, all round a pen without fixes: revisit rms, m", result["revisit"], at_most=0.1)


def time_keyframes(bench, pens):
    (short,) = pens("fouled", 1, 3, 9)
    for shape, passes, length in [("longer passes", 3, 105), ("more passes", 12, 28)]:
        (long,) = pens("fouled", 1, passes, length)
        ratio = long["seconds"] / long["keyframes"] / (short["seconds"] / short["keyframes"])
        title = f"inspect, {shape}: a keyframe's cost among {long['keyframes']} / among {short['keyframes']}"
        bench.row(title, ratio, at_most=1.5)


def run(bench):
    score_mission(bench)
    against_opencv(bench)
    if bench.full:
        pens = build_program(bench.scratch, "vision/pens.c", "vision/trial.c")
        score_scenes(bench, pens)
        score_strips(bench, pens)
        score_circle(bench, pens)
        time_keyframes(bench, pens)
