"""What `compare` and `diff` print."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from rich.text import Text

from bridgecheck._compare import digest as compared
from bridgecheck._diff.checks import KINDS
from bridgecheck._digest import results as digest
from bridgecheck._record.numbers import Record
from bridgecheck._terminal.page import MOST_IDS, MOST_ROWS, STYLES, Page, Row, print_written, styled

_MOST_CHANGES = 40
_MINOR_CHANGES = ("still_fails", "moved", "added", "dropped")


def print_comparison(comparison: Record, written: Sequence[Path]) -> None:
    page, checks, bridge = Page("comparison.html"), comparison["checks"], comparison["bridge"]
    codes = [each["code"] for each in comparison["codes"]]
    members = sorted(compared.overall(comparison["members"], "kind", "member"), key=lambda each: each.names)
    rows: list[Row] = [(*reversed(each.names), *map(_outcome, each.results.values())) for each in members]
    heading = f"{bridge['name']} ({', '.join(bridge['models'])}): worst utilisation of each member"
    page.section(heading, [("", "", *(styled(code, "bold") for code in codes)), *rows], None)
    for heading, change, most in (
        ("Changes of verdict", "verdict", MOST_ROWS),
        ("Widest other changes", "utilisation", 4),
    ):
        groups = compared.changed(checks, change)
        if groups:
            page.line(heading, "bold")
        for group in groups[:most]:
            more = f", and {len(group) - 1} more alike" if group[1:] else ""
            page.section(f"- {group[0]['id']}, {digest.piece(group[0])}{more}", _under_each_code(group[0]), None)
        if groups[most:]:
            page.line(f"and {len(groups) - most} more: see comparison.html")
            page.line("")
    unmade = ((code, digest.ids_in_short(compared.left_out(checks, code), MOST_IDS)) for code in codes)
    page.section("Out of scope, which is not a pass", (row for row in unmade if row[1]), None)
    page.bullets("Missing facts", compared.missing_facts(comparison), None)
    print_written(written)
    page.line("")
    page.line(compared.headline(comparison), "bold")
    for each in comparison["codes"]:
        page.line(f"{each['status'].upper()} under {each['code']}: {compared.tally(each)}.", STYLES[each["status"]])
        page.line(f"  {each['code_description']}")
    if caution := digest.caution(comparison["codes"][0]):
        page.line(caution, "bold yellow")
    page.line(digest.REVIEW)


def print_difference(found: Record) -> None:
    page = Page("--json")
    facts = [(each["what"], each["old"], "->", each["new"]) for each in found["facts"]]
    page.section("The bridge and the rules", facts, _MOST_CHANGES)
    for kind, heading in KINDS.items():
        rows = [_change_row(each) for each in found["checks"] if each["change"] == kind]
        page.section(f"{heading}: {len(rows)}", rows, MOST_ROWS if kind in _MINOR_CHANGES else _MOST_CHANGES)
    for key in ("findings", "assumptions"):
        page.bullets(f"New {key}", found[key]["added"])
        page.bullets(f"{key.capitalize()} that are gone", found[key]["removed"])
    old, new = found["status"]["old"], found["status"]["new"]
    page.line(f"{new.upper()}, as before." if old == new else f"From {old.upper()} to {new.upper()}.", STYLES[new])
    if found["caution"]:
        page.line(found["caution"], "bold yellow")


def _outcome(outcome: Record) -> Text:
    words = f"{digest.utilisation(outcome)} {compared.STATUS_WORDS[outcome['status']]}".strip()
    return styled(", ".join(filter(None, (words, compared.caveat(outcome)))), STYLES.get(outcome["status"], ""))


def _under_each_code(check: Record) -> Iterable[Row]:
    for code, each in check["results"].items():
        reason = each["reason"] if each["status"] == "not_checked" else ""
        grounds = each["clause"] and f"{each['clause']}.", compared.CAUSES.get(each["cause"]), reason
        yield code, _outcome(each), " ".join(filter(None, grounds))


def _change_row(change: Record) -> Row:
    def outcome(check: Record | None) -> Text:
        return _outcome(check) if check else styled("none")

    return change["id"], digest.piece(change), outcome(change["old"]), "->", outcome(change["new"])
