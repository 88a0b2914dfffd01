"""Proofs of the bare search, their replay, and taking a proof file apart."""

import gzip
import hashlib
import json
import random

from alb_opt import Line, Task, read, solve
from alb_opt.balancing.search.engine import search
from alb_opt.balancing.search.nets import Pruning
from alb_opt.checking.replay.replaying import Replay
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask, fingerprint_under
from alb_opt.core.recording import Recording, proof_file
from alb_opt.core.scaling import scale
from alb_opt.core.timing import timing


def lumpy_line(seed, size, cycle=30):
    """Two or three tasks to a station, so that the bounds leave much to the search."""
    rng = random.Random(seed)
    return Line(
        Task(
            f"t{index}",
            rng.randint(cycle // 6, 2 * cycle // 3),
            [f"t{earlier}" for earlier in range(max(0, index - 6), index) if rng.random() < 0.25],
        )
        for index in range(size)
    )


def searched(line, options, convex_loads=False):
    """The incumbent of a recorded search that had no warm start and no certificate."""
    problem = scale(line, ask(line, **options))
    incumbent = Incumbent(problem)
    incumbent.recording = Recording(room=10**8)
    search(problem, incumbent, Budget(100), Pruning(convex_loads=convex_loads))
    return incumbent


def replay(line, options, refutations):
    """Raises an InputError unless each refutation holds."""
    question = ask(line, **options)
    data = proof_file(fingerprint_under(line, question), question.to_dict(), refutations)
    run = Replay(Budget(), lambda done, message: None)
    run.run(data, line, question, timing(line, question))
    return run


def unpacked(data):
    """The head, the refutation and the markings' bytes of a file that has one refutation."""
    head, refutation, markings = gzip.decompress(data.partition(b"\n")[2]).split(b"\n", 2)
    return json.loads(head), json.loads(refutation), markings


def repacked(head, refutation, markings):
    return with_checksum(gzip.compress(f"{json.dumps(head)}\n{json.dumps(refutation)}\n".encode() + markings))


def with_checksum(body):
    return f"alb-opt proof 1 {hashlib.sha256(body).hexdigest()}\n".encode() + body


def called_optimal(document):
    """A balance or a sequence, relabelled as proved by the search."""
    claim = {"status": "optimal", "lower_bound": document["objective"], "gap": 0}
    proof = document["proof"] | {"kind": "search"}
    return {key: value for key, value in document.items() if key != "verdict"} | claim | {"proof": proof}


def forged_optimum():
    """A cycle time of 94, where the optimum is 89 and the certificates reach 86."""
    return called_optimal(solve(read("example:mower"), stations=4, method="rpw").to_dict())
