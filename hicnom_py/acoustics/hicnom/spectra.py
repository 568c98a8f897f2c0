"""The frequencies at which a source is screened: its one frequency, or each octave of its spectrum.

    factor = the sum, over the octaves, of w x min(T(delta x f / 580), G)

w is the octave's fraction of the A-weighted energy, f its centre frequency, T the barrier's attenuation
factor, and G that of open ground. So a source in octaves is eight sources of one frequency each. This rule
is ours: the report has one frequency for a source.
"""

from collections.abc import Sequence

import numpy as np

from hicnom_py.acoustics.hicnom.diffraction import transmission
from hicnom_py.acoustics.hicnom.rules import MethodRules
from hicnom_py.geometry.arrays import Floats, Indices
from hicnom_py.task.model import A_WEIGHTS_DB, OCTAVES_HZ, Source

_OCTAVES_HZ = np.array(OCTAVES_HZ, float)


def energy_fractions(spectrum: Sequence[float]) -> Floats:
    """Return each octave's fraction of the A-weighted energy, given their unweighted levels."""
    weighted = 10 ** (np.add(spectrum, A_WEIGHTS_DB) / 10)
    return weighted / weighted.sum()


class Spectra:
    """The frequencies of every part. ``parts`` are positions in the sources that it was given.

    A part in octaves has one entry in ``frequencies`` too: (the sum of w sqrt(f))². A map's error bound
    grows as sqrt(f), up to a limit, so the bound at that frequency covers the sum over the octaves.
    """

    def __init__(self, sources: Sequence[Source], rules: MethodRules) -> None:
        """``sources`` has the source of each part."""
        self._rules = rules
        self.frequencies = np.array([source.frequency for source in sources], float)
        self._in_octaves = np.zeros(len(sources), bool)
        self._fractions = np.zeros((len(OCTAVES_HZ), len(sources)))
        for part, source in enumerate(sources):
            if rules.screens_octaves and source.spectrum:
                self._in_octaves[part] = True
                self._fractions[:, part] = fractions = energy_fractions(source.spectrum)
                self.frequencies[part] = (fractions * np.sqrt(_OCTAVES_HZ)).sum() ** 2
        self._any_in_octaves = bool(self._in_octaves.any())

    def transmission(self, fresnel: Floats, parts: Indices, ground: Floats | None) -> Floats:
        """Return the attenuation factors (rays, parts), given the Fresnel numbers at ``frequencies``.

        With the factors of open ``ground``, no frequency passes more than it would there.
        """
        factors = self._at_one_frequency(fresnel, ground)
        if self._any_in_octaves and (columns := np.flatnonzero(self._in_octaves[parts])).size:
            own = parts[columns]
            fresnel_per_hz = fresnel.take(columns, axis=1) / self.frequencies[own].astype(fresnel.dtype)
            own_ground = None if ground is None else ground.take(columns, axis=1)
            factors[:, columns] = sum(
                fraction * self._at_one_frequency(fresnel_per_hz * hz, own_ground)
                for hz, fraction in zip(
                    OCTAVES_HZ, self._fractions[:, own].astype(fresnel.dtype), strict=True
                )
            )
        return factors

    def _at_one_frequency(self, fresnel: Floats, ground: Floats | None) -> Floats:
        factors = transmission(fresnel, self._rules)
        if not self._rules.screens_below_sight_line:
            factors[fresnel < 0] = 1
        return factors if ground is None else np.minimum(factors, ground, out=factors)

    def bands(self, parts: Indices) -> tuple[Indices, Floats, Floats]:
        """Return a row for each frequency of each part: its position in ``parts``, its Hz, and its w."""
        in_octaves = self._in_octaves[parts]
        whole, divided = np.flatnonzero(~in_octaves), np.flatnonzero(in_octaves)
        return (
            np.concatenate((whole, np.tile(divided, len(OCTAVES_HZ)))),
            np.concatenate((self.frequencies[parts[whole]], _OCTAVES_HZ.repeat(len(divided)))),
            np.concatenate((np.ones(len(whole)), self._fractions[:, parts[divided]].ravel())),
        )
