import json
from xml.etree import ElementTree

import pytest

import alb_opt
from alb_opt import InputError, SequenceResult, read_product, sequence
from alb_opt.assembly_plans.report.outputs import render_sequence
from alb_opt.assembly_plans.report.tree import tree_chart
from alb_opt.formats.examples import example_path
from tests.support.drawn import dual_chart
from tests.support.random_products import document_of, operation


@pytest.fixture(scope="module")
def pen():
    return read_product(example_path("pen"))


def test_the_tree_shows_every_part_and_the_steps_from_left_to_right(pen):
    result = sequence(pen)
    tree = ElementTree.fromstring(tree_chart(result.steps))
    joins = sorted(tree.findall("{*}g[@data-operation]"), key=lambda join: float(join.find("{*}circle").get("cx")))
    assert tuple(join.get("data-operation") for join in joins) == result.sequence
    assert set(pen.parts) <= {label.text for label in tree.findall(".//{*}text")}


def test_the_page_holds_the_steps_and_both_charts(pen):
    result = sequence(pen, max_tool_changes=2, max_handling=15)
    page = render_sequence(pen, result, "html").decode()
    assert all(piece in page for piece in (result.verdict, tree_chart(result.steps), dual_chart(result), "10 plans"))


def test_an_infeasible_result_has_a_page_but_no_task_table(pen):
    result = sequence(pen, max_handling=3, max_tool_changes=0)
    assert "no value is enough" in render_sequence(pen, result, "html").decode()
    assert b"no tree" in render_sequence(pen, result, "svg")
    with pytest.raises(InputError, match="no sequence"):
        render_sequence(pen, result, "csv")


def test_awkward_names_stay_text_and_read_back(tmp_path):
    first = operation('<script>a, "b"', "a b", "50/3", "<b>", handling=1) | {"name": "=1+1"}
    product = read_product(document_of(first, operation("=2; 3", "ab c", 0.1), name="<i>"))
    result = sequence(product)
    page = render_sequence(product, result, "html").decode()
    assert not any(tag in page for tag in ("<script>", "<b>", "<i>"))
    assert SequenceResult.from_dict(json.loads(render_sequence(product, result, "json"))) == result
    (tmp_path / "plan.csv").write_bytes(render_sequence(product, result, "csv"))
    assert alb_opt.read(tmp_path / "plan.csv").fingerprint == result.to_line().fingerprint
