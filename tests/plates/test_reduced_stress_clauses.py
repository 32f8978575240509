import math

import pytest
from pytest import approx

from benchmarks.plate_buckling import critical_factor
from bridgecheck_core.annexes.annex import RECOMMENDED
from bridgecheck_core.clauses import en1993_1_5
from bridgecheck_core.clauses import en1993_1_5_reduced_stress as method
from bridgecheck_core.sections.plate_buckling import StiffenedPanel, critical_shear, critical_stress


@pytest.mark.parametrize(
    ("h_w", "t_w", "a", "tau_cr", "lambda_w", "chi_w", "V_Rd"),
    [(2560, 26, 8000, 112.6, 1.33, 0.675, 8.14e6), (2720, 18, 8000, 48.2, 2.03, 0.50, 4.44e6)],
)
def test_shear_alone_gives_the_webs_of_jrc_appendix_a_figure_113(h_w, t_w, a, tau_cr, lambda_w, chi_w, V_Rd):
    tau = V_Rd / (h_w * t_w)
    alpha_cr = method.critical_amplifier(sigma_x=0, psi=1, tau=tau, sigma_cr=1, tau_cr=tau_cr)
    lambda_p = method.slenderness(sigma_x=0, tau=tau, f_y=345, alpha_cr=alpha_cr).lambda_p
    chi = en1993_1_5.shear_factor(lambda_w=lambda_p, rigid_end_post=True, annex=RECOMMENDED)
    assert (lambda_p, chi) == approx((lambda_w, chi_w), rel=0.005)
    assert method.limit(sigma_x=0, tau=tau, f_y=345, rho_x=1, chi_w=chi, annex=RECOMMENDED).criterion == approx(
        1, 0.005
    )
    assert critical_shear(StiffenedPanel(a, h_w, t_w)) == approx(tau_cr, rel=0.02)


def test_the_amplifiers_that_the_package_eurocodedesign_is_tested_with():
    alpha_cr = method.critical_amplifier(sigma_x=245, psi=1, tau=41, sigma_cr=4.203 * 245, tau_cr=10.178 * 41)
    found = method.slenderness(sigma_x=245, tau=41, f_y=355, alpha_cr=alpha_cr)
    assert (found.alpha_ult_k, found.alpha_cr, found.lambda_p) == approx((1.392, 3.660, 0.617), rel=1e-3)


@pytest.mark.parametrize("psi", [1, 0, -1])
@pytest.mark.parametrize("tau", [0, 20, 60])
def test_formula_10_6_is_within_six_percent_of_the_eigenvalue_of_the_stresses_together(psi, tau):
    panel = StiffenedPanel(6000, 2000, 14)
    critical = {"sigma_cr": critical_stress(panel, psi), "tau_cr": critical_shear(panel)}
    found = method.critical_amplifier(sigma_x=100, psi=psi, tau=tau, **critical)
    assert found == approx(critical_factor(panel, (100, 100 * psi), tau), rel=0.06)


def test_tension_does_not_raise_the_critical_amplifier():
    assert method.critical_amplifier(sigma_x=-200, psi=1, tau=50, sigma_cr=80, tau_cr=100) == approx(2)


@pytest.mark.parametrize(("sigma_cr_c", "rho_x"), [(100, 0.78), (355, 0.540), (355 / 1.5, 0.688), (math.inf, 0.78)])
def test_between_the_plate_and_the_column_by_hand(sigma_cr_c, rho_x):
    """Curve c gives 0.540 at 1, and 0.422 at √1.5, where xi (2 - xi) is 0.75."""
    found = method.direct_factor(rho_p=0.78, lambda_p=1.0, sigma_cr_p=355, sigma_cr_c=sigma_cr_c, alpha=0.49)
    assert found.rho_x == approx(rho_x, abs=0.003)


@pytest.mark.parametrize(("rho_x", "chi_w", "gamma"), [(1, 1.2, 1.0), (0.9, 1.2, 1.1), (1, 1.1, 1.1)])
def test_only_a_panel_that_is_reduced_takes_gamma_m1(rho_x, chi_w, gamma):
    found = method.limit(sigma_x=200, tau=80, f_y=355, rho_x=rho_x, chi_w=chi_w, annex=RECOMMENDED)
    assert found.criterion**2 == approx((200 / (rho_x * 355 / gamma)) ** 2 + 3 * (80 / (chi_w * 355 / gamma)) ** 2)
