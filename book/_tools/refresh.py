"""Run notebooks, a few at a time, and store their outputs: in place, or in the build's cache."""

import argparse
import os
import sys
import time
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

import nbformat
from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError


def execute(path: Path) -> tuple[nbformat.NotebookNode, float]:
    notebook, start = nbformat.read(path, as_version=4), time.perf_counter()
    resources = {"metadata": {"path": path.parent}}
    NotebookClient(
        notebook,
        timeout=600,
        record_timing=False,
        coalesce_streams=True,
        resources=resources,
        extra_arguments=["--log-level=ERROR"],
    ).execute()
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    return notebook, time.perf_counter() - start


def main() -> int:
    """A notebook that fails is left as it was, and the others go on."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="+", type=Path)
    parser.add_argument("--cache", type=get_cache)
    options, failures = parser.parse_args(), 0

    def cached(path: Path) -> bool:
        try:
            return bool(options.cache.match_cache_file(str(path)))
        except KeyError:
            return False

    paths = [path for path in options.notebooks if not (options.cache and cached(path))]
    with ProcessPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        running = {pool.submit(execute, path): path for path in paths}
        for done, future in enumerate(as_completed(running), start=1):
            path = running[future]
            try:
                notebook, seconds = future.result()
            except (CellExecutionError, OSError) as error:
                print(f"{path}: {error}", file=sys.stderr)
                failures += 1
                continue
            if options.cache:
                bundle = CacheBundleIn(notebook, str(path), data={"execution_seconds": seconds})
                options.cache.cache_notebook_bundle(bundle, check_validity=False, overwrite=True)
            else:
                nbformat.write(notebook, path)
            print(f"[{done}/{len(paths)}] {seconds:5.1f} s  {path}", flush=True)
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
