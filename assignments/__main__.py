"""Write the students' notebooks, the teacher's copies and the autograders."""

import argparse
import re
from pathlib import Path


def address(spec: str) -> str:
    """Refuse a bare name, for which pip would fetch a stranger's package."""
    if not re.fullmatch(r"([\w.-]+ *@ *)?[a-z+]+://\S+", spec):
        raise argparse.ArgumentTypeError(
            f"{spec!r} is not a URL. The book's package is not on PyPI, so "
            "give its address, such as git+https://github.com/OWNER/REPO."
        )
    return spec


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m assignments", description=__doc__
    )
    parser.add_argument("folder", type=Path, help="where to write them")
    parser.add_argument(
        "--install",
        metavar="SPEC",
        type=address,
        help="the URL from which Colab and the autograders install the "
        "book's package, such as git+https://github.com/OWNER/REPO",
    )
    options = parser.parse_args()

    from .build import build  # slow to import, so only after the arguments

    try:
        build(options.folder, options.install)
    except OSError as error:
        parser.exit(1, f"Could not write the assignments: {error}\n")
    print(f"Hand out only the notebooks in {options.folder / 'student'}")


if __name__ == "__main__":
    main()
