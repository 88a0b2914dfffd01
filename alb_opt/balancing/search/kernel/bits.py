"""Sets as rows of 64-bit words. The words are signed, as Numba turns mixed signs into floats."""

from typing import Any

from numba.cpython.unsafe import numbers

from alb_opt.balancing.search.kernel.arrays import Array
from alb_opt.balancing.search.kernel.compiled import inlined

trailing_zeros: Any = numbers.trailing_zeros


@inlined
def has(sets: Array, row: int, member: int) -> bool:
    return bool(sets[row, member >> 6] >> (member & 63) & 1)


@inlined
def add(sets: Array, row: int, member: int) -> None:
    sets[row, member >> 6] |= 1 << (member & 63)


@inlined
def remove(sets: Array, row: int, member: int) -> None:
    sets[row, member >> 6] &= ~(1 << (member & 63))


@inlined
def lowest(word_index: int, word: int) -> Any:
    """The least member in a word that is not empty."""
    return 64 * word_index + trailing_zeros(word)


@inlined
def first(sets: Array, row: int, words: int) -> Any:
    """The least member, or −1."""
    for index in range(words):
        if sets[row, index]:
            return lowest(index, sets[row, index])
    return -1


@inlined
def total(sets: Array, row: int, words: int, values: Array) -> int:
    """The sum of the members' values."""
    result = 0
    for index in range(words):
        word = sets[row, index]
        while word:
            result += values[lowest(index, word)]
            word &= word - 1
    return result


@inlined
def shifted_word(sets: Array, row: int, index: int, shift: int) -> Any:
    """One word of the set whose members are those of `row` plus `shift`."""
    source, offset = index - (shift >> 6), shift & 63
    if source < 0:
        return 0
    word = sets[row, source] << offset
    if source and offset:
        word |= sets[row, source - 1] >> (64 - offset) & ~(-1 << offset)
    return word


@inlined
def any_between(sets: Array, row: int, least: int, most: int) -> bool:
    index = least >> 6
    word = sets[row, index] & -1 << (least & 63)
    while not word and index < most >> 6:
        index += 1
        word = sets[row, index]
    return bool(word != 0 and lowest(index, word) <= most)
