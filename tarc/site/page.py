"""What the site's pages share. Every link is relative and names a file, so it works anywhere."""

import json
from collections.abc import Mapping
from html import escape
from string import Template

from tarc.figures.players.offline import script_of
from tarc.figures.style import Spec
from tarc.paths import read_asset
from tarc.refusal import Refusal


def site_page(title: str, description: str, body: str, kind: str) -> str:
    """`title` and `description` are text, and `body` is HTML. Only the front page is at the top."""
    return filled(
        "page",
        title=escape(title),
        description=escape(description),
        body=body,
        kind=kind,
        root="" if kind == "front" else "../",
    )


def filled(template: str, **html: str) -> str:
    return Template(read_asset(f"site/{template}.html")).substitute(html)


def started(script: str, given: Spec) -> str:
    """HTML that calls `start(given)` in a script of assets/players/site. It is inline, since a page
    that was opened as a file may not load modules."""
    source = script_of(f"site/{script}.js")
    return f'<script type="module">{source}start({as_script(given)});</script>'


def as_script(value: object) -> str:
    """No text in it can end the script."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


def unavailable(refusal: Refusal) -> str:
    """In place of a player, as for loops without GUDHI."""
    return f'<p class="refusal">{escape(str(refusal))}</p>'


def link(address: str, text: str, is_current: bool = False) -> str:
    current = ' aria-current="page"' if is_current else ""
    return f'<a href="{escape(address)}"{current}>{escape(text)}</a>'


def links(texts: Mapping[str, str], current: str) -> str:
    """`texts` are by address."""
    return "".join(link(address, text, address == current) for address, text in texts.items())
