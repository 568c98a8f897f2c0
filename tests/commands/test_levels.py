"""Plain ``hicnom``: formats, receivers with no level, warnings and statuses."""

import csv
import io
import json
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from hicnom_py import InputError, compute_levels
from hicnom_py.output.text.levels import fortran_e
from hicnom_py.task import Receiver
from tests.sites import area, in_metres, leq, machine, road, saved, site, wall
from tests.support import BIN, PUBLISHED, run_process

BAREX, CUT210 = PUBLISHED / "hicnom" / "BAREX.DAT", PUBLISHED / "hicnom" / "CUT210.DAT"
CROWDED = (
    machine(0, 0, name="PUMP 1"),
    road((100, -50, 6), (100, 50, 6), name="TRUCKS 1"),
    area((200, 0, 6, 40), (300, 0, 6, 40), name="GRADER 1"),
    wall((-50, 100, 12), (50, 100, 12)),
)


def receivers(outcome):
    return json.loads(outcome.out)["receivers"]


def test_csv_and_json_carry_the_same_unrounded_numbers(hicnom):
    rows = list(csv.DictReader(io.StringIO(hicnom(BAREX, "--format", "csv").out)))
    expected = [
        (r["number"], r["leq"], c["index"], c["source"], c["intensity"], c["level"])
        for r in receivers(hicnom(BAREX, "--format", "json"))
        for c in r["components"]
    ]
    columns = {"receiver": int, "leq": float, "index": int, "source": str, "intensity": float, "level": float}
    assert [tuple(kind(row[name]) for name, kind in columns.items()) for row in rows] == expected
    assert expected[0][3] == "LOADER 1"
    assert expected[0][1] != round(expected[0][1], 6)


def test_summary_leaves_out_components_in_every_format(hicnom):
    assert "INDEX" not in hicnom(BAREX, "--summary").out
    assert "components" not in receivers(hicnom(BAREX, "--summary", "--format", "json"))[0]
    assert len(hicnom(BAREX, "--summary", "--format", "csv").out.splitlines()) == 4


def test_asks_for_a_file_and_finds_it_in_any_case(hicnom):
    shutil.copy(CUT210, ".")
    assert hicnom(stdin="cut210\n").out == "FILE NAME - FILNAM.DAT\n" + hicnom(CUT210).out
    assert len(receivers(hicnom("--format", "json", stdin="CUT210.DAT\n"))) == 4
    assert hicnom(stdin="").status == 2


def test_reads_standard_input(hicnom):
    assert hicnom("-", stdin=BAREX.read_bytes()).out == hicnom(BAREX).out


def test_malformed_file_gets_its_line(hicnom):
    Path("BAD.DAT").write_text(BAREX.read_text().replace("76.00", "76.O0"))
    status, out, err = hicnom("BAD.DAT")
    assert (status, out) == (2, "")
    assert "BAD.DAT, line 7" in err


def test_method_is_the_flag_else_the_file_else_1981(hicnom):
    task = site([(0, 200, 4)], *CROWDED)
    corrected = saved(replace(task, method="corrected"), "C.DAT")
    for words, method in (
        ([saved(task)], "1981"),
        ([corrected], "corrected"),
        ([corrected, "--method=1981"], "1981"),
    ):
        result = json.loads(hicnom(*words, "--format", "json").out)
        assert result["method"] == method
        assert [result["receivers"][0]["leq"]] == pytest.approx(leq(task, method))
    with pytest.raises(InputError, match="corrected"):
        compute_levels(task, method="2026")


def test_one_line_says_when_the_corrected_method_would_differ(hicnom):
    (line,) = hicnom(BAREX).err.splitlines()
    assert "--method corrected" in line
    (line,) = hicnom(BAREX, "--method", "corrected").err.splitlines()
    assert "sources were derived by the 1981 rules" in line
    assert hicnom(CUT210).err == ""
    assert hicnom(PUBLISHED / "hicnom" / "FIL210.DAT").err == ""


@pytest.mark.parametrize(
    ("home", "reason"),
    [
        ((0, 0, 6), "PUMP 1"),
        ((0, 0, 60), "PUMP 1"),
        ((0.6, 0.8, 5), "PUMP 1"),
        ((100.5, 10, 5), "ERROR - RECEIVER WILL GET RUN OVER"),
        ((250, 11, 5), "inside the area of GRADER 1"),
        ((250, 20, 5), "inside the area of GRADER 1"),
        ((20, 100, 5), "barrier 1"),
    ],
)
def test_receiver_with_no_level_is_named_and_the_rest_computed(hicnom, home, reason):
    file = saved(site([Receiver(*home, "Gate"), (0, 200, 4)], *CROWDED))
    status, out, err = hicnom(file)
    assert status == 1
    assert reason in out
    assert "receiver 1 (Gate) has no level" in err
    first, second = receivers(hicnom(file, "--format", "json"))
    assert (first["leq"], first["components"]) == (None, [])
    assert [second["leq"]] == pytest.approx(leq(site([(0, 200, 4)], *CROWDED)))
    assert next(csv.DictReader(io.StringIO(hicnom(file, "--format", "csv").out)))["leq"] == ""


def test_clearance_is_a_foot_in_metres_too():
    task = site([(0.9, 0, 5), (1.1, 0, 5), (100, 51.1, 5), (100, 900, 5)], *CROWDED)
    for version in (task, in_metres(task)):
        assert [level is None for level in leq(version)] == [True, False, False, False]


@pytest.mark.parametrize(
    ("sources", "words"),
    [([], "there are no sources"), ([road((0, 0, 6), (9, 0, 6), density=0)], "no source makes any sound")],
)
def test_silence_is_put_in_words(hicnom, sources, words):
    file = saved(site([(0, 100, 5)], *sources))
    status, out, _ = hicnom(file)
    assert status == 1
    assert words in out
    assert receivers(hicnom(file, "--format", "json"))[0]["leq"] is None


@pytest.mark.parametrize("method", ["1981", "corrected"])
def test_segment_of_zero_length_adds_nothing_and_is_reported(hicnom, method):
    a, b, c = (0, 0, 6), (90, 0, 6), (150, 40, 6)
    plain, doubled = (
        site([(0, 100, 5)], road(*points), area(*((x, y - 99, z, 30) for x, y, z in points)), method=method)
        for points in ((a, b, c), (a, b, b, c))
    )
    assert leq(doubled) == pytest.approx(leq(plain))
    status, out, err = hicnom(saved(doubled))
    assert (status, out.count("SILENT"), err.count("zero length")) == (0, 2, 2)


@pytest.mark.parametrize(
    ("task", "warning"),
    [
        (site([(0, 99, 4)], machine(0, 0), wall((-9, 200, 9), (9, 200, 9))), "barrier 1 screens no path"),
        (site([(0, 99, 504)], machine(0, 0, 506), wall((-9, 50, 15), (9, 50, 15))), "not a height"),
        (site([(-118.21, 34.15, 4)], machine(-118.25, 34.11)), "degrees"),
        (site([(50, 20.5, 4)], area((0, 0, 6, 40), (99, 0, 6, 40))), "edge of an area"),
        (site([(0, 900, 4)], area((0, 0, 6, 80), (200, 0, 6, 80), (0, 10, 6, 80))), "folds back"),
        (site([], machine(0, 0)), "no receivers"),
    ],
)
def test_likely_mistakes_get_a_warning(hicnom, task, warning):
    assert warning in hicnom(saved(task)).err


def test_index_fields_widen():
    def numbers(*sources):
        return [
            component.index for component in next(compute_levels(site([(0, 900, 5)], *sources)).components())
        ]

    short, long = (road(*((k, 0, 6) for k in range(count + 1))) for count in (1, 100))
    patch = area((0, 0, 6, 9), (9, 0, 6, 9))
    assert numbers(machine(0, 0), short, short, patch) == [1, 101, 102, 10101]
    assert numbers(long, patch)[-2:] == [10001, 100101]
    assert numbers(*[machine(0, 0)] * 101, short, patch)[-3:] == [101, 1001, 101001]


def test_fortran_e_format():
    values = [472863.4, 999999.7, 0.0123, 1.0, 0.0]
    assert list(map(fortran_e, values)) == [
        "0.472863E+06",
        "0.100000E+07",
        "0.123000E-01",
        "0.100000E+01",
        "0.000000E+00",
    ]


@pytest.mark.parametrize("command", [[], ["assess", "--limit", "50"]])
def test_users_text_stays_text(hicnom, command):
    name = "=1+1 [red]x[/red] :smile: \x1b[2J"
    file = saved(
        site([Receiver(0, 99, 4, name)], machine(0, 0, name="@SUM(A1)"), title="[/bold]\x1b]0;x\x07")
    )
    text = hicnom(*command, file).out
    assert "\x1b" not in text
    assert "=1+1 [red]x[/red] :smile:" in text
    assert "[/bold]" in text
    (row,) = csv.DictReader(io.StringIO(hicnom(*command, file, "--format", "csv").out))
    assert (row["name"][:5], row["source"]) == ("'=1+1", "'@SUM(A1)")
    assert receivers(hicnom(*command, file, "--format", "json"))[0]["name"] == name


def test_plain_command_imports_no_heavy_library():
    script = (
        "import sys; from hicnom_py.__main__ import main; main(sys.argv[1:]);"
        "print({'scipy', 'rich', 'matplotlib', 'prompt_toolkit', 'hinput_py'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script, BAREX], capture_output=True, text=True, check=True)
    assert done.stdout.splitlines()[-1] == "set()"


@pytest.mark.skipif(sys.platform != "linux", reason="ulimit -v is enforced on Linux")
@pytest.mark.parametrize("file", [CUT210, BAREX])
def test_runs_in_128_mib_of_address_space(file):
    script = 'unset OPENBLAS_NUM_THREADS; ulimit -v 131072; exec "$0" "$1"'
    done = subprocess.run(
        ["bash", "-c", script, BIN / "hicnom", file], capture_output=True, text=True, check=True
    )
    assert done.stdout == run_process("hicnom", file).out


@pytest.mark.parametrize(
    "command", ["", "map", "assess", "barrier", "report", "snap", "noise1", "rynem", "nchrp174"]
)
def test_help_and_version(hicnom, command):
    assert hicnom(*command.split(), "--help").out.startswith(f"usage: hicnom {command}")
    assert hicnom(*command.split(), "--version").out.startswith("hicnom 1.")


def test_mistyped_or_misplaced_command(hicnom):
    assert "did you mean assess?" in hicnom("asess", BAREX).err
    assert "put assess first" in hicnom("--method", "corrected", "assess", BAREX).err
    assert hicnom("report", BAREX, "--output", "SITE.DAT").status == 2
