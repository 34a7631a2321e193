"""The command line. It imports nothing heavy until the arguments are known to be good."""

import os
import re
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from .arguments import check_paths, parser


def say(text: object) -> None:
    """To standard error. Control characters from a file must not reach the terminal."""
    print("".join(c if c.isprintable() or c == "\n" else " " for c in str(text)), file=sys.stderr)


def in_the_commands_terms(message: object) -> str:
    """A warning of the package names its arguments. Here they have other names."""
    text = re.sub(r"repairs=\{'(\w+)': False\}", r"--no-repair \1", str(message))
    text = text.replace("RepairedForecaster", "--repair")
    return text.replace("AutoForecaster, ARIMAForecaster and LaggedForecaster", "auto and arima")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    options = parser().parse_args(arguments)
    seen: list[str] = []

    def show(message: Any, category: type[Warning], *place: Any) -> None:
        text = in_the_commands_terms(message)
        if category is UserWarning and text not in seen:
            seen.append(text)
            say(f"Warning: {text}")

    try:
        check_paths(options)
        with warnings.catch_warnings(action="always"):
            warnings.showwarning = show  # type: ignore[assignment]
            if options.command == "pretrain":
                from .pretrain import learn_rules

                learn_rules(options, say)
            else:
                from .forecast import forecast

                forecast(options, say, seen)
    except KeyboardInterrupt:
        say("fuzzylib: interrupted.")
        return 130
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        place = error.filename or getattr(options, "file", options.out)
        say(f"fuzzylib: error: {place}: {error.strerror or error}")
        return 2
    except Exception as error:
        cause = error if isinstance(error, ValueError) else f"{type(error).__name__}: {error}"
        say(f"fuzzylib: error: {cause}")
        return 2
    return 0
