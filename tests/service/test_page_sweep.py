"""The pace in the page: the plant's units, a task that is too long, and the staircase."""

import json

from tests.service.browsing import TABLET, downloaded, expect, headline, pasted, picture, press

CELLS = "task\t{}\tpredecessors\tstation\nA\t40\t\tST01\nB\t55\tA\tST01\nC\t25\tA\tST02\nD\t30\tB, C\tST02"


def downloaded_json(page):
    return json.loads(downloaded(page, "JSON").path().read_text())


def test_a_shift_in_hours_waits_for_the_unit_of_the_task_times(visit):
    page = pasted(visit, CELLS.format("time"))
    page.get_by_label("Demand", exact=True).check()
    page.get_by_label("Units per shift").fill("340")
    page.get_by_label("Time per shift").fill("7,5 h")
    worked = page.locator("#worked-takt")
    expect(worked).to_have_text("Say which unit the task times are in.")
    assert not page.locator("#goal").evaluate("form => form.checkValidity()")
    page.get_by_label("Task times are in").select_option("s")
    expect(worked).to_have_text("That is a takt of 79.41 s.")
    page.get_by_text("Breaks and utilization").click()
    page.get_by_label("Time per shift").fill("8 h")
    page.get_by_label("Breaks", exact=True).fill("30")
    expect(page.locator("#refusal")).to_contain_text("a unit to both")
    page.get_by_label("Breaks", exact=True).fill("30 min")
    page.get_by_label("Target utilization").fill("90%")
    expect(worked).to_have_text("That is a takt of 79.41 s, planned at 71.47 s.")
    press(page, "Balance the line")
    expect(headline(page)).to_contain_text("3 stations at a planned cycle time of 71.47 s, for a takt of 79.41 s")
    expect(page.locator(".board")).to_contain_text("ST03")
    picture(page, "plant-units")
    assert downloaded_json(page)["question"]["cycle_time"] == "1215/17"
    assert "/17" not in page.locator("#work").inner_text()
    again = visit("/#" + page.url.partition("#")[2])
    expect(again.locator("#worked-takt")).to_have_text("That is a takt of 79.41 s, planned at 71.47 s.")


def test_a_takt_that_is_a_ratio_is_shown_rounded_and_kept_exact(visit):
    page = pasted(visit, "task\ttime (s)\tpredecessors\tcycle_time\nA\t40\t\t1350/17\nB\t55\tA\t")
    expect(page.get_by_label("Takt time")).to_have_value("79.41")
    expect(page.get_by_label("Task times are in")).to_be_hidden()
    press(page, "Balance the line")
    expect(headline(page)).to_contain_text("takt of 79.41 s")
    assert downloaded_json(page)["question"]["cycle_time"] == "1350/17"


def test_the_table_shows_labels_and_rounded_times_and_the_line_stays_exact(visit, service):
    page = pasted(visit, CELLS.format("time (s)").replace("55", "160/3"))
    expect(page.get_by_label("Time of task B")).to_have_value("53.33")
    expect(page.get_by_label("Today’s station of task C")).to_have_value("ST02")
    page.get_by_label("Today’s station of task C").fill("st01")
    press(page, "Edit task rules")
    page.get_by_label("Only at stations of task A").fill("ST01, 2")
    page.get_by_label("Takt time").fill("100")
    press(page, "Balance the line")
    expect(page.locator(".verdict")).to_contain_text("1 move from today’s balance, the fewest possible")
    first, second, third, _ = service.client.get(f"/v1/jobs/{page.url.rpartition('=')[2]}/request").json()["line"][
        "tasks"
    ]
    assert (first["allowed_stations"], second["time"], third["station"]) == ([1, 2], "160/3", 1)


def test_a_bound_has_its_unit_and_is_rounded_down(visit, service):
    line = {"time_unit": "s", "tasks": [{"task": id, "time": "20/3"} for id in "ab"]}
    page = visit(f"/#job={service.submit(line=line, balance=[['a', 'b'], []])}")
    expect(page.locator(".verdict")).to_contain_text("a cycle time below 6.66 s. That is a gap of 50.0%")


def test_the_demands_of_the_models_add_up_to_the_total(visit):
    page = pasted(visit, "task\ttime:Small\ttime:Large\tpredecessors\nA\t40\t50\t\nB\t55\t60\tA")
    page.get_by_label("Demand", exact=True).check()
    page.locator('[data-model="Small"]').fill("200")
    page.locator('[data-model="Large"]').fill("100")
    expect(page.get_by_label("Units per shift")).to_have_attribute("placeholder", "300")
    page.get_by_label("Units per shift").fill("360")
    expect(page.locator("#demand-sum")).to_contain_text("360 per shift are 240 of Small, 120 of Large")


def test_an_overlong_task_offers_its_ways_round(visit):
    page = pasted(visit, CELLS.format("time (s)"))
    page.get_by_label("Takt time").fill("45")
    press(page, "Balance the line")
    expect(headline(page)).to_contain_text("No balance can meet this")
    picture(page, "overlong")
    for way in ("Share it between extra workers", "Allow 2 parallel stations"):
        expect(page.get_by_role("button", name=way)).to_be_visible()
        page.locator("#more-options").evaluate("(details) => details.open = true")
        page.get_by_label("Put extra workers").uncheck()
        press(page, way)
        expect(headline(page)).to_contain_text("at a takt of 45 s")
        page.go_back()


def test_the_staircase_opens_each_balance(visit):
    page = pasted(visit, CELLS.format("time (s)"), TABLET)
    expect(page.get_by_label("Shortest takt")).to_be_hidden()
    page.get_by_label("Range", exact=True).check()
    expect(page.get_by_label("Longest takt")).to_have_value("110")
    page.get_by_label("Shortest takt").fill("50")
    page.get_by_label("Longest takt").fill("2.5 min")
    press(page, "Show the staircase")
    expect(headline(page)).to_contain_text("1 to 3 stations for takts from 50 s to 150 s")
    expect(page.locator("#answer .verdict")).to_contain_text("No balance exists below a takt of 55 s")
    page.locator('.staircase [data-step="2"]').click()
    expect(page.locator(".opened-step h2")).to_have_text("2 stations at 85 s")
    picture(page, "staircase")
    assert len(downloaded_json(page)["steps"]) == 3
    press(page, "Copy and change")
    expect(page.get_by_label("Name the copy")).to_be_in_viewport()
    again = visit("/#" + page.url.partition("#")[2])
    expect(again.get_by_label("Longest takt")).to_have_value("2.5 min")
    press(again, "Show 3 stations at 55 s")
    press(again, "Keep as a scenario")
    expect(headline(again)).to_contain_text("Proved best3 stations at a cycle time of 55 s")
    expect(again.locator(".board")).to_contain_text("ST03")
    expect(again.get_by_label("Number of stations")).to_have_value("3")
    expect(again.locator("#solve")).to_have_text("Balance the line")
    expect(again.locator("#stale")).to_be_hidden()
