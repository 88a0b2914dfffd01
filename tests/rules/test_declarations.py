"""The declarations agree with the typed signatures that repeat them, and with one another."""

import dataclasses
import inspect
from collections import Counter

import pytest

import alb_opt
from alb_opt.formats.guessing.roles import role_of
from alb_opt.rules import COLUMNS, OPTIONS, RULES, options_of

TASK_ITSELF = {"id", "time", "predecessors", "name", "min", "likely", "max", "model_times", "row"}


def test_a_task_has_a_field_and_a_keyword_for_each_column():
    declared = TASK_ITSELF | {column.task_field for column in COLUMNS}
    fields = [field.name for field in dataclasses.fields(alb_opt.Task)]
    for names in (fields, inspect.signature(alb_opt.Task).parameters):
        assert {name for name in names if not name.startswith("_")} == declared


def test_a_question_has_each_option_with_its_default_and_no_other():
    question = alb_opt.Question()
    assert [question[option.name] for option in OPTIONS] == [option.unset for option in OPTIONS]
    assert vars(question).keys() - {option.name for option in OPTIONS} == {"_others"}


@pytest.mark.parametrize("command", ["solve", "check", "bound", "fuzzy", "sweep"])
def test_an_entry_point_has_a_keyword_for_each_of_its_options_and_for_no_other(command):
    """A keyword that is not declared for the function would be taken, and then ignored."""
    parameters = inspect.signature(getattr(alb_opt, command)).parameters.values()
    names = {option.name for option in OPTIONS}
    typed = {entry.name: entry.default for entry in parameters if entry.kind is entry.KEYWORD_ONLY}
    # What `check` can judge defaults to None, which leaves it to the table's own rules.
    rules = options_of("check")
    declared = {option.name: None if option in rules else option.unset for option in options_of(command)}
    if command == "sweep":
        del typed["cycle_time"]  # A range, and no option of one question.
    assert {name: default for name, default in typed.items() if name in names} == declared


def test_a_rule_with_constraints_ties_results_to_each_of_its_columns():
    for rule in RULES:
        for column in rule.columns if rule.constraints else ():
            assert column.in_fingerprint or column.binds_under, column.name


def test_no_name_is_declared_twice():
    for declared in (RULES, COLUMNS, OPTIONS):
        assert [name for name, count in Counter(entry.name for entry in declared).items() if count > 1] == []


def test_each_word_of_a_column_heads_that_column():
    for column in COLUMNS:
        if not column.is_family:
            for header in (column.name, *column.words.split()):
                assert role_of(header).role == column.name, header


def test_an_option_on_the_page_applies_with_a_column_that_exists():
    known = {"", "min", "time:", *(f"{column.name}:" if column.is_family else column.name for column in COLUMNS)}
    for option in OPTIONS:
        assert option.applies_with in known, option.name
        if option.per_name and option.label:
            assert option.applies_with, f"the page has no names for {option.name}"
