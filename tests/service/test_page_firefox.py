"""The page's main path in Firefox, over Marionette."""

import shutil
import socket

import pytest

from tests.service.waiting import until

marionette = pytest.importorskip(
    "marionette_driver.marionette", reason="this needs marionette-driver, from the dev extra"
)
FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
CELLS = "task,name,time\na,Base,6\nb,Stem,3\nc,Shade,4"


@pytest.fixture
def firefox(tmp_path):
    if not FIREFOX:
        pytest.skip("this needs Firefox on PATH")
    # With port 0 the driver would not learn which one Firefox took.
    driver = marionette.Marionette(
        port=free_port(), bin=FIREFOX, headless=True, workspace=str(tmp_path), gecko_log=str(tmp_path / "gecko.log")
    )
    try:
        driver.start_session()
        driver.set_window_rect(width=1366, height=1400)
        yield driver
    finally:
        driver.cleanup()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def test_from_pasted_cells_to_a_moved_balance_that_outlives_a_reload(firefox, service):
    def find(selector, text=""):
        script = """const [selector, text] = arguments;
            return [...document.querySelectorAll(selector)]
                .find((node) => node.checkVisibility() && node.textContent.includes(text));"""
        return until(lambda: firefox.execute_script(script, [selector, text]))

    firefox.navigate(service.address)
    find("#examples button")
    find("#cells").send_keys(CELLS)
    find("#paste button").click()
    find(".asking [value=keep]").click()
    find(".asking .primary").click()
    find(".tasks tbody tr:last-child [data-column=name]").send_keys(" and bulb")
    find("[name=cycle_time]").send_keys("10")
    find("#solve").click()
    find(".verdict h2", "2 stations at a takt of 10")

    source, target = find('.board [data-task="c"]', "Shade and bulb"), find(".board .spare")
    firefox.execute_script("arguments[0].scrollIntoView({block: 'center'})", [source])
    mouse = firefox.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
    mouse.pointer_move(0, 0, origin=source).pointer_down().pointer_move(0, 0, origin=target).pointer_up().perform()
    find(".tools", "Nothing is broken")
    find("#saved", "Saved")
    firefox.refresh()
    find('.board [data-station="3"] [data-task="c"]')
    find("[data-action=keep]").click()
    find(".verdict h2", "Your own balance")
    stations = service.ended(firefox.get_url().rpartition("=")[2])["result"]["stations"]
    assert stations[2]["tasks"] == ["c"]
