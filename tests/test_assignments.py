"""The graded assignments, built once and marked by their own autograders."""

import ast
import csv
import os
import re
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import pytest
from otter.api import grade_submission

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT))

from assignments import NAMES, mark  # noqa: E402
from assignments.notebooks import SOLUTION, Assignment  # noqa: E402

SPEC = "git+https://example.invalid/OWNER/REPO"
pytestmark = pytest.mark.filterwarnings("ignore:The inplace keyword")  # Otter's use of pandas
each_assignment = pytest.mark.parametrize("name", NAMES)

# A classic mistake in a step that later questions use: its question, right code, wrong code, hint.
MISTAKES = {
    "judging": ("q3", "method(y[:T], h)", "method(y[: T + 1], h)", "A leak"),
    "anfis": ("q1", "-0.5 * (offsets**2)", "-(offsets**2)", "one half is missing"),
    "consensus": ("q1", "np.maximum(A, 0), np.maximum(-A, 0)", "A, 0 * A", "turns the triangle"),
    "collaboration": ("q2", "_, s_upper, s_lower", "_, s_lower, s_upper", "s_U before s_L"),
    "seasonal": ("q2", "(-1 / (fuzziness - 1))", "(1 / (fuzziness - 1))", "the power's sign"),
    "rbfn": ("q2", "[:, 1 : n_nearest + 1]", "[:, :n_nearest]", "not its own neighbour"),
}


@pytest.fixture(scope="module", autouse=True)
def quick_kernels(tmp_path_factory):
    """Spare each kernel two seconds, in which jsonschema would compile an optional URL grammar."""
    folder = tmp_path_factory.mktemp("stubs")
    (folder / "rfc3987_syntax.py").write_text("raise ImportError")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)
        patch.setenv("PATH", os.environ["PATH"])  # Otter adds to it
        yield


def run_build(*arguments):
    command = [sys.executable, "-m", "assignments", *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


@pytest.fixture(scope="module")
def built(tmp_path_factory, quick_kernels):
    """The first worker builds, over an old copy and a teacher's files. The others wait."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "assignments"
    outcome = folder.with_suffix(".outcome")
    try:
        folder.mkdir()
    except FileExistsError:
        deadline = time.monotonic() + 900
        while not outcome.exists() and time.monotonic() < deadline:
            time.sleep(0.2)
    else:
        for file in ("student/anfis.ipynb", "student/ada.ipynb", "submissions/ada.ipynb"):
            (folder / file).parent.mkdir(exist_ok=True)
            (folder / file).write_text("old")
        done = run_build(folder, "--install", SPEC)
        (folder.parent / "draft").write_text(done.stderr if done.returncode else "built", "utf-8")
        (folder.parent / "draft").rename(outcome)
    assert outcome.read_text("utf-8") == "built"
    return folder


def read(built, copy, name):
    return nbformat.read(built / copy / f"{name}.ipynb", 4)


def filled_in(built, name, mistake=False):
    """The student's copy, with the teacher's answers typed into it."""
    notebook = read(built, "student", name)
    solved = {cell.id: cell.source for cell in read(built, "teacher", name).cells}
    answers = [cell for cell in notebook.cells if "raise NotImplementedError" in cell.source]
    for cell in answers:
        cell.source = solved[cell.id]
    if mistake:
        question, right, wrong, _ = MISTAKES[name]
        cell = answers[int(question[1:]) - 1]
        assert right in cell.source
        cell.source = cell.source.replace(right, wrong)
    return notebook


def graded(built, name, notebook, folder):
    nbformat.write(notebook, folder / "renamed.ipynb")
    autograder = built / "autograder" / f"{name}.zip"
    results = grade_submission(str(folder / "renamed.ipynb"), str(autograder), quiet=True)
    promised = re.findall(r"## Question \d.*\((\d+) points\)", nbformat.writes(notebook))
    assert [results.get_result(q).possible for q in sorted(results.test_files)] == [
        int(points) for points in promised
    ]
    print(f"{name}: {results.total} of {results.possible}")
    return results


@each_assignment
def test_the_solution_earns_full_marks(built, name, tmp_path):
    results = graded(built, name, filled_in(built, name), tmp_path)
    assert results.total == results.possible > 0, results.summary()
    outputs = [output for cell in results.notebook.cells for output in cell.get("outputs", [])]
    assert not [output for output in outputs if output.output_type == "error"]
    cases = [case for test in results.results.values() for case in test.test_cases]
    assert sum(case.points for case in cases if case.hidden) > 0.7 * results.possible


@each_assignment
def test_the_blank_copy_earns_nothing(built, name, tmp_path):
    results = graded(built, name, read(built, "student", name), tmp_path)
    assert results.total == 0 < results.possible


@each_assignment
def test_a_classic_mistake_costs_only_its_own_question(built, name, tmp_path):
    results = graded(built, name, filled_in(built, name, mistake=True), tmp_path)
    assert 0 < results.total < results.possible
    assert [q for q, test in results.results.items() if not test.passed_all] == [MISTAKES[name][0]]


@each_assignment
def test_a_failed_check_gives_its_hint_with_no_other_file(built, name, tmp_path, monkeypatch):
    question, _, _, hint = MISTAKES[name]
    monkeypatch.chdir(tmp_path)
    namespace = {}
    with plt.rc_context():
        for cell in filled_in(built, name, mistake=True).cells:
            if cell.source == f'grader.check("{question}")':
                break
            if cell.source.startswith("grader.check"):
                assert eval(cell.source, namespace).passed_all
            elif cell.cell_type == "code":
                exec(cell.source, namespace)
    result = eval(cell.source, namespace)
    namespace["_folder"].cleanup()
    assert hint in result.test_case_results[0].message.split("AssertionError:")[1]


@each_assignment
def test_the_students_copy_gives_nothing_away(built, name):
    notebook, source = read(built, "student", name), Assignment.read(name)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    text = "\n".join(cell.source for cell in notebook.cells) + str(notebook.metadata)
    secrets = ["SOLUTION", "hidden=True", "def slow_", "Model answer"]
    for tests in source.tagged("hidden") + source.tagged("reference"):
        secrets += re.findall(r"^def \w+", tests, re.MULTILINE)
    for cell in source.cells:
        if solution := SOLUTION.search(cell.source):
            secrets.append(max(solution[0].splitlines(), key=len).strip())
    assert [secret for secret in secrets if secret in text] == []


@each_assignment
def test_the_model_answer_quotes_the_teachers_results(built, name):
    cells = read(built, "teacher", name).cells
    results = [output.get("data", output) for cell in cells for output in cell.get("outputs", [])]
    assert any("image/png" in result for result in results)
    printed = " ".join(result.get("text/plain") or result["text"] for result in results)
    prose = re.sub(r"\$.*?\$", "", cells[-1].source.split("**Marks.**")[0])
    quoted = set(re.findall(r"\d+\.\d+", prose))
    assert quoted and quoted <= set(re.findall(r"\d+\.\d+", printed))


def test_a_build_replaces_only_its_own_files(built):
    assert read(built, "student", "anfis").cells
    for file in ("student/ada.ipynb", "submissions/ada.ipynb"):
        assert (built / file).read_text() == "old"


def test_the_package_is_installed_by_its_address_and_only_in_colab(built, monkeypatch):
    calls, first = [], read(built, "student", "anfis").cells[0].source
    monkeypatch.setattr(subprocess, "run", lambda command, check: calls.append(command))
    exec(first, {})
    assert calls == []
    monkeypatch.setitem(sys.modules, "google.colab", ast)  # any module will do
    exec(first, {})
    assert calls[0][-2] == SPEC and calls[0][-1].startswith("otter-grader==")

    with zipfile.ZipFile(built / "autograder" / "anfis.zip") as archive:
        requirements = archive.read("environment.yml").decode()
    assert SPEC in requirements and "fuzzylib" not in requirements
    plain = Assignment.read("anfis").notebook(teacher=False, install=None)
    assert not any("pip" in cell.source for cell in plain.cells)


@pytest.mark.parametrize("spec", ["fuzzylib", "fuzzylib-book==0.2.0"])
def test_a_bare_name_is_refused(spec, tmp_path):
    done = run_build(tmp_path, "--install", spec)
    assert done.returncode == 2 and "not on PyPI" in done.stderr and not any(tmp_path.iterdir())


def marks(built, folder, *options):
    mark.main(["judging", str(folder), "--built", str(built), *options])
    with open(folder / "marks.csv", encoding="utf-8-sig", newline="") as file:
        return {row["file"]: row for row in csv.DictReader(file)}


def test_a_folder_is_marked_into_a_table(built, tmp_path):
    notebook = filled_in(built, "judging", mistake=True)
    unfinished = next(cell for cell in notebook.cells if "def neighbours_forecast" in cell.source)
    unfinished.source += "\n("  # so the function is never defined
    notebook.cells[-1].source = "- It ties with the baseline."
    notebook.metadata.kernelspec.name = "only-on-her-laptop"
    nbformat.write(notebook, tmp_path / "=1+1.ipynb")
    nbformat.write(read(built, "student", "anfis"), tmp_path / "@other.ipynb")
    (tmp_path / "+broken.ipynb").write_text("{")
    (tmp_path / "printed.pdf").write_bytes(b"%PDF\xff")
    (tmp_path / ".ipynb_checkpoints").mkdir()
    (tmp_path / ".ipynb_checkpoints" / "backup.ipynb").write_text("{")

    rows = marks(built, tmp_path, "--timeout", "600")
    assert {file: row["status"] for file, row in rows.items()} == {
        "'+broken.ipynb": "not marked: not a readable notebook",
        "printed.pdf": "not marked: not a readable notebook",
        "'=1+1.ipynb": "marked",
        "'@other.ipynb": "not marked: this is the assignment anfis",
    }
    row = rows["'=1+1.ipynb"]
    assert [float(row[key]) for key in ("q3", "q5", "total", "out of")] == [0, 0, 19, 31]
    assert row["written answer"] == "'- It ties with the baseline."
    with pytest.raises(SystemExit):  # the table may hold marks that were typed in by now
        marks(built, tmp_path)


def test_an_endless_notebook_does_not_stop_the_marking(built, tmp_path):
    endless = nbformat.v4.new_code_cell("import time\nwhile True:\n    time.sleep(1)")
    nbformat.write(nbformat.v4.new_notebook(cells=[endless]), tmp_path / "a.ipynb")
    (tmp_path / "b.ipynb").write_text("[]")
    rows = marks(built, tmp_path, "--timeout", "3")
    assert rows["a.ipynb"]["status"] == "not marked: still running after 3 s"
    assert rows["a.ipynb"]["total"] == "" and "b.ipynb" in rows
