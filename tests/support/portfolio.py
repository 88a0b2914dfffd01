"""Changing what the scheduler finds, for one test."""

from alb_opt.balancing import scheduler


def redeclare(monkeypatch, change):
    """`change` takes each method, and returns the one that takes its place, or None."""
    methods = tuple(filter(None, map(change, scheduler.declared())))
    monkeypatch.setattr(scheduler, "declared", lambda: methods)


def as_if_long(monkeypatch):
    """What is declared for lines that are not small runs on the smallest, and briefly."""

    def change(method):
        turns = [
            turn._replace(tasks=range(99), most_seconds=0.2) if turn.tasks.start or method.tasks.start else turn
            for turn in method.turns
            if turn.stage != scheduler.Stage.MOMENT
        ]
        return method._replace(tasks=range(99), turns=turns)

    redeclare(monkeypatch, change)
