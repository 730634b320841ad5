"""An array is stored as planes: the lowest byte of every number, then the next, and so on."""

import sys
from array import array

from oefst.lookup.kernel import IS_COMPILED


def _interleave(planes: memoryview, width: int, numbers: "array[int]") -> int:
    """Fill in `numbers`, and return the greatest. Uncompiled, this would take seconds."""
    count, greatest = len(numbers), 0
    for at in range(count):
        value = planes[at]
        for place in range(1, width):
            byte = planes[place * count + at]
            value |= byte << 8 * place
        numbers[at] = value
        greatest = max(greatest, value)
    return greatest


def unpacked(planes: memoryview, width: int) -> tuple["array[int]", int]:
    """Return the numbers of `width` planes, and the greatest of them."""
    if width not in (1, 2, 3, 4):
        raise ValueError(width)
    count = len(planes) // width
    if not count:
        return array("I"), 0
    if IS_COMPILED:
        numbers = array("I", [0]) * count
        return numbers, _interleave(planes, width, numbers)
    content = bytearray(4 * count)
    for place in range(width):
        content[place::4] = planes[place * count : (place + 1) * count]
    numbers = array("I", content)
    if sys.byteorder == "big":
        numbers.byteswap()
    return numbers, max(numbers)


def is_sorted(numbers: "array[int]") -> bool:
    for at in range(1, len(numbers)):  # noqa: SIM110
        if numbers[at - 1] > numbers[at]:
            return False
    return True


def _add_to_each(numbers: "array[int]", by: int, result: "array[int]") -> None:
    for at in range(len(numbers)):
        result[at] = numbers[at] + by


def shifted(numbers: "array[int]", by: int) -> "array[int]":
    """Return signed numbers, each greater than one of these by so much."""
    result = array("q", [0]) * len(numbers)
    _add_to_each(numbers, by, result)
    return result
