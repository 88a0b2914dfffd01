"""Playing a net in place, at a cost per firing that does not grow with the net."""

import heapq
from collections.abc import Sequence

from alb_opt.petri.net import PetriNet


class TokenGame:
    """A marking that starts as the initial one and changes as transitions fire."""

    def __init__(self, net: PetriNet) -> None:
        self.net = net
        self.marking = list(net.initial)
        self.missing = list(map(len, net.inputs))
        """For each transition, how many of its input places are empty."""
        self._consumers = net.consumers
        for tokens, consumers in zip(net.initial, net.consumers, strict=True):
            if tokens:
                for consumer in consumers:
                    self.missing[consumer] -= 1

    def enabled(self) -> list[int]:
        return [transition for transition, missing in enumerate(self.missing) if not missing]

    def fire(self, transition: int) -> list[int]:
        """Move the tokens, and return the transitions that this enables."""
        marking, missing, consumers = self.marking, self.missing, self._consumers
        if missing[transition]:
            raise ValueError(f"transition {self.net.transitions[transition]!r} is not enabled")
        for place in self.net.inputs[transition]:
            marking[place] -= 1
            if not marking[place]:
                for consumer in consumers[place]:
                    missing[consumer] += 1
        enabled = []
        for place in self.net.outputs[transition]:
            marking[place] += 1
            if marking[place] == 1:
                for consumer in consumers[place]:
                    missing[consumer] -= 1
                    if not missing[consumer]:
                        enabled.append(consumer)
        return enabled


def firing_sequence(net: PetriNet, durations: Sequence[int]) -> list[int]:
    """The transitions by finishing time (ties: by index), when each starts as soon as it is enabled.

    The net must come to an end and have no two transitions that compete for a token, as is true of a line's net.
    """
    game = TokenGame(net)
    running = sorted((durations[transition], transition) for transition in game.enabled())
    sequence = []
    while running:
        now, finished = heapq.heappop(running)
        sequence.append(finished)
        for started in game.fire(finished):
            heapq.heappush(running, (now + durations[started], started))
    return sequence
