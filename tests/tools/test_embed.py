"""An installation, used as an application's author would use it."""

import re
from math import cos, hypot, radians

import pytest
from installation import Installation
from product import ROOT, run

EXAMPLES = ROOT / "examples"
SURVEY = "sim-src lines=1 crossing=false line-length=60 samples=500 ping-pose=true object-density=40 imu=false"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    return Installation(tmp_path_factory.mktemp("installed"))


def test_c_example_reckons_the_track(installed, tmp_path):
    installed.compile(EXAMPLES / "track.c", tmp_path / "track")
    latitude, longitude, depth = map(float, run(tmp_path / "track", env=installed.env).stdout.split())

    assert (latitude - 60) * 111_412 == pytest.approx(60, abs=1)
    assert (longitude, depth) == pytest.approx((9, 10), abs=1e-2)


def test_python_example_finds_what_the_command_finds(installed):
    installed.play(f"{SURVEY} ! xtf-sink location=survey.xtf")
    installed.play(
        "include placed\ninclude ground\n! landmark-detect min-confidence=0.6 ! contact-sink location=found.gpx",
        "survey.xtf",
    )
    wanted = re.findall(r'lat="(.*?)" lon="(.*?)"', (installed.folder / "found.gpx").read_text())
    lines = installed.python(EXAMPLES / "contacts.py", installed.folder / "survey.xtf").stdout.splitlines()
    found = [[float(word) for word in line.split()] for line in lines]

    assert wanted
    for north, east in ((float(north), float(east)) for north, east in wanted):
        assert min(hypot(north - a, (east - b) * cos(radians(a))) for a, b, _ in found) * 111_000 < 1


def test_python_makes_and_reads_records(installed):
    script = """
import gi
gi.require_version("Subsea", "1.0")
from gi.repository import GLib, Subsea

pose = Subsea.Pose.new(1, 0.5, 10, 0, 0, 2)
loop, pipeline = GLib.MainLoop(), Subsea.Pipeline.new("app-src ! app-sink")
pipeline.connect("ping", lambda _, ping: print(ping.pose.heading, *ping.get_swath(Subsea.Side.STARBOARD)))
pipeline.connect("pose", lambda _, point: print(point.time, point.pose.depth))
pipeline.connect("record", lambda _, record: print(record.kind, len(record.get_payload())))
pipeline.connect("ended", lambda _, error: (print(error), loop.quit()))
pipeline.start()
pipeline.push(Subsea.Ping.new(1, pose, 30, [1, 2], [3, 4, 5]).header)
pipeline.push(Subsea.TrackPoint.new(2, pose).header)
pipeline.push(Subsea.Imu.new(3, [0, 0, -9.8], [0, 0, 0]).header)
pipeline.push(Subsea.Record.new(Subsea.Kind.USER, 4, b"abc"))
pipeline.end_input()
loop.run()
print(Subsea.Dvl.new(5, [1, 2, 3], 4).velocity)
"""
    assert installed.python("-c", script).stdout.splitlines() == [
        "2.0 [3.0, 4.0, 5.0] 0.0 10.0",
        "2 10.0",
        "16 48",
        "32768 8",
        "None",
        "[1.0, 2.0, 3.0]",
    ]


def test_element_from_outside_the_tree_joins_a_pipeline(installed, tmp_path):
    installed.compile(EXAMPLES / "ping-skip.c", tmp_path / "libgstpingskip.so", "-shared", "-fPIC")

    def count(middle):
        line = f"sim-src lines=1 crossing=false line-length=20 samples=16 ! {middle} ! info-sink"
        env = {"GST_PLUGIN_PATH": str(tmp_path), "GST_REGISTRY_FORK": "no"}
        return int(re.search(r'"pings" : (\d+)', installed.play(line, "--json", **env).stdout)[1])

    assert count("ping-skip") == (count("identity") + 1) // 2


def test_each_header_stands_alone(installed):
    headers = sorted(installed.folder.rglob("include/subsea/*.h"))
    layouts = sorted(installed.folder.rglob("include/subsea/records/*.h"))
    flags = run("pkg-config", "--cflags", "subsea", env=installed.env).stdout.split()

    assert {header.name for header in headers} == {"record.h"} | {h.name for h in ROOT.glob("gst/subsea/*.h")}
    assert {layout.name for layout in layouts} == {h.name for h in ROOT.glob("nav/include/subsea/records/*.h")}
    for name in [header.name for header in headers] + [f"records/{layout.name}" for layout in layouts]:
        source = f"#include <subsea/{name}>"
        run("cc", "-fsyntax-only", "-std=c11", "-Wall", "-Werror", "-xc", *flags, "-", input=source)


@pytest.mark.parametrize(
    "typed, offered",
    [
        ("wa", "waterfall"),
        ("mosaic a.xtf --reso", "--resolution"),
        ("mosaic --method ''", "fast knn probabilistic"),
        ("mosaic --method = k", "knn"),
        ("mosaic --track ''", ""),
    ],
)
def test_the_shell_completes_commands_flags_and_choices(installed, typed, offered):
    script = f'. "$0"; COMP_WORDS=("$1" {typed}); '
    script += 'COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _subsea; echo "${COMPREPLY[*]}"'
    completion = next(installed.folder.rglob("completions/subsea"))
    assert run("bash", "-c", script, completion, installed.program, env=installed.env).stdout.strip() == offered


def test_the_man_page_has_every_command_and_flag(installed):
    page = next(installed.folder.rglob("man1/subsea.1")).read_text().replace("\\&", "").replace("\\-", "-")
    commands = re.findall(r"^  (\S+)", run(installed.program, "--help", env=installed.env).stdout, re.MULTILINE)
    assert re.findall(r"^\.SS (\S+)", page, re.MULTILINE) == commands

    flags = re.findall(
        r"^  (--\S+)", run(installed.program, "mosaic", "--help", env=installed.env).stdout, re.MULTILINE
    )
    assert len(flags) > 20 and all(f".B {flag}\n" in page for flag in flags)
