"""Start the system's browser for the tests, or say why not, and never wait long for it."""

import os
import shutil

import pytest
from playwright.sync_api import Error

NAMES = ("chromium", "google-chrome", "chromium-browser")


def cannot_run(reason):
    """A skip for a reader, but a failure in continuous integration, where it would hide tests."""
    stop = pytest.fail if os.environ.get("CI") else pytest.skip
    stop(reason)


def start_browser(playwright, seconds=30):
    """The first browser that starts. Ubuntu's `chromium-browser` may be a stub that does not."""
    faults = []
    for program in filter(None, map(shutil.which, NAMES)):
        try:
            return playwright.chromium.launch(executable_path=program, timeout=1000 * seconds)
        except Error as error:
            faults.append(f"{program} did not start ({error.message.splitlines()[0]}).")
    found = " ".join(faults) or f"None of {', '.join(NAMES)} is on the PATH."
    cannot_run(f"The browser tests need Chromium or Chrome. {found}")
