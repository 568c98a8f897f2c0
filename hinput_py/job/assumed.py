"""What hinput takes without being told, and how those assumptions follow a job's sources and receivers.

A job keeps one record for all the things that share an assumption. Their names join its words only when it
is filed, so that they are never out of date.
"""

from collections.abc import Collection, Iterator

from hicnom_py.common.text import listed, shorten
from hicnom_py.equipment.models import Machine
from hicnom_py.geometry.plane import XY
from hicnom_py.task import Receiver
from hicnom_py.task.assumptions import BALANCE, INHERITED_VIBRATION, Assumption, confirming
from hicnom_py.task.methods import METHODS
from hinput_py.job.model import Activity

Assumptions = tuple[Assumption, ...]

CLASS, VIBRATION, USAGE, OCTAVES = MODEL_TOPICS = ("class", INHERITED_VIBRATION, "usage", "octaves")
SOURCE_GROUND, SOURCE_Z = PLACE_TOPICS = ("source ground", "source Z")
RECEIVER_GROUND, RECEIVER_HEIGHT, RECEIVER_Z = RECEIVER_TOPICS = (
    "receiver ground",
    "receiver height",
    "receiver Z",
)
EVERY_PHASE, MORE_MACHINES, DROPPED = "every phase", "more machines", "dropped source"
# The topics that a typed note settles, under the note's field.
SETTLED_BY = {
    "source_class": (CLASS,),
    "spectrum": (CLASS, OCTAVES),
    "ppv": (VIBRATION,),
    "phase": (EVERY_PHASE,),
    "hours": (MORE_MACHINES,),
}
_NAMING = (*MODEL_TOPICS, *PLACE_TOPICS, EVERY_PHASE, MORE_MACHINES, BALANCE)
_MOST_NAMES = 4
_SPECTRUM_DB = 5.0  # behind a wall, about what an engine's spectrum gives over a breaker's


def assumption(topic: str, taken: str, other: str, advice: str) -> Assumption:
    """Return an assumption that is settled by following the advice, or by confirming it."""
    return Assumption(topic, taken, other, f"{advice}, or add {confirming(topic)}")


def _by_editing(words: str) -> str:
    return f"in hinput --edit, type CHANGE and its name, {words}"


def guessed_class(source_class: str, method: str) -> Assumption:
    return assumption(
        CLASS,
        f"CLASS={source_class} is a guess from what the machine is called",
        "another class has another spectrum by iso9613",
        _by_editing("with CLASS=engine or CLASS=breaker"),
    )._replace(allowance_db=_SPECTRUM_DB if METHODS[method].octave_bands else 0.0)


def model_assumptions(activity: Activity, method: str) -> Iterator[Assumption]:
    """Yield what is taken about a model that has just been chosen, less what the source's notes state."""
    model, found = activity.model, []
    if model.class_is_guessed and not model.spectrum:
        found.append(guessed_class(model.source_class, method))
    if model.inherits_vibration:
        taken = "the vibration is taken from another model of the same machine"
        found.append(assumption(VIBRATION, taken, "its own may be stronger", _by_editing("with PPV=")))
    if (
        activity.type.startswith("FTA ")
        and activity.model_number
        and isinstance(model, Machine)
        and not model.delta_db
    ):
        taken = "full power is taken for all the hours worked, since FTA's table gives no usage"
        advice = _by_editing("and give model 0 with a usage")
        found.append(assumption(USAGE, taken, "with lulls in its work it averages less", advice))
    if model.spectrum:
        other = "if they are A-weighted already, there is more low-frequency sound"
        advice = _by_editing("with an unweighted SPECTRUM=")
        found.append(assumption(OCTAVES, "the octave levels are taken as unweighted", other, advice))
    stated = {topic for field, value in activity.notes if value != "" for topic in SETTLED_BY.get(field, ())}
    return (each for each in found if each.topic not in stated)


def more_machines() -> Assumption:
    taken = "hours beyond the working day are taken as more machines, which work all day"
    return assumption(MORE_MACHINES, taken, "one machine may work a longer day", _by_editing("with HOURS="))


def no_longer_balanced() -> Assumption:
    taken = "the rate of work is taken to stay as it was last balanced, and now follows no producer"
    return assumption(BALANCE, taken, "it may have to keep up with one", "enter it afresh after its producer")


def in_every_phase() -> Assumption:
    taken = "no phase was named, so the work is taken to go on in every phase"
    return assumption(EVERY_PHASE, taken, "it may belong to only some", _by_editing("with PHASE="))


def unmoved_receiver(receiver: Receiver, rise: float) -> Assumption:
    return assumption(
        RECEIVER_Z,
        "a receiver that was given an upper floor's HEIGHT is taken to be at the Z that it had",
        "its Z may not yet include that HEIGHT",
        _by_editing("and give its X, Y and Z"),
    )._replace(receivers=(position(receiver),), rise=rise)


def dropped_source(typed: str) -> Assumption:
    return Assumption(
        DROPPED,
        f"'{shorten(typed)}' is not a source type, so it and any numbers after it were left out",
        "it may be a source or an edit that the file lacks",
        f"enter it with hinput --edit if it is, and then add {confirming(DROPPED)}",
        allowance_db=None,
    )


def _naming(each: Assumption) -> str:
    return (
        f"for {listed(list(each.sources), _MOST_NAMES)}, " if each.sources and each.topic in _NAMING else ""
    )


def as_filed(each: Assumption) -> Assumption:
    return each._replace(taken=_naming(each) + each.taken)


def as_kept(each: Assumption) -> Assumption:
    return each._replace(taken=each.taken.removeprefix(_naming(each)))


def position(receiver: Receiver) -> XY:
    """Return the point by which an assumption knows a receiver."""
    return _rounded((receiver.x, receiver.y))


def _rounded(point: XY) -> XY:
    return round(point[0], 2), round(point[1], 2)


def with_assumption(known: Assumptions, new: Assumption) -> Assumptions:
    """Add an assumption, or else its sources and receivers to the one that says the same."""
    for k, old in enumerate(known):
        if old[:4] == new[:4] and old.allowance_db == new.allowance_db:
            merged = old._replace(
                sources=tuple(dict.fromkeys(old.sources + new.sources)),
                receivers=tuple(dict.fromkeys(old.receivers + new.receivers)),
                rise=max(old.rise, new.rise),
            )
            return (*known[:k], merged, *known[k + 1 :])
    return (*known, new)


def without(known: Assumptions, old: Assumption) -> Assumptions:
    """End an assumption for the sources and receivers that it had, and not for any that have joined it."""
    for name in old.sources:
        known = source_replaced(known, name, topics=[old.topic])
    for point in old.receivers:
        known = receiver_replaced(known, _rounded(point), topics=[old.topic])
    return known


def source_replaced(
    known: Assumptions, name: str, *names: str, topics: Collection[str] | None = None
) -> Assumptions:
    """Put other names, or none, in the place of a source's. An assumption that is left with none goes."""
    revised = []
    for each in known:
        if name in each.sources and (topics is None or each.topic in topics):
            k = each.sources.index(name)
            each = each._replace(sources=(*each.sources[:k], *names, *each.sources[k + 1 :]))
            if not each.sources:
                continue
        revised.append(each)
    return tuple(revised)


def receiver_replaced(
    known: Assumptions, point: XY, *points: XY, topics: Collection[str] | None = None
) -> Assumptions:
    """As ``source_replaced``, for a receiver's position."""
    revised = []
    for each in known:
        others = tuple(other for other in each.receivers if _rounded(other) != point)
        if others != each.receivers and (topics is None or each.topic in topics):
            each = each._replace(receivers=tuple(dict.fromkeys(others + points)))
            if not each.receivers:
                continue
        revised.append(each)
    return tuple(revised)
