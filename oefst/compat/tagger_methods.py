"""This module keeps the names that earlier releases had for some of the tagger's methods."""

from typing import Any

from oefst.text.tagged import Cohort


class FormerTaggerMethods:
    """`Tagger` inherits these, each of which calls the method that has taken its place."""

    def habits(self: Any, sample: tuple[str, ...]) -> Any:
        """Return `profile_of` the sample."""
        return self.profile_of(sample)

    def knows(self: Any, form: str, is_foreign: bool) -> bool:
        """Tell whether `cache` has the form."""
        return (form, is_foreign) in self.cache

    def learn(self: Any, form: str, is_foreign: bool, cohort: Cohort) -> Any:
        """Put a cohort into `cache`."""
        return self.cache.cache_cohort((form, is_foreign), cohort)
