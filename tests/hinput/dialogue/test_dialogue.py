import random
import re
import subprocess
import sys
from pathlib import Path

import pytest

from hicnom_py.common.errors import InputError
from hicnom_py.equipment.catalogue import Catalogue
from hicnom_py.task import read_task
from hicnom_py.task.dat.reader import parse_document
from hicnom_py.task.dat.writer import format_task
from hinput_py.dialogue.ask_job import dialogue
from hinput_py.dialogue.session import Session
from hinput_py.job.build import build as build_task
from hinput_py.job.options import Options
from tests.hinput.answers import LOADER, answers_of, site
from tests.support import BIN

ROAD = "TRUCKS|2|8|2|0,0,0|200,0,0"
SCENES = ["cut210", "fil210", "barex", "every_type", "new_models", "balancing", "loops", "stops"]


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        (site("LOADER|2|1|-1|0,0,0"), "line 7: expected positive hours, found negative ones"),
        (site("CRANE|2|8|0,0,0|TRUCKS|2|-1"), "no earlier source has a production"),
        (site(f"{LOADER}|CRANE|2|-1|0,0,0"), "no production rate of its own"),
        (site(f"{LOADER}|SHOVEL|0|-1|0,0,0|80,0,5,0,6,500"), "no production rate of its own"),
        (site(f"{LOADER}|TRUCKS|0|-1|2|0,0,0|9,0,0|80,30,0,30,0,6,500"), "a model with a capacity"),
        (site("LOADER|2|1|1e-40|0,0,0"), "for the level of LOADER 1"),
        (site("LOADER|2|1|8|0,0,1e9"), "for the Z of LOADER 1"),
        (site("LOADER|6|1|8|0,0,0"), "its models are 1 to 5"),
        (site("LOADER|2.5"), "a whole number"),
        (site("SHOVEL|1|8|0,0,0"), "no built-in models"),
        (site("SHOVEL|0|8|0,0,0|80,0,0,0,6,500|LOADER|-1"), "LOADER has 0 new models"),
        (site("LOADER|2|4"), "from 1 to 3"),
        (site("GRADER|1|2|8|0"), "no earlier line"),
        (site("GRADER|1|2|8|2|0,0,0|9,0,0|GRADER|1|3|8|0"), "no earlier area"),
        (site("GRADER|1|2|8|1|0,0,0"), "2 or more points"),
        (site("GRADER|1|2|8|999999999"), "limit of 10,000"),
        (site("GRADER|1|2|8|2|5,5,0|5,5,9"), "zero length"),
        (site("GRADER|1|2|8|2|-118.241,34.051,0|-118.242,34.052,0"), "degrees"),
        (site("GRADER|0|2|8|2|0,0,0|9,0,0|80,0,5,0,6,500"), "SPEED of a machine with a capacity"),
        (site("COMPACTER|1|8|2|0,0,0,0|9,0,0,0|1"), "expected a width"),
        (site("COMPACTER|1|8|2|0,0,0,-5|9,0,0,5|1"), "negative"),
        (site("COMPACTER|1|8|2|0,0,0,5|9,0,0,5|0"), "the number of machines"),
        (site(f"{ROAD}|0"), "the speed of segment 1, found 0"),
        (site(f"{ROAD}|30|-1"), "the vehicles per hour"),
        (site(f"{ROAD}|30|9|1,81"), "LAST SEGMENT TOO SHORT FOR SPECIFIED END LOOP"),
        (site(f"{ROAD}|30|9|3,0"), "expected a radius"),
        (site(f"{ROAD}|30|9|0,0|3,0"), "a stopping point on the line, from 1 to 2"),
        (site(f"{ROAD}|30|9|0,0|2,2"), "before the stop"),
        (site("X|" * 101), "unknown ones in a row"),
        (site("LODER|2|1|8|0,0,0"), "belong to no source"),
        (site("LOADER|2|1|7,5|0,0,0"), "a decimal comma"),
        (site("LOADER|2|1|8|1,250,0,0"), "thousands separator"),
        (site("LOADER|2|1|8|12,5 100 4"), "a decimal comma"),
        (site("LOADER|2|1|8|1,050,4"), "thousands separator"),
        (site("LOADER|2|1|8|1 250 0 0"), "thousands separator"),
        (site("LOADER|2|1|8|1,,2"), "for Y, found nothing"),
        (site("LOADER|2|1|nan"), "NaN"),
        (site(LOADER, receivers="2|1,250,0,4|0,0,4|1"), "thousands separator"),
        (site(LOADER, receivers="0|1"), "from 1 to 100,000"),
        (site(LOADER, receivers="1|0,0,0|7"), "from 0 to 6"),
        (site(LOADER, barriers="1|1|0,0,0"), "points in barrier 1"),
        (site(LOADER, barriers="2|2001"), "from 2 to 2,000"),
        (site(LOADER, ending=f"{'T' * 81}|OUT.DAT"), "at most 80 characters"),
        (site(LOADER, ending="TITLE|"), "the name of the task file"),
        (site(LOADER, ending="TITLE|missing/OUT.DAT"), "cannot write it"),
        (site(LOADER, ending="0|TITLE|OUT.DAT"), "out of step"),
        (site(LOADER, ending="TITLE"), "ended early"),
        ("", "ended early"),
        ("1\n0,0\0,0\n", "binary"),
    ],
    ids=lambda value: value if "\n" not in value else "",
)
def test_an_impossible_piped_answer_ends_the_run(hinput, answers, message):
    outcome = hinput(stdin=answers)
    assert outcome.status == 2
    assert "hinput: standard input" in outcome.err
    assert message in outcome.err
    assert not list(Path().iterdir())


def test_a_list_may_be_spread_over_lines_in_any_way(build):
    tidy = build(LOADER, receivers="2|1,2,3|4,5,6|1")
    for rows in ("1,2,3,4,5,6", "1 2||3 4|5,|6", "1;2;3|4, 5, 6,", "1,2,3,4|5,6"):
        assert build(LOADER, receivers=f"2|{rows}|1") == tidy
    assert "'1,2,3,4' is read as 4 numbers" in build.err


def test_an_unknown_type_is_asked_again_even_when_piped(hinput):
    outcome = hinput(stdin=site("dozer|pile   Driver|1|8|0,0,0|nothing"))
    assert outcome.out.count("SOURCE TYPE?\nINVALID SOURCE TYPE. REENTER:\n") == 2
    assert [source.name for source in read_task("OUT.DAT").point_sources] == ["PILE DRIVER 1"]


def test_back_across_sources_rebalances(build):
    trucks = "TRUCKS|2|-1|2|-500,0,0|0,0,0|30|7,0"
    undone = build(f"LOADER|1|1|8|0,0,0|{trucks}|{'BACK|' * 12}5|1|4|0,0,0|{trucks}")
    assert undone == build(f"LOADER|5|1|4|0,0,0|{trucks}")


def test_list_and_help_go_to_standard_error(hinput):
    outcome = hinput(stdin=site(f"{LOADER}|TRUCKS|?|2|LIST|BACK|BACK"))
    assert outcome.status == 0
    assert re.search(r"3 +Two 20-yard trailers +86 +35 +40 +confirmed", outcome.err)
    assert "source LOADER; model 2; geometry 1; hours 8; at 0,0,0" in outcome.err
    assert "LOADER 1: 8 hours, production 2,881 yd3 a day" in outcome.err  # 3 / 0.00833 x 8
    assert outcome.out.isupper()


@pytest.mark.parametrize("title", ["BACK", "", "# 7 = x", "[red]Caf\u00e9", "3 RECEIVERS", "T" * 80])
def test_a_piped_title_is_only_text(build, title):
    assert build(LOADER, ending=f"{title}|OUT.DAT").title == title


def test_control_characters_in_a_title_are_spelt_out(build):
    assert build(LOADER, ending="\x1b[2Jx|OUT.DAT").title == r"\x1b[2Jx"


def test_output_overrides_the_typed_name_and_keeps_the_old_file(hinput):
    Path("NEW.DAT").write_text("old")
    outcome = hinput("--output", "NEW.DAT", stdin=site(LOADER))
    assert outcome.out.endswith("DATA FILE NAME - FILNAM.DAT\n")
    assert hinput("--output", "NEW.DAT", stdin=site(LOADER)).err == ""
    assert sorted(path.name for path in Path().iterdir()) == ["NEW.BAK", "NEW.DAT"]
    assert Path("NEW.BAK").read_text() == "old"


@pytest.mark.parametrize(
    ("sources", "parts", "warning"),
    [
        ("", {}, "no sources"),
        ("PUMP|1|8|0,0,500", {"receivers": "1|0,90,505|0", "barriers": "1|2|-9,9,15|9,9,15"}, "not a height"),
        ("SHOVEL|0|8|0,0,0|80,0,2,30,6,500", {}, "read as 30 hours"),
        ("PUMP|1|16|0,0,0", {}, "more than one machine"),
    ],
)
def test_doubtful_answers_bring_a_warning(build, sources, parts, warning):
    build(sources, **parts)
    assert warning in build.err


def test_a_program_can_converse_through_open_pipes():
    with subprocess.Popen(
        [BIN / "hinput"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
    ) as child:
        for answer in site(LOADER).splitlines():
            while child.stdout.readline() == b"\n":
                pass
            child.stdin.write(answer.encode() + b"\r\n")
        assert child.wait(60) == 0


def test_piped_input_loads_no_large_library():
    script = (
        "import sys; from hinput_py.__main__ import main; "
        "sys.exit(main([]) or sorted({'numpy', 'rich', 'prompt_toolkit'} & set(sys.modules)) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", script], input=site(LOADER), text=True, capture_output=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_line_end_may_fall_across_the_pieces_of_a_long_pipe(hinput):
    rows = "|".join(f"{k},9,5" for k in range(9000))
    data = site(LOADER, receivers=f"9000|{rows}|1").replace("\n", "\r\n").encode()
    padding = 2**16 - 1 - data.rindex(b"\r", 0, 2**16)
    assert hinput(stdin=b" " * padding + data).status == 0
    assert [receiver.x for receiver in read_task("OUT.DAT").receivers] == list(range(9000))


@pytest.mark.parametrize("options", [Options(), Options(units="metres")])
def test_hints_and_help_fit_80_columns_and_24_lines(options):
    catalogue = Catalogue()
    for name in SCENES:
        session = Session(lambda: dialogue(options, catalogue))
        for answer in answers_of(name):
            prompt = session.prompt
            assert max(map(len, [f" {prompt.hint}", *prompt.help().splitlines()])) < 80
            assert len(prompt.help().splitlines()) <= 24 - 5  # the hint, prompt, answer and toolbar
            session.answer(answer)


NOISE = [
    "0",
    "-1",
    "-2",
    "1",
    "2",
    "3",
    "7",
    "0.004",
    "1e-320",
    "1e9",
    "-1e9",
    "999999999.999",
    "1e999",
    "300",
]
NOISE += ["nan", "", "x", "1,5", "\u0663", "0.1", "35.0001", "\x1b", "TRUCKS", "USER DEFINED", "COMPACTER"]
NOISE += [
    "40%",
    "0%",
    "105LW",
    "78@10m",
    "1@0m",
    "5 NAME=x",
    "PUMP NAME=x COUNT=2",
    'SPECTRUM="1 2"',
    "dozer",
]


@pytest.mark.parametrize("seed", range(4))
def test_fuzzed_answers_give_a_readable_task_or_a_clear_error(seed):
    """As at a terminal: after a refusal, the right answer is tried, and sometimes an answer is undone."""
    chance, catalogue, finished = random.Random(seed), Catalogue(), 0
    options = Options(("1981", "corrected")[seed % 2], ("feet", "metres")[seed // 2])
    for _ in range(40):
        session = Session(lambda: dialogue(options, catalogue))
        for answer in answers_of(chance.choice(SCENES)):
            fields = answer.split(",")
            if chance.random() < 0.08:
                fields[chance.randrange(len(fields))] = chance.choice(NOISE)
            if session.history and chance.random() < 0.01:
                session.answer(session.back())
            for attempt in (",".join(fields), answer):
                try:
                    session.answer(attempt)
                    break
                except InputError as error:
                    assert "expected" in error.problem
            if session.result:
                text = format_task(build_task(session.result[0]))
                assert format_task(parse_document(text, "").task) == text
                finished += 1
                break
    assert finished >= 5


def test_fuzzed_pipes_end_in_a_task_file_or_status_2(hinput):
    chance = random.Random(1981)
    for _ in range(60):
        answers = answers_of(chance.choice(SCENES))
        for _ in range(chance.randint(1, 2)):
            at = chance.randrange(len(answers))
            answers[at : at + chance.randint(0, 1)] = chance.choices(
                [*NOISE, "BACK", "LIST", "?"], k=chance.randint(0, 2)
            )
        Path("F.DAT").unlink(missing_ok=True)
        status = hinput("--output", "F.DAT", stdin="\n".join(answers)).status
        assert (status, Path("F.DAT").exists()) in ((0, True), (2, False))
        assert status or read_task("F.DAT").receivers
