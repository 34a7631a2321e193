"""Estimators on (X, y), which know nothing of time."""
