"""Driving the page in headless Chromium. Set ALB_OPT_SCREENSHOTS to a folder to get a picture of each step."""

import json
import os
from pathlib import Path

import pytest

playwright = pytest.importorskip("playwright.sync_api", reason="the browser tests need playwright, from the dev extra")
expect = playwright.expect
PATIENCE_MS = int(os.environ.get("ALB_OPT_PATIENCE_MS", 90_000))
expect.set_options(timeout=PATIENCE_MS)

LAPTOP = {"viewport": {"width": 1366, "height": 860}}
TABLET = {"viewport": {"width": 820, "height": 1180}, "has_touch": True, "is_mobile": True}
PHONE = {**TABLET, "viewport": {"width": 390, "height": 740}}


def picture(page, name):
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), "the page scrolls sideways"
    if folder := os.environ.get("ALB_OPT_SCREENSHOTS"):
        page.screenshot(path=Path(folder, f"{name}.png"), full_page=True)


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def headline(page):
    return page.locator("#answer .verdict h2")


def task(page, id, station=None):
    return page.locator(f'.board [data-station{f"={json.dumps(str(station))}" if station else ""}] [data-task="{id}"]')


def centre(locator):
    # An element has no box if the page draws it anew between finding and measuring it.
    while (box := locator.bounding_box()) is None:
        expect(locator).to_be_visible()
    return {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}


def cell(page, label):
    return page.get_by_label(label, exact=True)


def paste(field, text):
    field.evaluate(
        """(field, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            field.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
        }""",
        text,
    )


def downloaded(page, button):
    with page.expect_download() as download:
        press(page, button)
    return download.value


def drag(page, source, target):
    target.scroll_into_view_if_needed()
    page.mouse.move(**centre(source))
    page.mouse.down()
    page.mouse.move(**centre(target), steps=4)
    page.mouse.up()


def started(visit, device=LAPTOP):
    page = visit(device=device)
    expect(page.get_by_role("button", name="Bicycles")).to_be_visible()
    return page


def pasted(visit, cells, device=LAPTOP):
    page = started(visit, device)
    page.locator("#cells").fill(cells)
    press(page, "Read these cells")
    expect(page.locator("#work")).to_be_visible()
    return page


def upload(page, name, text, field="#file"):
    page.set_input_files(field, {"name": name, "mimeType": "text/plain", "buffer": text.encode()})


def answer(page, *choices):
    for choice in choices:
        page.locator(".asking").get_by_label(choice).check()
    page.locator(".asking .primary").click()


def saved(page):
    expect(page.locator("#saved")).to_have_text("Saved")


def id_in(page):
    return page.url.rpartition("=")[2]


def move(page, id, station):
    page.locator(f'.board [data-task="{id}"]').click()
    cell(page, f"Station of task {id}").select_option(index=station - 1)
    expect(task(page, id, station)).to_be_visible()
