"""Why an expected form is missing."""

import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from functools import cache, partial
from typing import NamedTuple

from oefst.compiler.deriving.derivation import Derivation, Deriver
from oefst.compiler.networks.lexicon import END, LexcEntry
from oefst.compiler.networks.network import Pair
from oefst.compiler.networks.rule import Rule
from oefst.compiler.sources.rule_files import TWOLC, Definition
from oefst.compiler.twolc.intersection import TwoLevelRules, pair_text
from oefst.errors import did_you_mean
from oefst.files.tabular import align_columns
from oefst.lookup.symbols import is_tag, is_variant_mark
from oefst.morphology.analogy import common_start
from oefst.morphology.queries import Query
from oefst.shell.tracing import entry_text, short_place, trace_lines
from oefst.shell.workbench import Workbench

_SHOWN = 5
_MOST_TRIED = 20


class _Diagnosis(NamedTuple):
    lines: list[str]
    is_rule_broken: bool = False
    """Whether a rule is known to be at fault, so that another class would be no mend."""


def _named(definition: Definition) -> str:
    name = f'"{definition.name}"' if definition.notation == TWOLC else definition.name
    return f"{name} ({short_place(definition.place)})"


def _short_pair(pair: Pair) -> str:
    return pair[0] if pair[0] == pair[1] else pair_text(pair)


class _Inquiry:
    def __init__(self, workbench: Workbench, query: Query, form: str) -> None:
        self._workbench, self._deriver = workbench, workbench.deriver
        self._query, self._form = query, form
        self._alphabet = self._deriver.grammar.alphabet
        marks, typed = self._alphabet.length_marks, unicodedata.normalize("NFD", form)
        self._unmarked = {} if set(marks) & set(typed) else dict.fromkeys(map(ord, marks))
        self._key = self._letters(list(form))

    def _letters(self, symbols: Sequence[str]) -> str:
        """Return a string as it is compared. Length counts only if the user has marked some."""
        text = self._alphabet.without_boundaries("".join(s for s in symbols if not is_tag(s)))
        letters = unicodedata.normalize("NFD", self._alphabet.plain(text))
        return unicodedata.normalize("NFC", letters.translate(self._unmarked))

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

        def found(walk: Sequence[LexcEntry]) -> int:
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

    def _edited(self, derivations: Sequence[Derivation]) -> _Diagnosis | None:
        """Look for a rule that has been changed or switched off, and that gave the form before."""
        deriver, grammar = self._deriver, self._workbench.grammar
        for rule in deriver.cascade.rules:
            is_off = (name := rule.definition.name) in grammar.disabled
            if old := (deriver.cascade.named[name] if is_off else grammar.as_built(rule)):
                restored = Deriver(deriver.grammar, deriver.cascade.with_rule(old))
                for derivation in derivations[:_MOST_TRIED]:
                    if self._gives_it(restored.derive(derivation.entries)):
                        state = "is off" if is_off else "has been changed"
                        before = "".join(self._before(derivation, rule))
                        lines = [
                            f"it parts at {_named(rule.definition)}, which {state}",
                            f"as it was, it would give {self._form} from {before}",
                        ]
                        return _Diagnosis(lines, is_rule_broken=True)
        return None

    def _blocked(self, derivation: Derivation) -> _Diagnosis | None:
        """Look for the two-level rules that block a pair which the form needs."""
        steps = self._deriver.cascade.rules
        for place, rules in enumerate(steps):
            if isinstance(rules, TwoLevelRules):
                spelt = cache(partial(self._on_the_surface, steps[place + 1 :]))
                lexical = self._before(derivation, rules)
                pairs = rules.pairing(lexical, self._key, spelt)
                if pairs is None and len(steps) == 1:
                    causes = rules.objection(lexical, self._key, spelt)
                    return _Diagnosis([f"it parts at {_named(rules.definition)}", *causes])
                if pairs and (violations := rules.violations(pairs)):
                    lines = [f"it needs the pairs {' '.join(map(_short_pair, pairs))}"]
                    for rule, pair in violations:
                        lines.append(f"it parts at {_named(rule)}, which blocks {pair_text(pair)}")
                    return _Diagnosis(lines)
        return None

    def _on_the_surface(self, rules: Sequence[Rule], symbol: str) -> str:
        """Return the letters that some rules make of a symbol by itself, such as of a boundary."""
        symbols: Sequence[str] = [symbol] if symbol else []
        for rule in rules:
            symbols = symbols if len(outputs := rule.apply(symbols)) != 1 else next(iter(outputs))
        return self._letters(symbols)

    def _misapplied(self, derivation: Derivation) -> _Diagnosis | None:
        """Look for a rule that rejects the string, or takes it further from the form."""
        if rule := derivation.rejected_by:
            return _Diagnosis([f"it parts at {_named(rule.definition)}, which rejects it"])
        before = derivation.underlying
        for rule, after in derivation.steps:
            name = rule.definition.name
            is_sole_cause = self._gives_it(self._deriver.derive(derivation.entries, skipped=name))
            is_astray = is_sole_cause or self._likeness(after) < self._likeness(before)
            if is_astray and not isinstance(rule, TwoLevelRules):
                change = f"{''.join(before)} > {''.join(after)}"
                lines = [f"it parts at {_named(rule.definition)}: {change}"]
                lines += [f"without {name} you would get {self._form}"] * is_sole_cause
                return _Diagnosis(lines)
            before = after
        return None

    def _idle(self, derivation: Derivation) -> _Diagnosis | None:
        """Look for a rule that should have acted.

        Its examples fail, it took a trigger and did nothing for it, or it makes just the missing
        change elsewhere.
        """
        letters, cascade = self._letters(derivation.standard), self._deriver.cascade
        edits = SequenceMatcher(None, letters, self._key, False).get_opcodes()
        missing = {(letters[a:b], self._key[c:d]) for kind, a, b, c, d in edits if kind != "equal"}
        failures, changed, scores = cascade.find_failures(), dict(derivation.steps), {}
        for rule in (rule for rule in cascade.rules if not isinstance(rule, TwoLevelRules)):
            before = self._before(derivation, rule)
            after = changed.get(rule, before)
            changes = {
                (self._letters([a]), self._letters([b])) for a, b, _ in rule.network.labels()
            }
            is_triggered = before != after and self._letters(before) == self._letters(after)
            is_triggered &= any(is_tag(symbol) and symbol not in after for symbol in before)
            is_failing, is_able = rule.definition.name in failures, missing <= changes
            if is_able or (is_failing and before != after) or (is_triggered and len(missing) == 1):
                scores[rule] = (is_failing + is_triggered + is_able, is_failing, is_able)
        if not scores:
            return None
        signs, is_failing, is_able = scores[rule := max(scores, key=scores.__getitem__)]
        if not (signs > 1 or is_failing or (is_able and len(scores) == 1)):
            return None
        wanted = ", ".join(f"{old or '∅'} > {new or '∅'}" for old, new in sorted(missing))
        duty = f"should make {wanted} in {''.join(self._before(derivation, rule))}"
        lines = [f"it parts at {_named(rule.definition)}, which {duty}, and does not"]
        lines += [f"its example fails: {x.cause}" for x in failures.get(rule.definition.name, ())]
        return _Diagnosis(lines[:2], is_rule_broken=is_failing)

    def _in_the_lexicon(self, derivation: Derivation) -> _Diagnosis:
        """Name the entry that gives the first wrong letter."""
        letters = self._letters(derivation.standard)
        at, spelt = common_start(letters, self._key), 0
        for entry in derivation.entries:
            spelt += len(self._letters(entry.lower))
            if spelt > at:
                break
        lines = [
            f"it parts at letter {at + 1}: there is -{letters[at:]}, and not -{self._key[at:]}",
            f"no rule so changes what {short_place(entry.place)} gives: {entry_text(entry)}",
        ]
        return _Diagnosis(lines)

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
        kept = tuple(
            tag
            for tag in self._query.tags
            if tagset.category(tag) in tagset.settings.generation.on_request
        )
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
        derivations = [d for d in derivations if "".join(d.upper) == text] or derivations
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
            diagnosis = (
                self._edited([best, *derivations])
                or self._blocked(best)
                or self._misapplied(best)
                or self._idle(best)
                or self._in_the_lexicon(best)
            )
            yield from diagnosis.lines
            if not diagnosis.is_rule_broken:
                yield from self._other_classes(best)
            admits = deriver.admitting(query)
            listed = deriver.walks(query.lemma, lambda tag: is_variant_mark(tag) or admits(tag))
            if any(self._gives_it(deriver.derive(walk)) for walk in listed):
                yield f"{self._form} is marked +Var, so it is read but not generated"
        yield from self._nearest()


def why(workbench: Workbench, text: str, form: str) -> str:
    query = workbench.read_query(text)
    lines = list(_Inquiry(workbench, query, form).lines(text))
    if workbench.builds.is_current:
        cells = {found.lemma + found.tags for found in workbench.analyser.forms(text, guess=False)}
        for reading in workbench.analyser.analyse(form, guess=False):
            if str(reading) in cells and (filters := reading.members[0].path.filters):
                lines.append(f"{form} is read as a variant of it, by {' and '.join(filters)}")
                break
    return "\n".join(lines)
