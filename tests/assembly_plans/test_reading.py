import json
import re
import subprocess
from xml.etree import ElementTree

import pulp
import pytest

from alb_opt import InputError, read_product, sequence
from alb_opt.assembly_plans.exporting import export_product
from alb_opt.assembly_plans.limits import Limits
from alb_opt.assembly_plans.reading import is_product_file
from alb_opt.formats.examples import example_path
from tests.support.random_products import document_of, operation

FIRST, SECOND = operation("first", "a b"), operation("second", "ab c")
GOOD = document_of(FIRST, SECOND)


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (document_of(FIRST, operation("bad", "ab bc")), "operation 'bad' has part 'b' in more than one input"),
        (document_of(FIRST, operation("bad", "aab c")), "an input of operation 'bad' lists part 'a' twice"),
        (document_of(FIRST, operation("bad", "abc")), "operation 'bad' must join at least two inputs"),
        (document_of(FIRST, SECOND | {"output": ["a", "b"]}), "operation 'second' does not conserve parts"),
        (document_of(FIRST, SECOND | {"inputs": [["a", "b"], []]}), "operation 'second' has an empty input"),
        (document_of(FIRST, SECOND | {"inputs": "abc"}), "the inputs of operation 'second' must be a list"),
        (document_of(FIRST, SECOND | {"time": "long"}), "the time of operation 'second' is not a number"),
        (document_of(FIRST, SECOND | {"joining": -1}), "operation 'second' has a negative joining"),
        (document_of(FIRST, SECOND | {"handeling": 1}), "did you mean 'handling'"),
        (document_of(FIRST, SECOND | {"id": None}), "the id of operation number 2 is missing"),
        (document_of(FIRST, SECOND | {"id": "a\x1b[2J"}), "holds a control character"),
        (document_of(FIRST, SECOND, FIRST), "operation 'first' is listed twice"),
        (document_of(SECOND, operation("last", "abc d")), "operation 'second' needs {a, b}, which no operation makes"),
        (GOOD | {"parts": [*"abcd"]}, "operation 'second' comes closest and leaves out {d}"),
        (GOOD | {"parts": [*"ab"]}, "operation 'second' uses the unknown part 'c'"),
        (GOOD | {"parts": [*"abca"]}, "part 'a' is listed twice"),
        (GOOD | {"parts": [*range(501)]}, "the limit is 500"),
        (GOOD | {"operations": []}, "either 'operations' or 'liaisons'"),
        (GOOD | {"operations": [3]}, "operation number 1 must be a JSON object"),
        (GOOD | {"rules": [{"first": "x", "then": "y"}]}, "'rules' go with 'liaisons'"),
        (GOOD | {"limits": {"time": 3}}, "there is no limit called 'time'"),
        (GOOD | {"limit": {"handling": 3}}, "did you mean 'limits'"),
        (GOOD | {"format": 2}, "only product format 1"),
        ([GOOD], "a product must be a JSON object"),
    ],
)
def test_a_bad_product_is_refused_with_its_file_and_its_cause(tmp_path, document, message):
    path = tmp_path / "bad.json"
    path.write_text(json.dumps(document))
    with pytest.raises(InputError, match=f"bad.json: .*{re.escape(message)}"):
        read_product(path)


def test_spellings_and_order_do_not_change_the_product(tmp_path):
    loose = {
        "Parts": ["c", " a", "b"],
        "OPERATIONS": [{"ID": "second", "Inputs": ["c", ["b", "a "]], "time": "1.0", "cost": None}, FIRST],
        "limits": {"max-tool-changes": 0, "maxHandling": 2.5, "joining": None},
    }
    path = tmp_path / "loose.json"
    path.write_text(json.dumps(loose), "utf-16")
    product = read_product(path)
    assert product.fingerprint == read_product(GOOD).fingerprint
    assert product.limits.to_dict() == {"handling": 2.5, "tool_changes": 0}
    assert product.fingerprint != read_product(document_of(FIRST, SECOND | {"tool": "glue"})).fingerprint


def test_what_is_left_out_is_noted():
    product = read_product(document_of(FIRST, SECOND, operation("astray", "b c", colour="red")))
    assert product.plan_count == 1
    assert "colour" in product.notes[0]
    assert "no plan can use astray" in product.notes[1]


def test_a_product_is_told_from_a_line(tmp_path):
    (tmp_path / "line.json").write_text('{"tasks": []}')
    assert is_product_file(example_path("pen"))
    assert not any(map(is_product_file, (example_path("bowman"), tmp_path / "line.json", tmp_path / "none.json")))


@pytest.mark.filterwarnings("ignore:PULP_CBC_CMD is deprecated")
@pytest.mark.parametrize("format", ["lp", "mps"])
@pytest.mark.parametrize("limits", [{}, {"handling": 15, "tool_changes": 2}])
def test_another_reader_finds_the_same_optimum_in_the_exported_model(tmp_path, format, limits):
    pen = read_product(example_path("pen"))
    path = tmp_path / f"pen.{format}"
    path.write_bytes(export_product(pen, format, limits=Limits.from_dict(limits)))
    log = subprocess.run([pulp.PULP_CBC_CMD().path, path, "solve"], capture_output=True, text=True, check=True).stdout
    optimum = sequence(pen, **{f"max_{name}": limit for name, limit in limits.items()}).objective
    assert float(re.search(r"Objective value:\s+(\S+)", log)[1]) == optimum


def test_the_net_has_a_token_on_each_single_part():
    net = ElementTree.fromstring(export_product(read_product(GOOD), "pnml"))
    places = {
        place.findtext("{*}name/{*}text"): place.findtext("{*}initialMarking/{*}text")
        for place in net.findall(".//{*}place")
    }
    assert places == {"a": "1", "b": "1", "c": "1", "a+b": None, "a+b+c": None}
    assert len(net.findall(".//{*}arc")) == 6
