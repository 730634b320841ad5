"""Why an expected form is missing."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from oefst.compiler.derivation import Derivation, Deriver
from oefst.compiler.lexicon import END, Entry
from oefst.compiler.rule import Rule
from oefst.errors import did_you_mean
from oefst.files.tabular import align_columns
from oefst.lookup.symbols import is_tag, is_variant_mark
from oefst.morphology.analogy import common_start
from oefst.morphology.queries import Query
from oefst.shell.tracing import entry_text, short_place, trace_lines
from oefst.shell.workbench import Workbench

_SHOWN = 5
_MOST_TRIED = 20


def _named(rule: Rule) -> str:
    return f"{rule.definition.name} ({short_place(rule.definition.place)})"


class _Inquiry:
    def __init__(self, workbench: Workbench, query: Query, form: str) -> None:
        self._workbench, self._deriver = workbench, workbench.deriver
        self._query, self._form = query, form
        self._alphabet = self._deriver.grammar.alphabet
        self._key = self._alphabet.key(form)

    def _letters(self, symbols: Sequence[str]) -> str:
        return self._alphabet.key(
            self._alphabet.without_boundaries("".join(s for s in symbols if not is_tag(s)))
        )

    def _likeness(self, symbols: Sequence[str]) -> float:
        return SequenceMatcher(None, self._letters(symbols), self._key, False).ratio()

    def _gives_it(self, derivations: Sequence[Derivation]) -> bool:
        return any(
            not d.rejected_by and self._letters(d.standard) == self._key for d in derivations
        )

    def _no_way(self) -> Iterator[str]:
        deriver, query = self._deriver, self._query
        walks = list(deriver.walks(query.lemma, deriver.admitting(query), whole=False))
        if not walks:
            others = {
                e
                for walk in deriver.walks(query.lemma, lambda _: True, whole=False)
                for e in walk[-1:]
                if e.info and any(len(s) == 1 for s in e.upper)
            }
            lemmas = (
                "".join(s for s in e.upper if len(s) == 1)
                for e in deriver.grammar.lexicon.entries()
            )
            yield f"no entry has the lemma {query.lemma}" + (
                " with those tags:" if others else did_you_mean(query.lemma, set(lemmas))
            )
            yield from sorted(f"  {short_place(e.place)}  {entry_text(e)}" for e in others)
            return

        def found(walk: Sequence[Entry]) -> int:
            return sum(tag in entry.upper for entry in walk for tag in query.tags)

        furthest = max(walks, key=lambda walk: (found(walk), -len(walk)))
        missing = [tag for tag in query.tags if not any(tag in entry.upper for entry in furthest)]
        yield from (
            f"  {line}"
            for line in align_columns([[short_place(e.place), entry_text(e)] for e in furthest])
        )
        end = (
            "the word ends there"
            if furthest[-1].continuation == END
            else f"nothing after {furthest[-1].continuation} has them"
        )
        yield f"it parts in the lexicon: {' '.join(missing) or 'the flags'} must follow, and {end}"

    def _before(self, derivation: Derivation, rule: Rule) -> Sequence[str]:
        order = self._deriver.cascade.rules
        earlier = [after for own, after in derivation.steps if order.index(own) < order.index(rule)]
        return [derivation.underlying, *earlier][-1]

    def _edited(self, derivations: Sequence[Derivation]) -> Iterator[str]:
        """A rule that has been changed or switched off, and that gave the form before."""
        deriver, named = self._deriver, self._deriver.cascade.named
        for rule in deriver.cascade.rules:
            is_off = (name := rule.definition.name) in self._workbench.disabled
            if old := (named[name] if is_off else self._workbench.as_built(rule)):
                restored = Deriver(deriver.grammar, deriver.cascade.with_rule(old))
                for own in derivations[:_MOST_TRIED]:
                    if self._gives_it(restored.derive(own.entries)):
                        state = "is off" if is_off else "has been changed"
                        yield f"it parts at {_named(rule)}, which {state}"
                        before = "".join(self._before(own, rule))
                        yield f"as it was, it would give {self._form} from {before}"
                        return

    def _suspect(self, derivation: Derivation) -> Iterator[str]:
        """A rule that should have acted: its examples fail, it took a trigger and did nothing for
        it, or it makes just the missing change elsewhere."""
        own, cascade = self._letters(derivation.standard), self._deriver.cascade
        edits = SequenceMatcher(None, own, self._key, False).get_opcodes()
        missing = {(own[a:b], self._key[c:d]) for kind, a, b, c, d in edits if kind != "equal"}
        failing = {x.cause.split()[0]: x.cause for x in cascade.failures}
        changed, scores = dict(derivation.steps), {}
        for rule in cascade.rules:
            before = self._before(derivation, rule)
            after = changed.get(rule, before)
            changes = {
                (self._letters([a]), self._letters([b])) for a, b, _ in rule.network.labels()
            }
            is_triggered = before != after and self._letters(before) == self._letters(after)
            is_triggered &= any(is_tag(symbol) and symbol not in after for symbol in before)
            is_failing, is_able = rule.definition.name in failing, missing <= changes
            if is_able or (is_failing and before != after) or (is_triggered and len(missing) == 1):
                scores[rule] = (is_failing + is_triggered + is_able, is_failing, is_able)
        if not scores:
            return
        rule = max(scores, key=scores.__getitem__)
        wanted = ", ".join(f"{old or '∅'} > {new or '∅'}" for old, new in sorted(missing))
        text = "".join(self._before(derivation, rule))
        if scores[rule][0] > 1 or scores[rule][1] or (scores[rule][2] and len(scores) == 1):
            yield f"it parts at {_named(rule)}, which should make {wanted} in {text}, and does not"
            yield from (
                [f"its example fails: {cause}"]
                if (cause := failing.get(rule.definition.name))
                else []
            )

    def _parting(self, derivation: Derivation) -> Iterator[str]:
        if rule := derivation.rejected_by:
            yield f"it parts at {_named(rule)}, which rejects it"
            return
        before = derivation.underlying
        for rule, after in derivation.steps:
            name = rule.definition.name
            is_sole_cause = self._gives_it(self._deriver.derive(derivation.entries, skipped=name))
            if is_sole_cause or self._likeness(after) < self._likeness(before):
                yield f"it parts at {_named(rule)}: {''.join(before)} > {''.join(after)}"
                yield from [f"without {name} you would get {self._form}"] * is_sole_cause
                return
            before = after
        if blame := list(self._suspect(derivation)):
            yield from blame
            return
        own = self._letters(derivation.standard)
        at, spelt = common_start(own, self._key), 0
        for entry in derivation.entries:
            spelt += len(self._letters(entry.lower))
            if spelt > at:
                break
        yield f"it parts at letter {at + 1}: there is -{own[at:]}, and not -{self._key[at:]}"
        yield f"no rule so changes what {short_place(entry.place)} gives: {entry_text(entry)}"

    def _other_classes(self, derivation: Derivation) -> Iterator[str]:
        """The classes of other stems that would give the form from this stem."""
        stems = [
            n for n, entry in enumerate(derivation.entries) if any(len(s) == 1 for s in entry.upper)
        ]
        if not stems or derivation.entries[stems[-1]].continuation == END:
            return
        *way, stem = derivation.entries[: stems[-1] + 1]
        siblings = self._deriver.grammar.lexicon.classes[way[-1].continuation] if way else []
        lemma = "".join(
            symbol for entry in derivation.entries for symbol in entry.upper if not is_tag(symbol)
        )

        def forms(name: str, query: Query) -> list[Derivation]:
            walks = next(self._deriver.fitting(query, (*way, replace(stem, continuation=name))))
            return [
                derived for walk in walks[:_MOST_TRIED] for derived in self._deriver.derive(walk)
            ]

        fitting = [
            name
            for name, _ in Counter(entry.continuation for entry in siblings).most_common()
            if self._gives_it(forms(name, self._query))
            and any(derived.form == lemma for derived in forms(name, Query(lemma, ())))
        ]
        if fitting:
            yield f"for {stem.continuation}, these would give it: {' '.join(fitting[:_SHOWN])}"

    def _nearest(self) -> Iterator[str]:
        tagset, lemma = self._deriver.grammar.tagset, self._query.lemma
        kept = tuple(tag for tag in self._query.tags if tagset.category(tag) in tagset.on_request)
        walks = self._deriver.walks(lemma, self._deriver.admitting(Query(lemma, kept)))
        cells = {
            d.form: d
            for walk in reversed(list(walks))
            for d in self._deriver.derive(walk)
            if d.form
        }
        nearest = sorted(
            cells.values(), key=lambda derivation: -self._likeness(derivation.standard)
        )[:_SHOWN]
        rows = [[d.form, d.cell] for d in nearest]
        yield from (
            ["nearest forms:", *(f"  {line}" for line in align_columns(rows))] if rows else ()
        )

    def lines(self, text: str) -> Iterator[str]:
        deriver, query = self._deriver, self._query
        plainest = [
            found for walk in next(deriver.fitting(query)) for found in deriver.derive(walk)
        ]
        derivations = plainest or self._workbench.derivations(text)
        if not derivations:
            yield from self._no_way()
        else:
            best = max(
                derivations,
                key=lambda d: (not d.rejected_by, self._likeness(d.standard), d.form == self._form),
            )
            yield from trace_lines(best)
            if self._gives_it([best]):
                yield f"so the grammar does give it, spelt {best.form}"
                return
            blame = list(self._edited([best, *derivations])) or list(self._parting(best))
            yield from blame
            # Another class is no mend for a rule that is broken.
            if not any(sign in line for line in blame for sign in ("as it was", "example fails")):
                yield from self._other_classes(best)
            admits = deriver.admitting(query)
            listed = deriver.walks(query.lemma, lambda tag: is_variant_mark(tag) or admits(tag))
            if any(self._gives_it(deriver.derive(walk)) for walk in listed):
                yield f"{self._form} is marked +Var, so it is read but not generated"
        yield from self._nearest()


def why(workbench: Workbench, text: str, form: str) -> str:
    query = workbench.read_query(text)
    lines = list(_Inquiry(workbench, query, form).lines(text))
    if workbench.is_built:
        cells = {found.lemma + found.tags for found in workbench.analyser.forms(text, guess=False)}
        for reading in workbench.analyser.analyse(form, guess=False):
            if str(reading) in cells and (filters := reading.members[0].path.filters):
                lines.append(f"{form} is read as a variant of it, by {' and '.join(filters)}")
                break
    return "\n".join(lines)
