"""The columns of each card."""

from hicnom_py.common.numbers import ANY, Range
from hicnom_py.companions.cards import CardField

KEYWORD, FLAG = CardField("the keyword", 1, 4, None), CardField("the flag", 6, 6, None)
TITLE, MARK = CardField("the title", 11, 70, None), CardField("the continuation mark", 72, 72, None)
SEQUENCE = CardField("the sequence number", 73, 80, None)

_NUMBER, _NUMBER_OR_BLANK = Range(1, 99_999_999, whole=True), Range(0, 99_999_999, whole=True)
_XYZ = (("X", ANY), ("Y", ANY), ("Z", ANY))
DELETIONS = ("everything", "roadways", "traffic", "barriers", "receivers")


def _fields(*named: tuple[str, Range]) -> tuple[CardField, ...]:
    named += (("an unused field", Range(0, 0)),) * (7 - len(named))
    return tuple(CardField(name, 11 + 8 * k, 18 + 8 * k, allowed) for k, (name, allowed) in enumerate(named))


FIELDS = {
    "LABL": (),
    "STOR": _fields(*[("a storage size", _NUMBER_OR_BLANK)] * 7),
    "RDWY": _fields(
        ("the roadway", _NUMBER_OR_BLANK),
        ("the element", _NUMBER_OR_BLANK),
        *_XYZ,
        ("the surface code", Range(0, 3, whole=True)),
        ("the gradient code", Range(0, 2, whole=True)),
    ),
    "TPAR": _fields(
        ("the roadway", _NUMBER_OR_BLANK),
        ("the first element", _NUMBER),
        ("the last element", _NUMBER),
        ("the vehicle type", Range(1, 3, whole=True)),
        ("the volume", Range(0, 1e6)),
        ("the speed", Range(0, 200)),
    ),
    "BARR": _fields(("the barrier", _NUMBER_OR_BLANK), ("the element", _NUMBER_OR_BLANK), *_XYZ),
    "RCVR": _fields(
        ("the receiver", _NUMBER),
        *_XYZ,
        ("the height", Range(0, 10_000)),
        ("the ground code", Range(0, 2, whole=True)),
        ("the design level", Range(0, 200)),
    ),
    "ENDD": (),
    "DELT": _fields(*[(f"deleting {what}", Range(0, 1, whole=True)) for what in DELETIONS]),
    "END": (),
}
