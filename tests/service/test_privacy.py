"""By default, the service and its files are its owner's alone."""

import sqlite3
import sys
from contextlib import closing
from pathlib import Path

import pytest

from alb_opt import InputError
from alb_opt.service.database import owned_database
from alb_opt.service.privacy import token_of
from alb_opt.service.settings import Limits, Settings
from tests.service.serving import BOWMAN, Served
from tests.service.test_database import stored_database

with_modes = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such modes")


def open_to_others(folder):
    return {path.name for path in (folder, *filter(Path.is_file, folder.iterdir())) if path.stat().st_mode & 0o77}


@with_modes
def test_an_old_open_folder_becomes_private_and_its_token_outlasts_a_restart(tmp_path):
    database = stored_database(tmp_path, 1)
    folder = database.parent
    with closing(sqlite3.connect(database, isolation_level=None)) as old:
        old.executescript("PRAGMA journal_mode = WAL; UPDATE jobs SET name = 'in the log'")
        for path in (folder, *folder.iterdir()):
            path.chmod(0o755)
        with Served(folder, "--workers", "1") as first:
            first.ended(first.submit(line=BOWMAN, cycle_time=20))
            assert {"jobs.sqlite3-wal", "jobs.version-1.sqlite3", "token"} <= {path.name for path in folder.iterdir()}
            assert not open_to_others(folder)
    assert "jobs.version-1.sqlite3" in first.log and first.log.count(first.token) == 1
    with Served(folder, "--workers", "1") as second:
        assert second.token == first.token == (folder / "token").read_text().strip()
        assert second.client.get("/v1/jobs").status_code == 200


@with_modes
def test_a_folder_that_holds_other_things_keeps_its_mode_and_theirs(tmp_path):
    (tmp_path / "plan.txt").touch()
    for path in (tmp_path, tmp_path / "plan.txt"):
        path.chmod(0o755)
    with owned_database(tmp_path):
        assert open_to_others(tmp_path) == {tmp_path.name, "plan.txt"}


def test_a_blank_token_never_opens_the_service(tmp_path):
    settings = Settings(tmp_path, Limits(1, 1, 1, 1, 1), "127.0.0.1", 0, "", 1)
    first = token_of(settings)
    (tmp_path / "token").write_text("")
    assert len(first) == 48 and token_of(settings) not in ("", first)
    (tmp_path / "token").write_text("\n")
    with pytest.raises(InputError, match="no token"):
        token_of(settings)


def test_the_printed_address_lets_every_window_in_and_sets_no_cookie(browser, service):
    from tests.service.browsing import expect

    id = service.submit(line=BOWMAN, cycle_time=20)
    with browser.new_context() as context:
        addresses = []
        context.on("request", lambda request: addresses.append(request.url))
        early, page, api = (context.new_page() for _ in range(3))
        early.goto(f"{service.url}/#job={id}")
        expect(early.locator("#sign-in")).to_be_visible()
        page.goto(service.address)
        expect(page).to_have_url(f"{service.url}/")
        expect(early.locator("#answer")).to_contain_text("5 stations")
        early.reload()
        expect(early.locator("#answer")).to_contain_text("5 stations")
        api.goto(f"{service.url}/docs")
        api.locator("#operations-Jobs-list_jobs button").first.click()
        for name in ("Try it out", "Execute"):
            api.get_by_role("button", name=name).first.click()
        expect(api.locator(".live-responses-table")).to_contain_text(id)
        assert not context.cookies() and not [address for address in addresses if service.token in address]
