"""Lines that are not straight, in the page."""

from tests.service.browsing import drag, expect, headline, pasted, picture, press, task

CELLS = """task\tname\ttime\tpredecessors\tside\tequipment\tcategory
a\tLift the body onto the carrier\t4\t\tL\tjig\tNVA
b\tBolt the right-hand sill\t5\ta\tR\tjig\tVA
c\t安装左侧车门并拧紧铰链螺栓\t6\ta\tL\t\tvalue added
d\tWipe\t3\tb\t\t\twalking"""


def test_a_two_sided_line_shows_its_workers_their_waits_and_the_machines(visit):
    page = pasted(visit, CELLS)
    page.get_by_label("Takt time", exact=True).fill("12")
    expect(page.get_by_label("Save first")).to_be_hidden()
    page.get_by_label("Layout").select_option("two-sided")
    page.get_by_label("Save first").select_option("stations")
    press(page, "Balance the line")
    expect(headline(page)).to_contain_text("2 workers on 1 station at a takt of 12")
    card = page.locator("#answer .verdict")
    for words in ("fewer than 1 station", "Machines needed: 2 × jig", "Efficiency75.0%", "Value-added61.1%"):
        expect(card).to_contain_text(words)
    expect(page.locator("#answer .chart")).to_contain_text("waits 4")
    expect(page.locator(".board [data-worker=R] .wait")).to_have_text("waits 4")
    expect(page.locator(".board .over")).to_have_count(0)
    picture(page, "two-sided")
    drag(page, task(page, "d"), page.locator(".board [data-worker=L] h4"))
    expect(page.locator(".board [data-worker=L] [data-task=d]")).to_be_visible()
    expect(page.locator(".tools")).to_contain_text("its last task ends at 13")


def test_workers_can_be_given_for_parallel_stations_and_a_move_may_not_pass_them(visit):
    page = pasted(visit, "task\ttime\tpredecessors\na\t30\t\nb\t6\ta\nc\t4\tb")
    page.get_by_text("Stations", exact=True).click()
    workers = page.get_by_label("Or the number of workers")
    expect(workers).to_be_hidden()
    page.get_by_label("Layout").select_option(label="Parallel stations")
    page.get_by_label("Copies of one station").fill("3")
    workers.fill("4")
    press(page, "Balance the line")
    expect(headline(page)).to_contain_text("4 workers on 2 stations at a cycle time of 10")
    expect(page.locator("#answer .saving")).to_contain_text("A straight line needs a cycle time of 30")
    expect(page.locator("#answer .chart")).to_contain_text("Copy 3")
    page.reload()
    expect(page.locator('.board [data-station="1"] h3')).to_contain_text("30 / 30")
    expect(workers).to_have_value("4")
    expect(page.get_by_label("Copies of one station")).to_have_value("3")
    picture(page, "parallel")
    task(page, "c").press("ArrowRight")
    expect(page.locator(".tools")).to_contain_text("5 workers; the most allowed is 4")
    page.get_by_label("Layout").select_option("u")
    expect(page.get_by_label("Copies of one station")).to_be_hidden()
    page.get_by_label("Number of stations").fill("2")
    press(page, "Balance the line")
    expect(page.locator(".board [data-worker=exit]")).to_have_count(2)
    picture(page, "u")


def test_extra_workers_count_in_the_pages_efficiency(visit):
    page = pasted(visit, "task\ttime\tpredecessors\na\t95\t\nb\t37\ta")
    page.get_by_label("Takt time", exact=True).fill("60")
    page.get_by_text("More options").click()
    page.get_by_label("extra workers").check()
    press(page, "Balance the line")
    expect(headline(page)).to_contain_text("3 workers on 2 stations")
    for words in ("Efficiency per worker73.3%", "Idle time per unit48"):
        expect(page.locator("#answer .figures")).to_contain_text(words)
