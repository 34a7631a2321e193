"""tasks.py spares what it did not make, and says what it lacks."""

import re
import runpy
import shutil
import subprocess
import sys
import venv
from pathlib import Path
from types import SimpleNamespace

import pytest

ROOT = Path(__file__).parents[1]


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Loads tasks.py in an empty project, where installing is only pretended."""
    for name in ("tasks.py", "pyproject.toml", "requirements.txt"):
        shutil.copy(ROOT / name, tmp_path)
    monkeypatch.setattr(venv, "create", lambda *arguments, **options: None)
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: SimpleNamespace(returncode=0))
    return lambda: SimpleNamespace(**runpy.run_path(str(tmp_path / "tasks.py")))


def install(tasks):
    tasks.install(tasks.VENV, tasks.ROOT / "requirements.txt")
    return tasks.VENV.name


@pytest.mark.parametrize("file", ["pyvenv.cfg", "installed.txt", "conda-meta"])
def test_another_environment_is_left_alone(load, tmp_path, file):
    (tmp_path / ".venv").mkdir()
    (tmp_path / ".venv" / file).write_text("numpy==2.0")
    assert install(load()) == ".venv-tasks"
    assert [(p.name, p.read_text()) for p in (tmp_path / ".venv").iterdir()] == [
        (file, "numpy==2.0")
    ]


def test_a_link_is_not_followed_even_to_an_environment_of_another_checkout(load, tmp_path):
    install(load())
    (tmp_path / ".venv").rename(tmp_path / "elsewhere")
    (tmp_path / ".venv").symlink_to(tmp_path / "elsewhere")
    assert install(load()) == ".venv-tasks"


def test_with_both_places_taken_it_stops(load, tmp_path):
    for name in (".venv", ".venv-tasks"):
        (tmp_path / name / "mine").mkdir(parents=True)
    with pytest.raises(SystemExit, match="did not make .*venv-tasks"):
        install(load())
    assert (tmp_path / ".venv-tasks" / "mine").exists()


def test_its_own_environment_is_kept_until_the_pins_change(load, tmp_path):
    install(load())
    (tmp_path / ".venv" / "old").touch()
    assert install(load()) == ".venv" and (tmp_path / ".venv" / "old").exists()
    (tmp_path / "requirements.txt").write_text("numpy==2.0")
    assert install(load()) == ".venv" and not (tmp_path / ".venv" / "old").exists()


def test_an_interrupted_installation_is_begun_again(load, monkeypatch):
    with monkeypatch.context() as offline:
        offline.setattr(subprocess, "run", lambda *_, **__: SimpleNamespace(returncode=1))
        with pytest.raises(SystemExit, match="failed with status 1"):
            install(load())
    tasks = load()
    assert install(tasks) == ".venv"
    assert "unfinished" not in (tasks.VENV / tasks.STAMP).read_text()


def test_a_python_that_is_too_new_is_refused_before_anything_is_made(load, tmp_path, monkeypatch):
    tasks = load()
    with monkeypatch.context() as newer, pytest.raises(SystemExit, match="need Python 3.11 to"):
        newer.setattr(sys, "version_info", (3, 99, 0))
        install(tasks)
    assert not (tmp_path / ".venv").exists()


def test_without_tex_the_pdf_task_says_what_to_install(load, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(sys, "argv", ["tasks.py", "pdf"])
    with pytest.raises(SystemExit, match=r"(?s)needs xelatex.*apt-get install texlive-xetex"):
        load().main()
    assert not (tmp_path / ".venv").exists()


@pytest.mark.parametrize("address", ["", "https://github.com/owner/name"])
def test_the_assignments_install_from_the_repository_once_it_is_set(
    load, tmp_path, monkeypatch, address
):
    config = (ROOT / "_config.yml").read_text(encoding="utf-8")
    (tmp_path / "_config.yml").write_text(re.sub(r"(?m)^  url: .*", f'  url: "{address}"', config))
    commands, done = [], SimpleNamespace(returncode=0)
    monkeypatch.setattr(subprocess, "run", lambda words, **_: commands.append(words) or done)
    load().assignments()
    assert commands[0][4:] == (["--install", f"git+{address}"] if address else [])
