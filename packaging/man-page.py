"""Prints the man page, from the help of the command that it is given."""

import os
import re
import subprocess
import sys

OPTION = re.compile(r"^  (-[^ ]+(?: --[^ ]+)?) +(\S.*)$", re.MULTILINE)
COMMON = ("-h, --help", "--json", "-q, --quiet", "--print-pipeline")

OPENING = r""".SH NAME
subsea \- turn underwater sensor data into tracks and maps
.SH SYNOPSIS
.B subsea
.I COMMAND
.RI [ FILE ...]
.RI [ OPTION ...]
.SH DESCRIPTION
Each command is a GStreamer pipeline. It knows its inputs by their content, and takes files, folders, and the
tcp://, udp:// and serial:// addresses of devices. An output appears only when it is whole.
Ctrl-C finishes it early.
"""

CLOSING = r""".SS run \fIDESCRIPTION\fR
Run a pipeline description of your own. Those of the commands are in share/subsea/pipelines.
.SH EXIT STATUS
0 for success, also when a damaged file was used in part; 1 when an input could not be used at all; 2 for bad usage.
.SH ENVIRONMENT
.TP
.B SUBSEA_THREADS
The most worker threads. Results do not depend on it.
.SH SEE ALSO
.BR gst\-inspect\-1.0 (1),
.BR gst\-launch\-1.0 (1),
and the manual in share/doc/subsea."""


def ask(*arguments: str) -> str:
    settings = {
        "LC_ALL": "C.UTF-8",
        "GST_REGISTRY_DISABLE": "yes",
        "GST_PLUGIN_SYSTEM_PATH": "",
        "ASAN_OPTIONS": "detect_leaks=0",
    }
    return subprocess.check_output([*sys.argv[1:], *arguments], env=os.environ | settings, encoding="utf-8")


def escape(text: str) -> str:
    plain = text.replace("\\", r"\e").replace("-", r"\-")
    return r"\&" + re.sub(r"[^ -~]", lambda match: rf"\[u{ord(match[0]):04X}]", plain)


def print_options(help_text: str, common: bool) -> None:
    for flag, meaning in OPTION.findall(help_text):
        if (flag in COMMON) == common:
            print(f".TP\n.B {escape(flag)}\n{escape(meaning)}")


def print_command(name: str, help_text: str) -> None:
    print(f".SS {escape(name)}")
    for paragraph in help_text.partition("\n\nHelp Options")[0].split("\n\n")[1:]:
        lines = "\n".join(escape(line) for line in paragraph.splitlines())
        print(f".PP\n.EX\n{lines}\n.EE" if paragraph.startswith(" ") else f".PP\n{lines}")
    print_options(help_text, common=False)


def main() -> None:
    names = [name for name in re.findall(r"^  (\S+)", ask("--help"), re.MULTILINE) if name != "run"]
    helps = {name: ask(name, "--help") for name in names}

    print(f'.TH SUBSEA 1 "" "{ask("--version").strip()}"\n{OPENING}.SH OPTIONS OF EVERY COMMAND')
    print_options(helps[names[0]], common=True)
    print(".SH COMMANDS")
    for name, help_text in helps.items():
        print_command(name, help_text)
    print(CLOSING)


if __name__ == "__main__":
    main()
