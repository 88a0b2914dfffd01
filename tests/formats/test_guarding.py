import csv
import io
import random
import re

import pytest

import alb_opt
from alb_opt import Line, Task
from alb_opt.formats.guarding import guarded, marked, marked_label, unguarded
from alb_opt.formats.writing import csv_bytes


def test_no_text_becomes_a_formula_however_the_file_is_split_and_all_of_it_comes_back():
    dice = random.Random(0)
    for _ in range(3000):
        text = "".join(dice.choices("x;\t\n\r ,'\"=+-@", k=dice.randint(1, 7)))
        assert unguarded(guarded(text)) == text
        written = csv_bytes([[text, "a", text]]).decode()
        for delimiter in ",;\t":
            cells = [cell for row in csv.reader(io.StringIO(written, newline=""), delimiter=delimiter) for cell in row]
            assert not [cell for cell in cells if re.match(r"\s*[=+\-@]", cell)], (text, delimiter)


def test_plain_text_is_written_as_it_is():
    for text in ("Fit lid; test", "a-b", "'tis", "Left"):
        assert guarded(text) == marked(text) == unguarded(text) == text and marked_label(text) is None


@pytest.mark.parametrize("format", ["csv", "xlsx"])
@pytest.mark.parametrize("text", ["nan", "None", "N/A", "-", "any", "manual", "'nan", "x;=1+1;"])
def test_any_label_survives_writing_and_reading_back(tmp_path, text, format):
    labels = {"name": text, "zone": text, "group": text, "category": text, "equipment": [text]}
    line = Line([Task("a", 1, **labels, station=1), Task("b", 1, zone="z", near_zones=[text], station=1)], cycle_time=2)
    alb_opt.save(line, alb_opt.solve(line), tmp_path / f"line.{format}")
    assert alb_opt.read(tmp_path / f"line.{format}") == line
