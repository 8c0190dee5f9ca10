"""Types each page's commands in order into an empty folder, and checks the names and links that the manual gives.

A line runs as it is written, except that devices are stand-ins on loopback, a server takes a free port and gets
Ctrl-C once it is up, a window is a fakesink, and a simulation is short. A new input's name goes in manual_files.py.
"""

import re
import shlex
import shutil
import signal
import subprocess
import urllib.request
from contextlib import ExitStack, contextmanager, suppress
from functools import cache

import manual
import manual_files
import pytest
import test_checkout
from devices import free_port
from viewer import wait_for
from installation import Installation
from manual_devices import StandIns
from product import ENVIRONMENT, ROOT, run, shell_environment, subsea

# What CI types. The first is the run of these tests, so none of them can type it.
RUN_BY_CI = {"tools/dev test", "tools/dev lint"}

# Its lines are the elements' own examples, which tests/elements/lifecycle-test.c runs.
GENERATED = {"elements.md"}

LOCAL_SLURM = "tests/cluster/local-slurm "

SITES = {
    "harbour.md": manual_files.harbour,
    "scanning.md": manual_files.harbour,
    "scan-slam.md": manual_files.harbour,
    "net-pen.md": manual_files.net_pen,
}
INSTALLED = {"embedding.md", "writing-elements.md"}

OUTPUT = re.compile(
    r"(?:\s-o |--report |--record |> |\b(?:truth|cloud|plan)="
    r"|(?:-sink|filesink|-writer|octree-mapper) [^!]*?\blocation=)(\S+)"
)
SERVES = re.compile(r"subsea serve |subsea replay (?!.*--as-devices)((?!.* -o )|.*--rate)")


def is_run_here(line):
    """Those that work on a checkout or on the system are for test_checkout.py."""
    return not line.startswith(("tools/dev", "sudo ")) and "--slurm" not in line


def shortened(match):
    payload = re.search(r"payload=(\w+)", match[0])
    return f"{match[0]} {manual_files.SMALL[payload[1] if payload else 'sidescan']} "


ELEMENTS = {
    "sim-src[^!]*": shortened,
    "autovideosink": "fakesink",
    "clocksync": "clocksync sync=false",
    "web-sink": "web-sink port=0",
}


def answers(port):
    with suppress(OSError):
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        return opener.open(f"http://127.0.0.1:{port}/api/state", timeout=30).status == 200


class Reader:
    """A user at a shell, who fetches each input when a line first names it."""

    def __init__(self, folder, site, captures, environment):
        self.folder, self.site, self.captures = folder, site, captures
        self.environment = ENVIRONMENT | shell_environment() | {"no_proxy": "*"} | environment

    def type(self, written):
        outputs = [] if "--print-pipeline" in written else OUTPUT.findall(written)
        self.fetch_inputs(OUTPUT.sub(" ", written))
        if "--record" in written or re.search(r"subsea (record|convert) ", written):
            for output in outputs:  # as a user would, since a recording is never replaced
                (self.folder / output).unlink(missing_ok=True)
        before = {output: self.last_change(output) for output in outputs}

        with ExitStack() as servers:
            stand_ins = StandIns(self.captures, lambda: self.start_page(servers))
            servers.callback(stand_ins.closed.set)
            line = stand_ins.rewrite(written)
            for pattern, replacement in ELEMENTS.items():
                line = re.sub(pattern, replacement, line)
            self.run(line, [heard.is_set for heard in stand_ins.heard])

        for output in outputs:
            assert self.last_change(output) > before[output], f"{written}\ndid not write {output}"

    def run(self, line, conditions):
        """Waits for the line's end, or if it has none, gives Ctrl-C once the conditions hold."""
        if SERVES.match(line):
            port = free_port()
            line += f" --port {port}"
            conditions.append(lambda: answers(port))
        if "--as-devices" in line:
            conditions.append(lambda: "subsea serve" in (self.folder / "said").read_text())

        with self.started(f"exec {line}" if conditions else line, "said") as process:
            wait_for(lambda: process.poll() is not None or all(holds() for holds in conditions))
            if conditions:
                process.send_signal(signal.SIGINT)
            status = process.wait(120)
        assert status == 0, f"{line}\nexit status {status}\n{(self.folder / 'said').read_text()}"

    @contextmanager
    def started(self, line, log):
        environment = dict(self.environment)
        # A program that links GnuTLS hangs as it exits if ASan was only preloaded.
        if line.startswith(("cc ", "curl ")) and environment.pop("LD_PRELOAD", None):
            line = re.sub("^cc ", "cc -fsanitize=address,undefined ", line)

        with (self.folder / log).open("w") as said:
            options = {"cwd": self.folder, "env": environment, "stdout": said, "stderr": said}
            with subprocess.Popen(["sh", "-c", line], stdin=subprocess.DEVNULL, **options) as process:
                try:
                    yield process
                finally:
                    process.kill()

    def start_page(self, servers):
        port = free_port()
        line = f"exec subsea replay {shlex.quote(str(self.site / 'dive.mcap'))} --linger --port {port}"
        servers.enter_context(self.started(line, "served"))
        wait_for(lambda: answers(port))
        return port

    def fetch_inputs(self, line):
        for name in re.findall(r"[\s='](\w[\w.*-]*)", line):
            for original in self.site.glob(name):
                if not (copy := self.folder / original.name).exists():
                    (shutil.copytree if original.is_dir() else shutil.copy)(original, copy)

    def last_change(self, output):
        path = self.folder / output
        files = [each.stat() for each in (path, *path.rglob("*")) if each.is_file()]
        return max((each.st_mtime_ns for each in files if each.st_size), default=0)


@pytest.fixture(scope="module")
def furnished(tmp_path_factory):
    @cache
    def site(furnish):
        folder = tmp_path_factory.mktemp(furnish.__name__)
        furnish(folder)
        return folder

    return site


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    return Installation(tmp_path_factory.mktemp("installed"))


def pages(select=lambda page: True):
    return pytest.mark.parametrize("page", filter(select, manual.PAGES), ids=lambda page: page.name)


@pages(lambda page: page.name not in GENERATED and any(map(is_run_here, manual.commands(page))))
def test_commands_run(page, furnished, tmp_path, request):
    environment = {}
    if page.name in INSTALLED:
        installation = request.getfixturevalue("installed")
        environment = installation.env | {"PATH": f"{installation.program.parent}:/usr/bin:/bin"}
        del environment["GI_TYPELIB_PATH"]

    site = furnished(SITES.get(page.name, manual_files.open_water))
    reader = Reader(tmp_path, site, lambda: furnished(manual_files.open_water), environment)
    for line in filter(is_run_here, manual.commands(page)):
        if line.startswith("curl") and not shutil.which("curl"):
            pytest.skip("needs curl")
        reader.type(line)


def on_local_slurm(line):
    return LOCAL_SLURM + line.removeprefix(LOCAL_SLURM)


SLURM_LINES = {on_local_slurm(line) for line in manual.all_commands() if "--slurm" in line}


@pytest.mark.parametrize("line", sorted(SLURM_LINES))
def test_slurm_lines_run(line, furnished, tmp_path):
    shutil.copytree(furnished(manual_files.open_water) / "survey", tmp_path / "survey")
    (tmp_path / "tests").symlink_to(ROOT / "tests")
    done = run("sh", "-c", line, env={"PATH": shell_environment()["PATH"]}, cwd=tmp_path, status=None)
    if done.returncode == 77:
        pytest.skip(done.stderr)
    assert done.returncode == 0 and (tmp_path / "map.tif").stat().st_size, done.stderr


def test_every_line_is_run_by_a_test():
    left = {line for line in manual.all_commands() if not is_run_here(line) and "--slurm" not in line}

    assert left == test_checkout.TYPED | RUN_BY_CI
    assert RUN_BY_CI <= set((ROOT / ".ci/run").read_text().splitlines())


@pytest.mark.parametrize(
    "words", ["tcp://192.0.2.1:80", "rtsp://camera/x", "serial:///dev/ttyS0", "udpsink", "--address 0.0.0.0"]
)
def test_a_line_with_an_address_that_has_no_stand_in_is_not_run(words):
    with pytest.raises(ValueError, match="no stand-in"):
        StandIns(None, None).rewrite(f"subsea serve {words}")


def test_the_prose_names_only_commands_flags_and_files_that_exist():
    helps = {name: "" for name in re.findall(r"^  (\S+)", subsea("--help").stdout, re.MULTILINE)}
    for name in helps.keys() - {"run"}:
        helps[name] = subsea(name, "--help").stdout
    everything = "".join(helps.values()) + (ROOT / "tools/dev").read_text()

    wrong = []
    for page in manual.PAGES:
        for span in manual.spans(page):
            command = re.match(r"subsea ([a-z][\w-]*)", span)
            known = helps.get(command[1], "") if command else everything
            flags = re.findall(r"(?<![\w=-])--[a-z][\w-]*", span) if command or span.startswith("--") else []
            is_path = re.fullmatch(r"(nav|gst|elements|pipelines|tests|tools|packaging)/[a-z\d/._-]*", span)
            if (
                (command and command[1] not in helps)
                or any(not re.search(rf"{flag}(?![\w-])", known) for flag in flags)
                or (is_path and not (ROOT / span).exists())
            ):
                wrong.append(f"{page.name}: {span}")
    assert not wrong, "\n".join(wrong)


@pages()
def test_links_lead_somewhere(page):
    for link in (link for link in manual.links(page) if "://" not in link):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in manual.anchors(target)), link


def test_the_readme_leads_to_every_page():
    linked = {ROOT / link.partition("#")[0] for link in manual.links(manual.PAGES[0])}
    assert set(manual.PAGES[1:]) <= linked
