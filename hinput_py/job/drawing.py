"""The layers of the --site files, in the site's system and units, and what an @name means among them."""

import os
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from hicnom_py.common.errors import InputError, suggestion
from hicnom_py.common.quoting import unquoted
from hicnom_py.common.text import listed, plain, shorten
from hicnom_py.gis.features import Feature, Layer, label

_MOST_COMPARED = 5000


class Found(NamedTuple):
    layer: Layer
    feature: Feature

    def __str__(self) -> str:
        return f"{label(self.layer, self.feature)} in {os.path.basename(self.layer.file)}"

    def error(self, problem: str) -> InputError:
        return InputError(f"{self}: {problem}")


class TerrainLookup(NamedTuple):
    """The terrain: its elevations at lists of X and Y, with NaN where it has none, and why."""

    elevations: Callable[[list[float], list[float]], list[float]]
    why_none: Callable[[float, float], str]


Fits = Callable[[Feature], bool]


class Drawing:
    """A name is a feature's, a layer's or a file's. ``layer/name``, ``layer/3`` and ``layer/*`` say which."""

    def __init__(self, layers: Sequence[Layer], units: str, terrain: TerrainLookup | None = None) -> None:
        self.layers, self.units, self.terrain = layers, units, terrain
        self._named: defaultdict[str, list[Found]] = defaultdict(list)
        for layer in layers:
            for feature in layer.features:
                if feature.name:
                    self._named[_key(feature.name)].append(Found(layer, feature))

    def find(self, typed: str, fits: Fits) -> list[Found]:
        """Return the features of ``@name``, or of several such. A name may stand in quotes."""
        whole = typed.strip()[1:]
        names = [whole] if self._meanings(whole) else re.split(r"[\s,;]++@", whole)
        return [found for name in names for found in self._find(name, fits)]

    def names(self, fits: Fits, several: bool) -> list[str]:
        """Return the names that suit a prompt: the layers first. With ``several``, a layer may hold many."""
        names = [
            layer.name if _key(layer.name) not in self._named else f"{layer.name}/*"
            for layer in self.layers
            if (several or len(layer.features) == 1) and layer.features and all(map(fits, layer.features))
        ]
        for alike in self._named.values():
            suited = [found for found in alike if fits(found.feature)]
            shared = len(suited) > 1 or self._layers(alike[0].feature.name)
            names += (_full_name(found, suited) if shared else found.feature.name for found in suited)
        return [f"@{name}" for name in dict.fromkeys(names)]

    def _find(self, name: str, fits: Fits) -> list[Found]:
        meanings = self._meanings(name)
        if not meanings:
            known = [offered[1:] for offered in self.names(fits, several=True)]
            advice = suggestion(name, known[:_MOST_COMPARED])
            advice = advice or f"; the layers are {listed([layer.name for layer in self.layers])}"
            raise InputError(f"expected a layer or feature of the site, found '@{shorten(name)}'{advice}")
        suited = [each for each in meanings if all(fits(found.feature) for found in each)] or meanings[:1]
        if len(suited) > 1:
            singles = [each[0] for each in suited if len(each) == 1]
            choices = [_choice(each, singles) for each in suited[:5] if each]
            raise InputError(f"'@{shorten(name)}' is a duplicate name; it could mean {listed(choices, 4)}")
        if not suited[0]:
            raise InputError(f"expected features in '@{shorten(name)}', found none")
        return suited[0]

    def _meanings(self, name: str) -> list[list[Found]]:
        """Return each different set of features that a name could mean."""
        name = unquoted(plain(name))
        meanings = [_all_of(layer) for layer in self._layers(name)]
        meanings += [[found] for found in self._named.get(_key(name), ())]
        if not meanings:
            meanings = [_all_of(layer) for layer in self._layers(name, or_file=True)]
        for cut in () if meanings else re.finditer("/", name[:300]):
            own = _key(name[cut.end() :])
            for layer in self._layers(name[: cut.start()], or_file=True):
                named = [[found] for found in self._named.get(own, ()) if found.layer is layer]
                numbered = [
                    [Found(layer, f)] for f in layer.features if own in (f"#{f.number}", str(f.number))
                ]
                meanings += [_all_of(layer)] if own in ("*", "") else named or numbered
        return list({tuple(id(found.feature) for found in each): each for each in meanings}.values())

    def _layers(self, name: str, or_file: bool = False) -> list[Layer]:
        def called(layer: Layer) -> list[str]:
            file = os.path.basename(layer.file)
            others = [file, os.path.splitext(file)[0], f"{file}/{layer.name}"]
            return [layer.name, *others] if or_file else [layer.name]

        return [layer for layer in self.layers if _key(name) in map(_key, called(layer))]


def _key(name: str) -> str:
    return " ".join(plain(name).casefold().split())


def _all_of(layer: Layer) -> list[Found]:
    return [Found(layer, feature) for feature in layer.features]


def _full_name(found: Found, alike: Sequence[Found]) -> str:
    """Return a name that tells a feature from others that share its own."""
    layer, feature = found
    others = [other.layer for other in alike[:50] if other is not found]
    by_number = len(alike) > 50 or not feature.name or any(other is layer for other in others)
    by_file = any(other.name == layer.name and other is not layer for other in others)
    start = f"{os.path.basename(layer.file)}/{layer.name}" if by_file else layer.name
    return f"{start}/{f'#{feature.number}' if by_number else feature.name}"


def _choice(meaning: list[Found], singles: Sequence[Found]) -> str:
    if len(meaning) == 1:
        return f"{meaning[0]} (@{_full_name(meaning[0], singles)})"
    layer = meaning[0].layer
    return f"all of layer {layer.name} (@{os.path.basename(layer.file)}/{layer.name}/*)"
