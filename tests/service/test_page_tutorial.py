"""The tutorial's steps in the page. With ALB_OPT_SCREENSHOTS=docs/images, this makes its pictures again."""

import io
import os
from pathlib import Path

from PIL import Image

from alb_opt.formats.examples import example_path
from tests.service.browsing import centre, expect, headline, press, task

WINDOW = {"viewport": {"width": 1280, "height": 980}}


def illustrate(name, part, **area):
    """A palette makes the file about half the size."""
    if folder := os.environ.get("ALB_OPT_SCREENSHOTS"):
        shot = Image.open(io.BytesIO(part.screenshot(**area))).convert("RGB")
        shot.quantize(dither=Image.Dither.NONE).save(Path(folder, f"tutorial-{name}.png"), optimize=True)


def test_the_tutorial_leads_from_the_sheet_to_the_wall(visit, tmp_path):
    page = visit(device=WINDOW)
    expect(page.get_by_role("button", name="Bicycles")).to_be_visible()
    page.locator("#file").set_input_files(example_path("mower"))
    page.get_by_label("Demand", exact=True).check()
    page.get_by_label("Units per shift").fill("450")
    page.get_by_label("Time per shift").fill("8 h")
    page.get_by_text("Breaks and utilization").click()
    page.get_by_label("Breaks", exact=True).fill("30 min")
    expect(page.locator("#worked-takt")).to_contain_text("60 s")
    illustrate("data", page, clip={"x": 0, "y": 0, "width": 1280, "height": 660})

    press(page, "Judge today’s balance")
    expect(page.locator("#answer")).to_contain_text("Station 4 is 11")
    press(page, "Balance the line")
    expect(headline(page)).to_contain_text("Proved best7 stations at a takt of 60 s")
    expect(page.locator(".verdict")).to_contain_text("3 moves")
    expect(page.locator('.chart [data-task="12"]')).to_be_visible()
    illustrate("result", page)
    with page.expect_download() as download:
        press(page, "Report")
    download.value.save_as(tmp_path / "wall.html")

    task(page, 12).scroll_into_view_if_needed()
    page.mouse.move(**centre(task(page, 12)))
    page.mouse.down()
    page.mouse.move(**centre(page.locator('.board [data-station="6"]')), steps=3)
    page.mouse.up()
    expect(task(page, 12, 6)).to_be_visible()
    expect(page.locator(".tools")).to_contain_text("Nothing is broken")
    board, tools = page.locator(".board").bounding_box(), page.locator(".tools").bounding_box()
    top, bottom = board["y"] - 8, tools["y"] + tools["height"] + 8
    illustrate("move", page, clip={"x": tools["x"] - 8, "y": top, "width": tools["width"] + 16, "height": bottom - top})
    expect(page.get_by_role("button", name="Print", exact=True)).to_be_enabled()

    report = page.context.new_page()
    report.goto((tmp_path / "wall.html").as_uri())
    report.emulate_media(media="print")
    report.set_viewport_size({"width": 1040, "height": 650})
    report.evaluate("document.body.style.margin = '16px'")  # In place of the paper's margin.
    illustrate("wall", report)
    sheet = report.locator(".work-sheet", has_text="Mount wheels")
    expect(sheet).to_contain_text("Station 4")
    illustrate("sheet", sheet)
