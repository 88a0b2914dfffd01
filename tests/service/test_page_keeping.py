"""No edit is lost in the page: with two windows, an outage, a reload, a closed tab or a double click."""

import re
import secrets

import pytest

from tests.service.browsing import cell, expect, headline, id_in, move, press, saved, task
from tests.service.serving import BOWMAN, hard_line
from tests.service.waiting import until

SAVING = re.compile(r"/v1/lines/")


@pytest.fixture
def line(service):
    """A saved line with a name of its own, and a way to ask for the times in it and in its copies."""

    class Saved:
        name = f"Box {secrets.token_hex(3)}"
        tasks = tuple({"task": id, "time": 4, "predecessors": []} for id in "abc")
        id = service.client.post("/v1/lines", json={"name": name, "line": {"tasks": tasks}}).json()["id"]
        address = f"/#line={id}"

        def versions(self):
            entries = [one for one in service.client.get("/v1/lines").json()["lines"] if self.name in one["name"]]
            stored = (service.client.get(f"/v1/lines/{one['id']}").json() for one in entries)
            return {
                one["name"].removeprefix(self.name).strip(): [float(row["time"]) for row in one["line"]["tasks"]]
                for one in stored
            }

        def scenarios(self):
            return service.client.get(f"/v1/jobs?line_id={self.id}").json()["jobs"]

    return Saved()


def opened(visit, line):
    page = visit(line.address)
    expect(cell(page, "Time of task a")).to_be_visible()
    return page


def cut_off(page, path=SAVING):
    page.route(path, lambda route: route.abort())


def changed_elsewhere(service, line, times):
    stored = service.client.get(f"/v1/lines/{line.id}").json()
    tasks = [{**row, "time": time} for row, time in zip(line.tasks, times, strict=True)]
    body = {"name": line.name, "line": {"tasks": tasks}, "page": stored.get("page")}
    assert service.client.put(f"/v1/lines/{line.id}?revision={stored['revision']}", json=body).status_code == 204


def test_a_window_that_edits_stale_tasks_and_reloads_overwrites_nothing(visit, line):
    first, second = opened(visit, line), opened(visit, line)
    cut_off(second)
    cell(first, "Time of task a").fill("5")
    saved(first)
    cell(second, "Time of task b").fill("6")
    expect(second.locator("#unsaved")).to_be_visible()
    second.on("dialog", lambda dialog: dialog.accept())
    second.goto("about:blank")
    second.unroute(SAVING)
    second.go_back()
    expect(second.locator("#copied")).to_contain_text(f"Another window changed {line.name}")
    expect(cell(second, "Time of task b")).to_have_value("6")
    assert line.versions() == {"": [5, 4, 4], "(copy)": [4, 6, 4]}
    press(second, "Saved lines")
    expect(second.locator("#saved-lines li").first).to_contain_text("3 tasks · edited in two windows at once")


def test_a_conflict_while_typing_makes_one_copy_and_a_takt_makes_none(visit, service, line):
    page = opened(visit, line)
    changed_elsewhere(service, line, [5, 4, 4])
    cell(page, "Takt time").fill("9")
    expect(cell(page, "Time of task a")).to_have_value("5")
    saved(page)
    changed_elsewhere(service, line, [7, 4, 4])
    cell(page, "Time of task c").press_sequentially("12")
    expect(page.locator("#copied")).to_be_visible()
    saved(page)
    typed = float(cell(page, "Time of task c").input_value())
    assert line.versions() == {"": [7, 4, 4], "(copy)": [5, 4, typed]}


def test_two_windows_of_one_browser_follow_each_other(visit, line):
    first = opened(visit, line)
    second = first.context.new_page()
    second.goto(first.url)
    for time in "567":
        for page, other, id in ((first, second, "a"), (second, first, "b")):
            cell(page, f"Time of task {id}").fill(time)
            expect(cell(other, f"Time of task {id}")).to_have_value(time)
    assert line.versions() == {"": [7, 7, 4]}


def test_a_stale_window_shows_and_solves_the_line_as_it_is_now(visit, service, line):
    page = opened(visit, line)
    cell(page, "Takt time").fill("12")
    saved(page)
    changed_elsewhere(service, line, [5, 4, 4])
    press(page, "Saved lines")
    page.get_by_role("link", name=line.name).click()
    expect(cell(page, "Time of task a")).to_have_value("5")
    changed_elsewhere(service, line, [9, 9, 9])
    press(page, "Balance the line")
    expect(headline(page)).to_contain_text("3 stations at a takt of 12")
    expect(page.get_by_role("alert")).to_contain_text("changed in another window")


def test_edits_in_an_outage_are_shown_as_unsaved_and_saved_when_it_ends(visit, line):
    page = opened(visit, line)
    page.context.set_offline(True)
    cell(page, "Time of task a").fill("5")
    cell(page, "Name of the line").fill(f"{line.name} Mk2")
    cell(page, "Takt time").fill("1 min")
    page.get_by_label("Task times are in").select_option("s")
    expect(page.locator("#unsaved")).to_contain_text("cannot be reached")
    expect(page.locator("#saved")).to_have_text("Not saved")
    page.once("dialog", lambda dialog: dialog.dismiss())
    with page.expect_event("dialog") as question:
        page.close(run_before_unload=True)
    assert question.value.type == "beforeunload"
    page.context.set_offline(False)
    saved(page)
    assert line.versions() == {"Mk2": [5, 4, 4]}
    other = opened(visit, line)
    expect(other.locator("#worked-takt")).to_have_text("That is a takt of 60 s.")


def test_what_a_closed_window_could_not_save_is_saved_at_the_next_visit(visit, service, line):
    page = opened(visit, line)
    cut_off(page)
    cell(page, "Time of task a").fill("5")
    page.close()
    assert line.versions() == {"": [4, 4, 4]}
    page.context.new_page().goto(service.url)
    until(lambda: line.versions() == {"": [5, 4, 4]})


def test_a_save_whose_answer_is_lost_is_no_conflict(visit, line):
    page = opened(visit, line)
    page.route(SAVING, lambda route: (route.fetch(), route.abort()))
    cell(page, "Time of task a").fill("5")
    expect(page.locator("#unsaved")).to_be_visible()
    cell(page, "Time of task b").fill("6")
    page.unroute_all(behavior="wait")
    saved(page)
    assert line.versions() == {"": [5, 6, 4]}


def test_a_move_and_a_scenario_s_name_outlast_an_outage(visit, service):
    id = service.submit(line=BOWMAN, cycle_time=20)
    page = visit(f"/#job={id}")
    expect(task(page, 1, 1)).to_be_visible()
    page.context.set_offline(True)
    move(page, 2, 1)
    cell(page, "Scenario").fill("Trial")
    expect(page.locator(".tools")).to_contain_text("Not checked yet")
    page.context.set_offline(False)
    expect(page.locator(".tools")).to_contain_text("Station 1 is 8 over")
    saved(page)
    other = visit(f"/#job={id}")
    expect(task(other, 2, 1)).to_be_visible()
    expect(cell(other, "Scenario")).to_have_value("Trial")


def test_a_double_click_acts_once(visit, service, line):
    page = opened(visit, line)
    page.get_by_role("button", name="Delete task a").dblclick()
    cell(page, "Takt time").fill("8")
    page.locator("#solve").dblclick()
    move(page, "c", 2)
    page.get_by_role("button", name="Save my balance").dblclick()
    expect(headline(page)).to_contain_text("Your own balance")
    assert (line.versions(), len(line.scenarios())) == ({"": [4, 4]}, 2)

    page.get_by_role("link", name="New line").click()
    page.locator("#cells").fill(f"task\ttime\tpredecessors\n{line.id}\t1\t\nb\t2\t{line.id}")
    before = len(service.client.get("/v1/lines?limit=1000").json()["lines"])
    page.locator("#paste").evaluate("(form) => (form.requestSubmit(), form.requestSubmit())")
    expect(cell(page, "Time of task b")).to_have_value("2")
    saved(page)
    assert len(service.client.get("/v1/lines?limit=1000").json()["lines"]) == before + 1


def test_a_run_starts_once_and_goes_on_from_where_it_was_stopped(visit, service):
    first = service.submit(line=hard_line(), cycle_time=1000, method="rpw", time_limit=60)
    page = visit(f"/#job={first}")
    expect(page.locator(".board")).to_be_visible()
    page.locator("#goal").evaluate("(form) => (form.requestSubmit(), form.requestSubmit())")
    expect(page.locator(".watching .figures")).to_be_visible()
    page.locator("#goal").evaluate("(form) => form.requestSubmit()")
    press(page, "Stop and keep the best")
    expect(headline(page)).to_contain_text("Stopped early")
    assert len(service.client.get(f"/v1/jobs?line_id={first}").json()["jobs"]) == 2
    start = service.client.get(f"/v1/jobs/{id_in(page)}/request").json()["initial"]
    assert [at["tasks"] for at in start] == [at["tasks"] for at in service.job(first)["result"]["stations"]]


def test_a_copy_takes_its_scenario_s_tasks_and_the_table_s_are_set_aside(visit, line):
    page = opened(visit, line)
    cell(page, "Takt time").fill("12")
    press(page, "Balance the line")
    expect(headline(page)).to_contain_text("1 station")
    page.get_by_role("tab", name="Your data").click()
    cell(page, "Time of task a").fill("9")
    page.get_by_role("tab", name="Result").click()
    press(page, "Copy and change")
    expect(page.get_by_role("alert")).to_contain_text("set aside")
    cell(page, "Takt time").fill("13")
    press(page, "Balance the line")
    expect(headline(page)).to_contain_text("1 station at a takt of 13")
    assert line.versions() == {"": [4, 4, 4], "(set aside)": [9, 4, 4]}
    press(page, "Saved lines")
    entry = page.locator("#saved-lines > ul > li").first
    page.on("dialog", lambda dialog: dialog.accept())
    expect(entry).to_contain_text("2 scenarios")
    entry.get_by_role("button", name="Delete Takt 12").click()
    expect(entry.locator("summary")).to_have_text("1 scenario")


def test_of_a_name_and_a_form_from_two_windows_both_versions_are_kept(visit, line):
    first, second = opened(visit, line), opened(visit, line)
    cut_off(second)
    for page, mark in ((first, "1"), (second, "2")):
        cell(page, "Name of the line").fill(f"{line.name} {mark}")
        cell(page, "Takt time").fill(f"1{mark}")
    saved(first)
    second.unroute(SAVING)
    expect(second.locator("#replaced")).to_contain_text("Two windows changed the name and the form")
    saved(second)
    first.evaluate("dispatchEvent(new Event('focus'))")
    expect(cell(first, "Takt time")).to_have_value("12")
    press(first, "Show the other")
    expect(cell(first, "Takt time")).to_have_value("11")
    press(first, "Keep this one")
    saved(first)
    second.reload()
    expect(cell(second, "Takt time")).to_have_value("11")
    expect(second.locator("#replaced")).to_be_hidden()
    assert line.versions() == {"1": [4, 4, 4]}


def test_of_moves_on_one_board_in_two_windows_both_versions_are_kept(visit, service, line):
    id = service.submit(line={"tasks": line.tasks}, cycle_time=12, line_id=line.id)
    first, second = visit(f"/#job={id}"), visit(f"/#job={id}")
    expect(task(second, "b", 1)).to_be_visible()
    cut_off(second)
    move(first, "a", 2)
    saved(first)
    move(second, "b", 2)
    second.unroute(SAVING)
    expect(second.locator("#replaced")).to_contain_text("Two windows changed the moves")
    for moved, left in ("ab", "ba"):
        second.locator("#swap").press("Enter")
        expect(task(second, moved, 2)).to_be_visible()
        expect(task(second, left, 1)).to_be_visible()


def test_back_in_an_outage_leads_to_the_line_once_the_service_answers(visit, line):
    page = opened(visit, line)
    page.context.set_offline(True)
    page.get_by_role("link", name="New line").click()
    expect(page.locator("#start")).to_be_visible()
    page.go_back()
    expect(page.get_by_role("alert")).to_contain_text("cannot be reached")
    page.context.set_offline(False)
    expect(cell(page, "Time of task a")).to_be_visible()
    expect(page.get_by_role("alert")).to_be_hidden()
