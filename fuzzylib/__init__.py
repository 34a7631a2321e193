"""Fuzzy and neural forecasting: the package under *Fuzzy Forecasting, Step by Step*.

The public names are listed in ``__init__.pyi`` and imported on first use, because
scikit-learn, statsmodels and cvxpy each take about a second to load.
"""

import lazy_loader

__version__ = "0.2.0"
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
