"""What the kernel works on. With n tasks, the index n stands for no task."""

from typing import Any, NamedTuple

from alb_opt.balancing.search.kernel.fitting import LoadRules

Array = Any
"""A list, or a numpy array of 64-bit numbers."""

# What `Workpiece.tally` holds. The work that is left for the tasks tied to place p is at TIED_WORK + p.
PLACED, WORK_LEFT, KEY, EARLY, AT_HOME, OPEN_GROUPS, EFFORT, SALT, TIED_WORK = range(9)
# What `Beam.cursor` holds.
ROOM, NEXT_ENTRY, NODES, AT_NODE, LOST, CURSOR_SIZE = range(6)
# How a call of `advance` ends.
PAUSED, FOUND, RAN_DRY = range(3)


class Lists(NamedTuple):
    """For each task, a list of numbers: those from `begins[task]` up to `begins[task + 1]`."""

    begins: Array
    items: Array


class Line(NamedTuple):
    """The tasks and their rules."""

    times: Array
    places: Array
    """The places from which a task can be done, as bits."""
    has_sides: bool
    predecessors: Lists
    successors: Lists
    conflicts: Lists
    mates: Lists
    """The other members of a task's group."""
    allowed: Lists
    """The first and the last of each run of allowed stations. With none, all are allowed."""
    homes: Lists
    homes_at: Array
    """For each station up to the last home, how many tasks are at home there."""
    most_moves: int
    rules: LoadRules
    machines: Array
    """How many there are of each scarce kind. The rules end with a column for each, which has 1 if a task needs it."""
    keys: Array
    """A set of tasks is known by the exclusive or of these."""


class Target(NamedTuple):
    """What one pass looks for, and how."""

    cycle: int
    stations: int
    workers: int
    places: int
    crews: Array
    """The sets of places that a station may man, as bits."""
    due: Array
    """Each task's last possible station."""
    latest: Array
    """Its latest start in that station."""
    ranks: Array
    """Of the tasks that can start first, the lowest is tried first."""
    noise: int
    scores: Array
    """A partial balance scores the scores of its tasks, less the following costs."""
    opening_cost: float
    """For each station and each worker."""
    move_cost: float
    holder_cost: float
    reach: int
    """So many of the free tasks are looked at."""
    dives: int
    patience: int
    """The steps back in one dive."""
    thorough: bool
    """Whether a dive keeps every full load, and not only those with less idle time than its last."""


class Restraint(NamedTuple):
    """What one dive allows itself, drawn at random. A greedy one would spend at once what must last the whole line."""

    most_early: int
    """Tasks ahead of their homes, on the whole line."""
    equipped_places: int
    """The places, as bits, whose workers may take a machine."""
    last_group_start: int


class Workpiece(NamedTuple):
    """One partial balance. Tasks are placed, and taken back in reverse."""

    tally: Array
    trail: Array
    """The placed tasks, in turn."""
    waiting: Array
    """For each task, the number of its predecessors that are not placed."""
    next_free: Array
    previous_free: Array
    station: Array
    place: Array
    finish: Array
    ready: Array
    """When a free task's predecessors in the station `ready_in` end."""
    ready_in: Array
    follows: Array
    """The task before it in its worker's load."""
    last: Array
    """For each place of the open station, its last task."""
    usage: Array
    """A row for each task, of what its worker's load uses up to and with it."""
    holders: Array
    """For each kind of machine, the workers who have one."""
    machine_work: Array
    """For each kind, the time of its tasks that are not placed."""
    vacated: Array
    """For each of those stations that are homes, how many of its tasks were placed before it."""
    score: Array
    """For each length of the trail."""


class Beam(NamedTuple):
    """Partial balances that end with a full station, in buckets by the workers that they have room for still.

    A station takes up at most as many workers as it has places, so one bucket more than that is in use at a time.
    An entry becomes a node of the tree when its turn comes.
    """

    cursor: Array
    width: int
    longest_load: int
    sizes: Array
    floors: Array
    """The lowest score in each bucket that is full."""
    scores: Array
    keys: Array
    parents: Array
    stations: Array
    workers: Array
    lengths: Array
    loads: Array
    """For each entry, the last station's tasks in turn, each as task × places + place."""
    node_parents: Array
    node_stations: Array
    node_ends: Array
    """A node's load is in `node_loads`, from the end of the node before it."""
    node_loads: Array
    path: Array
