"""Sphinx's settings. Mathematics becomes MathML as the site is built, so a browser needs no script and no network."""

import re

from docutils import nodes
from latex2mathml.converter import convert

project = html_title = "lvtest"
extensions = ["myst_parser", "sphinx.ext.autodoc", "numpydoc"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # the docstrings give the types, with their shapes
numpydoc_show_class_members = False
numpydoc_attributes_as_param_list = True
html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_show_copyright = html_show_sourcelink = html_copy_source = False
html_math_renderer = "mathml"


def _mathml(node, display):
    """The converter's MathML, mended where a browser would set it otherwise than TeX."""
    text = convert(node.astext(), display=display)
    bar = "&#x0(?:007C|2016);"
    text = re.sub(f"<mo>({bar})", r'<mo stretchy="false">\1', text)  # or the two bars of |x| may differ in height
    text = re.sub(f"<mo([^>]*>{bar})", r'<mo lspace="0" rspace="0"\1', text)  # or they are spaced like a relation
    return text.replace("<mi>log</mi>", '<mo lspace="0.17em" rspace="0.17em">log</mo>')


def _inline(translator, node):
    translator.body.append(_mathml(node, "inline"))
    raise nodes.SkipNode


def _displayed(translator, node):
    translator.body.append(f'<div class="formula">{_mathml(node, "block")}</div>')
    raise nodes.SkipNode


def setup(app):
    app.add_html_math_renderer("mathml", (_inline, None), (_displayed, None))
