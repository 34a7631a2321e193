"""Recompute stored studies, through the functions that their chapters define.

A chapter's visible code is run as far as its last wanted study, with ``stored_study`` replaced
by a function that first computes the whole table. Each finished run is saved at once, so an
interrupted study goes on where it stopped, unless the code or the data have changed.
"""

import argparse
import hashlib
import json
import re
import shutil
import sys
import time
from collections.abc import Iterable, Mapping
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from typing import Any
from unittest.mock import patch

import nbformat
import pandas as pd

import fuzzylib as fz
from fuzzylib._parallel import run_all
from fuzzylib.verdicts.studies import DIGITS, FOLDER, Run, path_of, stored_study

ROOT = Path(__file__).resolve().parents[2]
UNFINISHED = ROOT / "_build" / "studies"
CALL = re.compile(r'stored_study\(\s*"([\w-]+)"')


def visible_code(notebook: Path) -> list[str]:
    """The code cells, without those that only draw, pin numbers or solve exercises."""
    hidden = {"hide-input", "remove-cell", "solution"}
    return [
        cell.source
        for cell in nbformat.read(notebook, as_version=4).cells
        if cell.cell_type == "code" and not hidden & set(cell.metadata.get("tags", []))
    ]


def find_studies() -> dict[str, Path]:
    """Each study's name, and its chapter."""
    return {
        name: notebook
        for notebook in sorted(ROOT.glob("book/*/*.ipynb"))
        for name in CALL.findall("\n".join(visible_code(notebook)))
    }


def fingerprint(code: list[str]) -> str:
    """A digest of all that a run depends on: the chapter's code, the package and the data."""
    files = [*ROOT.glob("fuzzylib/**/*.py"), *ROOT.glob("data/**/*.csv")]
    contents = [path.read_bytes() for path in sorted(files) if path.parent != FOLDER]
    return hashlib.sha256(b"".join([*contents, "".join(code).encode()])).hexdigest()[:16]


def run_and_save(run: Run, settings: Mapping[str, Any], path: Path) -> None:
    try:
        results = {column: float(value) for column, value in run(**settings).items()}
    except Exception as error:
        raise RuntimeError(f"The run with {dict(settings)} failed: {error}") from error
    write_whole(path, json.dumps(results))


def write_whole(path: Path, text: str) -> None:
    """An interruption leaves the old file or the new one, and never half of it."""
    draft = path.with_suffix(".part")
    draft.write_text(text, encoding="utf-8", newline="\n")
    draft.replace(path)


def recompute(name: str, run: Run, planned: list[Mapping[str, Any]], version: str) -> None:
    """Do the runs that this version of the code has not yet done, and write the table."""
    folder = UNFINISHED / name / version
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"{row}.json" for row in range(len(planned))]
    to_do = [
        (run, one, path) for one, path in zip(planned, paths, strict=True) if not path.exists()
    ]
    print(f"{name}: {len(to_do)} of {len(planned)} runs to do", file=sys.stderr)
    start = time.perf_counter()
    run_all(run_and_save, to_do, n_jobs=-1, progress=name)

    settings = pd.DataFrame(planned).map(str)
    results = pd.DataFrame([json.loads(path.read_text(encoding="utf-8")) for path in paths])
    table = settings.join(results)
    text = table.to_csv(index=False, float_format=f"%.{DIGITS}g", na_rep="nan", lineterminator="\n")
    FOLDER.mkdir(exist_ok=True)
    write_whole(path_of(name), text)
    shutil.rmtree(folder.parent)
    minutes = (time.perf_counter() - start) / 60
    print(f"{name}: stored, after {minutes:.1f} minutes", file=sys.stderr)


def run_chapter(notebook: Path, wanted: set[str]) -> None:
    """Run the chapter until each of the wanted studies is recomputed."""
    remaining, code_so_far = set(wanted), []

    def recomputed_study(
        name: str, run: Run, settings: Iterable[Mapping[str, Any]], **options: Any
    ) -> pd.DataFrame:
        planned = list(settings)
        if name in remaining:
            recompute(name, run, planned, fingerprint(code_so_far))
            remaining.remove(name)
        return stored_study(name, run, planned, **options)

    names = {"__name__": "__main__"}
    with patch.object(fz.verdicts, "stored_study", recomputed_study), redirect_stdout(StringIO()):
        for number, source in enumerate(visible_code(notebook)):
            code_so_far.append(source)
            exec(compile(source, f"{notebook.name}, visible cell {number}", "exec"), names)
            if not remaining:
                return


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, prog="tasks.py studies")
    parser.add_argument("names", nargs="*")
    studies = find_studies()
    names = parser.parse_args().names or list(studies)
    if unknown := [name for name in names if name not in studies]:
        parser.error(f"no chapter has the study {unknown[0]!r}; there are {', '.join(studies)}")

    notebooks = sorted({studies[name] for name in names})
    try:
        for notebook in notebooks:
            run_chapter(notebook, {name for name in names if studies[name] == notebook})
    except KeyboardInterrupt:
        sys.exit("Interrupted. The finished runs are saved: give the same command to go on.")
    chapters = " ".join(path.relative_to(ROOT).as_posix() for path in notebooks)
    print(f"Now store the chapters' new outputs: python3 tasks.py refresh {chapters}")


if __name__ == "__main__":
    main()
