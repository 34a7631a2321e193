"""Every public docstring says what goes in and what comes out, with shapes."""

import doctest
import inspect
import re
from pathlib import Path

import pytest

import fuzzylib as fz

PAGE = Path(__file__).parents[1] / "book" / "reference" / "api.md"
HEADING = re.compile(r"\n\n(\w+)\n-{4,}\n")
ARRAY_ANNOTATION = re.compile(r"Array|ndarray|Series")
ARRAY_IN_WORDS = re.compile(r"\barrays?\b|\bSeries\b")


def is_ours(thing):
    return (getattr(thing, "__module__", None) or "").startswith("fuzzylib")


def exported():
    """The public classes and functions, with those of the public modules."""
    for name in fz.__all__:
        found = getattr(fz, name)
        if not inspect.ismodule(found):
            yield name, found
            continue
        for key, value in vars(found).items():
            if key[0] != "_" and is_ours(value) and value.__module__.startswith(found.__name__):
                yield f"{name}.{key}", value


def methods_of(cls):
    """The public methods and properties that we wrote, inherited ones included."""
    for name, member in inspect.getmembers(cls):
        function = member.fget if isinstance(member, property) else member
        if name[0] != "_" and inspect.isroutine(function) and is_ours(function):
            yield function.__qualname__, function


EXPORTED = dict(exported())
CLASSES = {name: one for name, one in EXPORTED.items() if inspect.isclass(one)}
PUBLIC = EXPORTED | {name: one for cls in CLASSES.values() for name, one in methods_of(cls)}


def entries(thing, heading):
    """Each entry of a section, as its first line and its description."""
    parts = HEADING.split(inspect.cleandoc(thing.__doc__ or ""))
    text = dict(zip(parts[1::2], parts[2::2], strict=True)).get(heading, "")
    return [entry.partition("\n")[::2] for entry in re.split(r"\n(?=\S)", text) if entry]


def lacks_shape(head, description, annotation=""):
    is_array = ARRAY_ANNOTATION.search(str(annotation)) or ARRAY_IN_WORDS.search(head)
    is_list = "sequence of" in head and not ARRAY_IN_WORDS.search(head)
    return is_array and not is_list and "shape" not in head + description


def faults_in_parameters(thing):
    arguments = dict(inspect.signature(thing).parameters)
    arguments.pop("self", None)
    for head, description in entries(thing, "Parameters"):
        names, _, kind = head.partition(" : ")
        for name in names.replace("*", "").split(", "):
            if name not in arguments:
                yield f"{name} is no argument"
            elif lacks_shape(kind, description, arguments.pop(name).annotation):
                yield f"{name} has no shape"
            elif not (kind and description):
                yield f"{name} needs a type and a description"
    for name in arguments:
        yield f"{name} is not documented"


def faults_in_results(thing):
    if inspect.isclass(thing):
        heading, annotation = "Attributes", ""
    else:
        heading, annotation = "Returns", inspect.signature(thing).return_annotation
        if (annotation in (None, "None")) == bool(entries(thing, heading)):
            yield "Returns must be there if, and only if, something is returned"

    found = entries(thing, heading)
    for head, description in found:
        if lacks_shape(head, description, annotation if len(found) == 1 else ""):
            yield f"{head} has no shape"
        elif not description:
            yield f"{head} has no description"
        elif head.endswith("DataFrame") and not re.search(r"\b(row|column)s?\b", description):
            yield f"{head} needs its rows or columns"


def faults(thing):
    missing = [] if thing.__doc__ else ["there is no docstring"]
    return [*missing, *faults_in_parameters(thing), *faults_in_results(thing)]


@pytest.mark.parametrize("name", PUBLIC)
def test_a_docstring_gives_arguments_results_and_shapes(name):
    assert faults(PUBLIC[name]) == []


def test_the_faults_are_caught():
    def planted(x: "ArrayLike", k: int, extra: int) -> float:  # noqa: F821
        """A summary.

        Parameters
        ----------
        x : numbers
            The values.
        k : int
        gone : int
            An argument that was removed.
        """

    assert faults(planted) == [
        "x has no shape",
        "k needs a type and a description",
        "gone is no argument",
        "extra is not documented",
        "Returns must be there if, and only if, something is returned",
    ]


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_has_an_example_that_uses_it(name):
    """The examples themselves run as doctests."""
    examples = doctest.DocTestParser().get_examples(CLASSES[name].__doc__)
    run = [one.source for one in examples if not one.options.get(doctest.SKIP)]
    assert f"fz.{name}" in "".join(run)


@pytest.mark.parametrize("name", [name for name in EXPORTED if name.startswith("datasets.load")])
def test_the_data_have_the_shapes_that_are_stated(name):
    stated = re.findall(r"of shape (\(.*\))", EXPORTED[name].__doc__)
    if stated:
        data = EXPORTED[name]()
        parts = data if isinstance(data, tuple) else [data]
        assert [str(part.shape) for part in parts if hasattr(part, "shape")] == stated


def test_the_page_lists_only_public_names():
    listed = re.findall(r"auto(?:class|function):: (\w+)\n", PAGE.read_text(encoding="utf-8"))
    assert sorted(listed) == sorted(name for name in EXPORTED if "." not in name)
