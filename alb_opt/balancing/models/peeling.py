"""Narrower windows on a tight line, from listing the few ways in which its first stations can be filled."""

from collections.abc import Sequence

from alb_opt.core.precedence import Precedence, members

# About a twentieth of a second.
_MOST_STEPS = 40_000


def peel(
    precedence: Precedence, times: Sequence[int], cycle: int, stations: int, earliest: list[int], latest: list[int]
) -> None:
    """Narrow the windows in place. Every balance stays inside them, since no filling is dropped as dominated."""
    total = sum(times)
    if stations * cycle - total >= cycle:
        return
    lister = _Lister(precedence, times, cycle)
    markings = {0: 0}
    for station in range(stations):
        due = sum(1 << task for task, last in enumerate(latest) if last <= station)
        ready = [task for task in precedence.order if earliest[task] <= station]
        markings = lister.after_station(markings, ready, due, total - (stations - 1 - station) * cycle)
        if lister.steps > _MOST_STEPS:
            return
        somewhere, everywhere = 0, (1 << len(times)) - 1
        for marking in markings:
            somewhere, everywhere = somewhere | marking, everywhere & marking
        for task in ready:
            if not somewhere >> task & 1:
                earliest[task] = station + 1
        for task in members(everywhere):
            latest[task] = min(latest[task], station)
        if not markings:
            return


class _Lister:
    def __init__(self, precedence: Precedence, times: Sequence[int], cycle: int) -> None:
        self._needs = [sum(1 << before for before in set(predecessors)) for predecessors in precedence.predecessors]
        self._times, self._cycle = times, cycle
        self.steps = 0

    def after_station(self, markings: dict[int, int], ready: Sequence[int], due: int, least: int) -> dict[int, int]:
        """The sets of finished tasks, with their work, that hold all that is due and at least so much work."""
        reached: dict[int, int] = {}
        self.steps += len(self._times) // 4
        for start, work_before in markings.items():
            fillings = [(start, work_before)]
            limit = work_before + self._cycle
            for task in ready:
                if start >> task & 1:
                    continue
                time, needs = self._times[task], self._needs[task]
                longer = [
                    (done | 1 << task, work + time)
                    for done, work in fillings
                    if work + time <= limit and not needs & ~done
                ]
                self.steps += 1 + len(fillings) // 4
                fillings = longer if due >> task & 1 else fillings + longer
                if self.steps > _MOST_STEPS:
                    return {}
            reached.update((done, work) for done, work in fillings if work >= least and not due & ~done)
        return reached
