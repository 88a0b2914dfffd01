"""A copy of alb_opt to which the scratch rule is added as a contributor would add one."""

import re
import shutil
from pathlib import Path

import pytest

import alb_opt
from tests.service.serving import Served

SHEET = """Task;Time;Predecessors;Bord;Task jig;craft;bulk;takes:floor space;takes:air
a;3;;port;big clamp, clamp;welder;1,5;2,5;
b;4;a;both;clamp;;;1;4
c;2;a;S;;fitter;0;-;1
"""
_TASK_FIELDS = """    flank: str | None
    jigs: tuple[str, ...]
    craft: str | None
    bulk: Fraction | None
    takes: Mapping[str, Fraction]
"""
_TASK_KEYWORDS = "        flank=None, jigs=(), craft=None, bulk=None, takes=None,\n"
_KEYWORDS = '    posture="standing", most_jigs=None,\n'
# By file: where to insert, and what. These are all the edits that the rule's interfaces need.
_EDITS = {
    "core/task.py": [(r"^    name: str\n", _TASK_FIELDS), (r'^        name: str = "",\n', _TASK_KEYWORDS)],
    "entry_points.py": [
        (r"^    every_model: bool \| None = None,\n", _KEYWORDS),
        (r"^def (solve|check)\([^*]*\*,\n", "    ration=None,\n"),
    ],
}


def extend(folder):
    """Python that is started in `folder` then imports the copy."""
    package = Path(alb_opt.__file__).parent
    copy = shutil.copytree(package, folder / "alb_opt", ignore=shutil.ignore_patterns("*.nb?"))
    if not (copy / "instances").exists():
        shutil.copytree(package.parent / "instances", copy / "instances")
    shutil.copy(Path(__file__).with_name("scratch_rule.py"), copy / "rules" / "scratch.py")
    for name, edits in _EDITS.items():
        source = (copy / name).read_text(encoding="utf-8")
        for after, addition in edits:
            source, count = re.subn(after, rf"\g<0>{addition}", source, flags=re.MULTILINE)
            assert count, (name, after)
        (copy / name).write_text(source, encoding="utf-8")
    (folder / "line.csv").write_text(SHEET, encoding="utf-8")
    return folder


def serve(folder):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        return Served(folder / "data", "--workers", "1")
