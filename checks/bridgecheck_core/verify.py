"""From a bridge and its criteria to results."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import partial

from bridgecheck_core.actions.basis import Basis
from bridgecheck_core.actions.traffic_level import TrafficLevel
from bridgecheck_core.analysis.cases import Analysis
from bridgecheck_core.analysis.deck import AnalysedDeck, AnalysedLine
from bridgecheck_core.analysis.model import Model
from bridgecheck_core.diagrams import Reporter
from bridgecheck_core.exchange.named import exported
from bridgecheck_core.exchange.own_effects import Substitution, substitution
from bridgecheck_core.exhibits.usage import Tracer
from bridgecheck_core.members.condition.statements import condition_statements
from bridgecheck_core.members.condition.thinning import as_found
from bridgecheck_core.members.condition.verdicts import Inspected
from bridgecheck_core.members.families import Family, Group
from bridgecheck_core.members.launching import launching_assumptions, launching_checks, resting_on_launch
from bridgecheck_core.members.presumed import method_of, missing_stiffeners, unmeasured_bracing
from bridgecheck_core.members.unconfirmed import unconfirmed_rules
from bridgecheck_core.members.unverified import out_of_scope, unverified_checks
from bridgecheck_core.members.uplift import held_down, uplift_checks
from bridgecheck_core.members.verification import Verification
from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.connection import as_connected
from bridgecheck_core.model.criteria import Criteria
from bridgecheck_core.model.results import Check, Results, Status, Value
from bridgecheck_core.rule_sets import rule_set

WHEN_RIGID = "utilisation with a rigid cross-section"


def verify(
    bridge: Bridge,
    criteria: Criteria,
    progress: Callable[[str], None] | None = None,
    *,
    families: Sequence[Family] | None = None,
) -> Results:
    report = progress or (lambda step: None)
    report("Analysing the deck")
    return results_of(bridge, Run(bridge, criteria), report, families)


def results_of(
    bridge: Bridge, run: "Run", report: Callable[[str], None], families: Sequence[Family] | None = None
) -> Results:
    code, criteria = run.code, run.criteria
    built, bridge = bridge, code.as_supported(bridge, criteria)
    deck, basis, own, verification = run.deck, run.deck.basis, run.own, run.verifications[0]
    tracers = {line: Tracer(line, verification.assumptions) for line in deck.lines}
    checks = run.girders(report, tracers)
    for family in code.families if families is None else families:
        report(f"Verifying {family.subject}")
        checks += run.family(family)
    assumed = [assumption for each in run.verifications for assumption in each.assumptions]
    reporter = Reporter(deck, verification.resistances, tracers)
    unconfirmed = partial(unconfirmed_rules, rules=deck.rules, has_slab=not bridge.steel_deck)
    rules = (rule for line in deck.lines for rule in unconfirmed(line.girder, line.line.supports))
    methods = (*code.statements(verification), *method_of(deck), *launching_assumptions(deck), *own.statements)
    found = (*run.inspected.missing_records(built), *condition_statements(built, deck.rules))
    stated = (*deck.bridge.assumptions, *found, *own.doubts, *basis.assumptions, *methods, *assumed, *rules)
    return Results(
        bridge=bridge,
        code=criteria.code,
        annex=basis.annex.name,
        diagrams=reporter.diagrams(),
        reactions=tuple(reporter.reactions()),
        checks=(*own.judged(checks, bridge), *unverified_checks(bridge)),
        assumptions=tuple(dict.fromkeys(stated)),
        out_of_scope=out_of_scope(code.out_of_scope, bridge, is_railway=bool(basis.railway)),
        method=reporter.method(),
        bracing=tuple(reporter.bracing()),
        bearing_schedule=own.noted_on(code.bearing_schedule(deck, assumed)),
        effects=tuple(exported(deck)),
        requirements=tuple(verification.requirements),
        sections=tuple(reporter.sections()),
    )


def analysed(bridge: Bridge, basis: Basis, *, for_diagrams: bool = True) -> AnalysedDeck:
    analysis = Analysis(Model(bridge, basis), for_diagrams=for_diagrams)
    return AnalysedDeck(analysis, analysis.load_cases())


class Run:
    """An analysed bridge, whose checks are made when they are asked for."""

    def __init__(self, bridge: Bridge, criteria: Criteria, *, for_diagrams: bool = True) -> None:
        self.code = code = rule_set(criteria.code)
        bridge = code.as_supported(bridge, criteria)
        bridge = as_connected(bridge, criteria, presumes_studs=code.rules.presumes_studs)
        bridge = as_found(bridge)
        self.inspected = Inspected(bridge, code.rules)
        self.criteria = criteria
        self._load(analysed(bridge, code.basis(bridge, criteria, code.rules), for_diagrams=for_diagrams))

    def cracked_by(self, level: TrafficLevel) -> "Run":
        """Under full traffic, with the cracks of this level."""
        run, analysis = copy(self), self.deck.analysis.cracked_by(level)
        run._load(AnalysedDeck(analysis, analysis.load_cases()))
        return run

    def _load(self, deck: AnalysedDeck) -> None:
        self.own = substitution(self.criteria.effects, deck) if self.criteria.effects else Substitution()
        decks = [deck.under(self.own.applied_to(deck.cases))]
        if deck.basis.model == "line" and len(deck.bridge.girders) > 2:
            # Stiff cross-frames can give a girder more than the lever rule does, so a pass must hold at both extremes.
            decks.append(deck.under(self.own.applied_to(deck.analysis.load_cases(deck.model.rigid_sharing))))
        self._begin(decks)

    def at(self, level: TrafficLevel) -> "Run":
        """With the same analysis, and so the same cracks."""
        run = copy(self)
        run._begin([each.deck.at(level) for each in self.verifications])
        return run

    def release(self) -> None:
        """A run refers to itself, so its memory would otherwise wait for a collection that may never come."""
        for verification in self.verifications:
            verification.release()

    def _begin(self, decks: Sequence[AnalysedDeck]) -> None:
        self.deck = decks[0]
        self.made: dict[Group, list[Check]] = {}
        self._uplift: dict[AnalysedLine, list[Check]] = {}
        self.verifications: list[Verification] = []
        for deck in decks:
            assumed = self.verifications[0].assumptions if self.verifications else unmeasured_bracing(deck)
            self.verifications.append(self._on_its_bearings(Verification(deck, self.criteria, assumed)))

    def girders(self, report: Callable[[str], None], tracers: Mapping[AnalysedLine, Tracer]) -> list[Check]:
        found = _enveloped(
            *(self.inspected.judged(self._girders(each, report, tracers)) for each in self.verifications)
        )
        self.made[None] = self._judged(found)
        return list(self.made[None])

    def family(self, family: Family) -> list[Check]:
        self.made[family] = self._judged(
            _enveloped(*(self.inspected.judged(family.run(each)) for each in self.verifications))
        )
        return list(self.made[family])

    def group(self, group: Group) -> list[Check]:
        return self.family(group) if group else self.girders(lambda step: None, {})

    def _judged(self, checks: list[Check]) -> list[Check]:
        if self.deck.basis.railway:  # out of scope, also where a family would only say that it could not be checked
            checks = [check for check in checks if not check.id.endswith("fatigue")]
        return self.code.within_scope(self.deck, resting_on_launch(self.deck, checks))

    def _on_its_bearings(self, verification: Verification) -> Verification:
        """Uplift comes first, since every other check rests on girders that stay on their bearings."""
        lines = verification.deck.lines
        self._uplift |= {line: list(uplift_checks(line, verification.assumptions)) for line in lines}
        for line in lines:
            verification.assumptions += [*missing_stiffeners(line), *held_down(line, self._uplift[line])]
        return verification

    def _girders(
        self, verification: Verification, report: Callable[[str], None], tracers: Mapping[AnalysedLine, Tracer]
    ) -> Iterator[Check]:
        for line in verification.deck.lines:
            report(f"Verifying girder {line.girder.name}")
            verdicts = tracers.get(line) or verification.verdicts(line)
            yield from verification.resistances[line].checks(line.ultimate, verdicts)
            yield from self._uplift[line]
            yield from launching_checks(line, verification.assumptions)


def _enveloped(checks: list[Check], bounds: list[Check] | None = None) -> list[Check]:
    return checks if bounds is None else list(_bounded(checks, bounds))


def _bounded(checks: list[Check], bounds: list[Check]) -> Iterator[Check]:
    """A check that arises only with the rigid cross-section is kept if it does not pass."""
    by_piece: dict[object, list[Check]] = defaultdict(list)
    for bound in bounds:
        by_piece[bound.id, bound.member, bound.guids].append(bound)
    for check in checks:
        alike = by_piece[check.id, check.member, check.guids]
        yield _within(check, alike.pop(0)) if alike else check
    for bound in (bound for alike in by_piece.values() for bound in alike if bound.status is not Status.PASS):
        yield _within(replace(bound, status=Status.PASS), bound)


def _within(check: Check, bound: Check) -> Check:
    """The rating reads the bound from the working, also of a check that is provisional or not made."""
    if check.status is Status.FAIL:
        return check
    if bound.utilisation is not None and (check.status is Status.PASS or bound.utilisation > (check.utilisation or 0)):
        check = replace(check, working=(*check.working, Value(WHEN_RIGID, bound.utilisation)))
    if check.status is not Status.PASS:
        return check
    if bound.utilisation is not None and bound.utilisation <= 1:
        return replace(check, status=bound.status, reason=bound.reason)
    reason = 'It holds by the lever rule but not with a rigid cross-section. Set analysis.model = "grillage" to decide.'
    return replace(check, status=Status.NOT_CHECKED, reason=reason)
