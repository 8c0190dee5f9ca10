"""Small inputs under the names that the manual uses. The files of one site share a place, a time and a vehicle."""

import gzip
import math
import shutil
import socket
import struct
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timezone
from urllib.parse import urlsplit

import devices
import imc_logs
import multibeam
import numpy as np
import ros_bags
import scanning
import sonar_files
from product import ROOT, shell, subsea
from recordings import description

from xtf import Survey

LATITUDE, LONGITUDE = multibeam.LATITUDE, multibeam.LONGITUDE
START = 1748772000  # of every simulation

# Each payload's properties of sim-src, for some tens of seconds of thin data.
SMALL = {
    "sidescan": "lines=2 line-length=14 line-spacing=8 turn-radius=4 crossing=false rest=2 range=12 altitude=3 "
    "samples=64 ping-rate=6 imu-rate=20",
    "multibeam": "lines=2 line-length=20 line-spacing=10 crossing=false rest=0 beams=24 imu-rate=20",
    "scanning": "scanning-site=tank scanning-duration=20 scanning-step-deg=6 scanning-rate=12 imu-rate=20",
    "camera": "pen-passes=1 pen-pass-length=1 camera-rate=1 imu-rate=20",
}

LOGS = {  # the kind of record, its layout, and the header
    "imu.csv": (devices.IMU, "6d", "ax,ay,az,gx,gy,gz"),
    "dvl.csv": (devices.DVL, "3d48x5d", "vx,vy,vz,altitude,range1,range2,range3,range4"),
    "depth.csv": (devices.DEPTH, "d", "depth"),
    "attitude.csv": (devices.ATTITUDE, "3d", "roll_rad,pitch_rad,heading_rad"),
    "usbl.csv": (devices.FIX, "2d", "latitude_rad,longitude_rad"),
}


def write_table(path, header, rows):
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in [[header], *rows]))


def simulate(folder, payload, settings=""):
    """Makes dive.mcap, the same readings as logs, vehicle.ini, and the true track.csv."""
    line = (
        f"sim-src payload={payload} {SMALL[payload]} {settings} latitude={LATITUDE} longitude={LONGITUDE} truth=. "
        "! tee name=t ! queue ! mission-sink location=dive.mcap t. ! queue ! filesink location=records"
    )
    subsea(*description(folder, line), cwd=folder)
    records = devices.read_records(folder / "records")
    for name, (kind, layout, header) in LOGS.items():
        rows = [(each.time / 1e9, *struct.unpack_from(layout, each.body)) for each in records if each.kind == kind]
        write_table(folder / name, f"time,{header}", rows)


def read_to_end(location):
    with socket.create_connection(("127.0.0.1", urlsplit(location).port)) as link, link.makefile("rb") as stream:
        return stream.read()


def capture_devices(folder):
    """What each device would send of dive.mcap, as PROTOCOL.capture."""
    with devices.rehearsal(folder / "dive.mcap", "--rate", 1000, "--sonar", "omniscan") as (server, words):
        locations = [word for word in words if word.startswith("tcp://127.0.0.1:")]
        with ThreadPoolExecutor(len(locations)) as pool:
            for location, data in zip(locations, pool.map(read_to_end, locations), strict=True):
                (folder / f"{location.split('protocol=')[1].split('&')[0]}.capture").write_bytes(data)
        server.wait(60)


def as_tlog(capture):
    """Puts a time before each unsigned MAVLink 2 frame."""
    offset, entries = 0, []
    while offset < len(capture):
        end = offset + capture[offset + 1] + 12
        entries.append(struct.pack(">Q", int(1e6 * (START + 20 * offset / len(capture)))) + capture[offset:end])
        offset = end
    return b"".join(entries)


def boat_sentences(track):
    for row in np.genfromtxt(track, delimiter=",", names=True)[::5]:
        when = datetime.fromtimestamp(row["time"], timezone.utc)
        north, east = (math.trunc(row[key]) * 100 + row[key] % 1 * 60 for key in ("latitude", "longitude"))
        yield devices.nmea(f"GPRMC,{when:%H%M%S.%f},A,{north:011.6f},N,{east:012.6f},E,3.0,,{when:%d%m%y},,")
        yield devices.nmea(f"SDDPT,{row['depth']:.2f},0.0")


def write_side_scan(folder):
    subsea("convert", "dive.mcap", "-o", "survey.xtf", cwd=folder)
    data = (folder / "survey.xtf").read_bytes()
    size = struct.unpack_from("<I", data, 1024 + 10)[0]
    for number, packets in enumerate(np.array_split(np.frombuffer(data[1024:], f"V{size}"), 2), 1):
        for place in folder, folder / "survey", folder / "lines":
            place.mkdir(exist_ok=True)
            (place / f"line{number}.xtf").write_bytes(data[:1024] + packets.tobytes())

    line = Survey(LONGITUDE, LATITUDE, count=60)
    pings = list(line.pings(samples=100))
    (folder / "log.sl2").write_bytes(b"".join(sonar_files.frames_of("sl2", pings)))
    (folder / "raw.jsf").write_bytes(b"".join(sonar_files.frames_of("jsf", pings)))
    (folder / "Data.lsf.gz").write_bytes(gzip.compress(b"".join(imc_logs.survey_packets(line))))


def write_multibeam(folder):
    pings = multibeam.survey()
    for ping in pings:
        ping.time += START + 3 - multibeam.START
    (folder / "survey.all").write_bytes(b"".join(multibeam.all_datagrams(pings)))
    (folder / "line1.kmall").write_bytes(b"".join(multibeam.kmall_datagrams(pings[:6])))
    (folder / "line2.kmall").write_bytes(b"".join(multibeam.kmall_datagrams(pings[6:])))
    write_table(folder / "tide.csv", "time,tide", [(START, 1.3), (START + 600, 1.4)])


def write_notes(folder):
    """What a user draws or types."""
    corners = [
        (LONGITUDE + 5e-4 * x, LATITUDE + 2.5e-4 * y) for x, y in [(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]
    ]
    ring = " ".join(f"{x},{y}" for x, y in corners)
    for name in "area.kml", "shore.kml":
        (folder / name).write_text(
            f"<kml><Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>{ring}</coordinates>"
            "</LinearRing></outerBoundaryIs></Polygon></Placemark></kml>"
        )
    write_table(folder / "surveyed.csv", "longitude,latitude", corners[:3])
    (folder / "edits.txt").write_text("subsea-edits 1\n")
    (folder / "in.g2o").write_text("".join(f"EDGE_SE2 {i} {(i + 1) % 4} 1 0 1.57 1 0 0 1 0 1\n" for i in range(4)))


def open_water(folder):
    simulate(folder, "sidescan", "fixes=usbl")
    capture_devices(folder)
    write_side_scan(folder)
    write_multibeam(folder)
    write_notes(folder)

    (folder / "dive.tlog").write_bytes(as_tlog((folder / "mavlink.capture").read_bytes()))
    (folder / "boat.nmea").write_bytes(b"".join(boat_sentences(folder / "track.csv")))
    (folder / "crashed.mcap").write_bytes((folder / "dive.mcap").read_bytes()[:-100])
    ros_bags.write_ros1(folder / "rover.bag", list(ros_bags.Mission(count=30).messages()))
    copies = {
        "dvl.jsonl": "waterlinked-json.capture",
        "IMU_trajectory1.csv": "imu.csv",
        "DVL_trajectory1.csv": "dvl.csv",
        "snapir.ini": ROOT / "docs/snapir.ini",
    }
    for name, original in copies.items():
        shutil.copy(folder / original, folder / name)
    shutil.copytree(ROOT / "examples", folder / "examples")

    (folder / "rest").mkdir()
    simulate(folder / "rest", "sidescan", "lines=0 rest=40 pings=false")


def harbour(folder):
    simulate(folder, "scanning")
    beams = scanning.read_beams(folder / "records")
    levels = [[min(255, round(value)) for value in beam.samples] for beam in beams]
    header = ",".join(["time,bearing_deg,range_m", *(f"s{i}" for i in range(len(levels[0])))])
    write_table(folder / "scan.csv", header, [(*beam[:3], *row) for beam, row in zip(beams, levels, strict=True)])

    pieces = [(f"00:00:{i / 10:06.3f}", scanning.ping360(10 * i, scanning.echo(0.6))) for i in range(40)]
    (folder / "ping-viewer.bin").write_bytes(scanning.ping_viewer(pieces))


def net_pen(folder):
    simulate(folder, "camera", "fixes=usbl pings=false")
    vehicle = folder / "vehicle.ini"
    vehicle.write_text(vehicle.read_text().replace("[camera]\n", f"[camera]\nstart-time={START + 1}\n"))
    pictures = "videotestsrc pattern=snow num-buffers=8 ! video/x-raw,format=I420,width=160,height=90,framerate=2/1"
    shell(f"gst-launch-1.0 -q {pictures} ! jpegenc ! qtmux ! filesink location=camera.mp4", cwd=folder)
    for name in "GX01.MP4", "GX02.MP4":
        shutil.copy(folder / "camera.mp4", folder / name)
