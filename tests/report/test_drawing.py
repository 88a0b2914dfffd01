from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from alb_opt.core.units import brief
from alb_opt.drawing.axes import stepped, tick_text, ticks
from alb_opt.drawing.lettering import clipped, text_width, wrapped
from alb_opt.drawing.marks import Box, Drawing, Group, Label, stacked
from alb_opt.drawing.svg import to_svg
from tests.support.drawn import frame, groups, texts


@given(st.text(st.characters(exclude_categories=()), max_size=12))
def test_any_text_leaves_the_svg_well_formed_and_adds_no_element(text):
    drawing = Drawing(text, shapes=[Group([Label(0, 0, text)], text + ".", {"task": text})])
    tags = [node.tag.partition("}")[2] for node in ElementTree.fromstring(to_svg(drawing).encode()).iter()]
    assert tags == ["svg", "rect", "g", "title", "text"]


def test_an_id_with_quotes_and_line_breaks_comes_back_from_its_attribute():
    task = "a \"b\"\n\t<c> & 'd'"
    assert list(groups(to_svg(Drawing("", shapes=[Group([], data={"task": task})])), "task")) == [task]


@pytest.mark.parametrize(
    ("span", "whole", "expected"),
    [((0, 21.4), False, "0 5 10 15 20"), ((0, 0.32), False, "0 0.1 0.2 0.3"), ((3.8, 5.2), True, "4 5")],
)
def test_ticks_are_round(span, whole, expected):
    assert " ".join(map(tick_text, ticks(*span, whole=whole))) == expected


def test_a_step_holds_its_value_until_the_next():
    assert stepped([(0, 5), (2, 3)]) == [(0, 5), (2, 5), (2, 3)]


@given(st.text("aW i漢", max_size=40), st.integers(0, 200))
def test_clipped_text_fits(text, width):
    assert text_width(clipped(text, width, 10), 10) <= width + 1e-9


def test_wrapping_says_when_it_drops_words():
    assert wrapped("Press headset cups", 75, 10, 2) == ["Press headset", "cups"]
    assert wrapped("Press headset cups", 75, 10, 1)[0].endswith("…")


def test_a_name_without_spaces_wraps_where_its_script_allows():
    assert wrapped("安装前轮并拧紧轴螺母", 50, 10, 3) == ["安装前轮并", "拧紧轴螺母"]


def test_stacked_drawings_do_not_overlap():
    lower = Drawing("", height=50, headroom=20, shapes=[Group([Box(0, -20, 5, 5, None)], data={"task": "a"})])
    svg = to_svg(stacked([Drawing("", height=100, shapes=[Label(0, 0, "top")]), lower]))
    assert frame(groups(svg, "task")["a"])[1] == 100
    assert 'viewBox="0 0 960 170"' in svg
    assert texts(svg) == ["top"]


def test_numbers_are_short_but_typed_decimals_survive():
    assert [brief(number) for number in (107.25, 322 / 3, 50 / 3, 0.00123, 20.0)] == [
        "107.25",
        "107.3",
        "16.67",
        "0.00123",
        "20",
    ]
