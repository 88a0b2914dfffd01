"""A file that alb-opt writes carries a digest of itself, which tells its unedited output from everything else.

The digest lies where programs that read the file are not troubled by it. It is taken with zeros in its own place.
"""

import hashlib
import re
from itertools import chain, repeat

SEAL_HEADER = "digest"
_DIGITS = 16
_ZEROS = b"0" * _DIGITS
_LABEL = b"alb-opt:"
_AS_BLANKS = bytes.maketrans(b"01", b" \t")
_AS_BITS = bytes.maketrans(b" \t", b"01")


def sealed(data: bytes, format: str) -> bytes:
    """A proof has a checksum already."""
    if is_whole_proof(data):
        return data
    place = {"csv": _in_a_column, "xlsx": _in_the_zip_comment}.get(format, _in_a_blank_line)
    return place(data, _digest(place(data, _ZEROS)))


def is_sealed(data: bytes) -> bool:
    if re.fullmatch(rb"[ \t]{64}\n", last := data[-65:]):
        unsealed = _in_a_blank_line(data[:-65], _ZEROS)
        return int(last.translate(_AS_BITS), 2) == int(_digest(unsealed), 16)
    # In a table it ends the first row, and in a workbook the file.
    found = re.search(_LABEL + rb"([0-9a-f]{16})(?:\r\n|\Z)", data)
    if found and found[1] == _digest(data[: found.start(1)] + _ZEROS + data[found.end(1) :]):
        return True
    return is_whole_proof(data)


def is_whole_proof(data: bytes) -> bool:
    head = re.match(rb"alb-opt proof \d+ (\w+)\n", data)
    return head is not None and head[1].decode() == hashlib.sha256(memoryview(data)[head.end() :]).hexdigest()


def _digest(data: bytes) -> bytes:
    return hashlib.sha256(data).hexdigest()[:_DIGITS].encode()


def _in_a_blank_line(data: bytes, digest: bytes) -> bytes:
    """As spaces and tabs after the end, since JSON and .alb have no comments."""
    return data + f"{int(digest, 16):064b}\n".encode().translate(_AS_BLANKS)


def _in_the_zip_comment(data: bytes, digest: bytes) -> bytes:
    """An archive with no comment ends with that comment's length."""
    comment = _LABEL + digest
    return data[:-2] + len(comment).to_bytes(2, "little") + comment


def _in_a_column(data: bytes, digest: bytes) -> bytes:
    """CSV has no place outside its cells. A table of headers alone has it in the header."""
    header = [SEAL_HEADER.encode()] if data.count(b"\r\n") > 1 else []
    cells = chain(header, [_LABEL + digest], repeat(b""))
    return re.sub(rb'("[^"]*")|\r\n', lambda found: found[1] or b"," + next(cells) + b"\r\n", data)
