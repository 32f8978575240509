"""The rating of a corroded girder, by all the checks of the girder itself."""

from dataclasses import replace
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bridgecheck_core.members.families import FAMILIES
from bridgecheck_core.rule_sets import rule_set
from tests.condition.inspected import corroded, loss
from tests.core.support import LINE, deck, framed, plate_girder, verify_and_rate

SOLVED_WITHIN = 0.002
PARTS = {"top_flange": 9000, "web": 0, "bottom_flange": 9000}  # and where each is most used
BRIDGE = framed(deck((20_000,), plate_girder(top=(350, 22), web=14, bottom=(400, 28))))
OWN = tuple(each for each in FAMILIES if each.subject in ("lateral buckling", "the girders in service", "the webs"))


def rating(part, start, size):
    bridge = corroded(BRIDGE, loss(part, size, (start, start + 1500)))
    with patch("bridgecheck_core.verify.rule_set", lambda code: replace(rule_set(code), families=OWN)):
        return verify_and_rate(bridge, LINE).rating


@settings(max_examples=8, deadline=None, derandomize=True, database=None)
@given(st.sampled_from(list(PARTS)), st.integers(0, 3000), st.floats(0.5, 5), st.floats(0.2, 5))
def test_more_loss_never_raises_the_rating(part, shift, first, more):
    less, greater = (rating(part, PARTS[part] + shift, size).factor.value for size in (first, first + more))
    assert greater <= less * (1 + SOLVED_WITHIN)


@pytest.mark.parametrize("part", ["web", "bottom_flange"])
def test_a_loss_from_the_web_or_the_bottom_flange_lowers_it(part):
    slight, grave = (rating(part, PARTS[part], size) for size in (0.1, 10))
    assert grave.governing.member == "G1" and grave.factor.value < 0.95 * slight.factor.value
