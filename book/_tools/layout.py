"""Small mends to the pages, which the style sheet cannot make."""

from docutils import nodes
from sphinx.application import Sphinx

LONGEST_LABEL = 45  # letters


def drop_thebe(app: Sphinx, page: str, template: str, context: dict, tree: object) -> None:
    """Jupyter Book adds this unused launcher twice, which is a script error on every page."""
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename} {script.attributes.get('body')}".lower()
    ]


def mark_sentences(app: Sphinx, page: nodes.document) -> None:
    """A style sheet cannot tell which cells of a table hold sentences, and so need room."""
    for cell in page.findall(nodes.entry):
        if len(cell.astext()) > LONGEST_LABEL:
            cell["classes"].append("sentences")


def attach_punctuation(app: Sphinx, page: nodes.document) -> None:
    """A browser may break the line after a formula, so its comma or full stop goes inside it."""
    for formula in list(page.findall(nodes.math)):
        after = formula.next_node(descend=False, siblings=True)
        if isinstance(after, nodes.Text) and after.startswith(tuple(".,;:")):
            formula += nodes.Text(rf"\text{{{after[0]}}}")
            # Equal texts may stand elsewhere in the paragraph, so find this one by its place.
            formula.parent[formula.parent.index(formula) + 1] = nodes.Text(after[1:])


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", mark_sentences)
    app.connect("doctree-read", attach_punctuation)
    app.connect("html-page-context", drop_thebe, priority=900)
    return {"parallel_read_safe": True}
