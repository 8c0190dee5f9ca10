"""The command itself: flags, descriptions, awkward names, signals, and the lines that the manual promises."""

import os
import pty
import signal
import subprocess

import pytest
from osgeo import gdal
from product import BUILD, ENVIRONMENT, ROOT, SUBSEA, run, shell, subsea, summary
from xtf import Survey


@pytest.mark.parametrize(
    "name", [b"plain", b"a b", b'it\'s "so" ! fakesink', b"caf\xe9 \xff", b"$(x)\n,<%20>\\", "Ål#".encode()]
)
@pytest.mark.parametrize("command, extension", [("mosaic", b".tif"), ("waterfall", b".png")])
def test_printed_line_does_the_same_whatever_the_names(tmp_path, name, command, extension):
    folder = tmp_path / os.fsdecode(name)
    folder.mkdir()
    survey = Survey(count=80)
    pings = list(survey.pings())
    inputs = [survey.write(folder / os.fsdecode(name + b"%d" % i), pings[40 * i : 40 * i + 40]) for i in range(2)]
    output = folder / os.fsdecode(name + extension)
    arguments = [
        command,
        *inputs,
        "-o",
        output,
        "--input-crs",
        "+proj=longlat +datum=WGS84",
        "--gain-method",
        "spline",
    ]

    assert summary(*arguments)["pings"] == 80
    made = output.read_bytes()
    output.unlink()
    printed = subsea(*arguments, "--print-pipeline").stdout
    assert printed.startswith("gst-launch-1.0 -e sss-src ") and not output.exists()
    shell(printed)
    assert output.read_bytes() == made


def test_printed_line_reads_a_camera_once_and_keeps_its_address(tmp_path):
    camera = "rtp://127.0.0.1:5600?encoding=JPEG"
    for command in "record", "convert":
        printed = subsea(command, camera, "-o", tmp_path / "dive.mcap", "--print-pipeline").stdout
        assert printed.count("video-src") == printed.count(f"video-src 'location={camera}'") == 1


def test_an_input_is_not_replaced_however_it_is_named(line):
    for source, target in (line.as_uri(), line), (line, line.as_uri()):
        assert "is also an input" in subsea("convert", source, "-o", target, status=2).stderr


def test_a_launch_line_maps_a_target_in_its_place(tmp_path):
    Survey().write(tmp_path / "survey.xtf")
    shell(
        "gst-launch-1.0 -e sss-src location=survey.xtf ! swath-normalize ! slantrange ! cartesian-mapper"
        " ! geotiff-sink location=map.tif",
        cwd=tmp_path,
    )
    assert Survey().target_error(tmp_path / "map.tif") < 0.06


def test_a_missing_element_is_named(tmp_path, line):
    done = shell(f"gst-launch-1.0 sss-src location={line} ! geotiff-sink location={tmp_path}/a.tif", status=1)
    assert "Put cartesian-mapper before geotiff-sink" in done.stderr and list(tmp_path.iterdir()) == []


def test_any_element_can_hold_the_vehicle_file(tmp_path, line):
    (tmp_path / "v.ini").write_text("[sidescan]\nstarboard-position=0;2;0\n")
    shell(
        f"gst-launch-1.0 sss-src location={line} ! cartesian-mapper ! geotiff-sink location=a.tif vehicle=v.ini",
        cwd=tmp_path,
    )
    assert Survey().target_error(tmp_path / "a.tif", aside=22) < 0.06


@pytest.mark.parametrize(
    "arguments, words",
    [
        (["mosiac"], 'no command "mosiac"'),
        (["mosaic", "-o", "a.tif"], "No input file"),
        (["mosaic", "LINE"], "Name the output with -o"),
        (["mosaic", "LINE", "-o", "LINE"], "is also an input"),
        (["mosaic", "LINE", "-o", "a.tif", "--colour"], "--colour"),
        (["mosaic", "LINE", "-o", "a.tif", "--resolution", "0,1"], "a number from 0 to 1000"),
        (["mosaic", "LINE", "-o", "a.tif", "--resolution", "nan"], "a number from 0 to 1000"),
        (["mosaic", "LINE", "-o", "a.tif", "--resolution", "0.00001"], "Choose a coarser --resolution"),
        (["mosaic", "LINE", "-o", "a.tif", "--method", "best"], "one of fast, knn, probabilistic"),
        (["mosaic", "LINE", "-o", "a.tif", "--crs", "EPSG:99"], "no projected or geographic CRS"),
        (["mosaic", "LINE", "-o", "a.JPG"], "End its name with .tif"),
        (["waterfall", "LINE", "-o", "a.gif"], "Use .png"),
    ],
)
def test_bad_usage(tmp_path, line, arguments, words):
    done = subsea(*(line if argument == "LINE" else argument for argument in arguments), status=2, cwd=tmp_path)
    assert words in done.stderr and list(tmp_path.iterdir()) == []


def test_a_log_is_no_sonar_file(tmp_path):
    (tmp_path / "imu.csv").write_text(
        "time,ax,ay,az,gx,gy,gz\n1718532000,0,0,-9.8,0,0,0\n1718532000.1,0,0,-9.8,0,0,0\n"
    )
    message = subsea("mosaic", "imu.csv", "-o", "a.tif", status=1, cwd=tmp_path).stderr
    assert "error: imu.csv: " in message and "which imu-src reads" in message


def test_every_command_has_help():
    commands = [row.split()[0] for row in subsea("--help").stdout.splitlines() if row.startswith("  ")]
    assert {"info", "waterfall", "bottom", "mosaic", "demo", "run"} <= set(commands)
    for command in set(commands) - {"run"}:
        assert "--print-pipeline" in subsea(command, "--help").stdout


def test_own_description(tmp_path, line):
    (tmp_path / "mine").write_text(
        "# My map.\ndefault cell 0.5\nswitch sharp Keep shadows\n"
        "sss-src locations=${inputs}! cartesian-mapper resolution=${cell}  # a comment\n"
        "if sharp\n  overlap=best\nend\n! geotiff-sink name=out location=${output}/map.tif\n"
    )
    assert summary("run", tmp_path / "mine", line, "-o", tmp_path / "new/folder")["resolution_m"] == 0.5
    assert gdal.Open(str(tmp_path / "new/folder/map.tif")).GetGeoTransform()[1] == 0.5
    assert (
        "overlap=best"
        in subsea("run", tmp_path / "mine", line, "-o", tmp_path, "--sharp", "--print-pipeline").stdout
    )
    assert "Keep shadows" in subsea("run", tmp_path / "mine", "--help").stdout


@pytest.mark.parametrize(
    "text, words",
    [
        (
            "sim-src ! geotiff-sink location=a${output}",
            "line 1: in location=a${output}, a variable must be the whole",
        ),
        ("sim-src\nif a\n! fakesink", 'an "if" has no "end"'),
        ("sim-src\nif a\nelse if b\n! fakesink\nend", 'line 3: "else" must stand alone'),
        ("sim-src colour=${colour}", 'sim-src has no property "colour"'),
        ("sim-src ! nonesuch", "makes no pipeline"),
    ],
)
def test_bad_description(tmp_path, text, words):
    (tmp_path / "mine").write_text(text)
    assert words in subsea("run", tmp_path / "mine", status=2).stderr


def test_decimal_comma_locale(tmp_path, line, comma_locale):
    subsea("bottom", line, "-o", tmp_path / "a.csv")
    shell(f"LC_ALL={comma_locale} gst-launch-1.0 sss-src location={line} ! altitude-sink location={tmp_path}/b.csv")
    assert (tmp_path / "a.csv").read_text() == (tmp_path / "b.csv").read_text()


def read_until(terminal, words):
    """It fails if the terminal closes first."""
    shown = b""
    while words not in shown:
        shown += os.read(terminal, 1000)


def test_progress_bar_and_ctrl_c(tmp_path):
    (tmp_path / "long").write_text(
        "sim-src lines=20 line-length=500 ! cartesian-mapper resolution=1 ! geotiff-sink location=${output}"
    )
    terminal, its_end = pty.openpty()
    command = [SUBSEA, "run", tmp_path / "long", "-o", tmp_path / "a.tif"]
    with subprocess.Popen(command, env=ENVIRONMENT, stderr=its_end, stdout=subprocess.DEVNULL) as process:
        os.close(its_end)
        read_until(terminal, b"1 %")
        process.send_signal(signal.SIGINT)
        read_until(terminal, b"Interrupted")
        assert process.wait(timeout=120) == 0
    assert 10 < gdal.Open(str(tmp_path / "a.tif")).RasterXSize < 600


def test_reference_is_current():
    assert run(BUILD / "elements/element-reference").stdout == (ROOT / "docs/elements.md").read_text(), (
        "run tools/dev docs"
    )
