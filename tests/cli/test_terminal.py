import subprocess


def test_a_warning_is_read_once_and_beside_the_verdict(spawn):
    def lines(words):
        return spawn(words, stderr=subprocess.STDOUT).communicate()[0].decode().splitlines()

    said = lines("solve example:bowman --cycle-time 500")
    (place,) = [place for place, text in enumerate(said) if text.startswith("warning:")]
    assert said[place + 1].startswith("Optimal")
    assert sum(text.startswith("warning:") for text in lines("solve example:bowman --cycle-time 500 --json")) == 1


def test_the_takt_stands_beside_the_planned_cycle_time(cli):
    for command in ("solve", "check"):
        rows = [text.split() for text in cli(f"{command} example:mower --takt 72 --utilization 90%").out.splitlines()]
        assert ["Takt", "72", "s"] in rows and ["Planned", "cycle", "time", "64.8", "s"] in rows


def test_an_overloaded_station_has_no_negative_idle_time(cli):
    out = cli("check example:mower --takt 35").out
    assert "36 over" in out and "60.21%" in out and " -" not in out
