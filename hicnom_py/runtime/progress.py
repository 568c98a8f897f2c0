"""How far the work has got. Any loop may say so here; nothing is shown unless a command is ``watching``.

    for yard in tracked(yards, "Assessing yards"):      # equal steps
        ...
    with progress("Computing levels") as advance:       # any others
        advance(fraction_done)

Stages nest. Only the outermost is named, and an inner one measures the step that ``tracked`` is on.
"""

import time
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager
from typing import TypeVar

_Item = TypeVar("_Item")


class Stage:
    def __init__(self, description: str) -> None:
        self.description, self.started = description, time.monotonic()
        self.done = 0.0  # a fraction of the stage
        self.step = 0.0  # the fraction that the step in hand will add, if that is known


Listener = Callable[[], None]
_stages: list[Stage] = []
_listener: Listener | None = None


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Keep track of the stages that start in this block, and call ``listener`` whenever one advances."""
    global _stages, _listener
    earlier = _stages, _listener
    _stages, _listener = [], listener
    try:
        yield
    finally:
        _stages, _listener = earlier


def position() -> tuple[Stage | None, float]:
    """Return the outermost stage, and the fraction of it that is done."""
    stages, fraction = _stages.copy(), 0.0
    for stage in reversed(stages):
        fraction = stage.done + stage.step * fraction
    return (stages[0] if stages else None), min(fraction, 1.0)


@contextmanager
def progress(description: str) -> Iterator[Callable[[float], None]]:
    """Give a function that takes the fraction done. If it is never called, only the time so far is shown."""
    with _stage(description) as stage:
        yield lambda fraction: _advance(stage, fraction)


def tracked(items: Iterable[_Item], description: str, count: int | None = None) -> Iterator[_Item]:
    """Yield items that each take about as long. ``count`` is their number, if they have no length."""
    if count is None:
        assert isinstance(items, Sized)
        count = len(items)
    with _stage(description) as stage:
        stage.step = 1 / max(count, 1)
        for done, item in enumerate(items, 1):
            yield item
            _advance(stage, done * stage.step)


@contextmanager
def _stage(description: str) -> Iterator[Stage]:
    stages, stage = _stages if _listener else [], Stage(description)
    stages.append(stage)
    try:
        yield stage
    finally:
        stages.remove(stage)  # generators need not end in order


def _advance(stage: Stage, fraction: float) -> None:
    stage.done = fraction
    if _listener:
        _listener()
