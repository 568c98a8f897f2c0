"""The manual's commands, code and links."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from hicnom_py import assess, read_task
from tests.hinput.answers import LOADER, site
from tests.sites import leq, wall_area
from tests.support import PUBLISHED, ROOT, published_rows

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TUTORIAL = ROOT / "docs" / "tutorial.md"


def blocks(page, language):
    fenced = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)
    return [text for kind, text in fenced if kind == language]


@pytest.fixture
def shell(hinput, hicnom):
    """Run a command of the manual, in a folder that has the clone's examples and a SITE.DAT."""
    for folder in ("examples", "transcripts"):
        shutil.copytree(ROOT / folder, folder)
    shutil.copy(ROOT / "examples" / "WIDENING.DAT", "SITE.DAT")
    Path("answers.txt").write_text(site(LOADER))

    def run(command, typed=None):
        command, _, piped = command.partition(" < ")
        program, *words = shlex.split(command, comments=True)
        if piped:
            typed = Path(piped.split()[0]).read_text()
        elif typed is None:
            typed = "SAVE\n" if "--edit" in words else site(LOADER)
        return {"hinput": hinput, "hicnom": hicnom}[program](*words, stdin=typed)

    return run


def run_sessions(page, shell):
    """Run a page's sessions: $ starts a command, > an answer, and other lines must be printed, in order."""
    statuses = []
    for step in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, *shown = step.splitlines()
        status, out, err = shell(command, "".join(line[2:] + "\n" for line in shown if line.startswith(">")))
        assert status in (0, 3), err
        printed = iter(line.rstrip() for line in out.splitlines())
        assert all(line in printed for line in shown if line != "..." and not line.startswith(">")), command
        statuses.append(status)
    return statuses


def test_tutorial_shows_the_whole_first_dialogue():
    transcript = (ROOT / "examples" / "widening.txt").read_text(encoding="utf-8").splitlines()
    shown = blocks(TUTORIAL, "console")[0].splitlines()[1:]
    assert shown == [line for line in transcript if line and not line.startswith("#")]


def test_tutorial_runs_as_written(shell):
    assert run_sessions(TUTORIAL, shell) == [0, 3, 0, 0, 0, 0]
    assert read_task("WIDENING.BAK") == read_task("examples/WIDENING.DAT")
    assert round(wall_area(read_task("WALL.DAT")), -2) == 9400
    assert Path("map.png").stat().st_size
    assert min(verdict.margin for verdict in assess(read_task("WALL.DAT"), limit=70).verdicts) >= 2
    assert "EXCEEDED" not in Path("report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if page != TUTORIAL and blocks(page, "console") + blocks(page, "sh")],
    ids=lambda page: page.name,
)
def test_every_command_runs(page, shell):
    """Those of dev.py and pip are left to the tests of installing."""
    statuses = run_sessions(page, shell)
    for command in "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines():
        if command.startswith(("hinput", "hicnom")):
            status, _, err = shell(command)
            assert status in (0, 3), f"{command}: {err}"
            statuses.append(status)
    assert statuses


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_flag_that_is_named_exists(page, hinput, hicnom):
    commands = re.findall(r"^  hicnom (\w+)", (top := hicnom("--help").out), re.MULTILINE)
    commands += [f"nchrp174 {word}" for word in ("short", "size", "ambient", "impact")]
    helps = [top, hinput("--help").out, *(hicnom(*command.split(), "--help").out for command in commands)]
    flags = re.compile(r"(?<![\w-])--[a-z][a-z0-9-]+")
    named = flags.findall(re.sub(r"\]\([^)]*\)", "", page.read_text(encoding="utf-8")))
    assert set(named) - {"--no-deps"} <= set(flags.findall("".join(helps)))  # that one is pip's


def test_python_example_runs(capsys):
    shutil.copytree(ROOT / "examples", "examples")
    exec(*blocks(ROOT / "docs" / "api.md", "python"), {})
    assert "House B -4.3 BULLDOZER 1" in capsys.readouterr().out  # as in the tutorial
    assert Path("site.geojson").exists()


def test_validation_table_holds_the_published_and_the_computed_levels():
    page = (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")
    measured = [row for row in published_rows("hicnom/totals.csv") if row["measured_leq"]]
    assert len(measured) == 7
    for row in measured:
        ours = round(leq(read_task(PUBLISHED / "hicnom" / f"{row['case']}.DAT"))[int(row["receiver"]) - 1], 1)
        miss = ours - float(row["measured_leq"])
        assert f"| {row['printed_leq']} | {ours} | {row['measured_leq']} | {miss:+.1f} |" in page


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\(([^)\s]+)\)", page.read_text(encoding="utf-8")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings], (
                link
            )


def test_catalogue_example_is_read(hinput):
    Path("mine.csv").write_text(*blocks(ROOT / "docs" / "equipment.md", "csv"))
    status, out, _ = hinput("--equipment", "mine.csv", "--list-equipment")
    assert status == 0
    assert re.search(r"mine\.csv\n.*\n +EXCAVATOR +1 +81 ", out)
