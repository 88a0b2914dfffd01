"""Reading a product from a JSON file."""

import os
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from alb_opt.assembly_plans.product import Product
from alb_opt.assembly_plans.product_json import plain_key, product_from_dict
from alb_opt.core.errors import InputError
from alb_opt.formats.examples import resolved
from alb_opt.formats.files import FilePath, check_size, parse_json, read_file


def read_product(source: FilePath | Mapping[str, Any]) -> Product:
    """Read a product, for `sequence`.

    Args:
        source: the path of a JSON file, ``example:NAME`` for a packaged example, or a dict of the same form. It has
            ``parts``, and either ``operations`` or ``liaisons``.

    Returns:
        The product as an AND/OR graph. Its `notes` say what was left out.

    Raises:
        InputError: if it is malformed, is past a size limit, or has no way to build the whole product.

    >>> join = {"id": "fit", "inputs": [["cap"], ["body"]], "time": 3}
    >>> alb_opt.read_product({"parts": ["cap", "body"], "operations": [join]}).plan_count
    1
    """
    if isinstance(source, Mapping):
        return product_from_dict(source)
    if not isinstance(source, str | os.PathLike):
        raise InputError("a product is read from the path of a JSON file, or from a dict")
    path = resolved(source)
    product = read_product_bytes(read_file(path), path)
    vars(product)["files"] = (os.path.abspath(path),)  # A copy would be validated all over again.
    return product


def read_product_bytes(data: bytes, filename: str) -> Product:
    check_size(data, filename)
    try:
        return product_from_dict(parse_json(data, filename), PurePath(filename).stem)
    except InputError as error:
        raise error.located(filename) from None


def is_product_file(path: FilePath) -> bool:
    """Whether the file is meant as a product, valid or not, and not as a line."""
    if not os.path.isfile(path):
        return False  # A pipe can be read only once.
    try:
        return is_product_bytes(read_file(path))
    except InputError:
        return False


def is_product_bytes(data: bytes) -> bool:
    try:
        document = parse_json(data, "the file")
    except InputError:
        return False
    keys = {plain_key(key) for key in document} if isinstance(document, dict) else set()
    return "tasks" not in keys and bool(keys & {"parts", "liaisons"})
