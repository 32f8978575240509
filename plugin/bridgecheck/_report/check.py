"""report.html: the record as one self-contained page."""

from datetime import datetime

from bridgecheck._digest import analysis, plated, review
from bridgecheck._digest import bridge as understood
from bridgecheck._digest import rating as rated
from bridgecheck._digest.condition import defect_rows
from bridgecheck._digest.pieces import pieces_of
from bridgecheck._drawing.diagram import deflected_shapes, diagrams
from bridgecheck._drawing.overview import overview
from bridgecheck._drawing.sheet import drawings
from bridgecheck._drawing.stresses import stress_figure
from bridgecheck._record.numbers import Record
from bridgecheck._report.page import TEMPLATES, compiled, html_page
from bridgecheck_core.model.bridge import Bridge

_REPORT = TEMPLATES / "report.html"


def compile_report() -> None:
    compiled(_REPORT).environment.get_template("parts.html")


def report_html(record: Record, bridge: Bridge, created: datetime) -> str:
    checks = [check | {"anchor": f"check-{number}"} for number, check in enumerate(record["checks"], 1)]
    failing = [(c["member"], sum(c["extent_m"]) / 2) for c in checks if c["status"] == "fail" and c["extent_m"]]
    pieces = pieces_of(checks, record["bridge"]["girders"], record["bridge"]["cross_members"])
    return html_page(
        _REPORT,
        record,
        (f"fingerprint {record['fingerprint']}", record["code"], record["status"]),
        created,
        analysis=analysis,
        review=review,
        understood=understood,
        rated=rated,
        cross_rows=plated.cross_rows(record["bridge"]),
        defect_rows=defect_rows,
        checks=checks,
        pieces=pieces,
        overview=overview(record["bridge"], pieces),
        drawings=drawings(bridge, failing),
        diagrams=diagrams(record),
        stresses=[stress_figure(section, bridge) for section in record["sections"]],
        deflected_shapes=deflected_shapes(record),
        names={element["guid"]: element["name"] or element["ifc_class"] for element in record["bridge"]["elements"]},
    )
