"""Timings. Run them with ``python3 tasks.py bench``."""
