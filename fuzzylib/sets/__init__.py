"""Membership shapes and fuzzy numbers."""
