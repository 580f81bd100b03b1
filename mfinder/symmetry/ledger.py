"""The ledger of interchangeable elements (Poremba 2019, section 9).

Elements that no formula mentions can be permuted freely (Proposition 43): they are *fresh*. A
scheme is sound only on fresh elements, and *spends* each one that its formulas mention, as an
argument or as a value. With this one rule, schemes combine soundly in any order.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from mfinder.logic.sorts import Sizes, Sort
from mfinder.logic.syntax import Element, Term
from mfinder.logic.terms import domain_of, elements_in


@dataclass(frozen=True)
class Ledger:
    sizes: Sizes
    mentioned: frozenset[Element] = frozenset()

    def fresh(self, sort: Sort) -> list[Element]:
        """The elements that are still interchangeable."""
        return [element for element in domain_of(sort, self.sizes) if element not in self.mentioned]

    def spent(self, sort: Sort) -> list[Element]:
        return [element for element in domain_of(sort, self.sizes) if element in self.mentioned]

    def elements(self, sort: Sort) -> list[Element]:
        """The whole domain, spent elements first: using those costs nothing."""
        return self.spent(sort) + self.fresh(sort)

    def spend(self, terms: Iterable[Term]) -> Ledger:
        """The ledger once these terms or formulas have singled out their elements."""
        return Ledger(self.sizes, self.mentioned.union(elements_in(terms)))
