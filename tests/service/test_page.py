"""The page in headless Chromium."""

import base64
import io
import json
import re

import openpyxl

from tests.service.browsing import TABLET, centre, expect, headline, picture, press, task
from tests.service.serving import BOWMAN, PINNED, hard_line
from tests.support.extended_package import SHEET, extend, serve


def test_from_an_example_to_a_workbook_and_back_after_a_reload(visit):
    page = visit()
    expect(page.get_by_role("button", name="Bicycles")).to_be_visible()
    picture(page, "start")
    press(page, "Bicycles")
    expect(page.get_by_label("Meaning of column zone", exact=True)).to_have_value("zone")
    picture(page, "data")
    press(page, "Judge today’s balance")
    expect(headline(page)).to_contain_text("Today’s balance")
    picture(page, "today")
    page.get_by_label("Demand", exact=True).check()
    page.get_by_label("Units per shift").fill("200")
    page.get_by_label("Time per shift").fill("27000")
    expect(page.locator("#worked-takt")).to_have_text("That is a takt of 135.")
    page.get_by_label("Search for up to").select_option("60")
    press(page, "Balance the line")
    expect(headline(page)).to_have_text(re.compile(r"Proved best\d stations at a takt of 135"))
    expect(page.locator(".verdict")).to_contain_text("It is proved that no line with fewer than")
    picture(page, "balance")
    for tab, label in (("Precedence diagram", "recedence"), ("Models", "model"), ("Search", "lower bound")):
        page.get_by_role("tab", name=tab).click()
        expect(page.locator(".chart svg")).to_have_attribute("aria-label", re.compile(label))
        picture(page, tab.split()[0].lower())
    for button, opens in (
        ("Workbook", lambda data: openpyxl.load_workbook(io.BytesIO(data)).sheetnames),
        ("Report", lambda data: b"Hang frame" in data),
    ):
        with page.expect_download() as download:
            press(page, button)
        assert opens(download.value.path().read_bytes())
    page.reload()
    expect(headline(page)).to_contain_text("takt of 135")
    expect(page.get_by_label("Units per shift")).to_have_value("200")
    page.get_by_role("link", name="New line").click()
    press(page, "Saved lines")
    expect(page.locator("#jobs li").first).to_contain_text("Bicycles")
    picture(page, "jobs")
    press(page, "Close")
    press(page, "Saved lines")
    page.locator("#jobs li li a").first.click()
    expect(headline(page)).to_be_visible()
    press(page, "Saved lines")
    page.on("dialog", lambda dialog: dialog.accept())
    press(page, "Delete Bicycles")
    expect(page.locator("#start")).to_be_visible()


def test_a_dropped_workbook_whose_columns_need_correcting(visit):
    workbook, data = openpyxl.Workbook(), io.BytesIO()
    for row in (("task", "Kesto", "Huom", "predecessors"), ("a", 4, "x"), ("b", 5, "y", "a"), ("c", 3, "z", "b")):
        workbook.active.append(row)
    workbook.save(data)
    page = visit()
    expect(page.get_by_role("button", name="Bicycles")).to_be_visible()
    files = page.evaluate_handle(
        """(text) => {
            const files = new DataTransfer();
            files.items.add(new File([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))], "plant.xlsx"));
            return files;
        }""",
        base64.b64encode(data.getvalue()).decode(),
    )
    page.dispatch_event("#drop", "drop", {"dataTransfer": files})
    expect(page.locator("#subject-facts")).to_have_text("Not read yet")
    expect(page.locator("#input")).not_to_contain_text(" --")
    expect(page.locator("#solve")).to_be_disabled()
    picture(page, "columns")
    page.get_by_label("Meaning of column Kesto").select_option("time")
    expect(page.locator("#subject-facts")).to_have_text("3 tasks · total time 12")
    page.get_by_label("Stations", exact=True).check()
    page.get_by_label("Number of stations").fill("2")
    press(page, "Balance the line")
    expect(headline(page)).to_contain_text("2 stations at a cycle time of 8")


def test_pasted_cells_stay_text_and_rules_can_be_typed(visit):
    markup = "<img src=x onerror=alert(1)>"
    page = visit()
    page.get_by_label("From your spreadsheet").fill(f"task\ttime\tpredecessors\nA\t1,5\t\n{markup}\t2\tA\n")
    press(page, "Read these cells")
    page.get_by_label("Takt time", exact=True).fill("3,5")
    expect(page.get_by_label("Apart from of task A")).to_be_hidden()
    press(page, "Edit task rules")
    page.get_by_label("Apart from of task A").fill("Z")
    press(page, "Balance the line")
    expect(page.get_by_role("alert")).to_contain_text("unknown task 'Z'")
    page.get_by_label("Apart from of task A").fill(markup)
    press(page, "Balance the line")
    expect(headline(page)).to_contain_text("2 stations at a takt of 3.5")
    expect(page.locator('.board [data-station="2"]')).to_contain_text(markup)
    assert page.locator("main img").count() == 0
    page.get_by_label("Takt time", exact=True).fill("1,8")
    page.keyboard.press("Tab")
    expect(page.get_by_text("You have changed something since this result")).to_be_visible()
    press(page, "Balance the line")
    expect(headline(page)).to_contain_text("No balance can meet this")
    picture(page, "impossible")


def test_moving_by_mouse_and_keyboard_then_solving_around_a_pin(visit, service):
    page = visit(f"/#job={service.submit(line=BOWMAN, cycle_time=20)}")
    block = page.locator('.chart [data-task="2"]')
    expect(block).to_be_visible()
    page.mouse.move(**centre(block))
    page.mouse.down()
    page.mouse.move(**centre(page.locator('.chart [data-station="1"]')), steps=3)
    page.mouse.up()
    expect(page.locator(".tools")).to_contain_text("Station 1 is 8 over")
    expect(page.locator(".verdict.superseded")).to_be_visible()
    picture(page, "moved")
    press(page, "Undo my moves")
    task(page, 1).focus()
    for station in (2, 3):
        page.keyboard.press("ArrowRight")
        expect(task(page, 1, station)).to_be_focused()
    expect(task(page, 2)).to_have_class(re.compile("broken"))
    page.keyboard.press("p")
    press(page, "Solve again around 1 pin")
    # Nothing can come before task 1, so two stations stay empty.
    expect(headline(page)).to_contain_text("7 stations")
    expect(task(page, 1, 3)).to_have_class(re.compile("pinned"))


def test_a_valid_move_survives_solving_again_and_a_pin_comes_out(visit, service):
    tasks = [{"task": id, "time": 4} for id in "abc"]
    page = visit(f"/#job={service.submit(line={'tasks': tasks}, cycle_time=10, initial=[['a', 'b'], ['c']])}")
    task(page, "b").click()
    page.get_by_label("Station of task b").select_option("2")
    expect(page.locator(".tools")).to_contain_text("Nothing is broken")
    press(page, "Pin here")
    press(page, "Unpin")
    page.get_by_role("button", name="Solve again", exact=True).click()
    expect(page.locator(".verdict.good:not(.superseded)")).to_be_visible()
    expect(page.locator('.board [data-station="2"] .task:not(.pinned) b')).to_have_text(["b", "c"])


def test_dragging_and_tapping_on_a_tablet(visit, service):
    page = visit(f"/#job={service.submit(line=BOWMAN, cycle_time=20)}", TABLET)
    touch = page.context.new_cdp_session(page)

    def swipe(source, target):
        source.evaluate("(node) => node.scrollIntoView({block: 'center'})")
        start, end = centre(source), centre(target)
        path = [{axis: start[axis] + (end[axis] - start[axis]) * step / 4 for axis in "xy"} for step in range(5)]
        for kind, points in (
            ("touchStart", path[:1]),
            *(("touchMove", [point]) for point in path[1:]),
            ("touchEnd", []),
        ):
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    swipe(task(page, 8).locator(".grip"), page.locator(".board .spare"))
    expect(task(page, 8, 6)).to_be_visible()
    swipe(page.locator('.chart [data-task="1"]'), page.locator('.chart [data-station="2"]'))
    expect(task(page, 1, 2)).to_be_visible()
    swipe(task(page, 2), page.locator('.board [data-station="3"]'))
    expect(task(page, 2, 3)).to_be_visible()
    picture(page, "tablet")
    task(page, 8).tap()
    page.get_by_label("Station of task 8").select_option("5")
    expect(task(page, 8, 5)).to_be_visible()


def test_watching_a_search_and_stopping_it(visit, service):
    page = visit(f"/#job={service.submit(line=hard_line(), cycle_time=1000, method='cbc', time_limit=120, threads=1)}")
    expect(page.locator(".watching .figures")).to_contain_text(re.compile(r"\(stations\)\d+Proved: nothing below\d+"))
    expect(page.locator(".watching svg")).to_contain_text("Best balance")
    picture(page, "watching")
    press(page, "Stop and keep the best")
    expect(headline(page)).to_contain_text("Stopped early")
    expect(page.locator(".verdict")).to_contain_text(re.compile(r"at most \d+ stations? could still be saved"))
    picture(page, "stopped")


def test_a_message_from_the_search_is_shown(visit, service):
    """The search is compiled once on a machine, so that news is played to the page."""
    id = service.submit(line=BOWMAN, cycle_time=20, smooth=True)
    news = {
        "number": 1,
        "seconds": 0,
        "objective": 5,
        "lower_bound": 5,
        "gap": 0,
        "message": "compiling the search, once",
    }
    page = visit()
    body = f"event: progress\ndata: {json.dumps(news)}\n\n"
    page.evaluate(
        """(body) => {
            const real = fetch;
            const stream = new ReadableStream({start: (events) => events.enqueue(new TextEncoder().encode(body))});
            window.fetch = async (path, init) => path.endsWith("/events") ? new Response(stream) : real(path, init);
        }""",
        body,
    )
    page.goto(f"{service.url}/#job={id}")
    expect(page.locator(".watching .notice")).to_have_text("Compiling the search, once")
    expect(page.locator(".watching h2")).to_have_text("Proved best in stations. Now evening out the work…")


def test_the_frontier_and_a_sequence_plan(visit):
    page = visit()
    press(page, "Estimated times")
    press(page, "Compare station counts")
    expect(headline(page)).to_contain_text("4 stations for α = 0.9375, 5 stations for the longest times")
    picture(page, "frontier")
    press(page, "Show 5 stations")
    expect(page.locator(".board .station:not(.spare)")).to_have_count(5)
    page.get_by_role("link", name="New line").click()
    press(page, "Click pen")
    page.get_by_label("Tool changes, at most").fill("2")
    picture(page, "product")
    press(page, "Find the best sequence")
    expect(headline(page)).to_have_text(re.compile(r"Proved best\d steps with a total time"))
    expect(page.locator("#answer .chart")).to_contain_text("barrel")
    picture(page, "sequence")
    press(page, "Balance these steps on a line")
    expect(page.get_by_label("Takt time", exact=True)).to_be_visible()


def test_a_new_rule_shows_where_the_line_has_its_columns(visit, tmp_path):
    with serve(extend(tmp_path)) as extended:
        page = visit(at=extended)
        press(page, "Desk fan")
        expect(page.get_by_text("Edit task rules")).to_be_visible()
        for label in ("Posture", "Jigs at most", "Move at most"):
            expect(page.get_by_label(label)).to_be_hidden()

        page.get_by_role("link", name="New line").click()
        page.get_by_label("From your spreadsheet").fill(SHEET.replace("takes:air", "air"))
        press(page, "Read these cells")
        expect(page.get_by_label("Meaning of column Bord")).to_have_value("flank")
        page.get_by_label("Meaning of column air").select_option("takes:air")
        page.get_by_label("Takes: air of task a").fill("0,5")
        page.get_by_label("Jigs of task c").fill("long vice; clamp")
        page.get_by_label("Takt time", exact=True).fill("7")
        page.get_by_label("Jigs at most").fill("2")
        page.get_by_label("air", exact=True).fill("4,5")
        page.get_by_text("More options").click()
        page.get_by_label("Posture").select_option("seated")
        picture(page, "new-rule")
        press(page, "Balance the line")
        expect(headline(page)).to_contain_text("2 stations")

        request = extended.client.get(f"/v1/jobs/{page.url.rpartition('=')[2]}/request").json()
        assert (request["posture"], request["most_jigs"], request["ration"]) == ("seated", 2, {"air": "4.5"})
        first, _, last = request["line"]["tasks"]
        assert (first["takes:air"], last["jigs"]) == (0.5, ["long vice", "clamp"])
        page.reload()
        expect(page.get_by_label("air", exact=True)).to_have_value("4,5")
        expect(page.get_by_label("Posture")).to_be_visible()
        expect(page.get_by_label("Posture")).to_have_value("seated")


def test_the_page_asks_for_the_token(visit, guarded):
    page = visit(at=guarded)
    page.get_by_label("Token", exact=True).fill("wrong")
    press(page, "Continue")
    expect(page.get_by_text("That token was refused")).to_be_visible()
    picture(page, "token")
    page.get_by_label("Token", exact=True).fill("sesame")
    press(page, "Continue")
    press(page, "Desk fan")
    press(page, "Balance the line")
    expect(headline(page)).to_contain_text("4 stations at a takt of 120")


def test_the_api_s_page_works_offline(visit):
    page = visit("/docs")
    page.locator("#operations-Jobs-submit_job button").first.click()
    press(page, "Try it out")
    press(page, "Execute")
    expect(page.locator(".live-responses-table .response .response-col_status")).to_have_text("202")
    picture(page, "api")


def test_the_page_says_how_to_recheck_and_offers_a_proof(visit, service):
    page = visit(f"/#job={service.submit(line=PINNED, cycle_time=9, method='cbc', scenario='Takt 9')}")
    page.get_by_text("Re-check this", exact=True).click()
    press(page, "solve again with a proof file")
    expect(page.get_by_label("Scenario", exact=True)).to_have_value("Takt 9, with proof")
    page.get_by_text("Re-check this", exact=True).click()
    expect(page.locator(".recheck")).to_contain_text("download its proof and add --proof result.proof")
    picture(page, "proof")
    with page.expect_download() as download:
        press(page, "its proof")
    assert download.value.path().read_bytes().startswith(b"alb-opt proof 1 ")
    assert download.value.suggested_filename == "result.proof"
    with page.expect_download() as download:
        press(page, "the result")
    assert download.value.suggested_filename == "result.json"
