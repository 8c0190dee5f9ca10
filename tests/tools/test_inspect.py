"""Video as subsea inspect gets it: whole, cut off, uneven, mistimed, undecodable and live."""

import socket
import struct

import pytest
from devices import free_port, read_records
from product import shell, subsea, summary

START = 1718877600
KEYFRAME = 60
VEHICLE = """
[start]
latitude=63
longitude=8
[dvl]
rotation-deg=0;90;0
beam-angle-deg=25
beam-azimuth-deg=45;135;225;315
[camera]
focal=60;60
"""
PICTURES = "videotestsrc pattern=snow num-buffers={} ! video/x-raw,format=I420,width={},height={},framerate=5/1"


def film(path, muxer):
    shell(f"gst-launch-1.0 -q {PICTURES.format(40, 96, 64)} ! jpegenc ! {muxer} ! filesink location={path}")
    return path


def seconds(record):
    return (record.time - START * 10**9) / 1e9


@pytest.fixture(scope="module")
def dive(tmp_path_factory):
    """Ten seconds of logs of an ROV that moves along a wall, and eight of video."""
    folder = tmp_path_factory.mktemp("dive")
    logs = {
        "attitude": ("roll_deg,pitch_deg,heading_deg", "0,0,0"),
        "depth": ("depth", "3"),
        "dvl": ("vx,vy,vz,range1,range2,range3,range4", "0,0.3,0,2,2,2,2"),
    }
    for name, (columns, values) in logs.items():
        rows = (f"{START + row / 5},{values}\n" for row in range(50))
        (folder / f"{name}.csv").write_text(f"time,{columns}\n" + "".join(rows))
    (folder / "vehicle.ini").write_text(VEHICLE)
    film(folder / "camera.mkv", "matroskamux")
    return folder


def arguments(dive, video, output, start=START + 1):
    logs = [dive / f"{name}.csv" for name in ("attitude", "depth", "dvl")]
    timing = ["--start-time", start] if start else []
    return ["inspect", video, *logs, "--vehicle", dive / "vehicle.ini", *timing, "-o", output]


def test_a_video_that_is_cut_off_is_used_as_far_as_it_goes(dive, tmp_path):
    whole = (dive / "camera.mkv").read_bytes()
    (tmp_path / "no-extension").write_bytes(whole[: len(whole) * 7 // 10])
    figures = summary(*arguments(dive, tmp_path / "no-extension", tmp_path / "out"))

    assert figures["keyframes"] == 6
    assert not figures["corrected"]
    assert any("no-extension: the video is cut off or damaged after 5." in text for text in figures["warnings"])


@pytest.mark.parametrize("muxer", ["matroskamux", "qtmux"])
def test_sound_that_outlasts_the_pictures_is_no_cut(muxer, tmp_path):
    sound = "audiotestsrc num-buffers=50 samplesperbuffer=800 ! audio/x-raw,format=S16LE,rate=8000,channels=1"
    pictures = f"{PICTURES.format(5, 96, 64)} ! jpegenc"
    shell(f"gst-launch-1.0 -q {muxer} name=m ! filesink location=video {pictures} ! m. {sound} ! m.", cwd=tmp_path)
    done = shell("gst-launch-1.0 video-src location=video ! fakesink", cwd=tmp_path)

    assert "Got EOS" in done.stdout
    assert "cut off" not in done.stdout + done.stderr


def test_an_mp4_without_its_index_is_refused_with_the_cause(dive, tmp_path):
    video = film(tmp_path / "camera.mp4", "qtmux")
    video.write_bytes(video.read_bytes()[:50000])

    assert (
        "An MP4 that is cut off loses its index"
        in subsea(*arguments(dive, video, tmp_path / "out"), status=1).stderr
    )
    assert not (tmp_path / "out/track.csv").exists()


def test_a_missing_decoder_names_its_package(dive, shared, tmp_path):
    hidden = {"GST_PLUGIN_FEATURE_RANK": "avdec_h264:0,openh264dec:0"}
    done = subsea(*arguments(dive, shared / "missions/pen/camera.mp4", tmp_path), status=1, env=hidden)

    assert "camera.mp4: no decoder for video/x-h264 is installed. Install gstreamer1.0-libav." in done.stderr


def test_a_video_is_used_where_the_logs_cover_it(dive, tmp_path):
    # The track goes on for five seconds after the logs.
    figures = summary(*arguments(dive, dive / "camera.mkv", tmp_path, start=START + 11))

    assert figures["keyframes"] == 4
    assert "4 of the video's 8 keyframes lie outside the logs' times, and are left out." in figures["warnings"]


@pytest.mark.parametrize(
    ("start", "status", "cause"),
    [
        (START + 7200, 1, "The video, from 2024-06-20T12:00:00.000Z to 2024-06-20T12:00:07.000Z, does not overlap"),
        (None, 2, "Nothing says when the video starts."),
    ],
)
def test_a_video_at_no_time_of_the_logs_is_refused(dive, tmp_path, start, status, cause):
    assert cause in subsea(*arguments(dive, dive / "camera.mkv", tmp_path, start), status=status).stderr
    assert not (tmp_path / "track.csv").exists()


@pytest.mark.parametrize(
    ("keys", "advice"),
    [("centre=23.5;15.5", "give that as size under [camera]"), ("size=96;54", "taken to be squeezed")],
)
def test_a_calibration_on_other_pictures_is_pointed_out(dive, tmp_path, keys, advice):
    (tmp_path / "vehicle.ini").write_text(VEHICLE + keys)
    command = arguments(dive, dive / "camera.mkv", tmp_path / "out")
    command[command.index("--vehicle") + 1] = tmp_path / "vehicle.ini"

    assert any(advice in text for text in summary(*command)["warnings"])


def test_a_recording_keeps_the_keyframes_of_a_video(dive, tmp_path):
    subsea("convert", *arguments(dive, dive / "camera.mkv", tmp_path / "dive.mcap")[1:])
    figures = summary("inspect", tmp_path / "dive.mcap", "-o", tmp_path / "out")

    assert figures["keyframes"] == 8
    assert not any("[camera]" in text for text in figures["warnings"])


def test_frames_at_a_variable_rate_keep_their_own_times(tmp_path):
    # Five frames a second for 2 s, and then one in every 1.25 s.
    rates = [PICTURES.format(10, 1922, 66), PICTURES.format(3, 1922, 66).replace("5/1", "4/5")]
    feeds = " ".join(f"{rate} ! jpegenc ! capssetter caps=image/jpeg,framerate=0/1 ! c." for rate in rates)
    shell(f"gst-launch-1.0 -q concat name=c ! matroskamux ! filesink location=uneven.mkv {feeds}", cwd=tmp_path)
    shell(
        f"gst-launch-1.0 -q video-src location=uneven.mkv ! keyframe-features start-time={START} "
        "! filesink location=records",
        cwd=tmp_path,
    )

    keyframes = [record for record in read_records(tmp_path / "records") if record.kind == KEYFRAME]
    assert list(map(seconds, keyframes)) == pytest.approx([0, 1, 2, 3.25, 4.5])
    assert struct.unpack_from("=III", keyframes[0].body, 96) == (640, 22, 3), "its width, height and reduction"


def test_an_rtp_stream_is_stamped_by_this_computer(tmp_path):
    port = free_port(socket.SOCK_DGRAM)
    done = shell(
        f"gst-launch-1.0 -q {PICTURES.format(-1, 96, 64).replace('snow', 'ball is-live=true')} ! jpegenc "
        f"! rtpjpegpay ! udpsink host=127.0.0.1 port={port} & sender=$!; date +%s.%N; "
        f"timeout 60 gst-launch-1.0 -q video-src 'location=\"rtp://127.0.0.1:{port}?encoding=jpeg\"' num-buffers=8 "
        "! keyframe-features ! filesink location=records; kill $sender; date +%s.%N",
        cwd=tmp_path,
    )

    before, after = (float(line) - START for line in done.stdout.split())
    stream = read_records(tmp_path / "records")
    assert len(stream) == 8, "a keyframe or a heartbeat for each frame"
    assert sum(record.kind == KEYFRAME for record in stream) >= 2

    # Frames that waited for a busy machine keep their spacing, so the last may be stamped ahead of the clock.
    assert before < seconds(stream[0]) < min(seconds(stream[-1]), after)
