import pytest

# With a cycle time of 10, the longest task first needs three stations for "tight", where two suffice.
LINES = {"easy": (5, 5, 5), "tight": (4, 4, 3, 3, 3, 3)}


@pytest.fixture
def lines(tmp_path):
    folder = tmp_path / "lines"
    folder.mkdir()
    for name, times in LINES.items():
        rows = "".join(f"t{task},{time},,{{}}\n" for task, time in enumerate(times))
        (folder / f"{name}.csv").write_text(f"task,time,predecessors,asked\n{rows}")
    return folder
