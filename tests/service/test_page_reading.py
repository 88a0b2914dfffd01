"""Reading in the page: the reader's questions, and cells that are typed as a file has them."""

import json
import re

from alb_opt.formats.mapping import ROLES
from tests.service.browsing import (
    PHONE,
    answer,
    cell,
    downloaded,
    expect,
    headline,
    paste,
    pasted,
    picture,
    press,
    saved,
    started,
    upload,
)

UNORDERED = "task\tname\ttime\n1\tCut\t6\n2\tSew\t6\n3\tTrim\t4\n4\tPack\t4"
TWO_HANDS = "Op\tLeft hand (s)\tRight hand (s)\tPred\n1\t30\t12\t\n2\t60\t15\t1\n3\t20\t7\t1"


def facts(page):
    return page.locator("#subject-facts")


def result_at(page, takt):
    cell(page, "Takt time").fill(takt)
    press(page, "Balance the line")
    expect(headline(page)).to_contain_text(f"takt of {takt}")
    return json.loads(downloaded(page, "JSON").path().read_text())


def test_answers_are_given_changed_saved_and_used_for_the_next_sheet(visit):
    page = pasted(visit, UNORDERED)
    expect(page.locator(".asking .choice")).to_have_text([re.compile("4 tasks, total work 20")] * 2)
    expect(page.locator("#solve")).to_be_disabled()
    picture(page, "question")
    saved(page)
    page.reload()
    answer(page, "any order")
    assert result_at(page, "10")["objective"] == 2

    page.get_by_role("tab", name="Your data").click()
    page.get_by_text("Your answers (1)").click()
    page.locator("#answered [value=keep]").check()
    expect(cell(page, "Comes after of task 3")).to_have_value("2")
    picture(page, "answered")
    answers = downloaded(page, "Save these answers").path().read_text()
    result = result_at(page, "10")
    assert (result["objective"], result["mapping"]) == (3, json.loads(answers))

    later = pasted(visit, UNORDERED + "\n5\tShip\t1", PHONE)
    picture(later, "question-phone")
    upload(later, "answers.json", answers, ".asking .saved-answers")
    expect(cell(later, "Comes after of task 5")).to_have_value("4")


def test_a_question_with_one_choice_takes_one_click(visit):
    page = started(visit)
    alb = "<number of tasks>\n2\n<task times>\n1 4\n2 5\n<precedence relations>\n1,2\n<colours>\n1,2\n<end>"
    upload(page, "coloured.alb", alb)
    answer(page)
    expect(facts(page)).to_have_text("2 tasks · total time 9")


def test_a_task_that_is_inserted_keeps_the_order_of_work(visit):
    page = pasted(visit, UNORDERED.replace("Cut", "Lay"))
    page.locator(".asking [value=keep]").check()
    answer(page)
    press(page, "Add a row below task 1")
    page.keyboard.type("Mark")
    expect(cell(page, "Comes after of task 5")).to_have_value("1")
    expect(cell(page, "Comes after of task 2")).to_have_value("5")
    press(page, "Delete task 5")
    expect(cell(page, "Comes after of task 2")).to_have_value("1")


def test_cells_take_what_files_do(visit):
    rows = "".join(f"\n{id}\t5\t{id - 1 or ''}\t{10 * min(id, 3)}" for id in range(1, 6))
    page = pasted(visit, f"task\ttime (s)\tpredecessors\tstation{rows}")
    typed = {"Time of task 1": "0:42", "Time of task 2": "1 min", "Time of task 3": "1,5"}
    typed |= {"Comes after of task 2": "none", "Comes after of task 4": "1-3", "Comes after of task 5": "2 and 3"}
    for label, text in (typed | {"Today’s station of task 5": "40"}).items():
        cell(page, label).fill(text)
    cell(page, "Takt time").focus()
    expect(cell(page, "Comes after of task 4")).to_have_value("1; 2; 3")
    expect(cell(page, "Today’s station of task 5")).to_have_value("40")
    tasks = result_at(page, "200")["line"]["tasks"]
    assert [task["time"] for task in tasks] == [42, 60, 1.5, 5, 5]
    assert [task["predecessors"] for task in tasks] == [[], [], ["2"], ["1", "2", "3"], ["2", "3"]]
    assert tasks[4]["station"] == 4


def test_blank_cells_at_the_end_of_a_paste_are_pasted_too(visit):
    page = pasted(visit, "task\tname\ttime\tpredecessors\na\tA\t1\t\nb\tB\t1\ta\nc\tC\t1\tb")
    paste(cell(page, "Name of task a"), "Lift\r\n\r\n\r\n")
    expect(cell(page, "Name of task a")).to_have_value("Lift")
    expect(cell(page, "Name of task c")).to_have_value("")


def test_the_total_that_is_shown_is_the_one_that_is_balanced(visit):
    page = pasted(visit, TWO_HANDS)
    offered = cell(page, "Meaning of column Op").evaluate("(menu) => [...menu.options].map(({ value }) => value)")
    assert {role for role in offered if role and ":" not in role} <= set(ROLES)
    cell(page, "Meaning of column Left hand (s)").select_option("time")
    cell(page, "Meaning of column Right hand (s)").select_option(label="Time of one model")
    expect(facts(page)).to_contain_text("total time 72 s")
    assert result_at(page, "100")["total_work"] == 72


def test_an_added_model_follows_the_file_and_an_edited_line_has_no_notes_on_it(visit):
    page = pasted(visit, "Op\tTime (s)\tQty\tPred\n1\t10\t1\t\n2\t5\t4\t1")
    cell(page, "Meaning of column Qty").select_option("")
    expect(facts(page)).to_contain_text("total time 15 s")
    page.once("dialog", lambda dialog: dialog.accept("Basic"))
    cell(page, "Add a column").select_option("time:")
    cell(page, "Meaning of column Qty").select_option("frequency")
    expect(cell(page, "Time: Basic of task 2")).to_have_value("20")
    assert result_at(page, "25")["notes"] == ["The tasks were edited in the page, and differ from the file’s."]


def test_one_bad_stopwatch_reading_is_mended_as_a_reading(visit):
    page = pasted(visit, "Op\tObs 1\tObs 2\tObs 3\tPred\n1\t10\t12\t11\t\n2\t20\t2O\t22\t1")
    page.locator(".asking .typed input:not([type])").fill("21")
    picture(page, "typed")
    answer(page)
    expect(facts(page)).to_contain_text("total time 32")


def test_a_wrong_file_of_precedences_can_be_removed(visit):
    page = started(visit)
    upload(page, "tasks.txt", UNORDERED)
    with page.expect_file_chooser() as chooser:
        press(page, "Take the order of tasks from another file")
    chooser.value.set_files({"name": "arcs.csv", "mimeType": "text/csv", "buffer": b"from,to\n7,8\n"})
    press(page, "Remove the order from arcs.csv")
    expect(page.locator(".asking")).to_contain_text("order")


def test_a_written_table_s_options_go_into_the_form(visit, service):
    tasks = [{"task": "a", "time": 4}, {"task": "b", "time": 4, "predecessors": ["a"]}]
    id = service.ended(service.submit(line={"tasks": tasks}, cycle_time=10, layout="u"))["id"]
    page = started(visit)
    upload(page, "written.csv", service.client.get(f"/v1/jobs/{id}/result.csv").text)
    expect(page.get_by_label("Layout")).to_have_value("u")
    page.get_by_label("Layout").select_option("straight")
    assert "layout" not in result_at(page, "10")["question"]


def test_of_an_answer_and_a_column_s_meaning_the_later_holds(visit):
    page = pasted(visit, "Op\tTime (s)\tx\tPred\n1\t10\t2\t\n2\t5\t4\t1\n3\t7\t1\t2")
    answer(page, "multiply the time")
    expect(facts(page)).to_contain_text("total time 47 s")
    answers = downloaded(page, "Save these answers").path().read_text()
    cell(page, "Meaning of column x").select_option("")
    expect(facts(page)).to_contain_text("total time 22 s")

    later = pasted(visit, "Op\tTime (s)\tx\tPred\n1\t10\t2\t\n2\t5\t3\t1\n3\t7\t1\t2")
    upload(later, "answers.json", answers, ".asking .saved-answers")
    expect(facts(later)).to_contain_text("total time 42 s")
    later.get_by_text("Your answers").click()
    expect(later.locator("#answered").get_by_label("multiply the time")).to_be_checked()
    later.locator("#answered").get_by_label("leave it out").check()
    expect(facts(later)).to_contain_text("total time 22 s")
    cell(later, "Meaning of column x").select_option("frequency")
    expect(facts(later)).to_contain_text("total time 42 s")
