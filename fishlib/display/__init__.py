"""Figures, tables and sentences for a page."""

from fishlib.display.page import Page
from fishlib.display.practice import Practice
from fishlib.display.words import count, interval, number, per, percent
from fishlib.errors import listing

__all__ = ["Page", "Practice", "count", "interval", "listing", "number", "per", "percent"]
