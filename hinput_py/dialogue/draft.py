"""The job so far, and what a later answer may reuse of it."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

from hicnom_py.common.errors import InputError
from hicnom_py.equipment.models import Model
from hicnom_py.task import Receiver
from hicnom_py.task.assumptions import Assumption, confirmed_topics
from hinput_py.job import assumed
from hinput_py.job.build import Derived, Tally, derive
from hinput_py.job.model import Activity, Item, Job, Rows
from hinput_py.job.options import Options
from hinput_py.job.revise import settled
from hinput_py.job.rows import shape_of

_MACHINE_NOTES = ("ppv", "vdb", "spectrum", "source_class")


class Draft:
    """``derived`` has what follows from each source, under its name, and ``phase`` is the one being typed."""

    items: list[Item]
    derived: dict[str, Derived]
    tally: Tally
    _job: Job

    def __init__(self, job: Job, revised: bool = False) -> None:
        self.phase = ""
        self.phase_is_stated = False  # else later sources join every phase unasked
        self.assumptions = job.assumptions
        self.confirmed_earlier = confirmed_topics(dict(job.options.study_settings).get("confirmed", ""))
        self.revised = revised  # the answers alone no longer tell what the job is
        self.new_models: defaultdict[str, list[Model]] = defaultdict(list)
        self.last_typed: dict[str, Rows] = {}  # under "line" and "area"
        self._running_numbers: Counter[str] = Counter()
        self._load(job)
        for item in job.activities:
            if numbered := re.fullmatch(r"(.+) ([0-9]{1,6})", item.name):
                self._running_numbers[numbered[1]] = max(self._running_numbers[numbered[1]], int(numbered[2]))
            if isinstance(item, Activity):
                self.last_typed[shape_of(item.geometry)] = item.rows
                if not item.model_number and item.model not in self.new_models[item.type]:
                    self.new_models[item.type].append(item.model)

    @property
    def job(self) -> Job:
        return replace(self._job, activities=tuple(self.items), assumptions=self.assumptions)

    def options(self, phase: str, hours: float | str | None = None) -> Options:
        return self._job.options.in_phases(phase, self._job.phases, hours)

    def options_for(self, item: Item) -> Options:
        return self._job.options_for(item)

    def longest_day(self, phase: str) -> float:
        """Return the working day that hours are typed for: the longest of a source's phases."""
        options = self.options(phase)
        return max(options.workday, options.longest_day)

    def machine_notes(self, model: Model) -> dict[str, Any]:
        """Return what was typed about a model of the user's own, for the last source that has it."""
        last = next(
            (item for item in reversed(self.items) if isinstance(item, Activity) and item.model == model),
            None,
        )
        return {key: value for key, value in (last.notes if last else ()) if key in _MACHINE_NOTES}

    def name_for(self, type_name: str, wanted: str = "") -> str:
        """Return the name that is wanted, or else the type with its next free running number."""
        if wanted.casefold() in self._names:
            raise InputError(f"expected a new NAME, found '{wanted}', which another source has")
        name = wanted
        while not name or name.casefold() in self._names:
            self._running_numbers[type_name] += 1
            name = f"{type_name} {self._running_numbers[type_name]}"
        return name

    def add(self, item: Item) -> Derived:
        """Take the step that ``build`` will take, so that a fault is met at the prompt that caused it."""
        self.derived[item.name] = derived = derive(item, self.tally, self.options_for(item))
        self.items.append(item)
        self._names.add(item.name.casefold())
        self.tally = self.tally.after(item.name, derived)
        return derived

    def tally_before(self, position: int) -> Tally:
        """Return the producers before a source, and the segments of all the others."""
        tally = Tally()
        for item in self.items[:position]:
            tally = tally.after(item.name, self.derived[item.name])
        own = tally.after("", self.derived[self.items[position].name]).segments - tally.segments
        return tally._replace(segments=self.tally.segments - own)

    def rename(self, old: str, *new: str) -> None:
        """Let a source's day and its assumptions go by the names that it is about to have, if any."""
        self.derived = self.derived | dict.fromkeys(new, self.derived[old])
        self.assumptions = assumed.source_replaced(self.assumptions, old, *new)

    def assume(self, assumptions: Iterable[Assumption], *sources: str) -> None:
        for each in assumptions:
            self.assumptions = assumed.with_assumption(self.assumptions, each._replace(sources=sources))

    def settle(self, name: str, *topics: str) -> None:
        """End some of the assumptions about a source."""
        self.assumptions = assumed.source_replaced(self.assumptions, name, topics=topics)

    def move_receiver(self, old: Receiver, *new: Receiver, settled_topics: Collection[str] = ()) -> None:
        """Let assumptions follow a receiver that has moved or gone. Any other at its old point keeps them."""
        point, points = assumed.position(old), [*map(assumed.position, new)]
        staying = [assumed.position(each) for each in self._job.receivers if each not in new]
        kept = [point] if point in staying else []
        known = assumed.receiver_replaced(self.assumptions, point, *kept, topics=settled_topics)
        self.assumptions = assumed.receiver_replaced(known, point, *kept, *points)

    def revise(self, **changes: Any) -> None:
        """Change some fields of the job, and balance its production again."""
        changed = replace(self.job, **changes)
        self._load(settled(changed, self.derived))
        for old, new in zip(changed.activities, self.items, strict=True):
            if old.balanced and not new.balanced:
                self.assume([assumed.no_longer_balanced()], new.name)
        self.revised = True

    def extend(self, **changes: Any) -> None:
        """Set fields that were asked for in their turn, and that no source depends on."""
        self._job = replace(self._job, **changes)

    def _load(self, job: Job) -> None:
        self._job, self.tally = job, Tally()
        self.items, self.derived = [], {}
        self._names: set[str] = set()
        for item in job.activities:
            self.add(item)
