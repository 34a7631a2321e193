#!/usr/bin/env python3
"""Build, test and open the book. Needs only Python 3.11 to 3.14: the rest is installed."""

import argparse
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
BUILD = ROOT / "_build"
PDF = BUILD / "fuzzy-forecasting.pdf"
NEWEST_PYTHON = (3, 14)  # the pinned versions have no wheels for a later one
UV = "uv==0.13.15"
#: A file in each environment that this script made: a digest of the pins, and the project's place.
STAMP = "installed.txt"
TEX_PACKAGES = (
    "texlive-xetex texlive-latex-extra texlive-latex-recommended texlive-fonts-recommended "
    "latexmk fonts-freefont-otf tex-gyre fonts-dejavu-core librsvg2-bin"
)


def is_free(place: Path) -> bool:
    """Whether nothing is there, or else an environment that this script made."""
    if place.is_symlink():
        return False
    if (place / STAMP).is_file():
        return bool(re.match(rb"[0-9a-f]{16} ", (place / STAMP).read_bytes()))
    return not place.exists()


def place_for(name: str) -> Path:
    """Where to keep an environment. If the user has one of that name, ours goes beside it."""
    return ROOT / name if is_free(ROOT / name) else ROOT / f"{name}-tasks"


VENV = place_for(".venv")


def executable(name: str, environment: Path = VENV) -> Path:
    return environment / ("Scripts" if os.name == "nt" else "bin") / name


def run(*command: object, environment: Path = VENV) -> None:
    """Run a program of the environment from the project's root; stop if it fails."""
    words = [str(word) for word in command]
    print("$", " ".join(words), flush=True)
    # The matrices are small: extra BLAS threads only fight the parallel notebooks for cores.
    variables = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", **os.environ}
    variables["PATH"] = f"{executable('', environment)}{os.pathsep}{os.environ.get('PATH', '')}"
    variables["VIRTUAL_ENV"] = str(environment)
    program = executable(words[0], environment)
    status = subprocess.run([program, *words[1:]], cwd=ROOT, env=variables).returncode
    if status:
        sys.exit(f"tasks.py: {' '.join(words[:3])} failed with status {status}")


def digest(*paths: Path) -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(paths))).hexdigest()[:16]


def create(environment: Path) -> None:
    """Make an empty environment, in place of an older one of ours but never of anything else."""
    if not is_free(environment):
        sys.exit(f"tasks.py did not make {environment}, and will not replace it. Move it away.")
    if environment.exists():
        shutil.rmtree(environment)
    # Stamp it first, so that it is known as ours even if the installation is interrupted.
    environment.mkdir()
    (environment / STAMP).write_text(f"{'0' * 16} unfinished", encoding="utf-8")
    venv.create(environment, with_pip=True, symlinks=os.name != "nt")


def install(environment: Path, requirements: Path) -> None:
    """Make the environment, or reuse it if its pinned versions and its place are unchanged."""
    stamp = environment / STAMP
    wanted = f"{digest(requirements, ROOT / 'pyproject.toml')} {ROOT}"
    if stamp.exists() and stamp.read_text(encoding="utf-8") == wanted:
        return
    if sys.version_info[:2] > NEWEST_PYTHON:
        newest = "{}.{}".format(*NEWEST_PYTHON)
        sys.exit(
            f"The pinned versions need Python 3.11 to {newest}; this is {sys.version.split()[0]}. "
            f"Run `python{newest} tasks.py`, or use conda with environment.yml."
        )
    print(f"Downloading and installing the pinned versions into {environment.name} ...", flush=True)
    create(environment)
    packages = ["install", "--quiet", "--no-deps", "-r", requirements, "-e", "."]
    try:
        run("python", "-m", "pip", "install", "--quiet", UV, environment=environment)
        run("uv", "pip", *packages, "--compile-bytecode", environment=environment)
    except SystemExit:
        print("uv could not install them. Trying pip, which is slower.", flush=True)
        run("python", "-m", "pip", *packages, environment=environment)
    stamp.write_text(wanted, encoding="utf-8")


def bench(names: list[str]) -> None:
    """Chronos-2 needs PyTorch, and so runs only when it is named, in an environment of its own."""
    if "chronos" in names:
        own = place_for(".venv-chronos")
        if not (is_free(own) and executable("python", own).exists()):
            create(own)
        run("python", "-m", "pip", "install", "-qr", "benchmarks/chronos.txt", environment=own)
        run("python", "-m", "benchmarks.chronos_peer", environment=own)
    if names != ["chronos"]:
        with_peers = place_for(".venv-bench")
        install(with_peers, ROOT / "benchmarks" / "requirements.txt")
        others = [name for name in names if name != "chronos"]
        run("python", "-m", "benchmarks", *others, environment=with_peers)


def configuration(cache: Path | None = None) -> str:
    """The book's settings, for a build from the outputs in the cache, or else from those stored."""
    mode = f'cache\n  cache: "{cache.as_posix()}"' if cache else '"off"'
    config = (ROOT / "_config.yml").read_text(encoding="utf-8")
    config = config.replace("execute_notebooks: cache", f"execute_notebooks: {mode}")
    return config.replace("book/_tools", f'"{ROOT.as_posix()}/book/_tools"')


def render(builder: str, cache: Path | None = None) -> None:
    """Write the pages as html or latex, with warnings as errors."""
    for stale in (builder, ".doctrees", "jupyter_execute"):
        shutil.rmtree(BUILD / stale, ignore_errors=True)
    BUILD.mkdir(exist_ok=True)
    (BUILD / "config.yml").write_text(configuration(cache), encoding="utf-8")
    options = "--config", BUILD / "config.yml", "--builder", builder, "-W", "--keep-going"
    run("jupyter-book", "build", ".", *options)


def book(stored: bool) -> None:
    """Run the notebooks that have changed, unless their stored outputs will do, and render them."""
    # Jupyter's cache watches only the cells, so name it after all else that outputs depend on.
    inputs = [*ROOT.glob("fuzzylib/**/*.py"), *ROOT.glob("data/**/*.csv")]
    cache = BUILD / "cache" / digest(*inputs, ROOT / "requirements.txt")
    if not stored:  # the build alone would run them one at a time
        cache.parent.mkdir(parents=True, exist_ok=True)
        run("python", "book/_tools/refresh.py", "--cache", cache, *notebooks())
    render("html", cache=None if stored else cache)
    print(f"\nOpen {(BUILD / 'html' / 'index.html').as_uri()}")


def require_tex() -> None:
    needed = ("xelatex", "latexmk", "rsvg-convert")
    if missing := [program for program in needed if not shutil.which(program)]:
        sys.exit(
            f"The PDF needs {', '.join(missing)}, which could not be found. On Debian or Ubuntu:\n"
            f"    sudo apt-get install {TEX_PACKAGES}\n"
            "Elsewhere, install a full TeX Live or MacTeX, and librsvg."
        )


def pdf() -> None:
    """Typeset the whole book from its stored outputs."""
    render("latex")
    folder = BUILD / "latex"
    print("Typesetting ...", flush=True)
    command = ["latexmk", "-xelatex", "-interaction=nonstopmode", "-halt-on-error", "-silent"]
    if subprocess.run([*command, f"{PDF.stem}.tex"], cwd=folder, capture_output=True).returncode:
        sys.exit(
            f"TeX failed: see the end of {folder / PDF.stem}.log. If it misses a package or a "
            f"font, the book is known to build with Debian's\n    {TEX_PACKAGES}"
        )
    # TeX only warns of these, and prints a dead link or a gap.
    log = (folder / f"{PDF.stem}.log").read_text(encoding="utf-8", errors="replace")
    if faults := re.findall(r"^.*(?:[Rr]eference `|Missing character).*", log, re.MULTILINE):
        sys.exit("\n".join(["The PDF has faults:", *faults]))
    shutil.copyfile(folder / PDF.name, PDF)
    print(f"\nOpen {PDF.as_uri()}")


def test() -> None:
    run("ruff", "check", ".")
    run("ruff", "format", "--check", ".")
    run("mypy")
    book(stored=True)
    run("pytest", "-q", "-n", "2")
    run("pytest", "-q", "-n", "2", "--dist", "loadscope", "--nbval", *notebooks())


def assignments() -> None:
    """If the repository's address is set, the students' notebooks install from it in Colab."""
    address = re.search(r"""^ +url: *["']?(https://[^\s"']+)""", configuration(), re.MULTILINE)
    source = ["--install", f"git+{address[1]}"] if address else []
    run("python", "-m", "assignments", BUILD / "assignments", *source)


def handouts(folder: Path = BUILD / "handouts") -> None:
    """Copy the book, with an empty cell in place of each solution and without the hidden checks."""
    for_authors = shutil.ignore_patterns("_tools", "ruff.toml", ".*")
    shutil.copytree(ROOT / "book", folder, ignore=for_authors, dirs_exist_ok=True)
    for path in notebooks():
        notebook, cells = json.loads((ROOT / path).read_text(encoding="utf-8")), []
        for cell in notebook["cells"]:
            if "".join(cell["source"]) == "#### Solution":
                empty: dict[str, object] = {
                    "cell_type": "code",
                    "execution_count": None,
                    "outputs": [],
                    "source": [],
                }
                cells.append({**empty, "id": cell["id"], "metadata": {}})
            elif not {"solution", "remove-cell"} & set(cell["metadata"].get("tags", [])):
                cells.append(cell)
        text = json.dumps({**notebook, "cells": cells}, indent=1)
        (folder / path.relative_to("book")).write_text(text, encoding="utf-8")
    print(f"The student copies are in {folder}")


def notebooks() -> list[Path]:
    return sorted(path.relative_to(ROOT) for path in ROOT.glob("book/*/*.ipynb"))


def chosen(paths: list[Path]) -> list[Path]:
    """The notebooks that were named on the command line, or else all of them."""
    return [path.resolve() for path in paths] or notebooks()


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"tasks.py needs Python 3.11 or later; this is {sys.version.split()[0]}")
    parser = argparse.ArgumentParser(description=__doc__)
    tasks = parser.add_subparsers(dest="task", required=True)
    tasks.add_parser("book", help="run the notebooks and render the book").add_argument(
        "--stored", action="store_true", help="render the saved outputs instead of running"
    )
    tasks.add_parser("test", help="lint, type-check, build, and run the tests and notebooks")
    tasks.add_parser("lab", help="open the book in JupyterLab")
    tasks.add_parser("refresh", help="re-run notebooks and store their outputs").add_argument(
        "notebooks", nargs="*", type=Path, help="default: all"
    )
    tasks.add_parser("studies", help="recompute the tables in data/studies").add_argument(
        "names", nargs="*", help="default: all"
    )
    tasks.add_parser("prose", help="write chapters without their code").add_argument(
        "notebooks", nargs="*", type=Path, help="default: all"
    )
    tasks.add_parser("pictures", help="redraw the opening page's picture and map")
    tasks.add_parser("bench", help="run the benchmarks, and write their tables").add_argument(
        "only",
        nargs="*",
        help="the names of tables in book/reference/measured, or chronos",
    )
    tasks.add_parser("pretrain", help="learn the shipped rules again, from FUZZYLIB_CORPUS")
    tasks.add_parser("handouts", help="write student copies without the solutions")
    tasks.add_parser("assignments", help="write the graded assignments to _build/assignments")
    mark = tasks.add_parser("mark", help="mark submitted notebooks; this runs the students' code")
    mark.add_argument("name", help="the assignment, such as anfis")
    mark.add_argument("submissions", type=Path, help="a folder of notebooks")
    mark.add_argument("--timeout", default="120", help="seconds for each; default: %(default)s")
    tasks.add_parser("pdf", help="typeset the book; needs TeX")
    arguments = parser.parse_args()

    if arguments.task == "handouts":
        return handouts()
    if arguments.task == "pdf":
        require_tex()
    install(VENV, ROOT / "requirements.txt")
    if arguments.task == "book":
        book(arguments.stored)
    elif arguments.task == "pdf":
        pdf()
    elif arguments.task == "assignments":
        assignments()
    elif arguments.task == "mark":
        folder, limit = arguments.submissions.resolve(), arguments.timeout
        run("python", "-m", "assignments.mark", arguments.name, folder, "--timeout", limit)
    elif arguments.task == "test":
        test()
    elif arguments.task == "lab":
        run("jupyter", "lab", "book")
    elif arguments.task == "refresh":
        run("python", "book/_tools/refresh.py", *chosen(arguments.notebooks))
    elif arguments.task == "studies":
        run("python", "book/_tools/studies.py", *arguments.names)
    elif arguments.task == "prose":
        run("python", "book/_tools/prose.py", BUILD / "prose", *chosen(arguments.notebooks))
    elif arguments.task == "pictures":
        run("python", "book/_tools/opening_picture.py")
        run("python", "book/_tools/chapter_map.py")
    elif arguments.task == "pretrain":
        run("python", "-m", "pretraining")
    elif arguments.task == "bench":
        bench(arguments.only)


if __name__ == "__main__":
    main()
