"""Run notebooks and store their outputs. A notebook that fails is left as it was."""

import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    resources = {"metadata": {"path": path.parent}}
    NotebookClient(
        notebook, timeout=300, record_timing=False, coalesce_streams=True, resources=resources
    ).execute()
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    nbformat.write(notebook, path)


if __name__ == "__main__":
    for name in sys.argv[1:]:
        start = time.perf_counter()
        try:
            refresh(Path(name))
        except (CellExecutionError, FileNotFoundError) as error:
            sys.exit(f"{name}: {error}")
        print(f"{time.perf_counter() - start:5.1f} s  {name}", flush=True)
