"""What the precedences imply, for tasks that are numbered in a workable order."""

from alb_opt.balancing.search.kernel import bits
from alb_opt.balancing.search.kernel.arrays import Array
from alb_opt.balancing.search.kernel.compiled import entry_point


@entry_point
def close(times: Array, arcs: Array, followers: Array, weights: Array) -> None:
    """Fill in each task's followers and positional weight. The arcs are sorted by their second task."""
    words = followers.shape[1]
    for arc in range(len(arcs) - 1, -1, -1):
        earlier, later = arcs[arc, 0], arcs[arc, 1]
        bits.add(followers, earlier, later)
        for word in range(later >> 6, words):
            followers[earlier, word] |= followers[later, word]
    for task in range(len(times)):
        weights[task] = times[task] + bits.total(followers, task, words, times)


@entry_point
def find_dominators(times: Array, followers: Array, classes: Array, dominators: Array, dominated: Array) -> None:
    """Jackson (1956): a task dominates a later one of its class if it is as long and has all the same followers.

    Tasks of one class are bound by the same constraints; a task of class zero is like no other.
    """
    words = followers.shape[1]
    for task in range(len(times)):
        for other in range(task):
            if times[other] >= times[task] and classes[other] == classes[task] != 0:
                word = task >> 6
                while word < words and not followers[task, word] & ~followers[other, word]:
                    word += 1
                if word == words:
                    bits.add(dominators, task, other)
                    bits.add(dominated, other, task)
