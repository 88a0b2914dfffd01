"""What is on the board is what is checked, downloaded and printed, and its pins are the scenario's."""

import json
import re
import time

import alb_opt
from alb_opt.formats.reading import read_bytes
from tests.service.browsing import (
    PHONE,
    cell,
    centre,
    downloaded,
    expect,
    headline,
    id_in,
    move,
    pasted,
    picture,
    press,
    saved,
    started,
    task,
)
from tests.service.serving import BOWMAN

RULED = "task\ttime\tpredecessors\tallowed_stations\na\t4\t\t\nb\t4\ta\t1; 2; 3\nc\t1\tb\t"
TODAY = "task\ttime\tpredecessors\tstation\na\t2\t\tST10\nb\t2\ta\tST20\nc\t2\tb\tST30"


def stations_in(download):
    return {task.id: task.station for task in read_bytes(download.path().read_bytes(), "line.csv").tasks}


def test_a_pin_belongs_to_its_scenario_and_leaves_the_task_s_rule_alone(visit, service):
    page = pasted(visit, RULED)
    line = id_in(page)
    cell(page, "Takt time").fill("10")
    press(page, "Balance the line")
    move(page, "c", 2)
    move(page, "b", 2)
    press(page, "Pin here")
    press(page, "Solve again around 1 pin")
    expect(headline(page)).to_have_text(re.compile("Proved best · with pins.*2 stations"))
    expect(page.locator(".verdict")).to_contain_text("only with the pin on task 'b' at station 2")
    expect(cell(page, "Scenario")).to_have_value("Takt 10, 1 pin")
    picture(page, "pinned")
    move(page, "b", 1)
    expect(page.locator("#pins")).to_contain_text("task b at station 1")
    press(page, "Remove all pins")
    expect(page.locator(".pinned")).to_have_count(0)
    page.keyboard.press("Control+z")
    expect(task(page, "b", 1)).to_have_class(re.compile("pinned"))
    saved(page)
    assert service.client.get(f"/v1/lines/{line}").json()["line"]["tasks"][1]["allowed_stations"] == [1, 2, 3]
    page.go_back()
    expect(cell(page, "Scenario")).to_have_value("Takt 10")
    expect(task(page, "b", 2)).not_to_have_class(re.compile("pinned"))
    expect(page.locator("#pins")).to_be_hidden()


def test_pins_that_leave_no_balance_are_named_and_can_be_removed(visit, service):
    page = visit(f"/#job={service.submit(line=BOWMAN, cycle_time=20, pins={'8': 1})}")
    expect(headline(page)).to_contain_text("Proved impossible · with pins")
    press(page, "Remove all pins")
    press(page, "Balance the line")
    expect(headline(page)).to_have_text("Proved best5 stations at a takt of 20")


def test_a_move_on_the_frontier_stays_and_is_in_the_files(visit):
    page = pasted(visit, "task\tmin\tmax\tpredecessors\na\t3\t6\t\nb\t3\t6\ta\nc\t3\t6\tb")
    cell(page, "Takt time").fill("10")
    page.get_by_label("Layout").select_option("u")
    expect(page.locator("#solve")).to_have_text("Balance the line")
    page.get_by_label("Layout").select_option("straight")
    press(page, "Compare station counts")
    move(page, "c", 2)
    press(page, "Show 3 stations")
    expect(task(page, "c", 3)).to_be_visible()
    assert stations_in(downloaded(page, "CSV")) == {"a": 1, "b": 2, "c": 3}
    page.go_back()
    press(page, "Show 1 station")
    expect(task(page, "c", 2)).to_be_visible()
    assert stations_in(downloaded(page, "CSV")) == {"a": 1, "b": 1, "c": 2}


def test_the_result_to_recheck_has_the_edits_and_the_moves_and_needs_no_other_file(visit):
    page = pasted(visit, RULED.replace("a\t4", "a\t3"))
    cell(page, "Time of task c").fill("2")
    cell(page, "Takt time").fill("10")
    press(page, "Balance the line")
    move(page, "c", 2)
    page.get_by_text("Re-check this", exact=True).click()
    result = json.loads(downloaded(page, "the result").path().read_text())
    assert [station["tasks"] for station in result["stations"]] == [["a", "b"], ["c"]]
    assert alb_opt.verify(result).ok and "mapping" not in result
    press(page, "Print work sheets")
    printed = page.frame_locator("iframe.printing")
    expect(printed.locator(".work-sheet")).to_have_count(2)
    expect(printed.locator("body")).not_to_contain_text("Smoothness")


def test_an_emptied_station_keeps_the_later_ones_names_and_costs_no_worker(visit):
    page = pasted(visit, TODAY)
    cell(page, "Takt time").fill("4")
    press(page, "Judge today’s balance")
    move(page, "b", 1)
    expect(page.locator(".tools")).to_contain_text("2 workers on 3 stations")
    expect(page.get_by_role("button", name="Remove this empty station")).to_have_count(0)
    press(page, "Save my balance")
    expect(page.locator(".verdict")).to_contain_text("1 move from today’s balance")
    expect(page.locator('.board [data-station="3"] h3')).to_contain_text("ST30")


def test_escape_cancels_a_drag_and_the_page_scrolls_at_its_edge(visit, service):
    page = visit(f"/#job={service.submit(line=BOWMAN, cycle_time=20)}", {"viewport": {"width": 1200, "height": 600}})
    block = page.locator('.chart [data-task="2"]')
    block.scroll_into_view_if_needed()
    page.mouse.move(**centre(block))
    page.mouse.down()
    page.mouse.move(600, 595)
    page.wait_for_function("() => scrollY + innerHeight >= document.documentElement.scrollHeight - 1")
    page.mouse.move(**centre(page.locator('.board [data-station="1"]')))
    expect(page.locator(".board .target")).to_be_visible()
    page.keyboard.press("Escape")
    page.mouse.up()
    move(page, 8, 6)
    expect(task(page, 2, 2)).to_be_visible()


def test_on_a_phone_the_bar_leaves_room_for_the_board(visit, service):
    page = visit(f"/#job={service.submit(line=BOWMAN, cycle_time=20)}", PHONE)
    task(page, 1).tap()
    cell(page, "Station of task 1").select_option(index=3)
    expect(page.locator(".tools")).to_contain_text("problems")
    picture(page, "phone")
    assert page.locator(".tools").bounding_box()["height"] < PHONE["viewport"]["height"] / 4
    assert page.locator(".chart").evaluate("(chart) => chart.scrollWidth <= chart.clientWidth")
    page.get_by_role("tab", name="Your data").tap()
    button = page.get_by_role("button", name="Delete task 3")
    button.scroll_into_view_if_needed()
    spot = centre(button)
    # The taps bring their own times, which a busy machine cannot draw apart.
    screen, now = page.context.new_cdp_session(page), time.time()
    for step, (kind, points) in enumerate([("touchStart", [spot]), ("touchEnd", [])] * 2):
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points, "timestamp": now + step / 20})
    saved(page)
    expect(page.locator(".tasks tbody tr")).to_have_count(7)


def test_only_what_the_service_accepts_is_offered(visit):
    page = pasted(visit, "task\ttime:A\ttime:B\tpredecessors\tequipment\na\t90\t80\t\tpress\nb\t20\t30\ta\t")
    cell(page, "Takt time").fill("50")
    page.get_by_label("Every model must fit").check()
    expect(page.get_by_role("option", name="Two-sided")).to_be_disabled()
    page.get_by_text("More options").click()
    cell(page, "press").fill("2")
    expect(page.get_by_label("Put extra workers")).to_be_disabled()
    picture(page, "barred")
    press(page, "Balance the line")
    expect(page.locator(".ways-round button")).to_have_text(["Allow 2 parallel stations"])


def test_the_examples_of_other_shapes_open_in_them(visit):
    page = started(visit)
    expect(page.locator("#examples .hint:empty")).to_have_count(0)
    press(page, "Pump cell")
    expect(page.get_by_label("Layout")).to_have_value("u")
    expect(cell(page, "Takt time")).to_have_value("70")


def test_a_waiting_job_says_what_holds_it_up(visit, service):
    running = [service.start_long_job() for _ in range(2)]
    page = visit(f"/#job={service.submit(line=BOWMAN, cycle_time=20)}")
    expect(page.locator(".watching a")).to_have_count(2)
    for id in running:
        service.client.delete(f"/v1/jobs/{id}")
    expect(headline(page)).to_contain_text("5 stations")
