"""The command line. It imports nothing heavy until the arguments are known to be good."""

import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from .arguments import check_paths, parser


def say(text: object) -> None:
    """To standard error. Control characters from a file must not reach the terminal."""
    print("".join(c if c.isprintable() or c == "\n" else " " for c in str(text)), file=sys.stderr)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    options = parser().parse_args(arguments)
    seen: list[str] = []

    def show(message: Any, category: type[Warning], *place: Any) -> None:
        if category is UserWarning and str(message) not in seen:
            seen.append(str(message))
            say(f"Warning: {message}")

    try:
        check_paths(options)
        from .forecast import forecast

        with warnings.catch_warnings(action="always"):
            warnings.showwarning = show  # type: ignore[assignment]
            forecast(options, say, seen)
    except KeyboardInterrupt:
        say("fuzzylib: interrupted.")
        return 130
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        say(f"fuzzylib: error: {error.filename or options.file}: {error.strerror or error}")
        return 2
    except Exception as error:
        cause = error if isinstance(error, ValueError) else f"{type(error).__name__}: {error}"
        say(f"fuzzylib: error: {cause}")
        return 2
    return 0
