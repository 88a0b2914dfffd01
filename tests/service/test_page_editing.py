"""The whole job in the page: editing a line, its scenarios, and one's own balance."""

import json

import alb_opt
from tests.service.browsing import answer, cell, centre, downloaded, expect, headline, paste, picture, press, task

BAD_CELLS = """task\tname\ttime\tslow\tpredecessors\tstation
10\tLoad\t4\t5\t\t1
20\tScan\tabc\t3\t10\t1
30\tFit\t5\t6\t99\t2
30\tPack\t2\t2\t20\t2"""


def test_from_a_blank_table_to_two_scenarios_side_by_side(visit):
    page = visit()
    expect(page.get_by_role("button", name="Bicycles")).to_be_visible()
    press(page, "Start from a blank table")
    picture(page, "blank")
    cell(page, "Name of the line").fill("Lamp")
    cell(page, "Name of row 1").fill("Base")
    cell(page, "Time of task 1").press_sequentially("40")
    paste(cell(page, "Task of row 2"), "2\tStem\t30\t1\r\n3\tShade\t25,5\t2\r\n4\tBulb\t10\t3\r\n")
    facts = page.locator("#subject-facts")
    expect(facts).to_contain_text("4 tasks · total time 105.5")
    press(page, "Delete task 3")
    expect(cell(page, "Comes after of task 4")).to_have_value("2")
    page.keyboard.press("Control+z")
    expect(facts).to_contain_text("4 tasks · total time 105.5")
    cell(page, "Task of task 1").fill("B")
    page.keyboard.press("Enter")
    expect(cell(page, "Comes after of task 2")).to_have_value("B")
    cell(page, "Takt time").fill("60")
    cell(page, "Time of task 4").fill("12")
    page.reload()
    expect(facts).to_contain_text("total time 107.5")
    expect(cell(page, "Even out the work between stations")).to_be_checked()
    page.get_by_label("Layout").select_option("u")
    expect(cell(page, "Even out the work between stations")).to_be_hidden()
    page.get_by_label("Layout").select_option("straight")
    cell(page, "Even out the work between stations").uncheck()
    press(page, "Balance the line")
    expect(headline(page)).to_contain_text("3 stations at a takt of 60")
    page.go_back()
    expect(cell(page, "Time of task 4")).to_have_value("12")
    page.go_forward()
    expect(cell(page, "Scenario")).to_have_value("Takt 60")

    press(page, "Copy and change")
    page.keyboard.type("Slow season")
    cell(page, "Takt time").fill("70")
    press(page, "Balance the line")
    expect(cell(page, "Scenario")).to_have_value("Slow season")
    page.get_by_role("tab", name="Scenarios").click()
    expect(page.locator(".compared thead a")).to_have_text(["Takt 60", "Slow season"])
    expect(page.locator(".compared .differs", has_text="Stations").first.locator("td")).to_have_text(["3", "2"])
    assert page.locator(".sides svg text").first.bounding_box()["height"] > 10
    picture(page, "compared")
    press(page, "Saved lines")
    expect(page.locator("#saved-lines li").first.locator("strong")).to_have_text(["Lamp", "Slow season", "Takt 60"])
    picture(page, "saved-lines")


def test_a_bad_file_is_mended_in_the_table_and_edits_outlive_a_column_s_meaning(visit):
    page = visit()
    expect(page.get_by_role("button", name="Bicycles")).to_be_visible()
    page.set_input_files("#file", {"name": "bad.txt", "mimeType": "text/plain", "buffer": BAD_CELLS.encode()})
    answer(page, "leave it out")
    marked = page.locator(".tasks [aria-invalid]")
    expect(marked).to_have_count(3)
    picture(page, "faults")
    press(page, "Task '30' is listed twice")
    page.keyboard.type("40")
    cell(page, "Time of task 20").fill("2")
    cell(page, "Comes after of task 30").fill("10")
    cell(page, "Name of task 10").fill("Load the tub")
    expect(marked).to_have_count(0)
    page.reload()
    facts = page.locator("#subject-facts")
    expect(facts).to_contain_text("4 tasks · total time 13")
    cell(page, "Meaning of column name").select_option("")
    expect(page.get_by_text("1 edit in “Name” cannot apply")).to_be_visible()
    cell(page, "Meaning of column name").select_option("name")
    expect(cell(page, "Name of task 10")).to_have_value("Load the tub")
    expect(cell(page, "Time of task 40")).to_have_value("2")
    expect(facts).to_contain_text("4 tasks · total time 13")

    expect(page.get_by_label("Move as few of today’s tasks")).to_be_checked()
    cell(page, "Takt time").fill("6")
    press(page, "Judge today’s balance")
    expect(headline(page)).to_contain_text("Today’s balance · Not valid")
    expect(page.locator(".verdict .notice.bad")).to_contain_text("Station 2 is 1 over")
    assert "not valid" in downloaded(page, "CSV").suggested_filename


def test_a_balance_moved_by_hand_is_judged_by_the_edited_times_and_downloaded_as_it_is(visit, service):
    line = {"tasks": [{"task": id, "time": 4} for id in "abcd"]}
    page = visit(f"/#job={service.submit(line=line, cycle_time=12, initial=[['a', 'b'], ['c', 'd']])}")
    expect(task(page, "b", 1)).to_be_visible()
    page.get_by_role("tab", name="Your data").click()
    cell(page, "Time of task c").fill("5")
    page.get_by_role("tab", name="Result").click()
    task(page, "b").focus()
    page.keyboard.press("ArrowRight")
    expect(page.locator(".tools")).to_contain_text("Station 2 is 1 over")
    page.keyboard.press("ArrowRight")
    expect(task(page, "b", 3)).to_be_focused()
    expect(page.locator(".tools")).to_contain_text("Nothing is broken")
    page.keyboard.press("Control+z")
    expect(task(page, "b", 2)).to_be_visible()
    expect(page.locator(".tools")).to_contain_text("Station 2 is 1 over")
    page.keyboard.press("Control+y")
    expect(task(page, "b", 3)).to_be_visible()
    expect(page.locator(".tools")).to_contain_text("Nothing is broken")

    task(page, "d").evaluate("(node) => node.scrollIntoView({block: 'center'})")
    page.mouse.move(**centre(task(page, "d")))
    page.mouse.down()
    page.mouse.move(**centre(task(page, "c")), steps=3)
    page.mouse.up()
    second = page.locator('.board [data-station="2"] .task b')
    expect(second).to_have_text(["d", "c"])
    page.reload()
    expect(second).to_have_text(["d", "c"])
    picture(page, "own")

    result = json.loads(downloaded(page, "JSON").path().read_text())
    assert [station["tasks"] for station in result["stations"]] == [["a"], ["d", "c"], ["b"]]
    expect(page.locator(".verdict")).to_contain_text("a gap of 33.3%")
    picture(page, "own-saved")
    cell(page, "Scenario").fill("Mine")
    with page.expect_response(lambda response: response.request.method == "PATCH"):
        page.keyboard.press("Enter")
    press(page, "Print")
    expect(page.frame_locator("iframe.printing").locator("h1").first).to_contain_text("Mine")
    page.get_by_role("tab", name="Your data").click()
    assert alb_opt.verify(alb_opt.read(downloaded(page, "Download these tasks").path()), result).ok


def test_a_move_on_a_u_line_leaves_the_other_tasks_on_their_legs(visit, service):
    line = {"tasks": [{"task": id, "time": 2} for id in "abcd"]}
    balance = [{"tasks": [*ids], "legs": {"entry": [ids[0]], "exit": [ids[1]]}} for ids in ("ab", "cd")]
    page = visit(f"/#job={service.submit(line=line, cycle_time=6, layout='u', balance=balance)}")
    task(page, "a").click()
    cell(page, "Station of task a").select_option("2")
    cell(page, "Name of my balance").fill("Across")
    press(page, "Save my balance")
    expect(cell(page, "Scenario")).to_have_value("Across")
    stations = service.ended(page.url.rpartition("=")[2])["result"]["stations"]
    assert [station["legs"] for station in stations] == [
        {"entry": [], "exit": ["b"]},
        {"entry": ["c", "a"], "exit": ["d"]},
    ]


def test_a_new_task_is_placed_and_an_emptied_station_is_removed(visit, service):
    line = {"tasks": [{"task": id, "time": 2} for id in "123"]}
    page = visit(f"/#job={service.submit(line=line, cycle_time=6, balance=[['1'], ['2'], ['3']])}")
    task(page, "2").click()
    cell(page, "Station of task 2").select_option("1")
    press(page, "Remove this empty station")
    expect(task(page, "3", 2)).to_be_visible()
    page.get_by_role("tab", name="Your data").click()
    press(page, "Add a task")
    page.keyboard.type("Label")
    cell(page, "Time of task 4").fill("1")
    page.get_by_role("tab", name="Result").click()
    page.locator('.board [data-task="4"]').click()
    cell(page, "Station of task 4").select_option("2")
    expect(page.locator(".tools")).to_contain_text("Nothing is broken with the tasks as they are now. 2 stations")
