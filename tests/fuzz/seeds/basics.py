"""Seeds for the devices' protocols, the tables, recordings, and the small text files."""

from product import BUILD, ROOT, run, subsea
from recordings import simulate

TABLES = {
    "imu_log": "time,ax,ay,az,gx,gy,gz\n1718532000,0.1,0,-9.8,0,0,0.01\n1718532000.1,0.1,0,-9.8,0,0,0.02\n",
    "dvl_log": "timestamp;vx [m/s];vy;vz;altitude;valid\n2024-06-16T10:00:00Z;1,5;0;0;5;true\n"
    "2024-06-16T10:00:01Z;1;0;0;;0\n",
    "depth_log": '# A comment\n"date"\t"time"\t"pressure (bar)"\r\n16/06/2024\t10:00:00.5\t2.1\r\n'
    "16/06/2024\t10:00:01\t2.2\r\n",
    "attitude_log": "time_ms roll_deg pitch_deg heading_deg\n1718532000000 1 -2 359\n1718532000100 1 -2 1\n",
    "fix_log": "time,lat,lon,sigma\n1718532000,63°27'00\"N,10 22.8 E,1.5\n1718532001,63.45,-10.38,2\n",
    "control_points": "name,latitude,longitude,sigma\nwreck,63.45,10.38,0.5\n",
    "address": "serial:///dev/ttyUSB0?baud=115200&protocol=nmea&timeout=2",
    "g2o": "VERTEX_SE2 0 0 0 0\nVERTEX_SE2 1 1 0 0\nFIX 0\nEDGE_SE2 0 1 1 0 0 1 0 0 1 0 1\n",
}
SPATIAL_GRAPH = (
    "VERTEX_SE3:QUAT 0 0 0 0 0 0 0 1\nEDGE_SE3:QUAT 0 1 1 0 0 0 0 0 1 1 0 0 0 0 0 1 0 0 0 0 1 0 0 0 1 0 0 1 0 1\n"
)


def seeds(scratch):
    found = {name: [text.encode()] for name, text in TABLES.items()}
    found["g2o"].append(SPATIAL_GRAPH.encode())
    found["vehicle"] = [(ROOT / "tests/core/data/vehicle-1.ini").read_bytes()]
    found["description"] = [path.read_bytes() for path in ROOT.glob("pipelines/*/*.pipeline")]

    recording = simulate(scratch / "short.mcap", "lines=0 rest=1 samples=16 imu-rate=4 ping-rate=4 ping-pose=true")
    found["recording"] = [recording.read_bytes()]
    for target, command, name in [
        ("xtf", "convert", "short.xtf"),
        ("track_file", "convert", "track.csv"),
        ("track_file", "convert", "track.gpx"),
        ("altitudes", "bottom", "altitudes.csv"),
    ]:
        subsea(command, recording, "-o", scratch / name)
        found.setdefault(target, []).append((scratch / name).read_bytes())

    (scratch / "devices").mkdir()
    run(BUILD / "tests/fuzz/device-seeds", scratch / "devices")
    for path in (scratch / "devices").iterdir():
        found.setdefault(path.name.replace("-", "_"), []).append(path.read_bytes())
    return found
