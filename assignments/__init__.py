"""Graded assignments for the book, marked by Otter. See README.md here."""

from pathlib import Path

HERE = Path(__file__).parent
NAMES = ("judging", "anfis", "consensus", "collaboration", "seasonal", "rbfn")

#: Whatever follows the cell that starts with this is the written answer.
WRITTEN_HEADING = "## The written question"
NO_ANSWER = "*Write your answer here.*"


def autograder_path(folder: Path, name: str) -> Path:
    """Where a build into this folder puts an assignment's autograder."""
    return folder / "autograder" / f"{name}.zip"
