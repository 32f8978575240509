"""Stiffeners within a span, and the outer stiffener of a rigid end post."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from bridgecheck_core.clauses import en1993_1_5_stiffeners as rules
from bridgecheck_core.clauses.assessment.shapes import SURVEY_FACTOR
from bridgecheck_core.members.outcome import Entry, entries
from bridgecheck_core.members.stiffeners.layout import Grip, Layout, Sway
from bridgecheck_core.members.stiffeners.post import Post, Rectangle
from bridgecheck_core.members.webs.envelope import Phase, stations_at, stiffener_under
from bridgecheck_core.members.webs.findings import Finding, Words, check_at
from bridgecheck_core.model.girder import Stiffener
from bridgecheck_core.model.results import Check
from bridgecheck_core.model.units import (
    CENTIMETRE_4,
    KILONEWTON,
    KILONEWTON_METRE,
    MEGAPASCAL,
    MILLIMETRE,
    PLAIN,
    Array,
)
from bridgecheck_core.sections.stiffened.columns import rib_inertias

_IDS = "stiffener.strength", "stiffener.buckling", "stiffener.stiffness"


class Intermediates:
    def __init__(self, layout: Layout) -> None:
        self._layout, self._steel, self._panels, self._annex = layout, layout.steel, layout.panels, layout.annex
        # A shorter panel asks more of its stiffeners, and a deck with a curve may be straight here.
        self._least_a = layout.panels.a / layout.verification.bridge.stretch_at(layout.girder.offset)

    @cached_property
    def _V_cr(self) -> Array:
        steel, web = self._steel, self._layout.verification.resistances[self._layout.analysed].web
        return rules.shear_without_tension_field(
            h_w=steel.h_w, t_w=steel.t_w, f_yw=steel.f_yw, lambda_w=web.buckling.lambda_w, annex=self._annex
        )

    def _most_sheared(self, phase: Phase, sides: tuple[int, ...]) -> int:
        """The station, in the panels of these, whose shear is furthest beyond the critical one."""
        number = self._panels.number
        start, end = number.searchsorted(number[min(sides)]), number.searchsorted(number[max(sides)], "right")
        return int(start + (phase.shear.values[start:end] - self._V_cr[start:end]).argmax())

    def checks(self, stiffener: Stiffener) -> Iterator[Check]:
        """None for a stiffener that bounds no panel and carries nothing."""
        layout, sides = self._layout, stations_at(self._layout.analysed, stiffener.x)
        is_relied_on = self._panels.number[sides[0]] != self._panels.number[sides[1]]
        props = layout.analysed.columns.chain.props
        under = [index for index, x in enumerate(props) if stiffener_under(layout.girder, x) is stiffener]
        grip, turn = layout.grip_on([stiffener]), layout.turn([stiffener])
        if not (is_relied_on or under or grip or turn):
            return
        post = layout.post([stiffener])
        found = [self._findings(post, phase, sides, is_relied_on, under, grip, turn) for phase in layout.phases]
        for name, findings in list(zip(_IDS, zip(*found, strict=True), strict=True))[: 2 + int(is_relied_on)]:
            more = self._under_ribs(post, sides) if name == "stiffener.stiffness" else []
            check = check_at(name, layout.girder, stiffener.x, [*findings, *more], stiffener.guids)
            if name == "stiffener.stiffness":
                yield layout.judged(check, stiffener.x)
            else:
                yield layout.judged(check, stiffener.x, grip, [stiffener])

    def _under_ribs(self, post: Post, sides: tuple[int, int]) -> list[Finding]:
        steel, in_force = self._steel, self._layout.verification.rules
        if not steel.web_ribs:
            return []
        I_ribs = max(sum(rib_inertias(steel.layouts[at].web.panel, steel.f_yw[at])) for at in sides)
        a, b = float(self._least_a[list(sides)].min()), float(steel.h_w[sides[0]])
        needed = in_force.inertia_under_ribs(I_ribs=I_ribs, b=b, a=a)
        working: list[Entry] = [("n I_b", I_ribs, CENTIMETRE_4), ("b", b, MILLIMETRE), ("a", a, MILLIMETRE)]
        return [Finding(in_force.stiffener_clause, needed, post.I, CENTIMETRE_4, working)] * bool(needed)

    def _findings(
        self,
        post: Post,
        phase: Phase,
        sides: tuple[int, int],
        is_relied_on: bool,
        props: list[int],
        grip: Grip | None,
        turn: float,
    ) -> tuple[Finding, Finding, Finding]:
        steel, annex, at = self._steel, self._annex, max(sides, key=lambda each: self._steel.h_w[each])
        b = float(self._spans[at])
        moment = max(phase.sagging, phase.hogging, key=lambda peak: peak.values[at])
        push, pull = np.divide(phase.at_kink(turn, at), steel.lean[at])
        forces: list[tuple[str, float, Words]] = [("from the kink", push, moment.words(at))]
        delta_N, s, shears = 0.0, b, list[Entry]()
        if is_relied_on:
            worst = self._most_sheared(phase, sides)
            V, V_cr = phase.shear.values[worst], self._V_cr[worst]
            forces.append(("from the tension field", np.maximum(V - V_cr, 0.0), phase.shear.words(worst)))
            shears = [("V_Ed", V, KILONEWTON), ("V without a tension field", V_cr, KILONEWTON)]
            delta_N, s = self._deviation[list(sides)].sum(), min(b, *self._panels.a[list(sides)])
        if phase.on_props:
            forces += [("from the prop", phase.on_props.values[each], phase.on_props.words(each)) for each in props]
        N, words = sum(force for _, force, _ in forces), max(forces, key=lambda each: each[1])[2]
        sway = max(self._layout.sways(phase, grip), key=lambda each: each.moment) if grip else Sway()

        in_force = self._layout.verification.rules
        clause, allowed = in_force.stiffener_clause, b / in_force.stiffener_span_over_deflection
        w_0 = max(s / in_force.stiffener_span_over_bow, SURVEY_FACTOR * float(post.bowed.bow))
        bowed = rules.second_order(N_st=N, delta_N=delta_N, e=abs(post.e), I_st=post.I, b=b, s=s, s_over_w_0=s / w_0)
        M_frame = sway.moment / max(1 - (N + delta_N) / bowed.N_cr, 0.1)
        stress = np.maximum(
            post.stress(N, bowed.M_eccentric, bowed.M_bow + M_frame), post.stress(pull, pull * abs(post.e), sway.moment)
        )
        M = post.compressing(N * abs(post.e), sway.moment)
        strut = post.as_strut(N, M, steel.h_w[at], annex)
        inputs = [*post.entries(), *shears, *((f"N, {name}", force, KILONEWTON) for name, force, _ in forces if force)]
        inputs += [("N_st", N, KILONEWTON), *[("pull of the kink", pull, KILONEWTON)] * bool(pull)]
        bow = [
            *inputs,
            ("b", b, MILLIMETRE),
            ("delta_N, from the web's compression", delta_N, KILONEWTON),
            *entries(bowed),
        ]
        in_strut = [*inputs, *sway.entries(), ("M_Ed, as on the furthest fibre", M, KILONEWTON_METRE), *entries(strut)]
        cite = in_force.citing_restraint if sway.force else str
        return (
            Finding(cite(clause), stress, post.f_y / annex.gamma_M1, MEGAPASCAL, [*bow, *sway.entries()], words),
            Finding(cite("EN 1993-1-5:2006 9.4"), strut.criterion, 1.0, PLAIN, in_strut, words),
            Finding(clause, bowed.w, allowed, MILLIMETRE, bow, words),
        )

    @cached_property
    def _deviation(self) -> Array:
        """From the panel of each station, with half of its web and its ribs at yield."""
        steel = self._steel
        ribs = self._panels.greatest(steel.web_ribs.squash_load) if steel.web_ribs else 0.0
        N_Ed = (self._panels.greatest(steel.web.squash_load) + ribs) / 2
        return rules.deviation_force(N_Ed=N_Ed, b=self._spans, a=self._least_a, has_ribs=np.greater(ribs, 0))

    @cached_property
    def _spans(self) -> Array:
        """Along the web, between the middles of the flanges."""
        return (self._steel.top.level - self._steel.bottom.level) / self._steel.lean

    def end_post(self, inner: Stiffener, outer: Stiffener) -> Check:
        """The web pulls the post towards the span, which compresses the outer stiffener and relieves the inner one."""
        layout, steel, inwards = self._layout, self._steel, int(np.sign(inner.x - outer.x))
        # A second leg of the bearing stiffener may stand between the support and the end panel.
        reach = stations_at(layout.analysed, inner.x + inwards * steel.h_w[layout.station(inner.x)] / 4)
        t_w, e = float(steel.t_w[layout.station(outer.x)]), abs(inner.x - outer.x)
        between = Rectangle((outer.x - outer.thickness / 2, outer.x + outer.thickness / 2), (-t_w / 2, t_w / 2))
        post, findings = Post([*layout.flats([outer]), between], layout.strength(outer), layout.bowed([outer])), []
        for phase in layout.phases:
            at = self._most_sheared(phase, reach)
            V, V_cr, h_w = phase.shear.values[at], self._V_cr[at], steel.h_w[at]
            held = rules.end_post_anchorage(
                V_Ed=V, V_cr=V_cr, h_w=h_w, t_w=steel.t_w[at], f_yw=steel.f_yw[at], annex=self._annex
            )
            N, L_cr = held.M_Ed / e, rules.HELD_AT_BOTH_ENDS * h_w
            strut = post.as_strut(N, N * abs(post.e), L_cr, self._annex)
            working = [("V_Ed", V, KILONEWTON), ("V without a tension field", V_cr, KILONEWTON), *entries(held)]
            working += [("e", e, MILLIMETRE), ("N_Ed", N, KILONEWTON), *post.entries(), *entries(strut)]
            findings.append(
                Finding("EN 1993-1-5:2006 9.3.1", strut.criterion, 1.0, PLAIN, working, phase.shear.words(at))
            )
        check = check_at("stiffener.end_post", layout.girder, outer.x, findings, outer.guids)
        return layout.judged(check, outer.x, legs=[outer])
