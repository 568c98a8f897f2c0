"""Answers for the tests, written with | between lines."""

from tests.support import ROOT

TRANSCRIPTS = sorted((ROOT / "transcripts").glob("*.txt"))
LOADER = "LOADER|2|1|8|0,0,0"


def site(sources, receivers="1|0,300,5|0", barriers="0", ending="TITLE|OUT.DAT"):
    parts = [receivers, *([sources] if sources else []), "", barriers, ending]
    return "|".join(parts).replace("|", "\n") + "\n"


def answers_of(name):
    lines = (ROOT / "transcripts" / f"{name}.txt").read_text().splitlines()
    return [line[1:].strip() for line in lines if line.startswith(">")]
