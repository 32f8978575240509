"""A self-contained page, with the style and the script that every report shares."""

import base64
import hashlib
from collections.abc import Iterable
from datetime import datetime
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template
from markupsafe import Markup

from bridgecheck._digest import results as digest
from bridgecheck._record.numbers import Record
from bridgecheck._report import markup
from bridgecheck_ifc.write.wording import metres, printable

TEMPLATES = Path(__file__).parent / "templates"


def html_page(template: Path, record: Record, foot: Iterable[str], created: datetime, **context: object) -> str:
    """`foot` is for the foot of each printed page."""
    style, script = _style(record, foot), (TEMPLATES / "report.js").read_text("utf-8")
    return compiled(template).render(
        record=record,
        created=f"{created:%Y-%m-%d %H:%M %z}",
        style=Markup(style),
        script=Markup(script),
        policy=f"default-src 'none'; style-src {_source(style)}; script-src {_source(script)}; img-src data:;"
        " base-uri 'none'; form-action 'none'",
        **context,
    )


def _style(record: Record, facts: Iterable[str]) -> str:
    """With the lines that tie each printed page to this run."""
    title = record["report"]
    revision = title["revision"] and f"revision {title['revision']}"
    head = " · ".join(filter(None, (record["bridge"]["name"][:60], title["reference"][:40], revision[:30])))
    foot = " · ".join((f"bridgecheck {record['version']}", *facts))
    margins = f"@page {{ @top-left {{ content: {_quoted(head)}; }} @bottom-left {{ content: {_quoted(foot)}; }} }}"
    return "\n".join([(TEMPLATES / "report.css").read_text("utf-8"), markup.GAUGE_RULES, margins])


def _quoted(text: str) -> str:
    return '"' + "".join(each if each.isalnum() else f"\\{ord(each):06x}" for each in printable(text)) + '"'


def _source(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


@cache
def compiled(path: Path) -> Template:
    environment = Environment(
        loader=FileSystemLoader([path.parent, TEMPLATES]),
        autoescape=True,
        undefined=StrictUndefined,
        optimized=False,  # optimising takes longer than it saves on one page
        trim_blocks=True,
        lstrip_blocks=True,
        # Only plain strings: markup from a macro has been through here already.
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters.update(metres=metres)
    environment.globals.update(digest=digest, html=markup)
    return environment.get_template(path.name)
