"""Assess data-limited shrimp and groundfish fisheries, and report what was found."""

from fishlib.errors import InputError, NotEstimable

__version__ = "0.1.0"
__all__ = ["InputError", "NotEstimable", "__version__"]
