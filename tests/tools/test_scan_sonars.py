"""Scanning sonars as a user meets them: their files, their live links, their picture and their map."""

import json
import math
import os
import pty
import re
import select
import shutil
import socket
import struct
import threading
from contextlib import contextmanager

import pytest
from devices import running
from osgeo import gdal, osr
from PIL import Image
from product import run, shell, subsea, summary
from scanning import START, echo, head_data, ping360, ping_frame, ping_viewer, read_beams, read_cloud, seanet, table
from viewer import Served, wait_for

WALL = echo(0.5)


def read(path, between=""):
    """The beams in a file, and what was said of it."""
    source = "mission-src" if path.suffix == ".mcap" else "scan-src"
    (path.parent / "read.pipeline").write_text(
        f"{source} locations=${{inputs}} {between} ! filesink location=${{output}}"
    )
    said = subsea("run", path.parent / "read.pipeline", path, "-o", path.parent / "records").stderr
    return read_beams(path.parent / "records"), said


def saved(path, data):
    path.write_bytes(data.encode() if isinstance(data, str) else data)
    return path


# Files.


def test_gradians_count_clockwise_with_200_ahead(tmp_path):
    capture = b"".join(ping360(angle, WALL, automatic=angle == 100) for angle in (200, 300, 100, 399, 1))
    beams, said = read(saved(tmp_path / "capture", capture + ping360(2, [])), "sound-speed=1400")
    assert [beam.bearing_deg for beam in beams] == [0, 90, -90, 179.1, -179.1]
    assert all(beam.samples == WALL and beam.range == 1.4 for beam in beams)
    assert "holds no times" in said


def test_a_table_may_have_gradians_and_change_its_range(tmp_path):
    rows = [(100, 10, WALL), (101, 10, WALL[:77]), (102, 5, WALL), (103, 2, WALL[:100]), (104, 2, WALL[:100])]
    beams, said = read(saved(tmp_path / "scan.csv", table(rows, "angle_grad")))
    assert [(beam.bearing_deg, beam.range) for beam in beams] == [(90, 10), (91.8, 5), (93.6, 2)]
    assert beams[0].samples == WALL and "line 3: the row lacks some of its samples" in said


def test_columns_may_stand_in_any_order(tmp_path):
    columns = sorted(zip(*(line.split(",") for line in table([(90, 10, WALL)] * 2).split()), strict=True))
    text = "".join(";".join(cells) + "\r\n" for cells in zip(*columns, strict=True))
    beams, said = read(saved(tmp_path / "scan.csv", text.replace(".", ",")))
    assert [(beam.bearing_deg, beam.samples) for beam in beams] == [(90, WALL)] * 2 and not said


def test_a_table_without_its_range_is_refused(tmp_path):
    text = table([(0, 10, WALL)]).replace("range_m", "gain")
    said = subsea("scan-view", saved(tmp_path / "scan.csv", text), "-o", tmp_path / "a.png", status=1).stderr
    assert '"range_m"' in said and not (tmp_path / "a.png").exists()


def test_a_viewer_log_joins_its_pieces_in_any_digits(tmp_path):
    first, second, third = (ping360(angle, WALL) for angle in (200, 201, 202))
    pieces = [("00:00:00.100", first[:99]), ("۰۰:۰۰:۰۰.۲۵۰", first[99:]), ("01:02:03.004", second + third)]
    beams, said = read(
        saved(tmp_path / "20240616-100000500.bin", ping_viewer(pieces)[:-1] + third[-1:] + b"\0\0\0")
    )
    assert [beam.time - START for beam in beams] == pytest.approx([0.75, 3723.504, 3723.504], abs=1e-4)
    assert [beam.bearing_deg for beam in beams] == [0, 0.9, 1.8]
    assert "as UTC" in said and "cut short" in said


def test_tritech_packets_of_every_form(tmp_path):
    parted = head_data(1600, WALL)
    packets = [
        seanet(4, bytes(8)),
        seanet(2, head_data(4800, WALL)),
        seanet(2, parted[:100], 0) + seanet(2, parted[100:], 0x81),
        seanet(2, parted[100:], 0x81),
        seanet(2, head_data(0, WALL))[:-9],
        seanet(2, head_data(3200, [0xF1] * 50, control=0)),
    ]
    beams, said = read(saved(tmp_path / "capture", b"".join(packets)))
    assert [(beam.bearing_deg, beam.range) for beam in beams] == [(90, 9.6), (-90, 9.6), (0, 4.8)]
    assert beams[0].samples == beams[1].samples == WALL and beams[2].samples == [255, 17] * 50
    assert "a packet of a beam is missing" in said and "damaged" in said


def test_the_real_pool_has_its_straight_walls(shared, tmp_path):
    beams, _ = read(shutil.copy(shared / "data/scanning/ping360-pool.raw", tmp_path / "pool"), "! scan-detect")
    assert [beams[0].bearing_deg, beams[-1].bearing_deg, len(beams)] == [-45, 45, 101]
    for side in (beams[:35], beams[-25:]):
        across = [beam.echoes[0] * math.sin(math.radians(beam.bearing_deg - 2.5)) for beam in side]
        assert max(across) - min(across) < 0.06


def test_the_real_viewer_log_changes_its_range(shared, tmp_path):
    beams, _ = read(shutil.copy(shared / "data/scanning/ping-viewer.bin", tmp_path / "log.bin"))
    assert [round(beam.range) for beam in beams] == [2] * 231 + [40] * 2653
    assert beams[-1].time == pytest.approx(4 * 60 + 26.192)


# The picture.


def draw(tmp_path, data, *options):
    """A function that gives the grey at a bearing and a share of the rim, or None where the head has not been."""
    subsea(
        "scan-view",
        saved(tmp_path / "scan", data),
        "-o",
        tmp_path / "a.png",
        "--size=301",
        "--palette=grey",
        *options,
    )
    picture = Image.open(tmp_path / "a.png")

    def grey(bearing, share):
        angle = math.radians(bearing)
        red, _, blue = picture.getpixel(
            (150.5 * (1 + share * math.sin(angle)), 150.5 * (1 - share * math.cos(angle)))
        )
        return red if red == blue else None

    return grey


def test_a_sector_across_zero_is_drawn_whole(tmp_path):
    grey = draw(tmp_path, b"".join(ping360(angle % 400, echo(0.45)) for angle in range(350, 451, 5)))
    assert all(grey(bearing, 0.45) > 200 for bearing in range(136, 225) if abs(bearing - 180) > 10)
    assert grey(180, 0.45) > 200 and grey(0, 0.45) is None and grey(128, 0.45) is None


def test_a_reversing_sweep_draws_over_itself(tmp_path):
    out, back = (
        [(b % 360, 10, echo(0.3)) for b in range(-60, 61, 4)],
        [(b, 10, echo(0.7)) for b in range(56, -1, -4)],
    )
    grey = draw(tmp_path, table(out + back))
    assert all(grey(bearing, 0.7) > 200 and grey(bearing, 0.3) < 50 for bearing in range(0, 56))
    assert all(grey(bearing, 0.3) > 200 and grey(bearing, 0.7) < 50 for bearing in range(-58, -4))


def test_old_beams_keep_their_scale_when_the_range_changes(tmp_path):
    grey = draw(tmp_path, table([(b, 5, echo(0.6)) if b < 90 else (b, 10, echo(0.3)) for b in range(0, 170, 5)]))
    assert grey(45, 0.3) > 200 and grey(135, 0.3) > 200
    assert grey(45, 0.7) is None and grey(135, 0.7) < 50


@pytest.mark.parametrize("how", ["flag", "vehicle", "both", "tritech"])
def test_a_head_upside_down_is_mirrored_once(tmp_path, how):
    vehicle = saved(tmp_path / "vehicle.ini", "[scanning-sonar]\nrotation-deg=180;0;0\n")
    options = ["--upside-down"] * (how in ("flag", "both")) + ["--vehicle", vehicle] * (how != "flag")
    data = b"".join(ping360(angle, WALL) for angle in range(290, 311))
    if how == "tritech":
        data = b"".join(seanet(2, head_data(angle, WALL, control=9)) for angle in range(1440, 1761, 16))
    grey = draw(tmp_path, data, *options)
    assert grey(-90, 0.5) > 200 and grey(90, 0.5) is None


def test_video_has_a_frame_for_each_25th_of_a_second(tmp_path):
    scan = saved(tmp_path / "scan.csv", table([(b, 10, WALL) for b in range(51)]))
    assert summary("scan-view", scan, "-o", tmp_path / "a.avi", "--size=64", "--rate=2")["frames"] == 26


# Live.


@contextmanager
def head(link, answer):
    """A stand-in for a head. It gives `answer` the bytes that have come; that returns its reply and the rest."""
    stopped = threading.Event()
    if link == "udp":
        port = socket.socket(type=socket.SOCK_DGRAM)
        port.bind(("127.0.0.1", 0))
        descriptor, address = port.fileno(), f"udp://127.0.0.1:{port.getsockname()[1]}"
    else:
        descriptor, other_end = pty.openpty()
        address = f"serial://{os.ttyname(other_end)}"

    def serve():
        pending = b""
        while (is_ready := select.select([descriptor], [], [], 0.1)[0]) or not stopped.is_set():
            if is_ready:
                data, caller = port.recvfrom(999) if link == "udp" else (os.read(descriptor, 999), None)
                reply, pending = answer(pending + data)
                if reply:
                    port.sendto(reply, caller) if caller else os.write(descriptor, reply)

    thread = threading.Thread(target=serve)
    thread.start()
    try:
        yield address
    finally:
        stopped.set()
        thread.join()
        port.close() if link == "udp" else [os.close(end) for end in (descriptor, other_end)]


@pytest.mark.parametrize("link", ["udp", "serial"])
def test_a_ping360_is_driven_to_and_fro_and_recorded(tmp_path, link):
    """The head misses the third request. It answers each step once, however often a slow machine asks for it."""
    angles, answered, heard = [], set(), []

    def answer(data):
        heard.append(data)
        request = re.search(rb"BR\x0e\x00\x29\x0a.{18}", data, re.DOTALL)
        if not request:
            return b"", data
        angle, period, count = struct.unpack_from("<HxxHxxH", request[0], 10)
        is_new = angles[-1:] != [angle]
        angles.extend([angle] * is_new)
        step = len(angles)
        is_ignored = (step == 3 and is_new) or step > 10 or step in answered
        answered.update([] if is_ignored else [step])
        return b"" if is_ignored else ping360(angle, echo(0.5, count), period), data[request.end() :]

    with head(link, answer) as address:
        with running(
            "record",
            f"{address}?protocol=ping360&range=6&sector=171,189&step=4.5&timeout=600",
            "-o",
            tmp_path / "a.mcap",
        ):
            wait_for(lambda: len(angles) > 10)

    assert angles == [390, 395, 0, 5, 10, 5, 0, 395, 390, 395, 0]
    assert heard[0].startswith(b"U") == (link == "serial")
    assert heard[-1][-10:-4] == ping_frame(2903, b"")[:6]
    beams, _ = read(tmp_path / "a.mcap")
    bearings = [171, 175.5, 180, 184.5, 189, 184.5, 180, 175.5, 171, 175.5]
    assert [beam.bearing_deg % 360 for beam in beams] == bearings
    assert all(beam.range == pytest.approx(6, rel=1e-3) and beam.samples == echo(0.5, 400) for beam in beams)


def test_a_micron_is_set_up_and_then_asked(tmp_path):
    """The head answers five requests. A slow machine repeats some, so only the recording shows what has come."""
    commands, asked = [], []

    def has_five_beams():
        told = subsea("info", tmp_path / "a.mcap", "--json", status=None)
        return told.returncode == 0 and json.loads(told.stdout).get("records", {}).get("scan_beam") == 5

    def answer(data):
        reply = b""
        while len(data) > 5 and len(data) >= (size := int(data[1:5], 16) + 6):
            packet, data = data[:size], data[size:]
            (commands if packet[10] == 19 else asked).append(packet)
            if packet[10] == 25 and len(asked) <= 5:
                interval, count = struct.unpack_from("<HH", commands[0], 51)
                reply += seanet(2, head_data(3200 + 32 * len(asked), echo(0.5, count), interval))
        return reply, data

    with head("serial", answer) as address:
        with running(
            "record", f"{address}?protocol=tritech&range=10&sector=90&timeout=600", "-o", tmp_path / "a.mcap"
        ):
            wait_for(lambda: len(asked) > 5 and has_five_beams())

    assert asked[0] == b"@000C\x0c\x00\xff\x02\x07\x19\x80\x02\0\0\0\0\n"
    assert struct.unpack_from("<H19xHHH", commands[0], 14) == (0x2305, 100, 2400, 4000)
    beams, _ = read(tmp_path / "a.mcap")
    assert [beam.bearing_deg for beam in beams] == [1.8, 3.6, 5.4, 7.2, 9]
    assert beams[0].range == pytest.approx(10, rel=0.01)


def test_the_live_page_shows_the_sweep(browser, tmp_path):
    scan = saved(tmp_path / "scan.csv", table([(bearing, 10, echo(0.45)) for bearing in range(0, 181, 5)]))
    red_at = """((canvas, side) => {
      const radius = Math.min(canvas.width, canvas.height) / 2 - 12;
      const [x, y] = [canvas.width / 2 + side * radius, canvas.height / 2];
      return canvas.getContext("2d").getImageData(x, y, 1, 1).data[0];
    })(document.getElementById("sweep"), %g)"""

    with Served("serve", scan, "--port=0", "--linger", cwd=tmp_path) as served:
        browser.open(served.url)
        browser.wait(f"{red_at % 0.45} > 240")
        assert browser.evaluate(red_at % -0.45) == 0 and 0 < browser.evaluate(red_at % 0.33) < 60
        assert browser.evaluate('document.getElementById("waterfall-view").hidden')
        assert not browser.errors()


# Maps.


def map_room(tmp_path, start_latitude):
    """From 60 N 9 E and 3 m deep, heading east, the sonar sees a wall 4 m to starboard."""
    saved(tmp_path / "scan.csv", table([(b, 8, echo(0.5 / math.sin(math.radians(b)))) for b in range(60, 121)] * 2))
    poses = "".join(f"{START + second},60,9,3,0,0,90\n" for second in range(6))
    saved(tmp_path / "track.csv", "time,latitude,longitude,depth,roll_deg,pitch_deg,heading_deg\n" + poses)
    saved(tmp_path / "vehicle.ini", f"[start]\nlatitude={start_latitude}\nlongitude=9\n")
    line = "scan-src location=scan.csv vehicle=vehicle.ini ! georeference track=track.csv ! octree-mapper "
    saved(tmp_path / "map.pipeline", line + "location=map.bt cloud=map.ply plan=map.tif")
    return subsea("run", "map.pipeline", cwd=tmp_path).stderr


@pytest.mark.parametrize(("start_latitude", "north"), [(60, 0), (59.9, 11141.1)], ids=["near", "far"])
def test_a_wall_is_where_it_belongs_in_each_export(tmp_path, start_latitude, north):
    assert ("stored with an offset" in map_room(tmp_path, start_latitude)) == (north > 0)

    points = read_cloud(tmp_path / "map.ply")
    assert len(points) > 300 and all(abs(y - north + 4) < 0.3 and abs(z + 3) < 0.8 for _, y, z, _ in points)
    assert all(0.5 < certainty < 0.98 for *_, certainty in points)

    plan = gdal.Open(str(tmp_path / "map.tif"))
    earth = osr.SpatialReference()
    earth.ImportFromEPSG(4326)
    x, y, _ = osr.CoordinateTransformation(earth, plan.GetSpatialRef()).TransformPoint(60, 9)
    column, row = (
        int(value) for value in gdal.ApplyGeoTransform(gdal.InvGeoTransform(plan.GetGeoTransform()), x, y)
    )
    southward = plan.ReadAsArray()[row:, column]
    assert all(southward[10:35] < 0.4) and max(southward[38:43]) > 0.8


@pytest.mark.skipif(not shutil.which("graph2tree"), reason="needs octomap-tools")
def test_octomap_and_we_open_each_others_files(tmp_path):
    def body(name):
        header, data = (tmp_path / name).read_bytes().split(b"\ndata\n", 1)
        return re.findall(rb"\n((?:size|res) .*)", header), data

    map_room(tmp_path, 60)
    run("convert_octree", "map.bt", "map.ot", cwd=tmp_path)
    run("convert_octree", "map.ot", "again.bt", cwd=tmp_path)
    assert body("again.bt") == body("map.bt")

    # Their map, with one beam of ours that tells nothing.
    hits = (f"{3 * math.cos(i)} {3 * math.sin(i)} {math.sin(7.3 * i)}\n" for i in range(3000))
    saved(tmp_path / "scan.log", "NODE 0.3 -0.2 -2 0 0 0\n" + "".join(hits))
    run("log2graph", "scan.log", "scan.graph", cwd=tmp_path)
    run("graph2tree", "-i", "scan.graph", "-o", "theirs.bt", "-res", "0.2", cwd=tmp_path)
    saved(tmp_path / "scan.csv", table([(0, 0.01, echo(None))]))
    shell(
        "gst-launch-1.0 -q scan-src location=scan.csv ! octree-mapper prior=theirs.bt location=ours.bt",
        cwd=tmp_path,
    )
    assert body("ours.bt") == body("theirs.bt") and len(body("ours.bt")[1]) > 1000
