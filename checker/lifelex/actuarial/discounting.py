"""Present values at every duration, and the term of cover that a sum will buy."""

import numpy as np

from lifelex_dsl.core.values import Floats


def present_value(due: Floats, carry: Floats) -> Floats:
    """`due` is each year's worth at its start; `carry` brings a value at the year's end back to its start."""
    if due.shape[1] == 1 and np.isfinite(alone := _for_one_cell(due, carry)).all():
        return alone
    values = np.empty((len(due) + 1, due.shape[1]))
    values[-1] = 0
    later, multiply, add = values[-1], np.multiply, np.add
    # NumPy converts a row of another type, or of repeats, afresh on every call.
    due = np.ascontiguousarray(due, dtype=np.float64)
    for now, amount, factor in zip(values[-2::-1], due[::-1], carry[::-1], strict=True):
        later = add(multiply(factor, later, now), amount, now)
    return values


def _for_one_cell(due: Floats, carry: Floats) -> Floats:
    """The same sums in Python's floats, which are quicker than rows of one, but tell of no overflow."""
    values = [later := 0.0]
    for amount, factor in zip(due[::-1, 0].tolist(), carry[::-1, 0].tolist(), strict=True):
        values.append(later := factor * later + amount)
    return np.array(values[::-1])[:, None]


def greatest_value(due: Floats, carry: Floats, settlement: Floats) -> Floats:
    """As `present_value`, but the holder may take the `settlement` at the anniversary that is worth most."""
    values = np.array(settlement, dtype=np.float64)
    for year in range(len(due) - 1, -1, -1):
        values[year] = np.maximum(values[year], due[year] + carry[year] * values[year + 1])
    return values


def accumulated(deposit: Floats, growth: Floats) -> Floats:
    """The fund at each anniversary, from deposits at the start of each year."""
    fund = np.zeros((len(deposit) + 1, deposit.shape[1]))
    for year in range(len(deposit)):
        fund[year + 1] = (fund[year] + deposit[year]) * growth[year]
    return fund


def discount_to_issue(carry: Floats) -> Floats:
    # Twice as fast as np.cumprod, which walks down one column at a time.
    discount = np.empty((len(carry) + 1, carry.shape[1]))
    discount[0] = 1
    earlier, multiply = discount[0], np.multiply
    for now, factor in zip(discount[1:], carry, strict=True):
        earlier = multiply(earlier, factor, now)
    return discount


def remaining(amounts: Floats) -> Floats:
    """At each anniversary, the sum over the later years."""
    return np.vstack([np.cumsum(amounts[::-1], axis=0)[::-1], np.zeros_like(amounts[:1])])


def term_bought(budget: Floats, cost: Floats, carry: Floats, last_year: Floats) -> Floats:
    """At each anniversary, the years of `cost` that the budget meets. A part year is bought pro rata."""
    discount = discount_to_issue(carry)
    left = remaining(cost * discount[:-1])
    target = left - np.maximum(budget, 0) * discount
    start = np.broadcast_to(np.arange(len(left))[:, None], left.shape)
    end = np.maximum(start, np.minimum(last_year, len(cost)).astype(np.intp))
    # Bisect for the last anniversary that the budget reaches.
    reached, beyond = start, end + 1
    for _ in range(len(left).bit_length()):
        middle = (reached + beyond) // 2
        affordable = np.take_along_axis(left, middle, axis=0) >= target
        reached, beyond = np.where(affordable, middle, reached), np.where(affordable, beyond, middle)
    at_reached = np.take_along_axis(left, reached, axis=0)
    next_cost = at_reached - np.take_along_axis(left, np.minimum(reached + 1, end), axis=0)
    part = np.divide(at_reached - target, next_cost, out=np.zeros_like(left), where=next_cost > 0)
    return np.where(budget > 0, reached - start + part, 0.0)


def value_with_lapses(lapse: Floats, due: Floats, carry: Floats) -> Floats:
    """At the end of each year, the present value if that year's rate of lapse holds in all the later ones."""
    values, stays = np.zeros(due.shape), 1 - lapse
    for year in range(len(due) - 1, 0, -1):
        values[:year] = due[year] + carry[year] * stays[:year] * values[:year]
    return values
