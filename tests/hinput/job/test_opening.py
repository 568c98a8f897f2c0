"""Opening and saving changes nothing, for any file that the reader accepts."""

import random
import re
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings

from hicnom_py import InputError, read_task
from hicnom_py.task.dat.reader import parse_document
from hicnom_py.task.dat.writer import format_task
from hicnom_py.task.model import named_sources
from hinput_py.job.build import build
from hinput_py.job.model import Activity
from hinput_py.job.opening import open_job
from hinput_py.job.revise import moved_item, moved_thing
from hinput_py.job.saving import job_text
from tests.support import ROOT
from tests.task.samples import RETYPINGS, SITE
from tests.task.strategies import PIECES, tasks, texts

REMEMBERING = sorted((ROOT / "transcripts").glob("*.DAT"))


def check_round_trip(text):
    """Save the file as it is, and then with everything moved."""
    document = parse_document(text, "F")
    opened = open_job(document)
    job = opened.job
    assert job_text(job, opened) == "".join(line + "\n" for line in document.lines)

    step = (0.125, 0, 0)
    moved = replace(
        job,
        receivers=tuple(moved_thing(thing, step) for thing in job.receivers),
        barriers=tuple(moved_thing(thing, step) for thing in job.barriers),
        activities=tuple(
            item if isinstance(item, Activity) else moved_item(item, step) for item in job.activities
        ),
    )
    if re.search(r"999999999\.|1000000000", text):
        return job  # already at the edge of the range
    again = parse_document(job_text(moved, opened), "F").task
    assert (again.receivers, again.barriers) == (moved.receivers, moved.barriers)
    assert sorted(again.cautions) == sorted(document.task.cautions)
    for item in moved.activities:
        old, new = (named_sources(task)[item.origin][1] for task in (document.task, again))
        assert new == (old if isinstance(item, Activity) else item.source)
    return job


@settings(max_examples=100)
@given(tasks, texts)
def test_any_task(task, doubt):
    cautions = tuple((name, doubt) for name, _ in named_sources(task))
    check_round_trip(format_task(replace(task, cautions=cautions), exact=True))


@pytest.mark.parametrize("form", RETYPINGS)
def test_however_it_was_typed(form):
    check_round_trip(RETYPINGS[form](SITE))


@pytest.mark.parametrize("file", REMEMBERING, ids=lambda file: file.stem)
def test_every_source_that_hinput_wrote_is_remembered(file):
    job = check_round_trip(file.read_text())
    assert all(isinstance(item, Activity) for item in job.activities)
    assert job_text(job, None) == file.read_text()
    assert format_task(build(job)) == file.read_text().partition("# The JOB lines")[0]


@pytest.mark.parametrize("file", REMEMBERING, ids=lambda file: file.stem)
def test_whatever_is_done_to_the_text(file):
    chance, accepted = random.Random(file.stem), 0
    for _ in range(30):
        lines = file.read_text().splitlines()
        for _ in range(chance.randint(1, 3)):
            k, other = chance.randrange(len(lines)), chance.randrange(len(lines))
            at = chance.randint(0, len(lines[k]))
            lines[k : k + 1] = chance.choice(
                [
                    [],
                    [lines[k]] * 2,
                    [lines[other]],
                    [lines[k][:at] + chance.choice(PIECES) + lines[k][at:]],
                    [
                        re.sub(
                            r"\d+", lambda found: chance.choice([found[0]] * 4 + ["0", "7", "999"]), lines[k]
                        )
                    ],
                ]
            )
        text = "\n".join(lines) + "\n"
        try:
            parse_document(text, "F")
        except InputError:
            continue
        check_round_trip(text)
        accepted += 1
    assert accepted


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16"])
def test_a_file_that_needs_no_change_keeps_its_bytes(hinput, encoding):
    data = REMEMBERING[0].read_text().replace("\n", " \u00e9\r\n", 1).encode(encoding)
    Path("A.DAT").write_bytes(data)
    assert hinput("--edit", "A.DAT", stdin="SAVE\n").status == 0
    assert (Path("A.DAT").read_bytes(), list(Path().glob("*.BAK"))) == (data, [])


def test_a_file_of_the_first_release_can_be_edited(hinput):
    old = ROOT / "tests" / "released" / "1" / "site.DAT"
    status, _, err = hinput("--edit", old, "--output", "A.DAT", stdin="PUMP\n1\n8\n0,0,0\nSAVE\n")
    before, after = read_task(old), read_task("A.DAT")
    assert (status, "no remembered job" in " ".join(err.split())) == (0, True)
    assert replace(after, point_sources=after.point_sources[:-1]) == before
