"""Seeds for ROS bags, IMC logs and GPX."""

import imc_logs
from product import BUILD, run
from ros_bags import Mission, write_mcap, write_ros1, write_sqlite, zstd_frame
from xtf import Survey

GPX = b"""<?xml version="1.0"?><gpx><trk><trkseg>
<trkpt lat="63.4" lon="10.3"><ele>-2</ele><time>2024-06-16T10:00:00Z</time></trkpt>
<trkpt lat="63.5" lon="10.3"><time><![CDATA[2024-06-16T12:00:01+02:00]]></time></trkpt>
</trkseg></trk></gpx>"""


def seeds(scratch):
    mission = Mission(2)
    messages = [*mission.messages(), mission.odometry(0), mission.odometry(1)]
    devices = scratch / "logged-devices"
    devices.mkdir()
    run(BUILD / "tests/fuzz/device-seeds", devices)

    return {
        "gpx": [GPX],
        "imc": [
            b"".join([*imc_logs.survey_packets(Survey(count=2), order), *imc_logs.sensor_packets(mission, order)])
            for order in "<>"
        ],
        "ros1_bag": [
            write_ros1(scratch / "a.bag", messages, method).read_bytes() for method in ("none", "bz2", "lz4")
        ],
        "ros_mcap": [write_mcap(scratch / "ros.mcap", messages, method).read_bytes() for method in ("", "zstd")],
        "ros_sqlite": [
            write_sqlite(scratch / f"{pack.__name__}.db3", messages, 512, pack).read_bytes()
            for pack in (bytes, zstd_frame)
        ],
        **{f"{name}_log": [path.read_bytes() for path in devices.glob(f"{name}*")] for name in ("mavlink", "nmea")},
    }
