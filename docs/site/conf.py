"""Sphinx settings. Build the site with: python tools/build_site.py"""

from pathlib import Path

from sphinx.application import Sphinx

import fdlib

project = html_title = "Fractional differential equations"
release = fdlib.__version__
html_show_copyright = False

extensions = ["myst_nb", "sphinx.ext.autodoc"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"  # the stored outputs are the tested ones
autodoc_typehints = "none"
autodoc_member_order = "bysource"

html_theme = "furo"
html_static_path = ["_static"]
html_css_files = ["explorers.css", "course.css"]
html_js_files = [("explorers.js", {"defer": "defer"}), ("scrolling.js", {"defer": "defer"})]
html_copy_source = False
html_domain_indices = False
mathjax_path = "mathjax/tex-chtml.js"

# What Sphinx and the theme leave out for screen readers.
LABELS = {
    '<p class="caption" role="heading"': '<p class="caption" role="heading" aria-level="2"',
    '<aside class="sidebar-drawer"': '<aside class="sidebar-drawer" aria-label="The course"',
    '<div id="search-results"': '<h1>Search</h1><div id="search-results"',
}


def add_labels(app: Sphinx, error: Exception | None) -> None:
    for path in Path(app.outdir).rglob("*.html"):
        page = path.read_text("utf-8")
        for tag, labelled in LABELS.items():
            page = page.replace(tag, labelled)
        path.write_text(page, "utf-8")


def setup(app: Sphinx) -> None:
    app.connect("build-finished", add_labels)
