"""Mark a folder of notebooks without Docker, and write a table of marks.

This RUNS THE STUDENTS' CODE, with your own rights over your files and your
network. Use a spare account or a virtual machine.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from . import NAMES, NO_ANSWER, WRITTEN_HEADING, autograder_path


class NotMarked(Exception):
    """Why a submission has no marks, in words for the table."""


def as_text(value: Any) -> Any:
    """Keep a spreadsheet from reading a student's words as a formula."""
    if isinstance(value, str) and value.lstrip().startswith(tuple("=+-@")):
        return "'" + value
    return value


def read_submission(path: Path, name: str) -> tuple[dict[str, Any], str]:
    """The notebook, set to run in our kernel, and its written answer."""
    try:
        notebook = json.loads(path.read_text(encoding="utf-8-sig"))
        texts = ["".join(cell["source"]) for cell in notebook["cells"]]
        metadata = notebook.setdefault("metadata", {})
        claimed = metadata.get("otter", {}).get("assignment_name", name)
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        raise NotMarked("not a readable notebook") from None
    if claimed != name:
        raise NotMarked(f"this is the assignment {claimed}")
    metadata["kernelspec"] = {"name": "python3", "display_name": "Python 3"}

    written = ""
    for place, text in enumerate(texts):
        if text.startswith(WRITTEN_HEADING):
            written = "\n\n".join(texts[place + 1 :])
    return notebook, written.replace(NO_ANSWER, "").strip()


def stop(process: subprocess.Popen) -> None:
    """End Otter, and also its kernel, which is in a process group apart."""
    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(process.pid)
        for one in [parent, *parent.children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):
                one.kill()
    process.wait()


def run_otter(
    notebook: dict[str, Any], autograder: Path, seconds: float
) -> list[dict[str, Any]]:
    """Otter's result for each question."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        submission = Path(scratch, "submission.ipynb")
        submission.write_text(json.dumps(notebook), encoding="utf-8")
        command = [sys.executable, "-m", "otter", "run", submission.name]
        log = Path(scratch, "errors.txt")
        with log.open("wb") as errors:
            process = subprocess.Popen(
                [*command, "--autograder", str(autograder.resolve())],
                cwd=scratch,
                env={**os.environ, "TMPDIR": scratch},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=errors,
            )
            try:
                process.wait(seconds)
            except subprocess.TimeoutExpired:
                raise NotMarked(f"still running after {seconds:g} s") from None
            finally:
                if process.poll() is None:
                    stop(process)

        results = Path(scratch, "results.json")
        if not results.exists():
            lines = log.read_text("utf-8", "replace").strip().splitlines()
            raise NotMarked(f"Otter failed: {''.join(lines[-1:])[:200]}")
        tests = json.loads(results.read_text(encoding="utf-8"))["tests"]

    scored = [test for test in tests if "score" in test]
    if not scored:
        raise NotMarked("the notebook ran, but left no results")
    return scored


def row_for(
    path: Path, name: str, autograder: Path, seconds: float
) -> dict[str, Any]:
    row: dict[str, Any] = {}
    try:
        notebook, row["written answer"] = read_submission(path, name)
        tests = run_otter(notebook, autograder, seconds)
    except NotMarked as reason:
        return {**row, "status": f"not marked: {reason}"}
    row.update({test["name"]: test["score"] for test in tests})
    row["total"] = sum(test["score"] for test in tests)
    row["out of"] = sum(test["max_score"] for test in tests)
    return {**row, "status": "marked"}


def submissions_in(folder: Path) -> list[Path]:
    """The files at any depth, less tables of marks and hidden backups.

    A file that is no notebook gets a row too, so that no student is missed.
    """
    return [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file()
        and path.suffix.lower() != ".csv"
        and not any(part[0] == "." for part in path.relative_to(folder).parts)
    ]


def mark(
    name: str, folder: Path, autograder: Path, output: Path, seconds: float
) -> None:
    with zipfile.ZipFile(autograder) as archive:
        files = [Path(file) for file in archive.namelist()]
    questions = sorted(f.stem for f in files if f.parent.name == "tests")
    columns = ["file", "status", *questions, "total", "out of"]
    columns += ["written mark", "written answer"]

    submissions = submissions_in(folder)  # before the table is among them
    # The mode "x" spares a table in which marks may have been entered by hand.
    with output.open(
        "x", encoding="utf-8-sig", errors="replace", newline=""
    ) as file:
        table = csv.DictWriter(file, columns, extrasaction="ignore")
        table.writeheader()
        for path in submissions:
            row = row_for(path, name, autograder, seconds)
            row["file"] = path.relative_to(folder).as_posix()
            table.writerow({key: as_text(row[key]) for key in row})
            file.flush()
            line = f"{row['file']}: {row.get('total', row['status'])}"
            print(line.encode("unicode_escape").decode())  # safe on a terminal


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m assignments.mark",
        usage="%(prog)s NAME SUBMISSIONS [options]",
        description=__doc__,
    )
    parser.add_argument("name", choices=NAMES, help="the assignment")
    parser.add_argument("submissions", type=Path, help="a folder of notebooks")
    parser.add_argument(
        "--built",
        type=Path,
        default=Path("_build/assignments"),
        help="where the assignments were built (default: %(default)s)",
    )
    parser.add_argument(
        "--output",
        type=Path,
        help="a new CSV file (default: marks.csv among the submissions)",
    )
    parser.add_argument(
        "--timeout",
        type=float,
        default=120,
        help="seconds allowed for each notebook (default: %(default)s)",
    )
    options = parser.parse_args(arguments)
    folder = options.submissions
    autograder = autograder_path(options.built, options.name)
    output = options.output or folder / "marks.csv"

    if not autograder.is_file():
        parser.error(
            f"{autograder} is missing. Run `python3 tasks.py assignments`, "
            "or name its folder with --built."
        )
    if not folder.is_dir():
        parser.error(f"{folder} is not a folder.")
    if not submissions_in(folder):
        parser.error(f"There are no submissions in {folder}.")
    if output.exists():
        parser.error(f"{output} exists. Move it away first.")
    if not options.timeout > 0:
        parser.error(f"--timeout must be positive, not {options.timeout:g}.")

    print("Running the students' code, with your rights and no sandbox.")
    try:
        mark(options.name, folder, autograder, output, options.timeout)
    except (OSError, zipfile.BadZipFile) as error:
        parser.exit(1, f"Marking stopped: {error}\n")
    print(f"The marks are in {output}")


if __name__ == "__main__":
    main()
