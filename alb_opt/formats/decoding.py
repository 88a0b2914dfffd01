"""From bytes to text."""

from typing import NamedTuple

from alb_opt.core.errors import InputError


class Decoded(NamedTuple):
    text: str


def decode(data: bytes) -> Decoded:
    try:
        return Decoded(data.decode("utf-8-sig"))
    except UnicodeDecodeError:
        raise InputError("the file is not UTF-8 text") from None
