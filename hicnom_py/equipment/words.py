"""The words that people use for machines, beside those in the catalogues."""

import re

from hicnom_py.equipment.models import Model

# A word in a type's name or a model's description, and what else such a machine is called.
_ALSO_CALLED = {
    "BACKHOE": "DIGGER",
    "EXCAVATOR": "DIGGER TRACKHOE",
    "DOZER": "BULLDOZER",
    "TRUCK": "LORRY LORRIES",
    "TRUCKS": "LORRY LORRIES DUMP TRUCK DUMPER TIPPER HAUL TRUCK",
    "DUMP": "DUMPER TIPPER HAUL",
    "LOADER": "FRONT END WHEEL",
    "GRADER": "MOTOR",
    "PAVING": "PAVER",
    "COMPACTER": "COMPACTOR ROLLER",
    "COMPACTOR": "COMPACTER",
    "COMPRESSOR": "AIR",
    "GENERATOR": "GENSET",
    "CEMENT": "CONCRETE",
    "MIXER": "CEMENT",
    "PILE": "PILING",
    "RAM": "HYDRAULIC BREAKER",
}
_WORD = re.compile(r"[^\W_]+")
_TABLES = ("FTA", "RCNM")
_FEWEST_LETTERS = 3
_LONGEST = 100


def _words(text: str) -> list[str]:
    return _WORD.findall(text.upper())


def _singular(word: str) -> str:
    return word.removesuffix("S") if len(word) > _FEWEST_LETTERS else word


def mentions(typed: str, name: str, model: Model) -> bool:
    """Whether each typed word is in a type's name, the model's description or their other names.

    Spaces do not count, so "dozer" finds BULLDOZER, and "piledriver" PILE DRIVER.
    """
    if len(typed) > _LONGEST or sum(map(str.isalpha, typed)) < _FEWEST_LETTERS:
        return False
    known = _words(f"{name} {model.description}")
    text = "".join([*known, *(_ALSO_CALLED.get(word, "") for word in known)]).replace(" ", "")
    return all(_singular(word) in text for word in _words(typed))


def is_called(typed: str, name: str, model: Model) -> bool:
    """Whether the words are a type's whole name, less its table's, or a description up to its comma."""

    def squeezed(text: str) -> str:
        return _singular("".join(word for word in _words(text) if word not in _TABLES))

    return squeezed(typed) in (squeezed(name), squeezed(model.description.partition(",")[0]))
