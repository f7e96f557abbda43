"""Figures, tables and sentences for a page."""

from fishlib.display.page import Page
from fishlib.display.practice import Practice
from fishlib.errors import listing
from fishlib.words import count, interval, number, per, percent

__all__ = ["Page", "Practice", "count", "interval", "listing", "number", "per", "percent"]
