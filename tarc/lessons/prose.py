"""The lessons' Markdown as HTML: bold, italics, code, and TeX between dollars."""

import re
from html import escape

from latex2mathml.converter import convert

_TEX = re.compile(r"\$\$(.+?)\$\$|\$(.+?)\$", re.DOTALL)
_MARKS = {r"\*\*(.+?)\*\*": "b", r"\*(.+?)\*": "i", "`(.+?)`": "code"}


def inline_html(markdown: str) -> str:
    """Equations and hyphenated names stay on one line."""
    html = escape(markdown).replace(" = ", "\u00a0=\u00a0")
    for mark, tag in _MARKS.items():
        html = re.sub(mark, rf"<{tag}>\1</{tag}>", html, flags=re.DOTALL)
    return re.sub("T-ARC|K-means", r'<span class="unbroken">\g<0></span>', html)


def paragraphs_html(markdown: str) -> str:
    """Formulas become MathML, which browsers draw with no script or font of ours."""
    return "".join(f"<p>{_with_formulas(each)}</p>" for each in markdown.split("\n\n"))


def _with_formulas(paragraph: str) -> str:
    html, done = "", 0
    for found in _TEX.finditer(paragraph):
        displayed, inline = found.groups()
        formula = convert(displayed or inline, display="block" if displayed else "inline")
        # Left to itself, a browser stretches only one of a norm's two signs.
        formula = formula.replace(">&#x02016;<", ' stretchy="false">&#x02016;<')
        html += inline_html(paragraph[done : found.start()]) + formula
        done = found.end()
    return html + inline_html(paragraph[done:])
