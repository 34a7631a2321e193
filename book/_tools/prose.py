"""Write chapters without their code, for the rebuild test: prose, printed results and figures."""

import argparse
import base64
import re
from pathlib import Path

import nbformat
from nbformat import NotebookNode


def picture(output: NotebookNode) -> bytes | None:
    """The output's figure, if it is one. A slider is represented by its first frame."""
    data = output.get("data", {})
    if "image/png" in data:
        return base64.b64decode(data["image/png"])
    frame = re.search(r'src="data:image/png;base64,(.*?)"', data.get("text/html", ""))
    return base64.b64decode(frame[1]) if frame else None


def write_prose(notebook: Path, folder: Path) -> Path:
    """Write the chapter as Markdown into the folder, with its figures beside it."""
    folder.mkdir(parents=True, exist_ok=True)
    paragraphs = []
    for number, cell in enumerate(nbformat.read(notebook, as_version=4).cells):
        if cell.cell_type == "markdown":
            paragraphs.append(cell.source)
        for output in cell.get("outputs", []):
            if png := picture(output):
                name = f"{notebook.stem}-{number}.png"
                (folder / name).write_bytes(png)
                caption = cell.metadata.get("mystnb", {}).get("figure", {}).get("caption", "")
                paragraphs.append(f"![figure]({name})\n\nFigure: {caption}")
            else:
                text = output.get("text") or output.get("data", {}).get("text/plain", "")
                paragraphs.append(f"```text\n{text.rstrip()}\n```")

    page = folder / f"{notebook.stem}.md"
    page.write_text("\n\n".join(paragraphs) + "\n", encoding="utf-8")
    return page


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("notebooks", nargs="+", type=Path)
    options = parser.parse_args()
    if missing := [str(path) for path in options.notebooks if not path.is_file()]:
        parser.error(f"no such notebook: {', '.join(missing)}")
    for notebook in options.notebooks:
        print(write_prose(notebook, options.folder))


if __name__ == "__main__":
    main()
