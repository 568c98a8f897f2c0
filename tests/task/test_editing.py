from dataclasses import replace

import pytest

from hicnom_py.task.dat.editing import revised_text
from hicnom_py.task.dat.reader import parse_document
from tests.sites import wall
from tests.task.samples import RETYPINGS, SITE, task_of


@pytest.mark.parametrize("form", RETYPINGS)
def test_new_tops_read_back_however_the_file_was_typed(form):
    document = parse_document(RETYPINGS[form](SITE), "SITE.DAT")
    raised = [
        wall(*((x, y, z + 1.25) for x, y, z in b.points), ground=b.ground) for b in document.task.barriers
    ]
    designed = replace(document.task, barriers=tuple(raised), method="corrected")
    assert task_of(revised_text(document, designed)) == designed
