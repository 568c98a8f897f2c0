"""The equations of ISO 9613-2:1996, in its symbols and under its clause and equation numbers.

    L = L_W + D_c - A_div - A_atm - A_gr - A_bar - C_met        (equations 3, 4 and 6)

| d        | the distance from the source S to the receiver R [m]    |
| d_p      | the same in plan [m]                                    |
| h_s, h_r | the heights of S and R above their own ground [m]       |
| g        | the ground factor G, from 0 for hard to 1 for porous    |
| band     | an octave band, counted from 0 at 63 Hz                 |

A name that ends in ``_factor`` gives its term as a ratio of energies, which spares the loops a logarithm.
"""

import math

from hicnom_py.acoustics.iso9613.compiling.loops import loop
from hicnom_py.task.model import OCTAVES_HZ

BANDS = len(OCTAVES_HZ)
WAVELENGTHS = tuple(340 / hz for hz in OCTAVES_HZ)
_NEPERS = math.log(10) / 10


@loop
def attenuation_factor(attenuation_db: float) -> float:
    """Return 10^(-A/10), the fraction of the energy that an attenuation A [dB] leaves."""
    return math.exp(-_NEPERS * attenuation_db)


@loop
def a_div_factor(d: float) -> float:
    """Geometrical divergence: A_div = 20 lg d + 11 [dB] (7.1, equation 7)."""
    return 10**-1.1 / (d * d)


@loop
def a_atm(alpha: float, d: float) -> float:
    """Atmospheric absorption: A_atm = alpha d [dB], with alpha in dB/m (7.2, equation 8)."""
    return alpha * d


def air_db_per_km(band: int, celsius: float, humidity_percent: float) -> float:
    """Return alpha [dB/km] at a band's exact middle, at sea level (ISO 9613-1, equations 3 to 5)."""
    f2 = (1000 * 10 ** (0.3 * (band - 4))) ** 2
    kelvin = celsius + 273.15
    t = kelvin / 293.15
    h = humidity_percent * 10 ** (4.6151 - 6.8346 * (273.16 / kelvin) ** 1.261)
    oxygen_hz = 24 + 40400 * h * (0.02 + h) / (0.391 + h)
    nitrogen_hz = t**-0.5 * (9 + 280 * h * math.exp(-4.17 * (t ** (-1 / 3) - 1)))
    oxygen = 0.01275 * math.exp(-2239.1 / kelvin) / (oxygen_hz + f2 / oxygen_hz)
    nitrogen = 0.1068 * math.exp(-3352 / kelvin) / (nitrogen_hz + f2 / nitrogen_hz)
    return 8686 * f2 * (1.84e-11 * t**0.5 + t**-2.5 * (oxygen + nitrogen))


@loop
def a_s_or_a_r(g: float, h: float, d_p: float) -> tuple[float, ...]:
    """Return A_s or A_r [dB] in each band, given that end's G and its height h [m] (7.3.1, Table 3)."""
    e, low = 1 - math.exp(-d_p / 50), math.exp(-0.09 * h * h)
    a = 1.5 + 3 * e * math.exp(-0.12 * (h - 5) ** 2) + 5.7 * low * (1 - math.exp(-2.8e-6 * d_p * d_p))
    b = 1.5 + 8.6 * e * low
    c = 1.5 + 14 * e * math.exp(-0.46 * h * h)
    d = 1.5 + 5 * e * math.exp(-0.9 * h * h)
    high = -1.5 * (1 - g)
    return -1.5, -1.5 + g * a, -1.5 + g * b, -1.5 + g * c, -1.5 + g * d, high, high, high


@loop
def a_m(band: int, g_m: float, h_s: float, h_r: float, d_p: float) -> float:
    """The middle region: A_m = -3 q (1 - G_m) [dB], and -3 q at 63 Hz (7.3.1, Table 3)."""
    q = 1 - 30 * (h_s + h_r) / d_p if d_p > 30 * (h_s + h_r) else 0.0
    return -3 * q * (1 - g_m) if band else -3 * q


@loop
def a_gr_alternative(h_m: float, d: float) -> float:
    """A_gr = 4.8 - (2 h_m / d) (17 + 300 / d) [dB], and at least 0 (7.3.2, equation 10).

    h_m is the mean height of the ray above the ground [m].
    """
    return max(0.0, 4.8 - 2 * h_m / d * (17 + 300 / d))


@loop
def d_omega_factor(h_s: float, h_r: float, d_p: float) -> float:
    """Return 10^(D_omega/10), the gain that goes with the alternative method (7.3.2, equation 11)."""
    return 1 + (d_p * d_p + (h_s - h_r) ** 2) / max(d_p * d_p + (h_s + h_r) ** 2, 1e-12)


@loop
def k_met(d_ss: float, d_sr: float, d: float, z: float) -> float:
    """K_met = exp(-sqrt(d_ss d_sr d / 2z) / 2000), or 1 if z is not positive (7.4, equation 18).

    d_ss is the distance from S to the first diffraction edge, d_sr that from the last edge to R, and z the
    path-length difference, all in metres.
    """
    return math.exp(-math.sqrt(d_ss * d_sr * d / (2 * z)) / 2000) if z > 0 else 1.0


@loop
def d_z_factor(z: float, e: float, wavelength: float) -> float:
    """D_z = 10 lg(3 + 20 C_3 z / wavelength) [dB], and by the TR at least 0 (7.4, equations 14 and 15).

    z is the path-length difference times any K_met, and e the length of the path from its first edge to its
    last. They and the wavelength are in metres.
    """
    c_3 = (e * e + 25 * wavelength**2) / (e * e / 3 + 25 * wavelength**2)
    return 1 / max(1.0, 3 + 20 * c_3 * z / wavelength)


@loop
def a_bar_top_factor(d_z: float, several_edges: bool, a_gr: float) -> float:
    """Over the top, A_bar = D_z - A_gr, with D_z at most 20 dB, or 25 for several edges (7.4, equation 12).

    D_z and A_gr are given as factors. By the TR, a negative A_gr is not subtracted, and A_bar is at least 0.
    """
    return min(1.0, max(d_z, 10**-2.5 if several_edges else 10**-2.0) / min(1.0, a_gr))


@loop
def longest_reflected_wavelength(l_min: float, d_so: float, d_or: float) -> float:
    """Return l_min^2 (1/d_so + 1/d_or) / 2 [m], below which a surface reflects (7.5, equation 19).

    d_so and d_or are the distances from S to the point of reflection O, and from O to R [m]. l_min is the
    lesser of the surface's length and its height [m], each foreshortened, as in the 2024 edition.
    """
    return l_min * l_min * (1 / d_so + 1 / d_or) / 2


@loop
def c_met(c_0: float, h_s: float, h_r: float, d_p: float) -> float:
    """C_met = C_0 (1 - 10 (h_s + h_r) / d_p) [dB], and at least 0 (8, equations 21 and 22)."""
    return c_0 * (1 - 10 * (h_s + h_r) / d_p) if d_p > 10 * (h_s + h_r) else 0.0
