"""From a job to its task. The same job always gives the same task."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.equipment.models import Vehicle, caution
from hicnom_py.task import AreaSource, LineSource, PointSource, Task
from hicnom_py.task.checks.plausibility import loudest_plausible_dba
from hicnom_py.task.classes import hauls
from hicnom_py.task.dat.ranges import check_source_ranges
from hicnom_py.task.dat.writer import as_written
from hicnom_py.task.model import (
    CONFIRMED,
    IMPLAUSIBLE,
    MOST_SEGMENTS,
    SOURCE_RULES,
    Source,
    named_sources,
    phase_key,
    phases_named,
    segment_count,
)
from hinput_py.job.assumed import as_filed
from hinput_py.job.haul import haul_road
from hinput_py.job.kept import over_day, shortened_days
from hinput_py.job.model import Activity, Item, Job, Kept
from hinput_py.job.options import Options
from hinput_py.job.production import Work, days_work, has_rate, hours_note, require_producer
from hinput_py.job.rows import check_extent
from hinput_py.job.sources import haul_source, machine_source


class Producer(NamedTuple):
    name: str
    production_yd3: float
    phases: frozenset[str]  # none if it works in every phase
    day: float = 0.0  # the working day of that production, if its hours are a share of the day

    def production_in(self, day: float) -> float:
        return self.production_yd3 * (day / self.day if self.day else 1)


class Derived(NamedTuple):
    """What follows from one activity."""

    source: Source
    work: Work
    balanced_to: Producer | None
    produces: bool  # it has a production rate, even if it is idle
    workday: float  # the hours that its level is averaged over
    by_share: bool  # its hours were typed as a share of the day


class Tally(NamedTuple):
    """All that an activity needs to know of those before it."""

    segments: int = 0
    producers: tuple[Producer, ...] = ()  # in order: the last with a production rate in each set of phases

    def check_room(self, segments: int) -> None:
        if (total := self.segments + segments) > MOST_SEGMENTS:
            raise InputError(
                f"expected at most the limit of {MOST_SEGMENTS:,} source segments in all, found {total:,}"
            )

    def producer_for(self, phase_note: str) -> Producer | None:
        """Return the last producer that works in every phase that a source does."""
        own = _phase_set(phase_note)
        alongside = (p for p in reversed(self.producers) if not p.phases or (own and own <= p.phases))
        return next(alongside, None)

    def after(self, name: str, derived: Derived) -> "Tally":
        segments = self.segments + segment_count(derived.source)
        if not derived.produces:
            return self._replace(segments=segments)
        day = derived.workday if derived.by_share else 0.0
        new = Producer(name, derived.work.production_yd3, _phase_set(derived.source.phase), day)
        return Tally(segments, (*(old for old in self.producers if old.phases != new.phases), new))


def _phase_set(note: str) -> frozenset[str]:
    return frozenset(map(phase_key, phases_named(note)))


def build(job: Job) -> Task:
    results = derive_all(job)
    pairs = in_file_order(job.activities, results)
    sources = [derived.source for _, derived in pairs]
    task = Task(
        title=job.title,
        receivers=job.receivers,
        point_sources=tuple(source for source in sources if isinstance(source, PointSource)),
        line_sources=tuple(source for source in sources if isinstance(source, LineSource)),
        area_sources=tuple(source for source in sources if isinstance(source, AreaSource)),
        barriers=job.barriers,
        excess_attenuation=job.excess_attenuation,
        method=job.options.method,
        units=job.options.units,
        workday=job.options.workday,
        crs=job.crs,
        source_rules=_source_rules(job, results),
        phases=job.phases,
        assumptions=(*map(as_filed, job.assumptions), *shortened_days(job)),
        **dict(job.options.site_settings + job.options.study_settings),
    )
    names = {item.name: name for (item, _), (name, _) in zip(pairs, named_sources(task), strict=True)}
    cautions = zip(job.activities, map(cautions_of, job.activities, results), strict=True)
    return replace(
        task, cautions=tuple((names[item.name], text) for item, texts in cautions for text in texts)
    )


def in_file_order(items: Sequence[Item], results: Sequence[Derived]) -> list[tuple[Item, Derived]]:
    """Points come first, then lines, then areas. Those that a file already has keep their order there."""
    ordered = []
    for kind in (PointSource, LineSource, AreaSource):
        pairs = [pair for pair in zip(items, results, strict=True) if isinstance(pair[1].source, kind)]
        filed = iter(
            sorted(
                (pair for pair in pairs if pair[0].origin is not None), key=lambda pair: pair[0].origin or 0
            )
        )
        ordered += [pair if pair[0].origin is None else next(filed) for pair in pairs]
    return ordered


def cautions_of(item: Item, derived: Derived) -> tuple[str, ...]:
    if isinstance(item, Kept) or item.cautions is not None:
        return item.cautions or ()
    return model_cautions(item, derived.work.is_idle(item.model))


def model_cautions(activity: Activity, idle: bool) -> tuple[str, ...]:
    model, confirmed = activity.model, ""
    implausible = "" if idle else model.implausible
    level_dba = model.level_dba if isinstance(model, Vehicle) else model.lmax_dba
    source_class = dict(activity.notes).get("source_class") or model.source_class
    if not (idle or implausible) and level_dba > loudest_plausible_dba(source_class):
        confirmed = f"{CONFIRMED} as {level_dba:.4g} dBA at 50 ft, and not a sound power"
    cautions = caution(activity.model_number, activity.model), implausible and f"{IMPLAUSIBLE} {implausible}"
    return tuple(filter(None, (*cautions, confirmed)))


def _source_rules(job: Job, results: Sequence[Derived]) -> str:
    """Return the rules that derived the sources, where the others would give other sources.

    If both had a part, those of 1981 are named, since they are the ones to be warned of.
    """
    activities = [item for item in job.activities if isinstance(item, Activity)]
    rules = {job.kept_rules} if len(activities) < len(job.activities) else set()
    used = {(item.basis or job.options).source_rules for item in activities}
    for other in (name for name in SOURCE_RULES if used - {name}):
        items = tuple(_by_rules(item, other) for item in job.activities)
        try:
            trial = derive_all(replace(job, options=job.options._replace(rules=other), activities=items))
            differs = not all(map(sound_alike, trial, results))
        except InputError:
            differs = True
        if differs:
            rules |= set(SOURCE_RULES) - {other}
    return next((name for name in SOURCE_RULES if name in rules), "")


def sound_alike(first: Derived, second: Derived) -> bool:
    """Whether two sources are the same but for HOURS, which has two ways to say "all day"."""
    return replace(first.source, hours=None) == replace(second.source, hours=None)


def _by_rules(item: Item, rules: str) -> Item:
    if isinstance(item, Activity) and item.basis:
        return replace(item, basis=item.basis._replace(method=rules))
    return item


# Saving asks several times for the job and the one that was opened, by both rules.
@lru_cache(maxsize=4)
def derive_all(job: Job) -> tuple[Derived, ...]:
    """Return what follows from each activity, in the job's order. An InputError names the one that fails."""
    results, tally = [], Tally()
    for item in job.activities:
        try:
            derived = derive(item, tally, job.options_for(item))
        except InputError as error:
            raise InputError(f"{item.name}: {error.problem}") from None
        results.append(derived)
        tally = tally.after(item.name, derived)
    return tuple(results)


def derive(item: Item, earlier: Tally, options: Options) -> Derived:
    """Return what follows from one activity, or raise InputError if it cannot be done as described."""
    producer = earlier.producer_for(item.phase) if item.balanced else None
    if isinstance(item, Kept):
        item = over_day(item, options.workday)
        source, produces = item.source, item.production_yd3 is not None
        work, by_share = Work(0, (item.production_yd3 or 0) * item.times_hours), isinstance(source.hours, str)
    else:
        options = (item.basis or options)._replace(longest_day=options.longest_day)
        check_extent(item.rows, item.geometry, item.outline)
        if item.balanced:
            require_producer(producer, bool(earlier.producers))
        work = days_work(item, producer.production_in(options.workday) if producer else 0.0, options)
        source, produces = _source(item, work, options), has_rate(item.model)
        by_share = item.percent > 0
    earlier.check_room(segment_count(source))
    check_source_ranges(source)
    return Derived(source, work, producer, produces, options.workday, by_share)


def _source(activity: Activity, work: Work, options: Options) -> Source:
    source: Source
    if isinstance(activity.model, Vehicle):
        source = haul_source(activity.name, activity.model, haul_road(activity, options), work, options)
    else:
        source = machine_source(activity, activity.model, work, options)
    model, hauling = activity.model, activity.geometry == "hauling"
    idle, own = work.is_idle(model), dict(activity.notes)
    notes: dict[str, Any] = {"source_class": model.source_class}
    if not idle:
        notes |= {"ppv": model.ppv_in_s, "vdb": model.lv_vdb, "hours": hours_note(activity, work, options)}
    source = replace(source, phase=activity.phase, **notes | own)
    if (
        isinstance(source, LineSource)
        and not idle
        and "kind" not in own
        and hauls(as_written(source)) != hauling
    ):
        return replace(source, kind="haul" if hauling else "machine")
    return source
