import pytest

from alb_opt import Line, Task
from alb_opt.report.balance import Balance
from alb_opt.report.categories import kind_of
from alb_opt.report.measures import measures_of
from tests.support.drawn import SVG, groups, station_chart, texts

SPELLINGS = {
    "value": "VA|va|V.A.|Value added|value-adding|Value Add (VA)|Wertschöpfend|valeur ajoutée|Valor agregado|"
    "Agrega valor|Katma Değerli|nilai tambah|增值|正味作業|부가가치|VA - assembly",
    "waste": "NVA|N.V.A.|Non value added|non-value-adding|Non-VA|no value added|Waste|Muda|nicht wertschöpfend|"
    "sans valeur ajoutée|Não agrega valor|Katma Değersiz|katma değer yaratmayan|非增值|비부가가치|"
    "Unnecessary NVA|No VA",
    "necessary": "NNVA|Necessary non-value-added|Essential NVA|NVA but necessary|business value added|"
    "semi value added|incidental|付随作業|必要非增值",
    "other": "Walking|Inspection|valve|Evaluation|Mudança|A|Navigation",
}


@pytest.mark.parametrize("kind", SPELLINGS)
def test_a_category_is_understood_in_many_spellings(kind):
    spellings = SPELLINGS[kind].split("|")
    assert {text: kind_of(text) for text in spellings} == dict.fromkeys(spellings, kind)


def test_the_chart_is_coloured_by_category_and_gives_each_ones_share():
    categories = {"a": "VA", "b": "value added", "c": "Walking", "d": "walking", "e": None}
    line = Line(Task(task, 2, category=category) for task, category in categories.items())
    svg = station_chart(line, [["a", "c", "e"], ["b", "d"]], 10)
    fill = {task: group.find(f"{SVG}rect").get("fill") for task, group in groups(svg, "task").items()}
    assert fill["a"] == fill["b"] != fill["c"] == fill["d"] != fill["e"]
    assert {"Value-added 40.0%", "Walking 40.0%", "No category 20.0%"} <= set(texts(svg))
    assert "33%" in texts(groups(svg, "station")["1"])


def test_no_share_is_claimed_where_no_category_is_known_to_add_value():
    line = Line([Task("a", 2, category="Assembly"), Task("b", 2, category="Test")])
    assert measures_of(Balance.of(line, [["a", "b"]])).value_added is None
