"""What `bridgecheck diff --json` prints. Keys may be added, but none may go or change its meaning."""

from collections.abc import Iterable

from bridgecheck._diff.checks import changed_checks
from bridgecheck._diff.facts import changed_facts
from bridgecheck._digest.results import caution
from bridgecheck._record.numbers import Record


def difference(old: Record, new: Record) -> Record:
    return {
        "status": {"old": old["status"], "new": new["status"]},
        "caution": caution(new),
        "facts": list(changed_facts(old, new)),
        "checks": changed_checks(old["checks"], new["checks"]),
        "findings": _remarks(old["bridge"]["findings"], new["bridge"]["findings"]),
        "assumptions": _remarks(old["assumptions"], new["assumptions"]),
    }


def _remarks(old: Iterable[Record], new: Iterable[Record]) -> Record:
    before, after = (dict.fromkeys(each["text"] for each in remarks) for remarks in (old, new))
    return {
        "added": [text for text in after if text not in before],
        "removed": [text for text in before if text not in after],
    }
