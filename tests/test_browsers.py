"""A browser that is missing or broken gives a skip that says so."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

# Playwright allows one session to a thread, and the pages' tests may hold this one's.
PROGRAM = """
import browsers, pytest
from playwright.sync_api import sync_playwright
with sync_playwright() as playwright:
    try:
        browsers.start_browser(playwright, seconds=1)
    except (pytest.skip.Exception, pytest.fail.Exception) as stop:
        print(type(stop).__name__, stop)
"""


@pytest.mark.skipif(os.name == "nt", reason="The broken browsers are shell scripts.")
@pytest.mark.parametrize(
    "script, ci, expected",
    [
        (None, "", "Skipped The browser tests need Chromium or Chrome. None of chromium"),
        (None, "true", "Failed The browser tests need"),
        ("exit 1", "", "chromium did not start"),
        ("exec /bin/sleep 600", "", "Timeout 1000ms exceeded"),
    ],
    ids=["missing", "missing in CI", "crashes", "hangs"],
)
def test_no_working_browser(tmp_path, script, ci, expected):
    if script:
        (tmp_path / "chromium").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "chromium").chmod(0o755)
    said = subprocess.check_output(
        [sys.executable, "-c", PROGRAM],
        cwd=Path(__file__).parent,
        env={**os.environ, "PATH": str(tmp_path), "CI": ci},
        text=True,
        timeout=120,
    )
    assert expected in said
    assert said.startswith("Failed" if ci else "Skipped")
