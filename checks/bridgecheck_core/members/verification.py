"""What every family of checks is given, and what it tells the engineer besides its checks."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar

from bridgecheck_core.actions.combinations import Rule
from bridgecheck_core.analysis.deck import AnalysedDeck, AnalysedLine
from bridgecheck_core.analysis.effects import AXES
from bridgecheck_core.analysis.situations import Situation
from bridgecheck_core.members.girder import GirderResistance
from bridgecheck_core.members.given_facts import given_facts
from bridgecheck_core.members.verdicts import Verdicts
from bridgecheck_core.model.criteria import Criteria
from bridgecheck_core.model.remarks import Assumption, unconfirmed
from bridgecheck_core.model.requirements import Requirement

T = TypeVar("T")


class Covered(NamedTuple):
    """One row of the coverage table."""

    id: str
    subject: str
    clauses: str
    limits: str  # of validity; beyond them the check is not made


class Verification:
    def __init__(self, deck: AnalysedDeck, criteria: Criteria, assumptions: Iterable[Assumption] = ()) -> None:
        self.deck, self.criteria = deck, criteria
        self.bridge, self.basis, self.annex, self.rules = deck.bridge, deck.basis, deck.annex, deck.rules
        self.resistances = {line: GirderResistance(line) for line in deck.lines}
        self.assumptions = [*deck.bridge.assumptions, *assumptions, *given_facts(criteria)]
        self.requirements: list[Requirement] = []
        self._situations: dict[tuple[AnalysedLine, str], list[Situation]] = {}
        self._verdicts: dict[AnalysedLine, Verdicts] = {}
        self._shared: dict[object, Any] = {}

    def shared(self, make: Callable[[AnalysedDeck], T]) -> T:
        """What several families work out from the deck at this level of traffic, made once."""
        if make not in self._shared:
            self._shared[make] = make(self.deck)
        return self._shared[make]

    def verdicts(self, line: AnalysedLine) -> Verdicts:
        if line not in self._verdicts:
            self._verdicts[line] = Verdicts(line, self.assumptions)
        return self._verdicts[line]

    def in_service(self, line: AnalysedLine, rule: Rule) -> list[Situation]:
        """At each age, with M and V each at its greatest and its least."""
        if (line, rule.name) not in self._situations:
            self._situations[line, rule.name] = line.combiner(AXES).in_service(rule)
        return self._situations[line, rule.name]

    def release(self) -> None:
        """Frees the combinations, which are most of its memory. They are made again if they are asked for."""
        self._situations.clear()
        self._shared.clear()
        for line in self.deck.lines:
            for situation in vars(line).pop("ultimate", ()):
                if situation.is_in_service:  # the others serve every level of traffic
                    situation.release()

    def given_or(self, given: T | None, default: T, text: str, key: str) -> T:
        """A default of the design criteria, which is stated and blocks no pass. `text` has {} for its value."""
        if given is None:
            self.assume(Assumption(text.format(default), f"Set {key} in the criteria."))
        return default if given is None else given

    def unconfirmed(self, rule: str) -> None:
        self.assume(unconfirmed(rule))

    def require(self, requirements: Iterable[Requirement]) -> None:
        """Each is listed once, however often its family is verified."""
        self.requirements += [each for each in requirements if each not in self.requirements]

    def assume(self, assumption: Assumption) -> None:
        if assumption not in self.assumptions:
            self.assumptions.append(assumption)
