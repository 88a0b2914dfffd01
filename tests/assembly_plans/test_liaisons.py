import random
from functools import cache
from itertools import combinations

import networkx
import pytest

from alb_opt import InputError, read_product


def liaison_document(pairs, rules=(), **values):
    """A liaison is named by its two parts."""
    liaisons = [
        {"id": "".join(pair), "parts": list(pair), "time": 1, **values.get("".join(pair), {})} for pair in pairs
    ]
    parts = sorted({part for pair in pairs for part in pair})
    return {"parts": parts, "liaisons": liaisons, "rules": [{"first": first, "then": then} for first, then in rules]}


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("pen", (9, 13, 6)),
        ("pen-liaisons", (9, 13, 6)),
        ("pump", (102, 340, 124_693)),
        ("welded", (342, 2290, 14_380_840)),
    ],
)
def test_the_known_counts(products, name, counts):
    product = read_product(products / f"{name}.json")
    assert (len(product.makers), len(product.operations), product.plan_count) == counts


def joins_by_definition(pairs, rules):
    """From the top down, over every subset."""
    graph = networkx.Graph([tuple(pair) for pair in pairs])

    @cache
    def splits(parts):
        allowed = all(set(first) <= parts or not set("".join(then)) <= parts for first, then in rules)
        if not allowed or not networkx.is_connected(graph.subgraph(parts)):
            return set()
        halves = (frozenset(half) for size in range(1, len(parts)) for half in combinations(parts, size))
        both = (frozenset([half, parts - half]) for half in halves)
        return {pair for pair in both if all(len(piece) == 1 or splits(piece) for piece in pair)}

    @cache
    def used(parts):
        return splits(parts).union(*(used(piece) for pair in splits(parts) for piece in pair))

    return used(frozenset(graph))


def test_generation_gives_exactly_the_joins_of_the_definition():
    unreachable = 0
    for seed in range(60):
        rng = random.Random(seed)
        pairs = {rng.choice("abcdef"[:index]) + "abcdef"[index] for index in range(1, 6)}
        pairs = sorted(pairs | {"".join(sorted(rng.sample("abcdef", 2))) for _ in range(rng.randint(0, 3))})
        rules = [(rng.choice(pairs), rng.sample(pairs, rng.randint(1, 2))) for _ in range(rng.randint(0, 5))]
        if expected := joins_by_definition(pairs, rules):
            operations = read_product(liaison_document(pairs, rules)).operations
            assert len(operations) == len(expected)
            assert {frozenset(operation.inputs) for operation in operations} == expected
        else:
            unreachable += 1
            with pytest.raises(InputError, match="rules contradict each other"):
                read_product(liaison_document(pairs, rules))
    assert 0 < unreachable < 30


def test_an_operation_combines_the_liaisons_that_it_makes():
    values = {
        "ac": {"time": 0.1, "cost": 5, "handling": 7, "joining": 1, "tool": "glue"},
        "bc": {"time": 0.2, "cost": 1, "handling": 2, "joining": 3, "tool": "weld"},
    }
    closing = next(
        op for op in read_product(liaison_document(["ab", "ac", "bc"], **values)).operations if op.name == "ac + bc"
    )
    assert (float(closing.time), closing.cost, closing.handling, closing.joining, closing.tool) == (
        0.3,
        6,
        7,
        3,
        "weld",
    )


def test_rules_keep_a_product_small_that_would_be_too_large_without_them():
    pairs = [("hub", f"p{index}") for index in range(40)]
    with pytest.raises(InputError, match=r"more than [\d,]+ \w+, which is the limit for generation; add rules"):
        read_product(liaison_document(pairs))
    in_turn = [(f"hubp{index}", f"hubp{index + 1}") for index in range(39)]
    assert read_product(liaison_document(pairs, in_turn)).plan_count == 1


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (liaison_document(["ab", "cd"]), "no liaisons connect c, d to a"),
        (liaison_document(["ab", "ab"]), "liaison 'ab' is listed twice"),
        (liaison_document(["ab", "aa"]), "liaison 'aa' must join exactly two different parts"),
        (liaison_document(["abc"]), "liaison 'abc' must join exactly two"),
        (liaison_document(["ab", "bc"]) | {"parts": ["a", "b"]}, "liaison 'bc' joins the unknown part 'c'"),
        (liaison_document(["ab"], [("ab", "xy")]), "rule 1 names the unknown liaison 'xy'"),
        (liaison_document(["ab"], [("ab", [])]), "rule 1 needs a liaison in both"),
        (liaison_document(["ab"], ab={"time": -1}), "liaison 'ab' has a negative time"),
    ],
)
def test_bad_liaisons_are_named(document, message):
    with pytest.raises(InputError, match=message):
        read_product(document)
