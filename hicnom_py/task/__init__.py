"""A site and its sources, as a .DAT task file describes them. Standard library only."""

from hicnom_py.geometry.plane import Point
from hicnom_py.task.dat.reader import read_task
from hicnom_py.task.dat.writer import write_task
from hicnom_py.task.model import (
    AreaPoint,
    AreaSource,
    Barrier,
    LinePoint,
    LineSource,
    Phase,
    PointSource,
    Receiver,
    Task,
)

__all__ = [
    "AreaPoint",
    "AreaSource",
    "Barrier",
    "LinePoint",
    "LineSource",
    "Phase",
    "Point",
    "PointSource",
    "Receiver",
    "Task",
    "read_task",
    "write_task",
]
