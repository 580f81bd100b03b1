"""The ledger of interchangeable elements (Poremba 2019, section 9).

Elements that no formula mentions can be permuted freely (Proposition 43): they are *fresh*. A
scheme is sound only on fresh elements, and *spends* each one that its formulas mention, as an
argument or as a value. With this one rule, schemes combine soundly in any order.

Given tables split a sort into subdomains, and only elements of one subdomain can be swapped. Most
schemes know nothing of that: they get a ledger that is `focused` on one subdomain of each sort.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from mfinder.logic.recursion import postorder
from mfinder.logic.sorts import Sizes, Sort
from mfinder.logic.syntax import Apply, Element, Term
from mfinder.logic.terms import domain_of
from mfinder.symmetry.detection.subdomains import Data, Subdomains


@dataclass(frozen=True)
class Ledger:
    """Which elements are fresh and which are spent, at one choice of sizes.

    It never changes: `spend` returns a new ledger. A scheme must be sound under permutations of
    the fresh elements alone.
    """

    sizes: Sizes
    mentioned: frozenset[Element] = frozenset()
    data: Data = field(default=Data(), kw_only=True, repr=False)
    constrained: frozenset[str] = field(default=frozenset(), kw_only=True, repr=False)
    """The names of the symbols that schemes have spoken of."""

    def fresh(self, sort: Sort) -> list[Element]:
        """The elements that are still interchangeable."""
        return [element for element in self.ordered(sort) if element not in self.mentioned]

    def spent(self, sort: Sort) -> list[Element]:
        return [element for element in self.ordered(sort) if element in self.mentioned]

    def elements(self, sort: Sort) -> list[Element]:
        """The whole domain, spent elements first: using those costs nothing."""
        return self.spent(sort) + self.fresh(sort)

    def spend(self, terms: Iterable[Term]) -> Ledger:
        """The ledger once these terms or formulas have singled out their elements."""
        nodes = list(postorder(terms))
        return replace(
            self,
            mentioned=self.mentioned.union(node for node in nodes if isinstance(node, Element)),
            constrained=self.constrained.union(n.head.name for n in nodes if isinstance(n, Apply)),
        )

    def ordered(self, sort: Sort) -> list[Element]:
        """The whole domain, in the order that suits the data."""
        if sort not in self.data.sizes:
            return domain_of(sort, self.sizes)
        return [Element(sort, index) for part in self.data.subdomains(sort) for index in part]

    def subdomains(self, sort: Sort) -> list[list[Element]]:
        """The elements that are not spent, in sets that can each be permuted freely."""
        whole = self.data.subdomains(sort) if sort in self.data.sizes else [range(self.sizes[sort])]
        parts = ([Element(sort, index) for index in part] for part in whole)
        unspent = ([e for e in part if e not in self.mentioned] for part in parts)
        return [part for part in unspent if part]

    def movable(self, sorts: Iterable[Sort] = ()) -> Subdomains:
        """The subdomains of these sorts and of those that have data, as indices."""
        return {
            sort: [[element.index for element in part] for part in self.subdomains(sort)]
            for sort in (*self.data.sizes, *sorts)
        }

    def focused(self, sorts: Iterable[Sort]) -> Ledger:
        """With all but the largest subdomain of each of these sorts counted as spent."""
        others: list[Element] = []
        for sort in sorts:
            if sort in self.data.sizes:
                largest_first = sorted(self.subdomains(sort), key=len, reverse=True)
                for part in largest_first[1:]:
                    others += part
        return replace(self, mentioned=self.mentioned.union(others))
