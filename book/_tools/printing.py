"""What the PDF needs beyond the LaTeX builder: solutions at the back, and no HTML."""

import base64
import posixpath
import subprocess
from hashlib import sha256
from pathlib import Path

from bs4 import BeautifulSoup, Tag
from docutils import nodes
from printed_tables import fit_to_page, frame_table, verdict_table
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.transforms.post_transforms.images import ImageConverter
from sphinx.util.texescape import escape
from sphinx_exercise.nodes import exercise_enumerable_node, solution_node
from sphinx_jupyterbook_latex.nodes import RootHeader

TEX = Path(__file__).parent / "tex"
SLIDER_FRAMES = 3  # how many positions of a slider are printed


def latex(text: str) -> nodes.raw:
    return nodes.raw("", text, format="latex")


def slider_frames(slider: Tag, folder: Path) -> nodes.raw:
    """A few of the slider's pictures, each under the slider's position."""
    images = slider.find_all("img")
    last = len(images) - 1
    places = sorted({round(k * last / (SLIDER_FRAMES - 1)) for k in range(SLIDER_FRAMES)})
    label = slider.label.contents[0].strip()
    frames = []
    for image in (images[place] for place in places):
        png = base64.b64decode(image["src"].partition(",")[2])
        name = f"{sha256(png).hexdigest()}.png"
        (folder / name).write_bytes(png)
        frames.append(rf"\sliderframe{{{name}}}{{\detokenize{{{label} = {image['data-value']}}}}}")
    return latex("\n".join(frames))


def replace_html(page: addnodes.start_of_file, pictures: Path) -> None:
    """Give the sliders, verdict tables and data frames a form that can be printed."""
    for raw in list(page.findall(nodes.raw)):
        if raw["format"] != "html":
            continue
        html = BeautifulSoup(raw.astext(), "html.parser")
        if slider := html.find(class_="slider"):
            raw.replace_self(slider_frames(slider, pictures))
        elif table := html.find("table", class_="verdicts"):
            raw.replace_self(latex(verdict_table(table, posixpath.dirname(page["docname"]))))
        elif html.table:
            raw.replace_self(latex(frame_table(html.table)))


def take_solutions(page: addnodes.start_of_file) -> addnodes.start_of_file:
    """Take the solutions out of a chapter. Each, and its exercise, gives the other's page."""
    # Labels start with the name of their file, so the solutions stay under that name.
    taken = addnodes.start_of_file(docname=page["docname"])
    exercises = {node["label"]: node for node in page.findall(exercise_enumerable_node)}
    for solution in list(page.findall(solution_node)):
        label = solution["target_label"]
        exercise, (_, *working) = exercises[label], solution.children
        exercise.insert(1, latex(rf"\question{{{label}}}"))
        exercise.append(latex(rf"\seesolution{{{label}}}"))
        title = escape(exercise[0].astext(), "xelatex")
        taken += [latex(rf"\solutionto{{{label}}}{{{title}}}"), *working]
        solution.parent.remove(solution)
    return taken


def label_opening_page(book: nodes.document) -> None:
    """Jupyter Book drops the opening page's title, and the labels of its sections."""
    book.next_node(nodes.section).insert(1, latex(r"\unnumberedchapter{Preface}"))
    for heading in list(book.findall(RootHeader)):
        title = heading.astext()
        label = f"{book['docname']}:{nodes.make_id(title)}"
        heading.replace_self(latex(rf"\section*{{{title}}}\phantomsection\label{{{label}}}"))


def prepare_for_print(app: Sphinx, book: nodes.document, name: str) -> None:
    if app.builder.format != "latex":
        return
    files = book.findall(addnodes.start_of_file)  # each part is wrapped in one too
    pages = [page for page in files if page["docname"] in app.env.found_docs]
    for page in pages:
        replace_html(page, Path(app.outdir))
    label_opening_page(book)
    first_reference = next(page for page in pages if page["docname"].startswith("book/reference/"))
    first_reference.insert(0, latex(r"\referencepages"))
    for link in book.findall(nodes.reference):
        if "bibliography" in link.get("refuri", "") and isinstance(link[0], nodes.inline):
            link[0]["classes"].append("std-term")  # like a glossary term, it gets no page number
    for table in book.findall(nodes.table):
        fit_to_page(table)
    book += [latex(r"\solutionpages"), *map(take_solutions, pages)]


class SvgToPdf(ImageConverter):
    """TeX cannot read the map of the chapters, which is an SVG."""

    conversion_rules = [("image/svg+xml", "application/pdf")]

    def is_available(self) -> bool:
        return True

    def convert(self, svg: str, pdf: str) -> bool:
        subprocess.run(["rsvg-convert", "--format=pdf", "--output", pdf, svg], check=True)
        return True


def configure(app: Sphinx, config: Config) -> None:
    config.jblatex_load_imgconverter = False  # it would need ImageMagick
    config.latex_use_xindy = False
    config.latex_domain_indices = False
    config.latex_show_pagerefs = True  # on paper, a link is of use only with its page
    config.latex_show_urls = "footnote"
    config.latex_table_style = ["booktabs"]
    config.latex_additional_files = [str(path) for path in TEX.glob("*.sty")]
    config.latex_elements = {
        "papersize": "a4paper",
        "pointsize": "11pt",
        "extraclassoptions": "openany",
        "figure_align": "H",  # the text names no figure by number, so none may float away
        "fncychap": "",
        "sphinxsetup": "hmargin=22mm, vmargin=25mm",
        "printindex": "",
        "preamble": r"\usepackage{fuzzybook}",
    }
    config.nb_mime_priority_overrides = [("latex", "text/html", 0)]


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", configure, priority=100)
    app.connect("doctree-resolved", prepare_for_print, priority=900)
    app.add_post_transform(SvgToPdf)
    return {"parallel_read_safe": True}
