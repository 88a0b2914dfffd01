"""The kernel's cache, on a function that compiles in a moment."""

import errno
import runpy

import numba
import pytest
from numba.core.caching import IndexDataCacheFile

SOURCE = """
from alb_opt.balancing.search.kernel.compiled import entry_point

@entry_point
def shifted(number):
    return number + 0x12345678
"""
SHIFT = 0x12345678


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Each call gives the function as a new process would have it."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    (tmp_path / "tiny.py").write_text(SOURCE)
    return lambda: runpy.run_path(str(tmp_path / "tiny.py"), run_name=__name__)["shifted"]


def other_constant(data):
    """Code that loads and runs, and gives a wrong answer."""
    changed = data.replace(SHIFT.to_bytes(4, "little"), (SHIFT + 1).to_bytes(4, "little"))
    # Not every processor holds a constant in one piece.
    return changed if changed != data else data[:-200] + bytes(100) + data[-100:]


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [("nbi", lambda data: b""), ("nbi", lambda data: data[:-20]), ("nbc", lambda data: b""), ("nbc", other_constant)],
)
def test_a_damaged_file_is_compiled_again_and_then_cached(load, tmp_path, suffix, damage):
    load()(1)
    (path,) = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    mending, mended = load(), load()
    assert mending(1) == mended(1) == SHIFT + 1
    assert (len(mending.stats.cache_hits), len(mended.stats.cache_hits)) == (0, 1)


def test_code_that_cannot_be_saved_still_runs(load, monkeypatch):
    def full_disk(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, "save", full_disk)
    assert load()(1) == SHIFT + 1
