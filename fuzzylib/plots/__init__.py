"""The book's figures. Each function draws on the axes that it is given, or on new ones."""

from .experts import epcfi_diagram, learning_tree
from .forecasts import fan_chart, rule_chart
from .interactive import slider
from .rules import anfis_diagram, fuzzy_sets
from .style import COLORS, use_style

__all__ = [
    "COLORS",
    "anfis_diagram",
    "epcfi_diagram",
    "fan_chart",
    "fuzzy_sets",
    "learning_tree",
    "rule_chart",
    "slider",
    "use_style",
]
