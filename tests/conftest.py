"""Fixtures for the tests that run commands."""

import pytest
from browser import CHROMIUM, Browser
from product import SHARED, run
from xtf import Survey


@pytest.fixture(scope="session")
def shared():
    """The folder of real recordings and missions. Tests that use it skip without it."""
    if not SHARED.is_dir():
        pytest.skip("needs ../shared")
    return SHARED


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if not CHROMIUM:
        pytest.skip("needs Chromium")
    with Browser(tmp_path_factory.mktemp("profile")) as browser:
        yield browser


@pytest.fixture(scope="module")
def line(tmp_path_factory):
    """The default survey of xtf.py, as a file."""
    return Survey().write(tmp_path_factory.mktemp("line") / "line.xtf")


@pytest.fixture(scope="session")
def comma_locale():
    """The name of a locale with a decimal comma."""
    if "de_DE.utf8" not in run("locale", "-a").stdout:
        pytest.skip("needs the locale de_DE.UTF-8")
    return "de_DE.UTF-8"
