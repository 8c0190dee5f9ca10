"""Reads the manual: its pages, their command lines, and their links."""

import re

from product import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]

FENCE = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)
PROGRAM = re.compile(
    r"(\w+=\S+ )*(subsea|gst-[\w-]+\.0|tools/dev|meson|sudo|apt|cc|curl|python3|(tests|packaging)/[\w/-]+) "
)
PLACEHOLDER = re.compile(r"\b[A-Z]{3,}\b(?![_=:\d])|\.\.\.|…|\[")


def prose(page):
    return FENCE.sub("", page.read_text())


def spans(page):
    """What the prose has between backticks."""
    return [" ".join(span.split()) for span in re.findall(r"`([^`]+)`", prose(page))]


def is_whole(span):
    """Whether it can be typed as it stands, unlike `subsea slam`, `subsea nav --report` or `subsea run FILE`."""
    is_name = re.fullmatch(r"subsea( [\w-]+)?( -.*)?", span)
    return bool(PROGRAM.match(span)) and not is_name and not PLACEHOLDER.search(span)


def commands(page):
    """Every line of an sh block, any other block's lines that start a program, and then those in the prose."""
    found = []
    for language, block in FENCE.findall(page.read_text()):
        lines = (
            " ".join(re.sub(r"(^|\s)#.*", "", line).split()) for line in block.replace("\\\n", " ").split("\n")
        )
        found += [line for line in lines if line and (language == "sh" or PROGRAM.match(line))]
    return list(dict.fromkeys(found + list(filter(is_whole, spans(page)))))


def all_commands():
    return {line for page in PAGES for line in commands(page)}


def links(page):
    return re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`]+`", "", prose(page)))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
