import struct

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oefst
from oefst.lookup import storage
from oefst.lookup.kernel.planes import is_sorted, shifted, unpacked


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda content: content[:-3], "damaged"),
        (lambda content: content[:12], "damaged"),
        (lambda content: content[:-1] + b"x", "damaged"),
        (lambda content: content.replace(b"\r\n", b"\n", 1), "damaged"),
        (lambda content: content[:8] + struct.pack("<I", 99) + content[12:], "newer oefst"),
        (lambda content: b"", "not an oefst transducer"),
    ],
)
def test_a_bad_transducer_file_says_why(toy, tmp_path, spoil, message):
    path = tmp_path / "bad.fst"
    path.write_bytes(spoil(storage.to_bytes(toy.morphology)))
    with pytest.raises(oefst.TransducerError, match=f"bad.fst: .*{message}"):
        oefst.load(path)


EDGY = st.lists(st.sampled_from([0, 1, 2, 254, 255]), max_size=4).map(bytes).map(int.from_bytes)


@settings(max_examples=300)
@given(st.lists(EDGY, max_size=6))
def test_packed_numbers_come_back_with_their_greatest(numbers):
    width, planes = storage._pack(numbers)
    found, greatest = unpacked(memoryview(planes), width)
    assert (list(found), greatest) == (numbers, max(numbers, default=0))
    assert is_sorted(found) == (numbers == sorted(numbers))
    assert list(shifted(found, -1)) == [number - 1 for number in numbers]
