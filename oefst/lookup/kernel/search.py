"""Lookup up goes from the key of a word (see `Alphabet.key`) to the paths that spell it.

The search reads a letter at a time, and keeps every path whose weight is within a bound. A node is
the end of a path so far: an index into `step`, `weight` and `parent`. A layer is the nodes after
some letter, which make a range. Both last until the next search begins.
"""

from oefst.lookup.kernel import heed_signals, widened, zeros
from oefst.lookup.kernel.steps import (
    ANY_MASK,
    END_CODE,
    FIRST_STEP,
    HEAD_SIZE,
    STEP_SIZE,
    Steps,
    in_thousandths,
)

# Limits that no real word comes near. They keep a hostile word or grammar from hanging a search.
_MAX_LAYER_SIZE = 4_000  # past this, the cheapest nodes are kept
_MAX_WORK = 800_000  # for one layer; a step that is tried or made counts 5


class Scope:
    """A scope limits a search to paths that weigh at most `limit`, up to the highest tier."""

    def __init__(self, steps: Steps, limit: float) -> None:
        self.steps, self.bound = steps, in_thousandths(limit)


class Search:
    """This search reads the lower side breadth first. It serves one thread at a time."""

    def __init__(self) -> None:
        self.step, self.weight, self.parent = zeros("i", 0), zeros("i", 0), zeros("i", 0)
        self.top = 0
        """The number of nodes."""

    def _make_room(self, count: int) -> None:
        size = self.top + count
        if size > len(self.step):
            self.step = widened(self.step, "i", 2 * size)
            self.weight = widened(self.weight, "i", 2 * size)
            self.parent = widened(self.parent, "i", 2 * size)

    def code(self, letter: str) -> int:
        """Return the number that stands for a letter of a key."""
        return self.steps.codes.get(letter, self.steps.any_letter)

    def begin(self, scope: Scope) -> None:
        """Start a search. Its first layer is from 0 to `top`."""
        self.steps, self.bound, self.top = scope.steps, scope.bound, 0
        self.steps.clear_if_full()
        self._make_room(1)
        self.step[0], self.weight[0], self.parent[0], self.top = FIRST_STEP, 0, -1, 1

    def _advance(self, start: int, end: int, letter: int, bit: int, wanted: int) -> int:
        """Append the nodes that follow those from `start` to `end`, and return where they begin."""
        steps, bound, layer, top = self.steps, self.bound, self.top, self.top
        if steps.work > _MAX_WORK:
            steps.work = 0
            heed_signals()
        last_work = steps.work + _MAX_WORK
        steps.deadline = last_work + 10 * _MAX_WORK
        for node in range(start, end):
            step = self.step[node]
            if not steps.next_letters[step] & bit:
                continue
            weight, tier = self.weight[node], 0
            while steps.tiers[tier] < bound - weight:
                tier += 1
            head = steps.list_of(steps.target[step], letter, tier)
            step, last = head + HEAD_SIZE, steps.list_end[head]
            if top + last - head > len(self.step):
                self.top = top
                self._make_room(last - head)
            while step < last:
                if steps.next_letters[step] & wanted and weight + steps.weight[step] <= bound:
                    self.step[top] = step
                    self.weight[top] = weight + steps.weight[step]
                    self.parent[top] = node
                    top += 1
                step += STEP_SIZE
            steps.work += last - head
            if steps.work > last_work:
                break
        self.top = top
        return layer

    def _narrow(self, layer: int) -> None:
        """Keep only the cheapest nodes of the last layer."""
        nodes = [(self.weight[n], n, self.step[n], self.parent[n]) for n in range(layer, self.top)]
        self.steps.work += 250 * (self.top - layer)
        self.top = layer
        for weight, _, step, parent in sorted(nodes)[:_MAX_LAYER_SIZE]:
            self.step[self.top], self.weight[self.top], self.parent[self.top] = step, weight, parent
            self.top += 1

    def read(self, start: int, end: int, letter: int, wanted: int) -> int:
        """Make the layer after `letter`, of the nodes from which a letter `wanted` can come next.

        `wanted` is a mask. This method and those below return where the layer starts. It ends at
        `top`.
        """
        layer = self._advance(start, end, letter, self.steps.bit[letter], wanted)
        if self.top - layer > _MAX_LAYER_SIZE:
            self._narrow(layer)
        return layer

    def finish(self, start: int, end: int) -> int:
        """Make a layer of the paths from `start` to `end` that can reach a final state."""
        return self.read(start, end, END_CODE, ANY_MASK)

    def _spell(self, scope: Scope, text: str, last_wanted: int) -> int:
        """Start a search, read `text`, and return where the last layer starts."""
        self.begin(scope)
        layer = 0
        following = self.code(text[0]) if text else END_CODE
        for at in range(1, len(text) + 1):
            letter = following
            following = self.code(text[at]) if at < len(text) else END_CODE
            wanted = self.steps.bit[following] if following else last_wanted
            layer = self.read(layer, self.top, letter, wanted)
            if layer == self.top:
                break
        return layer

    def starts(self, scope: Scope, text: str) -> bool:
        """Tell whether any path starts with `text`."""
        return self._spell(scope, text, ANY_MASK) < self.top

    def whole(self, scope: Scope, text: str) -> int:
        """Make a layer of the whole paths that read `text`."""
        layer = self._spell(scope, text, scope.steps.bit[END_CODE])
        return self.finish(layer, self.top)

    def _repeat(self, start: int, end: int) -> None:
        """Append a copy of the nodes from `start` to `end`."""
        self._make_room(end - start)
        top = self.top
        for node in range(start, end):
            self.step[top] = self.step[node]
            self.weight[top] = self.weight[node]
            self.parent[top] = self.parent[node]
            top += 1
        self.top = top

    def near(self, scope: Scope, text: str, edits: int, kept: int) -> int:
        """Make a layer of the paths within `edits` of `text` that keep its first `kept` letters."""
        start = self._spell(scope, text[:kept], ANY_MASK)
        letters = [*[self.code(letter) for letter in text[kept:]], END_CODE]
        bits = [*[self.steps.bit[letter] for letter in letters], 0]
        # The layers before the current letter, by the number of edits that they have used
        layers = [(start, self.top)] + [(0, 0)] * edits
        for at, letter in enumerate(letters):
            edited = [(0, 0)]  # the nodes after any letter, from those with one edit less
            for used in range(1, edits + 1):
                wanted = bits[at] | bits[at + 1] if used == edits else ANY_MASK
                joined, (start, end) = self.top, layers[used]
                self._repeat(start, end)
                start, end = layers[used - 1]
                end = min(end, start + _MAX_LAYER_SIZE)
                other = self._advance(start, end, self.steps.any_letter, ANY_MASK, wanted)
                if self.top - other > 10 * _MAX_LAYER_SIZE:
                    self._narrow(other)
                edited.append((other, self.top))
                layers[used] = (joined, self.top)  # a letter is missing before this one
            if letter == END_CODE:
                break
            after = []
            for used in range(edits + 1):
                start, end = layers[used]
                layer = self.read(start, end, letter, bits[at + 1] if used == edits else ANY_MASK)
                if used:  # this letter is wrong, or is one too many
                    for start, end in (edited[used], layers[used - 1]):
                        self._repeat(start, end)
                after.append((layer, self.top))
            layers = after
        start, end = layers[edits]
        return self.finish(start, end)
