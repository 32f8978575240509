"""A changed bridge, analysed afresh, and what has become of the checks of the original."""

import gc
from collections import defaultdict
from collections.abc import Iterable, Iterator

from bridgecheck_core.analysis.plate.local import SOLVED_SITES, Solved
from bridgecheck_core.members.families import Group
from bridgecheck_core.model.pieces import Piece, piece_of
from bridgecheck_core.model.results import Check, Status
from bridgecheck_core.remedies.dial import Design, Settings, changed, figure
from bridgecheck_core.rule_sets import rule_set
from bridgecheck_core.verify import WHEN_RIGID, Run


class Groups:
    """Those of one rule set."""

    def __init__(self, code: str) -> None:
        families = rule_set(code).families
        self.all: tuple[Group, ...] = (None, *families)
        self._families = {covered.id: family for family in families for covered in family.coverage}

    def of(self, check: Check) -> Group:
        return self._families.get(check.id)


def used(check: Check) -> float:
    """The utilisation that has to fall to 1."""
    return max(check.utilisation or 0, figure(check, WHEN_RIGID))


class Checks:
    """Of one run, to be found by their piece."""

    def __init__(self, checks: Iterable[Check] = ()) -> None:
        self.unpassed: dict[str, list[Check]] = defaultdict(list)
        self._alike: dict[tuple[str, str], list[tuple[Piece, Check]]] = defaultdict(list)
        self.add(checks)

    def add(self, checks: Iterable[Check]) -> None:
        for check in checks:
            self._alike[check.id, check.member].append((_piece(check), check))
            if check.status is not Status.PASS:
                self.unpassed[check.id].append(check)

    def like(self, check: Check) -> list[Check]:
        """Those that are most nearly of the same piece: one, unless nothing tells them apart."""
        piece, guids = _piece(check), set(check.guids)
        found = defaultdict(list)
        for other, each in self._alike[check.id, check.member]:
            if shared := piece.shared_with(other):
                found[round(shared, 2), len(guids.intersection(each.guids))].append(each)
        return found[max(found)] if found else []


class Trial:
    def __init__(self, design: Design, settings: Settings, original: Checks, solved: Solved) -> None:
        self.settings, self.design, self._original = settings, changed(design, settings), original
        self.groups: set[Group] = set()
        self._run: Run | None = None
        self._checks, self._solved = Checks(), solved
        self._origins: dict[int, list[Check]] = {}  # by the id() of each of its own checks

    def make(self, groups: Iterable[Group]) -> None:
        for group in groups:
            run = self._run = self._run or self._analysed()
            self._checks.add(run.group(group))
            self.groups.add(group)

    def _analysed(self) -> Run:
        """A piece of slab that an earlier trial has solved as a plate is not solved again."""
        run = Run(*self.design, for_diagrams=False)
        for each in run.verifications:
            each.deck.kept(SOLVED_SITES, lambda: self._solved)
        return run

    def release(self) -> None:
        """Its checks stay. The analysis is made again if more are asked for."""
        if self._run:
            self._run = None
            gc.collect(1)  # an analysis refers to itself, and is too few objects to start a collection

    def outcome(self, check: Check) -> Check | None:
        """The worst of what it has become; None if it no longer arises."""
        found = self._checks.like(check)
        for each in self._checks.unpassed[check.id]:
            origins = self._origins_of(each)
            # One that has no origin may stand in for this one, as when an error stops a family.
            if any(origin is check for origin in origins) or not (found or origins):
                found = [*found, each]
        return max(found, key=lambda each: (each.status is not Status.PASS, used(each)), default=None)

    def _origins_of(self, check: Check) -> list[Check]:
        if id(check) not in self._origins:
            self._origins[id(check)] = self._original.like(check)
        return self._origins[id(check)]

    def cures(self, check: Check) -> bool:
        return (outcome := self.outcome(check)) is None or outcome.status is Status.PASS

    def harmed(self) -> Iterator[Check]:
        """Those that do not pass, and either passed before or are new; and those that have come to fail."""
        for checks in self._checks.unpassed.values():
            for check in checks:
                before = {each.status for each in self._origins_of(check)}
                if before <= {Status.PASS} or (check.status is Status.FAIL and Status.FAIL not in before):
                    yield check


def _piece(check: Check) -> Piece:
    return piece_of(check.member, check.extent_m, check.x_m)
