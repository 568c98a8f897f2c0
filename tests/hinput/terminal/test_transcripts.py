import re
from pathlib import Path

import pytest

from hicnom_py.task import read_task
from hicnom_py.task.dat.writer import format_task
from tests.hinput.answers import LOADER, TRANSCRIPTS, answers_of, site
from tests.support import PUBLISHED, ROOT

BAREX = (ROOT / "transcripts" / "barex.txt").read_text()


@pytest.mark.parametrize("path", TRANSCRIPTS, ids=lambda path: path.stem)
def test_every_transcript_replays_word_for_word(hinput, path):
    lines = path.read_text().splitlines()
    assert re.match("# (Copied from the manual|Recorded from our program)", lines[0])
    outcome = hinput("--replay", path, "--record", "again.txt", "--output", "A.DAT")
    assert outcome.status == 0, outcome.err
    assert outcome.out.splitlines() == [line for line in lines if not line.startswith((">", "#"))]
    records = Path("A.DAT").read_text().partition("# The JOB lines")[0]
    assert format_task(read_task("A.DAT")).startswith(records)  # what only the JOB lines imply follows
    assert hinput("--replay", "again.txt", "--output", "B.DAT").status == 0
    assert Path("B.DAT").read_bytes() == Path("A.DAT").read_bytes()


@pytest.mark.parametrize("path", TRANSCRIPTS, ids=lambda path: path.stem)
def test_every_transcript_gives_the_task_file_beside_it(hinput, path):
    """The stored files are the program's own output; other tests hold their numbers to hand calculations."""
    expected = path.with_suffix(".DAT")
    assert expected.exists(), f"{path.name} needs its task file, {expected.name}, beside it"
    assert hinput("--replay", path, "--output", "A.DAT").status == 0
    assert Path("A.DAT").read_bytes() == expected.read_bytes()


def test_every_stored_task_file_has_its_transcript():
    stored = {path.stem for path in (ROOT / "transcripts").glob("*.DAT")}
    assert {"cut210", "fil210", "barex"} <= stored <= {path.stem for path in TRANSCRIPTS}


@pytest.mark.parametrize("name", ["cut210", "fil210", "barex"])
def test_piped_answers_give_the_printed_task_file_and_dialogue(hinput, name):
    outcome = hinput("--record", "r.txt", stdin="\n".join(answers_of(name)))
    assert (outcome.status, outcome.err) == (0, "")
    written = re.sub("  LMAX=.*|SOURCE_RULES=1981\n|#.*JOB .*\n", "", Path(f"{name.upper()}.DAT").read_text())
    assert written == (PUBLISHED / "hicnom" / f"{name.upper()}.DAT").read_text()
    assert Path("r.txt").read_text() == (ROOT / "transcripts" / f"{name}.txt").read_text().partition("\n")[2]


SAVED_AS = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "cp1252": lambda text: (
        text.replace("-100", "\u2013100").replace("0,0,0", "0\u00a00\u00a00").encode("cp1252")
    ),
    "ctrl-z": lambda text: text.encode() + b"\x1a",
    "no final newline": lambda text: text.rstrip().encode(),
    "tabs": lambda text: re.sub(r"(?<=\d),(?=[-\d])", "\t", text).encode(),
    "exponents": lambda text: text.replace("-500", "\u22125D2").replace("30", "3e1").encode(),
    "lower case": lambda text: text.lower().replace("barrier example case", "BARRIER EXAMPLE CASE").encode(),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_files_as_people_save_them(hinput, replayed, form):
    clean = replayed("barex")
    Path("t.txt").write_bytes(SAVED_AS[form](BAREX))
    assert hinput("--replay", "t.txt", "--output", "A.DAT").status == 0
    assert (
        hinput("--output", "B.DAT", stdin=SAVED_AS[form]("\n".join(answers_of("barex")) + "\n")).status == 0
    )
    assert read_task("A.DAT") == read_task("B.DAT") == clean


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "MODEL NUMBER?",
            "MODEL?",
            "line 13: the transcript does not match: expected the prompt 'MODEL NUMBER?'",
        ),
        ("MODEL NUMBER?\n", "", "found an answer with no prompt"),
        ("> 100,0,4\n", "", "line 7: the transcript does not match: expected more numbers for 'INPUT X,Y,Z"),
        (
            "> 100,0,4\n",
            "> 100,0,4\n> 5,5,5\n",
            "line 8: the transcript does not match: expected the prompt 'EXC",
        ),
        ("> 100,0,4", "> 1O0,0,4", "line 7: expected a number for X of receiver 3, found '1O0' (a letter O"),
        ("> BAREX.DAT\n", "> BAREX.DAT\n> MORE\n", "expected nothing after the file name"),
        ("> BAREX.DAT\n", "> BAREX.DAT\nHOW MANY RECEIVERS?\n", "expected its end"),
        ("> BAREX.DAT\n", "", "ended early; --resume"),
        ("HOW MANY R", "# options: --unit metres\nHOW MANY R", "line 2: cannot use these options"),
    ],
)
def test_replay_stops_at_the_first_mismatch(hinput, old, new, message):
    Path("t.txt").write_text(BAREX.replace(old, new, 1))
    outcome = hinput("--replay", "t.txt")
    assert outcome.status == 2
    assert message in outcome.err
    assert not Path("BAREX.DAT").exists()


@pytest.mark.parametrize("again", ["", "HOURS WORKED:\n"])
def test_a_transcript_may_hold_back_and_comments(hinput, replayed, again):
    edited = BAREX.replace("> 8\n", f"> 4\n\n# wrong\nENTER X,Y,Z OF  SOURCE LOCATION\n> back\n{again}  >8\n")
    Path("t.txt").write_text(edited)
    assert hinput("--replay", "t.txt").status == 0
    assert read_task("BAREX.DAT") == replayed("barex")


def test_resume_from_every_point_with_the_recorded_options(hinput):
    answers = answers_of("barex")
    flags = ["--method", "corrected", "--units", "metres", "--workday", "9.5"]
    assert hinput(*flags, "--output", "WHOLE.DAT", stdin="\n".join(answers)).status == 0
    for cut in range(1, len(answers)):
        first = hinput(*flags, "--record", "r.txt", stdin="\n".join(answers[:cut]) + "\n")
        assert first.status == 2
        assert "ended early" in first.err
        assert "hinput --resume r.txt" in first.err
        assert hinput("--resume", "r.txt", "--record", "r.txt", stdin="\n".join(answers[cut:])).status == 0
        assert Path("BAREX.DAT").read_bytes() == Path("WHOLE.DAT").read_bytes()
    assert Path("r.txt").read_text().startswith(f"# options: {' '.join(flags)}\nHOW MANY")


def test_a_flag_may_add_to_a_transcript_but_not_contradict_it(hinput, replayed):
    assert replayed("metres", "--units", "m", "--method", "corrected").method == "corrected"
    outcome = hinput("--replay", ROOT / "transcripts" / "metres.txt", "--units", "feet")
    assert outcome.status == 2
    assert "recorded with --units metres, which conflicts with --units feet" in outcome.err


def test_only_the_answers_that_stand_are_recorded(hinput):
    hinput("--record", "plain.txt", stdin=site(LOADER))
    hinput("--record", "fussy.txt", stdin=site("PUMP|1|BACK|back|LIST|?|LOADER||2|1|8|0,0,0"))
    assert Path("fussy.txt").read_text() == Path("plain.txt").read_text()


def test_old_transcript_and_old_task_file_are_both_kept(hinput):
    Path("OUT.txt").write_text("old transcript")
    Path("OUT.DAT").write_text("old task")
    assert hinput("--record", "OUT.txt", stdin=site(LOADER)).status == 0
    assert {path.read_text() for path in Path().glob("*.BAK")} == {"old transcript", "old task"}


@pytest.mark.parametrize(
    "flags",
    [
        ("--replay", "t.txt", "--output", "t.txt"),
        ("--replay", "t.txt", "--record", "./t.txt"),
        ("--replay", "t.txt", "--record", "BAREX.DAT"),
        ("--replay", "t.txt", "--record", "missing/r.txt"),
        ("--replay", "t.txt", "--resume", "t.txt"),
        ("--replay", "missing.txt"),
    ],
)
def test_files_that_clash_or_fail_are_refused(hinput, flags):
    Path("t.txt").write_text(BAREX)
    assert hinput(*flags).status == 2
    assert [path.name for path in Path().iterdir()] == ["t.txt"]
    assert Path("t.txt").read_text() == BAREX
