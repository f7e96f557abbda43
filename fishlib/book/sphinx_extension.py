"""What the site needs from Sphinx: styles, equations without a network, and computed pages."""

import html
import re
import shutil
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from fishlib.book.matter import fill

_MATHJAX = "tex-svg-full.js"


def _configure(app: Sphinx, config: Any) -> None:
    config.html_static_path.append(str(Path(__file__).with_name("static")))
    config.mathjax_path = _MATHJAX
    # It comes with the table of contents and does not declare itself safe, but nothing is numbered.
    if numbering := app.extensions.get("sphinx_multitoc_numbering"):
        numbering.parallel_read_safe = True


def _fill(app: Sphinx, name: str, source: list[str]) -> None:
    source[0] = fill(source[0], None, [])


def _describe_figures(app: Sphinx, document: nodes.document, name: str) -> None:
    """Give a notebook's figures the alt text that their captions carry."""
    image = None
    for node in document.findall(lambda each: isinstance(each, nodes.image | nodes.raw)):
        if isinstance(node, nodes.image):
            image = node
        elif image is not None and (found := re.search('data-alt="([^"]*)"', node.astext())):
            image["alt"], image = html.unescape(found[1]), None


def _copy_mathjax(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.format == "html":
        spec = find_spec("sphinx-mathjax-offline")
        assert spec and spec.origin
        script = Path(spec.origin).parent / "static" / "mathjax" / _MATHJAX
        shutil.copyfile(script, Path(app.outdir, "_static", _MATHJAX))


def setup(app: Sphinx) -> dict[str, Any]:
    """Register the extension."""
    app.connect("config-inited", _configure)
    app.connect("source-read", _fill)
    app.connect("doctree-resolved", _describe_figures)
    app.connect("build-finished", _copy_mathjax)
    app.add_css_file("fishlib.css")
    return {"parallel_read_safe": True, "parallel_write_safe": True}
