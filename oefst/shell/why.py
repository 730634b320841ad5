"""This module explains why the grammar does not generate an expected form."""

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

_MAX_SHOWN = 5
_MAX_TRIED = 20


class _Diagnosis(NamedTuple):
    """A diagnosis says where a derivation parts from the expected form."""

    lines: list[str]
    is_rule_broken: bool = False
    """Whether a rule is known to be at fault, so that another class would be no mend."""


def _located(definition: Definition) -> str:
    name = f'"{definition.name}"' if definition.notation == TWOLC else definition.name
    return f"{name} ({short_place(definition.place)})"


def _short_pair(pair: Pair) -> str:
    return pair[0] if pair[0] == pair[1] else pair_text(pair)


def _indented(rows: Sequence[Sequence[str]]) -> list[str]:
    return [f"  {line}" for line in align_columns(rows)]


def _has_letters(entry: LexcEntry) -> bool:
    return any(len(symbol) == 1 for symbol in entry.upper)


class _Inquiry:
    """An inquiry looks for the entry or rule that keeps one query from giving one form."""

    def __init__(self, workbench: Workbench, query: Query, form: str) -> None:
        self._workbench, self._deriver = workbench, workbench.deriver
        self._query, self._form = query, form
        self._alphabet = self._deriver.grammar.alphabet
        marks, typed = self._alphabet.length_marks, unicodedata.normalize("NFD", form)
        self._ignored_marks = {} if set(marks) & set(typed) else dict.fromkeys(map(ord, marks))
        self._target = self._letters(list(form))

    def _letters(self, symbols: Sequence[str]) -> str:
        """Return a string as it is compared. Length counts only if the user has marked some."""
        text = self._alphabet.without_boundaries("".join(s for s in symbols if not is_tag(s)))
        letters = unicodedata.normalize("NFD", self._alphabet.plain(text))
        return unicodedata.normalize("NFC", letters.translate(self._ignored_marks))

    def _similarity(self, symbols: Sequence[str]) -> float:
        return SequenceMatcher(None, self._letters(symbols), self._target, autojunk=False).ratio()

    def _gives_form(self, derivations: Sequence[Derivation]) -> bool:
        return any(
            not d.rejected_by and self._letters(d.standard) == self._target for d in derivations
        )

    def _missing_path(self) -> Iterator[str]:
        """Explain why no path through the lexicon has the lemma and the tags."""
        deriver, query = self._deriver, self._query
        walks = list(deriver.walks(query.lemma, deriver.tag_test(query), whole=False))
        if not walks:
            any_tags = deriver.walks(query.lemma, lambda _: True, whole=False)
            last_entries = {walk[-1] for walk in any_tags if walk}
            stems = [entry for entry in last_entries if entry.info and _has_letters(entry)]
            if stems:
                yield f"no entry has the lemma {query.lemma} with those tags:"
                yield from sorted(f"  {short_place(e.place)}  {entry_text(e)}" for e in stems)
            else:
                entries = deriver.grammar.lexicon.entries()
                lemmas = {"".join(s for s in entry.upper if len(s) == 1) for entry in entries}
                yield f"no entry has the lemma {query.lemma}{did_you_mean(query.lemma, lemmas)}"
            return

        def tags_matched(walk: Sequence[LexcEntry]) -> int:
            return sum(tag in entry.upper for entry in walk for tag in query.tags)

        furthest = max(walks, key=lambda walk: (tags_matched(walk), -len(walk)))
        missing = [tag for tag in query.tags if not any(tag in entry.upper for entry in furthest)]
        yield from _indented([[short_place(entry.place), entry_text(entry)] for entry in furthest])
        last = furthest[-1].continuation
        end = "the word ends there" if last == END else f"nothing after {last} has them"
        yield f"it parts in the lexicon: {' '.join(missing) or 'the flags'} must follow, and {end}"

    def _input_to(self, derivation: Derivation, rule: Rule) -> Sequence[str]:
        """Return the string that a rule receives in a derivation."""
        order = self._deriver.cascade.rules
        earlier = [out for step, out in derivation.steps if order.index(step) < order.index(rule)]
        return earlier[-1] if earlier else derivation.underlying

    def _edited_rule(self, derivations: Sequence[Derivation]) -> _Diagnosis | None:
        """Look for a rule that has been changed or switched off, and that gave the form before."""
        deriver, grammar = self._deriver, self._workbench.grammar
        for rule in deriver.cascade.rules:
            name = rule.definition.name
            is_off = name in grammar.disabled
            old = deriver.cascade.named[name] if is_off else grammar.as_built(rule)
            if not old:
                continue
            restored = Deriver(deriver.grammar, deriver.cascade.with_rule(old))
            for derivation in derivations[:_MAX_TRIED]:
                if self._gives_form(restored.derive(derivation.entries)):
                    state = "is off" if is_off else "has been changed"
                    before = "".join(self._input_to(derivation, rule))
                    lines = [
                        f"it parts at {_located(rule.definition)}, which {state}",
                        f"as it was, it would give {self._form} from {before}",
                    ]
                    return _Diagnosis(lines, is_rule_broken=True)
        return None

    def _blocking_rule(self, derivation: Derivation) -> _Diagnosis | None:
        """Look for the two-level rules that block a pair which the form needs."""
        steps = self._deriver.cascade.rules
        for place, rules in enumerate(steps):
            if isinstance(rules, TwoLevelRules):
                spelt = cache(partial(self._on_the_surface, steps[place + 1 :]))
                lexical = self._input_to(derivation, rules)
                pairs = rules.pairing(lexical, self._target, spelt)
                if pairs is None and len(steps) == 1:
                    causes = rules.objection(lexical, self._target, spelt)
                    return _Diagnosis([f"it parts at {_located(rules.definition)}", *causes])
                if pairs and (violations := rules.violations(pairs)):
                    lines = [f"it needs the pairs {' '.join(map(_short_pair, pairs))}"]
                    for rule, pair in violations:
                        lines.append(
                            f"it parts at {_located(rule)}, which blocks {pair_text(pair)}"
                        )
                    return _Diagnosis(lines)
        return None

    def _on_the_surface(self, rules: Sequence[Rule], symbol: str) -> str:
        """Return the letters that some rules make of a symbol by itself, such as of a boundary."""
        symbols: Sequence[str] = [symbol] if symbol else []
        for rule in rules:
            if len(outputs := rule.apply(symbols)) == 1:
                (symbols,) = outputs
        return self._letters(symbols)

    def _misapplied_rule(self, derivation: Derivation) -> _Diagnosis | None:
        """Look for a rule that rejects the string, or takes it further from the form."""
        if rule := derivation.rejected_by:
            return _Diagnosis([f"it parts at {_located(rule.definition)}, which rejects it"])
        before = derivation.underlying
        for rule, after in derivation.steps:
            name = rule.definition.name
            without_rule = self._deriver.derive(derivation.entries, skipped=name)
            is_sole_cause = self._gives_form(without_rule)
            is_astray = is_sole_cause or self._similarity(after) < self._similarity(before)
            if is_astray and not isinstance(rule, TwoLevelRules):
                change = f"{''.join(before)} > {''.join(after)}"
                lines = [f"it parts at {_located(rule.definition)}: {change}"]
                if is_sole_cause:
                    lines.append(f"without {name} you would get {self._form}")
                return _Diagnosis(lines)
            before = after
        return None

    def _idle_rule(self, derivation: Derivation) -> _Diagnosis | None:
        """Look for a rule that should have acted.

        Its examples fail, it took a trigger and did nothing for it, or it makes just the missing
        change elsewhere.
        """
        letters, cascade = self._letters(derivation.standard), self._deriver.cascade
        edits = SequenceMatcher(None, letters, self._target, autojunk=False).get_opcodes()
        missing = {(letters[a:b], self._target[c:d]) for op, a, b, c, d in edits if op != "equal"}
        failures, changed, scores = cascade.find_failures(), dict(derivation.steps), {}
        for rule in (rule for rule in cascade.rules if not isinstance(rule, TwoLevelRules)):
            before = self._input_to(derivation, rule)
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
        rule = max(scores, key=scores.__getitem__)
        signs, is_failing, is_able = scores[rule]
        if not (signs > 1 or is_failing or (is_able and len(scores) == 1)):
            return None
        wanted = ", ".join(f"{old or '∅'} > {new or '∅'}" for old, new in sorted(missing))
        duty = f"should make {wanted} in {''.join(self._input_to(derivation, rule))}"
        lines = [f"it parts at {_located(rule.definition)}, which {duty}, and does not"]
        lines += [f"its example fails: {x.cause}" for x in failures.get(rule.definition.name, ())]
        return _Diagnosis(lines[:2], is_rule_broken=is_failing)

    def _faulty_entry(self, derivation: Derivation) -> _Diagnosis:
        """Name the entry that gives the first wrong letter."""
        letters = self._letters(derivation.standard)
        shared, length = common_start(letters, self._target), 0
        for entry in derivation.entries:
            length += len(self._letters(entry.lower))
            if length > shared:
                break
        got, wanted = letters[shared:], self._target[shared:]
        lines = [
            f"it parts at letter {shared + 1}: there is -{got}, and not -{wanted}",
            f"no rule so changes what {short_place(entry.place)} gives: {entry_text(entry)}",
        ]
        return _Diagnosis(lines)

    def _other_classes(self, derivation: Derivation) -> Iterator[str]:
        """Name the continuation classes of other stems that would give the form from this one."""
        stems = [index for index, entry in enumerate(derivation.entries) if _has_letters(entry)]
        if not stems or derivation.entries[stems[-1]].continuation == END:
            return
        *prefix, stem = derivation.entries[: stems[-1] + 1]
        siblings = self._deriver.grammar.lexicon.classes[prefix[-1].continuation] if prefix else []
        lemma = "".join(s for entry in derivation.entries for s in entry.upper if not is_tag(s))

        def forms(name: str, query: Query) -> list[Derivation]:
            walks = next(
                self._deriver.fitting_walks(query, (*prefix, replace(stem, continuation=name)))
            )
            return [d for walk in walks[:_MAX_TRIED] for d in self._deriver.derive(walk)]

        fitting = [
            name
            for name, _ in Counter(entry.continuation for entry in siblings).most_common()
            if self._gives_form(forms(name, self._query))
            and any(derived.form == lemma for derived in forms(name, Query(lemma, ())))
        ]
        if fitting:
            yield f"for {stem.continuation}, these would give it: {' '.join(fitting[:_MAX_SHOWN])}"

    def _nearest_forms(self) -> Iterator[str]:
        """List the lemma's forms that are most like the expected one."""
        deriver, lemma, tagset = self._deriver, self._query.lemma, self._deriver.grammar.tagset
        on_request = tagset.settings.generation.on_request
        kept = tuple(tag for tag in self._query.tags if tagset.category(tag) in on_request)
        walks = list(deriver.walks(lemma, deriver.tag_test(Query(lemma, kept))))
        by_form = {d.form: d for walk in reversed(walks) for d in deriver.derive(walk) if d.form}
        nearest = sorted(by_form.values(), key=lambda d: -self._similarity(d.standard))
        if nearest:
            yield "nearest forms:"
            yield from _indented([[d.form, d.cell] for d in nearest[:_MAX_SHOWN]])

    def lines(self, text: str) -> Iterator[str]:
        """Yield the closest derivation of the query `text`, and where it parts from the form."""
        deriver, query = self._deriver, self._query
        plainest = [d for walk in next(deriver.fitting_walks(query)) for d in deriver.derive(walk)]
        derivations = plainest or self._workbench.derivations(text)
        derivations = [d for d in derivations if "".join(d.upper) == text] or derivations
        if not derivations:
            yield from self._missing_path()
            yield from self._nearest_forms()
            return
        best = max(
            derivations,
            key=lambda d: (not d.rejected_by, self._similarity(d.standard), d.form == self._form),
        )
        yield from trace_lines(best)
        if self._gives_form([best]):
            yield f"so the grammar does give it, spelt {best.form}"
            return
        diagnosis = (
            self._edited_rule([best, *derivations])
            or self._blocking_rule(best)
            or self._misapplied_rule(best)
            or self._idle_rule(best)
            or self._faulty_entry(best)
        )
        yield from diagnosis.lines
        if not diagnosis.is_rule_broken:
            yield from self._other_classes(best)
        admits = deriver.tag_test(query)
        with_variants = deriver.walks(query.lemma, lambda tag: is_variant_mark(tag) or admits(tag))
        if any(self._gives_form(deriver.derive(walk)) for walk in with_variants):
            yield f"{self._form} is marked +Var, so it is read but not generated"
        yield from self._nearest_forms()


def why(workbench: Workbench, text: str, form: str) -> str:
    """Explain where the derivation of the query `text` parts from `form`."""
    query = workbench.read_query(text)
    lines = list(_Inquiry(workbench, query, form).lines(text))
    if workbench.builds.is_current:
        cells = {cell.lemma + cell.tags for cell in workbench.analyser.forms(text, guess=False)}
        for reading in workbench.analyser.analyse(form, guess=False):
            if str(reading) in cells and (filters := reading.members[0].path.filters):
                lines.append(f"{form} is read as a variant of it, by {' and '.join(filters)}")
                break
    return "\n".join(lines)
