from xml.etree import ElementTree

from alb_opt import Line
from alb_opt.formats.pnml import NAMESPACE, to_pnml
from alb_opt.petri.line_net import line_net
from tests.support.heuristic_runs import BOWMAN

PNML = {"": NAMESPACE}


def test_the_document_gives_back_the_incidence_matrix_and_the_initial_marking():
    net = line_net(BOWMAN)
    page = ElementTree.fromstring(to_pnml(net)).find("net/page", PNML)
    places, transitions = page.findall("place", PNML), page.findall("transition", PNML)
    arcs = {(arc.get("source"), arc.get("target")) for arc in page.findall("arc", PNML)}
    matrix = [
        [((t.get("id"), p.get("id")) in arcs) - ((p.get("id"), t.get("id")) in arcs) for p in places]
        for t in transitions
    ]
    assert matrix == net.incidence_matrix()
    assert tuple(int(place.findtext("initialMarking/text", "0", PNML)) for place in places) == net.initial


def test_any_id_stays_text_in_well_formed_xml():
    root = ElementTree.fromstring(to_pnml(line_net(Line.from_dicts({"<b>&ğ": 1, "x\x01": 2}))))
    assert [name.text for name in root.findall(".//transition/name/text", PNML)] == ["<b>&ğ", "x\ufffd"]
