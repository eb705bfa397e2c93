"""An independent check of a solution. It reads data only and shares no code with the algorithms."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from mcf_core.solution import Solution
from mcf_core.support.html_tables import html_card, html_table
from mcf_core.verification import cuts, fair, flows, lanes, optimum, shares
from mcf_core.verification.subject import Subject

# A name, a statement, and a function that yields the places where the statement is false.
_Test = tuple[str, str, Callable[[Subject], Iterator[str]]]
_CLAIMS: _Test = "claims", "Each arc is claimed by the right commodities.", shares.claims
_FEASIBILITY: list[_Test] = [
    ("routes", "Flow uses open arcs only, and arrives in time.", flows.open_and_in_time),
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
    dual values. Of a search that was stopped short, the flow and the bounds are checked.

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
    subject, raw = Subject(solution), solution.raw
    if solution.options.sharing not in _TESTS_BY_MODE:
        failure = f"There are none for '{solution.options.sharing}'."
        return Verdict((Check("mode", "The verifier has checks for this mode.", (failure,)),))
    tests = _TESTS_BY_MODE[solution.options.sharing]
    if raw.before_reclaim:
        rule = Subject(replace(solution, raw=raw.before_reclaim))
        no_loss = "no loss", "Reclaim takes nothing from any commodity.", optimum.nobody_loses
        checks = _run(rule, tests(rule), "rule: ", "Before reclaim: ")
        checks += _run(subject, [*_feasibility_tests(subject), no_loss])
    else:
        checks = _run(subject, tests(subject))
    if solution.options.contraflow:
        claim = "Each arc's two directions add up to its capacity, and only reversible arcs turn."
        checks += _run(subject, [("lanes", claim, lanes.plan_is_applied)])
    if raw.planned_by:
        options = solution.options.replace(sharing="fair")
        planner = Subject(replace(solution, options=options, raw=raw.planned_by))
        checks += _run(planner, _fair_tests(planner), "plan: ", "The fair optimum's plan: ")
    return Verdict(checks)


def _run(
    subject: Subject, tests: Iterable[_Test], name_prefix: str = "", statement_prefix: str = ""
) -> tuple[Check, ...]:
    return tuple(
        Check(name_prefix + name, statement_prefix + statement, tuple(islice(test(subject), 3)))
        for name, statement, test in tests
    )


def _feasibility_tests(subject: Subject) -> Iterator[_Test]:
    yield from _FEASIBILITY
    if subject.options.limit_to_demand and (subject.net.owner >= 0).any():
        claim = "No source sends more than its supply, and no sink takes more than its need."
        yield "terminals", claim, flows.supplies_and_needs


def _proportional_tests(subject: Subject) -> Iterator[_Test]:
    yield _CLAIMS
    yield "shares", "The shares follow Equation 1.", shares.equation_1
    yield from _routing_tests(subject)


def _flow_dependent_tests(subject: Subject) -> Iterator[_Test]:
    yield _CLAIMS
    yield "inflows", "The inflows are what the sweep pushes.", shares.sweep
    yield "shares", "The shares follow Equation 2, applied to the inflows.", shares.equation_2
    yield from _routing_tests(subject)


def _routing_tests(subject: Subject) -> Iterator[_Test]:
    yield from _feasibility_tests(subject)
    yield "within shares", "No commodity exceeds its share.", flows.within_shares
    if subject.options.as_printed:
        claim = "A static flow that a cut proves maximal is repeated; over time more may fit."
        yield "maximum", claim, cuts.static_maximum_repeated
    else:
        claim = "No commodity can get more within its shares: a cut, or its demand, proves it."
        yield "maximum", claim, cuts.maximum


def _optimum_tests(subject: Subject) -> Iterator[_Test]:
    yield from _feasibility_tests(subject)
    yield from _total_tests(subject, "No flow delivers more")


def _fair_tests(subject: Subject) -> Iterator[_Test]:
    yield from _feasibility_tests(subject)
    claim = "Each commodity is measured against its demand, or the most it could deliver alone."
    yield "wishes", claim, fair.wishes
    if subject.solution.fraction is None:
        yield from _total_tests(subject, "No flow delivers more")
        return
    if _is_unfinished(subject):
        yield "fraction bound", "Dual values prove the bound on the fraction.", fair.bound
    else:
        claim = "No flow gives every commodity a greater fraction: dual values prove it."
        yield "fraction", claim, fair.bound_is_met
    yield from _total_tests(subject, "No flow with this fraction delivers more")


def _total_tests(subject: Subject, claim: str) -> Iterator[_Test]:
    if _is_unfinished(subject):
        yield "bound", "Dual values prove the bound; this flow may not be the best.", optimum.bound
    else:
        yield "maximum", f"{claim}: dual values prove it.", optimum.bound_is_met
    if subject.raw.plan and not subject.raw.stopped:
        claim = "No equally good plan reverses less capacity: dual values prove it."
        yield "least reversal", claim, optimum.least_reversal


def _is_unfinished(subject: Subject) -> bool:
    return subject.raw.stopped and not subject.solution.proven


# Kept apart from the modes' own descriptions, so that a mode cannot vouch for itself.
_TESTS_BY_MODE: dict[str, Callable[[Subject], Iterator[_Test]]] = {
    "proportional": _proportional_tests,
    "flow-dependent": _flow_dependent_tests,
    "optimal": _optimum_tests,
    "fair": _fair_tests,
}
