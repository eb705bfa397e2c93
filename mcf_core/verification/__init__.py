"""An independent check of a solution. It reads data only and shares no code with the algorithms."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from mcf_core.solution import Solution
from mcf_core.support.html_tables import html_card, html_table
from mcf_core.verification import cuts, fair, flows, optimum, shares
from mcf_core.verification.subject import Subject

_Test = Callable[[Subject], Iterator[str]]
_FEASIBILITY: list[tuple[str, str, _Test]] = [
    ("routes", "Flow uses open arcs only, and arrives in time.", flows.routes),
    ("capacity", "No arc carries more than its capacity.", flows.within_capacity),
    ("conservation", "Flow is conserved, and waits only where it may.", flows.conservation),
    ("values", "Each value is what reaches the sink.", flows.values),
    ("paths", "The paths add up to the flows.", flows.paths),
]


@dataclass(frozen=True)
class Check:
    """One statement about a solution, and the first few places where it is false."""

    name: str
    statement: str
    failures: tuple[str, ...]

    @property
    def ok(self) -> bool:
        return not self.failures


@dataclass(frozen=True, repr=False)
class Verdict:
    """What `verify` returns. It is true if every check holds, and prints as a line per check.

    Attributes
    ----------
    ok : bool
    checks : tuple of Check
        Each has a `name`, a `statement`, `ok`, and up to three `failures` in plain text.

    Examples
    --------
    >>> verdict = Verdict((Check("capacity", "No arc is overloaded.", ("e1 is.",)),))
    >>> verdict
    <Verdict: 1 of 1 checks failed (capacity)>
    >>> print(verdict)
    FAIL No arc is overloaded. e1 is.
    """

    checks: tuple[Check, ...]

    @property
    def ok(self) -> bool:
        return all(check.ok for check in self.checks)

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return f"<Verdict: {self._summary()}>"

    def _repr_html_(self) -> str:
        rows = [
            ("ok" if check.ok else "FAIL", " ".join((check.statement, *check.failures)))
            for check in self.checks
        ]
        table = html_table(("result", "check"), rows, len(rows), most=len(rows))
        return html_card(f"Verdict: {self._summary()}", [table])

    def _summary(self) -> str:
        failed = [check.name for check in self.checks if not check.ok]
        if failed:
            return f"{len(failed)} of {len(self.checks)} checks failed ({', '.join(failed)})"
        return f"all {len(self.checks)} checks hold"

    def __str__(self) -> str:
        return "\n".join(
            " ".join(("ok  " if check.ok else "FAIL", check.statement, *check.failures))
            for check in self.checks
        )


def verify(solution: Solution) -> Verdict:
    """Check the shares against the rule, the flows against the constraints, and the maximum.

    A rule's maximum is proved by a cut for each commodity, and an optimum's total and fraction by
    prices. Of a search that was stopped short, the flow and the bounds are checked.

    Parameters
    ----------
    solution : Solution

    Returns
    -------
    Verdict
        A wrong solution raises nothing: the verdict is false, and says where.

    Notes
    -----
    It solves nothing again. It takes a few graph searches per commodity, and splits the flows into
    paths.

    Examples
    --------
    >>> from mcf_core import Arc, Commodity, Network, solve
    >>> verify(solve(Network([Arc("e1", "s", "t", 4, 2)], [Commodity("k1", "s", "t")], horizon=6)))
    <Verdict: all 9 checks hold>
    """
    subject = Subject(solution)
    if solution.raw.before_reclaim:
        rule = Subject(replace(solution, raw=solution.raw.before_reclaim))
        earlier = [
            Check(f"rule: {check.name}", f"Before reclaim: {check.statement}", check.failures)
            for check in _run(rule, _rule_tests(solution))
        ]
        no_loss = "no loss", "Reclaim takes nothing from any commodity.", optimum.nobody_loses
        return Verdict((*earlier, *_run(subject, [*_FEASIBILITY, no_loss])))
    tests = _rule_tests if solution.options.by_rule else _optimum_tests
    return Verdict(_run(subject, tests(solution)))


def _run(subject: Subject, tests: Iterable[tuple[str, str, _Test]]) -> tuple[Check, ...]:
    return tuple(
        Check(name, statement, tuple(islice(test(subject), 3))) for name, statement, test in tests
    )


def _optimum_tests(solution: Solution) -> Iterator[tuple[str, str, _Test]]:
    yield from _FEASIBILITY
    unfinished = solution.raw.stopped and not solution.proven
    if solution.options.sharing == "fair":
        claim = "Each wish is the demand, or what a cut proves that the commodity can send alone."
        yield "wishes", claim, fair.wishes
    if solution.fraction is not None and unfinished:
        yield "fraction bound", "Prices prove the bound on the fraction.", fair.bound
    elif solution.fraction is not None:
        claim = "No flow gives everyone a greater fraction of its wish: prices prove it."
        yield "fraction", claim, fair.bound_is_met
    if unfinished:
        yield "bound", "The prices prove the bound; this flow may not be the best.", optimum.bound
    elif solution.fraction is None:
        yield "maximum", "No flow delivers more: the prices prove it.", optimum.bound_is_met
    else:
        claim = "No flow with this fraction delivers more: the prices prove it."
        yield "maximum", claim, optimum.bound_is_met


def _rule_tests(solution: Solution) -> Iterator[tuple[str, str, _Test]]:
    options = solution.options
    yield "claims", "Each arc is claimed by the right commodities.", shares.claims
    if options.sharing == "proportional":
        yield "shares", "The shares follow Equation 1.", shares.equation_1
    else:
        yield "inflows", "The inflows are what the sweep pushes.", shares.sweep
        yield "shares", "The shares follow Equation 2, applied to the inflows.", shares.equation_2
    yield from _FEASIBILITY
    yield "within shares", "No commodity exceeds its share.", flows.within_shares
    if options.as_printed:
        claim = "A static flow that a cut proves maximal is repeated; over time more may fit."
        yield "maximum", claim, cuts.static_maximum_repeated
    else:
        claim = "No commodity can get more within its shares: a cut, or its demand, proves it."
        yield "maximum", claim, cuts.maximum
