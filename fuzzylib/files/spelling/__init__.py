"""What a single cell says. Every stage asks, so the answers stand here, once."""

from functools import lru_cache

from .numbers import is_value
from .times import looks_like_time


@lru_cache(maxsize=4096)
def is_figure(cell: str) -> bool:
    """Whether the cell holds a value or a time, as the cells of data do."""
    return is_value(cell) or looks_like_time(cell)
