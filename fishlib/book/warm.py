"""Importing this does once, before any fork, the lazy set-up that every kernel would repeat."""

import ipykernel.debugger  # noqa: F401
import jupytext  # noqa: F401
import nbformat

from fishlib.book.cells import to_notebook
from fishlib.display import canvas

_figure, _axes = canvas.new_figure()
_axes.plot([0, 1], label="warm")
canvas.legend(_figure)
canvas.to_svg(_figure, simulated=True)
nbformat.validate(to_notebook("# warm\n", exercises=False))
