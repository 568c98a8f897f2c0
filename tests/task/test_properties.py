"""What holds for every task and every file."""

import math
import random
from dataclasses import astuple, replace
from pathlib import Path

import pytest
from hypothesis import given, settings

from hicnom_py import InputError
from hicnom_py.task import (
    LinePoint,
    LineSource,
    PointSource,
    Receiver,
    Task,
)
from hicnom_py.task.checks.sources import check_task
from hicnom_py.task.dat.reader import parse_document, read_document
from hicnom_py.task.dat.writer import format_task
from hicnom_py.task.model import named_sources
from tests.task.samples import PRINTED, RETYPINGS, SITE, task_of, task_saved_as
from tests.task.strategies import PIECES, tasks, texts


def rewritten(text):
    return format_task(task_saved_as(text.encode()))


@pytest.mark.parametrize("text", [SITE, *PRINTED.values()], ids=["SITE", *PRINTED])
def test_the_writer_reproduces_the_1981_layout(text):
    assert rewritten(text) == text


@settings(max_examples=100)
@given(tasks, texts)
def test_write_read_write_gives_the_same_bytes(task, doubt):
    cautions = tuple((name, doubt) for name, _ in named_sources(task))
    text = format_task(replace(task, cautions=cautions))
    assert rewritten(text) == text


def test_awkward_text_comes_back_as_it_was():
    chance = random.Random(1981)
    pieces = [piece for piece in PIECES if piece.isprintable() and piece != "METHOD"]
    for _ in range(1500):
        words = "".join(chance.choices(pieces, k=chance.randint(1, 5))).strip()
        name = " ".join(words.split())
        task = Task(
            title=words,
            receivers=(Receiver(0, 0, 0, words, 65),),
            point_sources=(PointSource(0, 0, 0, 80, 500, name, chance.choice([None, 90])),),
            line_sources=(LineSource((LinePoint(0, 0, 0, 80, 1),) * 2, 500, name),),
            cautions=((name, words),) if name else (),
        )
        assert task_of(format_task(task)) == task


def test_wide_numbers_small_densities_and_notes():
    points = (LinePoint(6500200, -1850000, -0.001, 80, 0.00001234), LinePoint(0, 0, 0, 0, 0))
    task = Task(
        title="TWO\nLINES",
        receivers=(Receiver(6500200, 1850000, 4, "Old Mill", 65),),
        line_sources=(LineSource(points, 31.5, "A=B", 88),),
        units="metres",
    )
    assert [line for line in format_task(task).splitlines() if "S" not in line[12:]] == [
        "TWO LINES",
        '6500200.00 1850000.00      4.00  NAME="Old Mill"  LIMIT=65',
        '  2   31.5          "A=B"  LMAX=88',
        "6500200.00 -1850000.00      0.00     80.00 1.234E-05",
        "      0.00      0.00      0.00      0.00 0.0000000",
        "UNITS=metres",
    ]


def numbers_in(value):
    if isinstance(value, tuple):
        return [number for item in value for number in numbers_in(item)]
    return [value] if isinstance(value, float) else []


def ends_well(read):
    """Return whether a task was read. Anything but a sound task or an InputError fails the test."""
    try:
        task = read().task
    except InputError as error:
        assert error.file
        assert all(line.isprintable() or not line.isascii() for line in str(error).split("\n"))
        return False
    assert all(map(math.isfinite, numbers_in(astuple(task))))
    check_task(task)
    text = format_task(task)
    assert format_task(parse_document(text, "F").task) == text
    return True


def mutated(text, chance):
    for _ in range(chance.choice([1, 1, 2, 5])):
        at = chance.randrange(len(text) + 1)
        elsewhere = chance.randrange(len(text) + 1)
        typed = chance.choice(["", chance.choice(PIECES), chance.choice(PIECES), text[elsewhere:][:40]])
        text = text[:at] + typed + text[at + chance.choice([0, 0, 1, 1, 3, 30]) :]
    return text


@pytest.mark.parametrize("seed", range(3))
def test_fuzzed_text_ends_in_a_task_or_an_input_error(seed):
    chance = random.Random(seed)
    noted = SITE.replace("PUMP          1", "PUMP 1 LMAX=90").replace(" 4.00", ' 4.00 NAME="A B" LIMIT=65')
    starts = [retype(noted + "UNITS=m\n# CAUTION PUMP 1: old\n") for retype in RETYPINGS.values()]
    texts = [mutated(chance.choice(starts), chance) for _ in range(600)]
    assert {ends_well(lambda text=text: parse_document(text, "F")) for text in texts} == {True, False}


def test_fuzzed_bytes_end_in_a_task_or_an_input_error():
    chance = random.Random(3)
    outcomes = set()
    for _ in range(300):
        data = bytearray(SITE.encode(chance.choice(["utf-8", "utf-8-sig", "utf-16", "utf-32"])))
        at = chance.randrange(len(data))
        data[at : at + chance.choice([0, 1, len(data)])] = chance.randbytes(chance.choice([1, 2, 50]))
        Path("F").write_bytes(data)
        outcomes.add(ends_well(lambda: read_document("F")))
    assert outcomes == {True, False}


@pytest.mark.parametrize("filler", ["\n", "\r", "#\n", " ", "1 ", "x\n", ","])
def test_megabytes_of_filler_end_in_an_input_error(filler):
    assert not ends_well(lambda: parse_document("T\n" + filler * 2**21, "F"))
