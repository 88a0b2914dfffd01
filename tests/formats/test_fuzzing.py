"""Whatever goes in, out comes a line that can be written and read again, or an InputError."""

import json

from hypothesis import given
from hypothesis import strategies as st

from alb_opt.formats.mapping import ROLES
from alb_opt.formats.preview import preview
from alb_opt.formats.reading import read_bytes
from alb_opt.formats.writing import render_line
from tests.support.tables import SAMPLES, csv_of

TEXTS = [path.read_bytes() for path in sorted(SAMPLES.iterdir()) if path.suffix in (".csv", ".tsv", ".txt", ".json")]
TEXTS.append(b"<number of tasks>\n2\n<cycle time>\n9\n<task times>\n1 4\n2 5\n<precedence relations>\n1,2\n<end>")
KEYS = [
    *ROLES,
    "time:A",
    "time:B",
    "from",
    "to",
    "tasks",
    "format",
    "demands",
    "cycle_time",
    "settings",
    "edges",
    "",
    "A",
]
WORDS = [
    "1",
    "2",
    "3",
    "0",
    "1,2",
    "1-3",
    "2.1",
    "1:30",
    "1,250",
    "2 min",
    "-",
    "a",
    "Total",
    "demand",
    '["a"]',
    "²",
    "()",
]

words = st.sampled_from(WORDS) | st.sampled_from(KEYS) | st.text('0129.,:-"[]( \nsé', max_size=5)
tables = st.builds(
    lambda header, rows, delimiter: csv_of([header, *rows], delimiter),
    st.lists(st.sampled_from(KEYS), max_size=4).map(lambda more: ["task", *more, "time"]),
    st.lists(st.lists(words, max_size=6), max_size=5),
    st.sampled_from(",;\t"),
)
documents = st.recursive(
    words | st.none() | st.booleans() | st.integers(-1, 3) | st.floats(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS), inner, max_size=4),
    max_leaves=15,
)
edits = st.lists(
    st.tuples(st.integers(0, 400), st.integers(0, 5), st.binary(max_size=2) | words.map(str.encode)), max_size=4
)


def check(data, **options):
    shown = preview(data, "input", any_order=True, **options)
    assert (shown.line is None) == (shown.error is not None or bool(shown.questions))
    json.dumps(shown.to_dict(), ensure_ascii=False).encode()
    if shown.line is not None:
        assert read_bytes(render_line(shown.line, "json"), "again").fingerprint == shown.line.fingerprint


@given(st.sampled_from(TEXTS), edits)
def test_damaged_samples(data, changes):
    for place, length, text in changes:
        start = place % (len(data) + 1)
        data = data[:start] + text + data[start + length :]
    check(data)


@given(tables, st.none() | tables)
def test_random_tables(data, arcs):
    check(data, precedence=arcs and (arcs, "arcs"))


@given(documents, st.sampled_from([{}, {"format": 1}]), st.sampled_from(KEYS))
def test_random_documents(document, version, key):
    check(json.dumps(document).encode())
    check(json.dumps({**version, "tasks": [{"task": "a", "time": 1, key: document}]}).encode())
    check(json.dumps({**version, "tasks": [{"task": "a", "time": 1}], key: document}).encode())


@given(st.binary(max_size=60))
def test_random_bytes(data):
    check(data)
