"""EN 1993-1-5:2006: shear lag, plate buckling and shear of webs without longitudinal stiffeners."""

from dataclasses import dataclass

import numpy as np

from bridgecheck_core.annexes.annex import Annex
from bridgecheck_core.clauses.en1993_1_1 import epsilon
from bridgecheck_core.model.units import Area, Flags, Force, Inertia, Length, Moment, Ratio, Stress

GREATEST_TAPER_DEG = 10.0  # of a panel that may be taken as rectangular, 2.3(1)
LEAST_END_POST_SPACING = 0.1  # of h_w, 9.3.1(3)


def shear_lag_factor(*, b_0: Length, L_e: Length, hogging: Flags) -> Ratio:
    """The part of a flange that is effective at the ultimate limit state. Table 3.1 and (3.5)."""
    kappa = np.maximum(b_0 / L_e, 0.02)
    beta = np.where(
        hogging,
        np.where(kappa <= 0.7, 1 / (1 + 6 * (kappa - 1 / (2500 * kappa)) + 1.6 * kappa**2), 1 / (8.6 * kappa)),
        np.where(kappa <= 0.7, 1 / (1 + 6.4 * kappa**2), 1 / (5.9 * kappa)),
    )
    return np.where(kappa > 0.02, np.maximum(beta**kappa, beta), 1.0)


@dataclass(frozen=True)
class PlateBuckling:
    k_sigma: Ratio
    lambda_p: Ratio
    rho: Ratio


def _plate_slenderness(b: Length, t: Length, f_y: Stress, k_sigma: Ratio) -> Ratio:
    return b / t / (28.4 * epsilon(f_y) * np.sqrt(k_sigma))


def internal_plate(*, b: Length, t: Length, psi: Ratio, f_y: Stress) -> PlateBuckling:
    """4.4(2) and Table 4.1. The table ends at psi = -3, whose values are safe beyond it."""
    psi = np.maximum(psi, -3)
    with_tension = np.where(psi > -1, 7.81 - 6.29 * psi + 9.78 * psi**2, 5.98 * (1 - psi) ** 2)
    k_sigma = np.where(psi >= 0, 8.2 / (1.05 + np.abs(psi)), with_tension)
    lambda_p = _plate_slenderness(b, t, f_y, k_sigma)
    slender = lambda_p > 0.5 + np.sqrt(0.085 - 0.055 * psi)
    return PlateBuckling(k_sigma, lambda_p, np.where(slender, (lambda_p - 0.055 * (3 + psi)) / lambda_p**2, 1.0))


def outstand_plate(*, c: Length, t: Length, f_y: Stress) -> PlateBuckling:
    """An outstand in uniform compression. 4.4(2) and Table 4.2."""
    lambda_p = _plate_slenderness(c, t, f_y, 0.43)
    slender = np.maximum(lambda_p, 0.748)
    return PlateBuckling(0.43, lambda_p, np.minimum((slender - 0.188) / slender**2, 1.0))


def ineffective_zone(*, b: Length, psi: Ratio, rho: Ratio) -> tuple[Length, Length]:
    """Where the lost part of an internal plate starts and ends, from its more compressed edge. Table 4.1."""
    b_c = b / (1 - np.minimum(psi, 0))
    b_e1 = rho * b_c * 2 / (5 - np.maximum(psi, 0))
    return b_e1, b_e1 + (1 - rho) * b_c


@dataclass(frozen=True)
class WebShear:
    k_tau: Ratio
    buckles: Flags
    lambda_w: Ratio
    chi_w: Ratio
    V_bw_Rd: Force


def shear_coefficient(*, h_w: Length, a: Length) -> Ratio:
    """k_tau. A.3."""
    aspect = (h_w / a) ** 2
    return np.where(aspect <= 1, 5.34 + 4 * aspect, 4 + 5.34 * aspect)


def web_shear(*, h_w: Length, t_w: Length, a: Length, f_yw: Stress, rigid_end_post: Flags, annex: Annex) -> WebShear:
    """Of a web without longitudinal stiffeners."""
    k_tau = shear_coefficient(h_w=h_w, a=a)
    return panel_shear(h_w=h_w, t_w=t_w, k_tau=k_tau, f_yw=f_yw, rigid_end_post=rigid_end_post, annex=annex)


def panel_shear(
    *, h_w: Length, t_w: Length, k_tau: Ratio, f_yw: Stress, rigid_end_post: Flags, annex: Annex
) -> WebShear:
    """Contribution of the web to shear buckling resistance. 5.1(2), 5.2 and 5.3."""
    lambda_w = h_w / (37.4 * t_w * epsilon(f_yw) * np.sqrt(k_tau))
    chi_w = shear_factor(lambda_w=lambda_w, rigid_end_post=rigid_end_post, annex=annex)
    # Negated, so that a web of unknown strength is not taken for a stocky one.
    buckles = ~(h_w / t_w <= 31 * epsilon(f_yw) * np.sqrt(k_tau) / annex.eta)
    return WebShear(k_tau, buckles, lambda_w, chi_w, chi_w * _yield_shear(h_w, t_w, f_yw, annex))


def shear_factor(*, lambda_w: Ratio, rigid_end_post: Flags, annex: Annex) -> Ratio:
    """chi_w. Table 5.1."""
    return np.where(
        (lambda_w >= 1.08) & rigid_end_post, 1.37 / (0.7 + lambda_w), np.minimum(0.83 / lambda_w, annex.eta)
    )


def _yield_shear(h_w: Length, t_w: Length, f_yw: Stress, annex: Annex) -> Force:
    return f_yw * h_w * t_w / np.sqrt(3) / annex.gamma_M1


@dataclass(frozen=True)
class FlangeShear:
    b_f: Length
    c: Length
    V_bf_Rd: Force


def flange_shear(
    *,
    b_f: Length,
    t_f: Length,
    f_yf: Stress,
    h_w: Length,
    t_w: Length,
    f_yw: Stress,
    a: Length,
    M_Ed_over_M_f_Rd: Ratio,
    annex: Annex,
) -> FlangeShear:
    """Contribution of the flanges to shear buckling resistance. 5.4(1)."""
    b_f = np.minimum(b_f, t_w + 30 * epsilon(f_yf) * t_f)
    strength = b_f * t_f**2 * f_yf
    c = a * (0.25 + 1.6 * strength / (t_w * h_w**2 * f_yw))
    return FlangeShear(b_f, c, strength / c / annex.gamma_M1 * np.maximum(1 - M_Ed_over_M_f_Rd**2, 0))


def shear_buckling(*, V_bw_Rd: Force, V_bf_Rd: Force, h_w: Length, t_w: Length, f_yw: Stress, annex: Annex) -> Force:
    """V_b,Rd. (5.1)."""
    return np.minimum(V_bw_Rd + V_bf_Rd, annex.eta * _yield_shear(h_w, t_w, f_yw, annex))


@dataclass(frozen=True)
class Interaction:
    eta_1: Ratio
    eta_3: Ratio
    criterion: Ratio


def bending_and_shear(*, M_Ed: Moment, V_Ed: Force, M_pl_Rd: Moment, M_f_Rd: Moment, V_bw_Rd: Force) -> Interaction:
    """(7.1). With eta_3 held to 1 the criterion is met whenever the flanges alone carry M_Ed, as 7.1(1) allows."""
    eta_1, eta_3 = np.abs(M_Ed) / M_pl_Rd, np.abs(V_Ed) / V_bw_Rd
    return Interaction(eta_1, eta_3, eta_1 + (1 - M_f_Rd / M_pl_Rd) * (2 * np.clip(eta_3, 0.5, 1) - 1) ** 2)


def stiffener_inertia(*, outstands: tuple[float, float], t_s: Length, t_w: Length, f_y: Stress) -> Inertia:
    """I_st of flats on either side of the web, with 15 epsilon t_w of web each way. 9.1(2)."""
    right, left = outstands
    areas = np.array([right * t_s, (30 * epsilon(f_y) * t_w + t_s) * t_w, left * t_s])
    depths = np.array([right, t_w, left])
    centres = np.array([-(right + t_w) / 2, 0, (left + t_w) / 2])
    return areas @ (depths**2 / 12 + (centres - np.average(centres, weights=areas)) ** 2)


def shortest_rigid_panel(*, I_st: Inertia, h_w: Length, t_w: Length) -> Length:
    """The least a for which a stiffener is a rigid support; infinite if it is never one. (9.6)."""
    return np.where(I_st >= 0.75 * h_w * t_w**3, np.sqrt(1.5 * h_w**3 * t_w**3 / I_st), np.inf)


def is_rigid_end_post(*, A_st: Area, e: Length, h_w: Length, t_w: Length) -> Flags:
    """Whether two double-sided stiffeners, e apart and each of at least A_st, anchor the web. 9.3.1(3)."""
    return (e > LEAST_END_POST_SPACING * h_w) & (A_st * e >= 4 * h_w * t_w**2)
