# cython: boundscheck=False, cdivision=True
"""Products of vectors of small whole numbers, which come out the same on every machine.

Each function checks its sizes once, and not each index, so that the compiler can do many
multiplications at a time. Uncompiled, a matrix is multiplied as a few very long integers.
"""

import sys
from array import array
from collections.abc import MutableSequence
from operator import mul

from oefst.lookup.kernel import IS_COMPILED

_IS_COMPILED = IS_COMPILED  # a copy that compiled code reads as a C value
_LANE_ZERO = 1 << 31


class Vector:
    def __init__(self, size: int) -> None:
        self.values = array("h", bytes(2 * size))
        self.size = size

    def dot(self, other: "Vector") -> int:
        if other.size != self.size:
            raise ValueError("the vectors differ in size")
        if not _IS_COMPILED:
            return int(sum(map(mul, self.values, other.values)))
        total = 0
        for at in range(self.size):
            total += self.values[at] * other.values[at]
        return total


class Matrix:
    def __init__(self, values: bytes, columns: int) -> None:
        """`values` are signed bytes, a row at a time."""
        self._values = array("h", array("b", values))
        self.rows, self.columns = len(values) // columns, columns
        self._lanes: list[int] = []
        if not _IS_COMPILED:
            self._zeros = int.from_bytes(array("I", [_LANE_ZERO]) * self.rows, sys.byteorder)
            for column in range(columns):
                own = array("I", [x + _LANE_ZERO for x in array("b", values)[column::columns]])
                self._lanes.append(int.from_bytes(own, sys.byteorder) - self._zeros)

    def times(self, vector: Vector, sums: MutableSequence[int]) -> None:
        if vector.size != self.columns or len(sums) < self.rows:
            raise ValueError("the matrix and the vector differ in size")
        if not _IS_COMPILED:
            packed = sum(map(mul, vector.values, self._lanes), self._zeros)
            lanes = array("I", packed.to_bytes(4 * self.rows, sys.byteorder))
            for row in range(self.rows):
                sums[row] = lanes[row] - _LANE_ZERO
            return
        values, own, columns = self._values, vector.values, self.columns
        for block in range(self.rows // 4):  # four rows share each reading of the vector
            first = second = third = fourth = 0
            start = 4 * block * columns
            for column in range(columns):
                first += values[start + column] * own[column]
                second += values[start + columns + column] * own[column]
                third += values[start + 2 * columns + column] * own[column]
                fourth += values[start + 3 * columns + column] * own[column]
            row = 4 * block
            sums[row], sums[row + 1], sums[row + 2], sums[row + 3] = first, second, third, fourth
        for row in range(self.rows // 4 * 4, self.rows):
            total, start = 0, row * columns
            for column in range(columns):
                total += values[start + column] * own[column]
            sums[row] = total
