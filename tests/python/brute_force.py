"""The model by plain enumeration, sharing nothing with the solver. For tiny scenarios only."""

import itertools
import math
from collections import Counter
from dataclasses import astuple
from datetime import timedelta
from functools import cache
from statistics import NormalDist

import bedcore


def floor_plus_uniform(x):
    return {math.floor(x): 1 - x % 1, math.floor(x) + 1: x % 1}


@cache
def left_by_fraction(patients, fraction):
    """Rounding is linear between whole numbers, so each piece's midpoint integrates it exactly."""
    low, high = fraction if isinstance(fraction, tuple) else (fraction, fraction)
    fewest, most = patients * (1 - high), patients * (1 - low)
    if most - fewest < 1e-9:
        return floor_plus_uniform(fewest)
    edges = sorted({fewest, most, *range(math.ceil(fewest), math.floor(most) + 1)})
    chances = Counter()
    for left, right in itertools.pairwise(edges):
        for count, chance in floor_plus_uniform((left + right) / 2).items():
            chances[count] += chance * (right - left) / (most - fewest)
    return chances


@cache
def coin_flips(flips, heads):
    chances = Counter({0: 1.0})
    for _ in range(flips):
        chances = Counter(
            {k: chances[k] * (1 - heads) + chances[k - 1] * heads for k in range(len(chances) + 1)}
        )
    return chances


def likely(chances):
    return [(outcome, chance) for outcome, chance in chances.items() if chance > 1e-9]


def at(values, period):
    return values[period - 1] if isinstance(values, tuple) else values


@cache
def rounded(mean, deviation, skew=0):
    """A normal variable, or a shifted lognormal with this skewness, rounded and never below 0."""
    if deviation == 0:
        return [(math.floor(mean + 0.5), 1.0)]
    below = NormalDist(mean, deviation).cdf
    if skew:
        low, high = 1.0, 100.0  # Bisect for w = exp(sigma^2), given skewness = (w + 2) sqrt(w - 1).
        for _ in range(100):
            w = (low + high) / 2
            low, high = (w, high) if (w + 2) * math.sqrt(w - 1) < skew else (low, w)
        scale = deviation / math.sqrt(w * (w - 1))
        floor, logs = mean - scale * math.sqrt(w), NormalDist(math.log(scale), math.sqrt(math.log(w)))

        def below(x):
            return logs.cdf(math.log(x - floor)) if x > floor else 0

    edges = [0]
    while edges[-1] < 1 - 1e-10:
        edges.append(below(len(edges) - 0.5))
    return likely(dict(enumerate(b - a for a, b in itertools.pairwise(edges))))


class BruteForce:
    def __init__(self, scenario):
        self.scenario = scenario
        self.total = scenario.beds.total
        for name in (
            "arrivals",
            "isolation_ward",
            "ordinary_ward",
            "isolation_cost",
            "continuation",
            "options",
        ):
            setattr(self, name, cache(getattr(self, name)))

    def stay(self, ward):
        ratio = ward.mean_stay_days / self.scenario.horizon.period_days
        return math.exp(-1 / ratio), ratio * (1 - math.exp(-1 / ratio))

    def arrivals(self, name, t, last, peak):
        stream = getattr(self.scenario.arrivals, name)
        memory = stream.effective_persistence

        if stream.growth is None:
            mean = at(stream.expected, t)
            if t > 1 and at(stream.expected, t - 1) > 0:
                mean *= 1 - memory + memory * last / at(stream.expected, t - 1)
        else:
            after = stream.growth if stream.growth_after_peak is None else stream.growth_after_peak
            factors = [after if peak is not None and s > peak else stream.growth for s in range(1, t + 1)]
            mean = factors[-1] * (memory * last + (1 - memory) * (stream.last * math.prod(factors[:-1])))
        variance = (mean if stream.variance is None else at(stream.variance, t)) + (
            at(stream.cv, t) * mean
        ) ** 2
        return rounded(mean, math.sqrt(variance), at(getattr(stream, "skew", 0), t))

    def peak_outcomes(self, t, seen):
        given = self.scenario.horizon.peak_period
        if seen is not None or given is None:
            return [(seen, 1.0)]
        first, last = given if isinstance(given, tuple) else (given, given)
        still_possible = [peak for peak in range(first, last + 1) if peak >= t - 1]
        outcomes = Counter(peak if peak < t else None for peak in still_possible)
        return [(peak, count / len(still_possible)) for peak, count in outcomes.items()]

    def isolation_ward(self, t, patients, last, peak):
        ward, chances = self.scenario.isolation_ward, Counter()
        remembers = self.scenario.arrivals.epidemic.effective_persistence > 0
        for arrived, chance in self.arrivals("epidemic", t, last, peak):
            if ward.mean_stay_days is None:
                old, new = left_by_fraction(patients, ward.discharge_fraction), {arrived: 1.0}
            else:
                old, new = coin_flips(patients, self.stay(ward)[0]), coin_flips(arrived, self.stay(ward)[1])
            for (a, pa), (b, pb) in itertools.product(old.items(), new.items()):
                level = at(ward.census_factor, t) * (a + b)
                for count, p in rounded(level, at(ward.census_cv, t) * level, at(ward.census_skew, t)):
                    chances[count, arrived * remembers] += chance * pa * pb * p
        return likely(chances)

    def ordinary_ward(self, t, beds, patients, waiting, last, peak):
        scenario, costs, ward = self.scenario, self.scenario.costs, self.scenario.ordinary_ward
        remembers = scenario.arrivals.elective.effective_persistence > 0
        by_stay = ward.mean_stay_days is not None
        old, new = self.stay(ward) if by_stay else (None, 1)
        stays = (
            floor_plus_uniform(old * patients)
            if by_stay
            else left_by_fraction(patients, ward.discharge_fraction)
        )
        capacity = math.inf if scenario.waiting_list.capacity is None else scenario.waiting_list.capacity
        per_waiting = costs.waiting.linear + (costs.final_waiting if t == scenario.horizon.periods else 0)
        theatres = at(scenario.limits.max_electives, t)
        bookable = math.floor((scenario.limits.max_occupancy or 1) * beds + 1e-9)
        weight = (ward.elective_stay_days or ward.mean_stay_days) / ward.mean_stay_days if by_stay else 1
        cost, chances = 0.0, Counter()
        for (staying, p1), (urgent, p2), (planned, p3) in itertools.product(
            likely(stays), self.arrivals("emergency", t, 0, peak), self.arrivals("elective", t, last, peak)
        ):
            room, room_to_book = (
                max(0, math.floor((count - staying) / new) if by_stay else count - patients)
                for count in (beds, bookable)
            )
            diverted = max(0, urgent - room)
            admitted = load = urgent - diverted
            unplaced = waiting + planned
            while (
                unplaced
                and admitted - (urgent - diverted) != theatres
                and load + weight <= room_to_book + 1e-9
            ):
                admitted, load, unplaced = admitted + 1, load + weight, unplaced - 1
            listed = min(unplaced, capacity)
            cost += (p1 * p2 * p3) * (
                costs.admission * admitted
                + costs.diversion * diverted
                + costs.turned_away * (unplaced - listed)
                + (per_waiting + costs.waiting.quadratic * listed) * listed
            )
            for still_in, p4 in likely(floor_plus_uniform(new * load)):
                chances[staying + still_in, listed, planned * remembers] += p1 * p2 * p3 * p4
        return cost, likely(chances)

    def continuation(self, t, beds, c, n, w, epidemic, elective, seen):
        total = 0.0
        taken = min(self.total, max(beds, c)) if self.scenario.isolation_ward.overflow else beds
        for peak, chance in self.peak_outcomes(t, seen):
            cost, wards = self.ordinary_ward(t, self.total - taken, n, w, elective, peak)
            total += chance * cost
            if t == self.scenario.horizon.periods:
                continue
            for ((c2, e2), p), ((n2, w2, d2), q) in itertools.product(
                self.isolation_ward(t, c, epidemic, peak), wards
            ):
                best = self.options(t + 1, beds, c2, n2, w2, e2, d2, peak)[0]
                total += chance * p * q * self.scenario.horizon.discount * best
        return total

    def usable_beds(self, t, before, beds):
        """On each day that counts."""
        scenario, lead = self.scenario, self.scenario.limits.conversion_days
        if lead is None:
            return [min(before, beds) if scenario.limits.conversion_delay else beds]
        usable = []
        for day in range(round(scenario.horizon.period_days)):
            refits = scenario.beds.refitting if t == 1 and scenario.beds.refitting else ()
            late = sum(r.beds for r in refits if r.ready > scenario.horizon.start + timedelta(day))
            opened = max(beds - before, 0) if day >= lead else 0
            usable.append(min(beds, before - late + opened))
        return usable

    def isolation_cost(self, t, before, beds, c, epidemic, seen):
        costs, usable = self.scenario.costs, self.usable_beds(t, before, beds)
        swing, days = at(self.scenario.isolation_ward.daily_swing, t), len(usable)
        total = 0.0
        for peak, chance in self.peak_outcomes(t, seen):
            for ((end, _), p), day in itertools.product(
                self.isolation_ward(t, c, epidemic, peak), range(1, days + 1)
            ):
                deviation = 2 * swing * math.sqrt((c + end) / 2 * (day / days) * (1 - day / days))
                for patients, q in rounded((c * (days - day) + end * day) / days, deviation):
                    short = patients - usable[day - 1]
                    total += chance * p * q * max(costs.shortage * short, -costs.idle_bed * short) / days
        return total

    def cost_after(self, t, state, beds, waiting):
        """H: everything but conversions and subsidy, with `beds` chosen and `waiting` left on the list."""
        before, c, n, _, epidemic, elective, seen, *_ = state if isinstance(state, tuple) else astuple(state)
        isolation = self.isolation_cost(t, before, beds, c, epidemic, seen)
        return isolation + self.continuation(t, beds, c, n, waiting, epidemic, elective, seen)

    def steps_from(self, beds):
        wards, block = self.scenario.beds.wards, self.scenario.limits.conversion_block
        if wards:
            return sorted(
                {beds, *(sum(ward.beds for ward in wards[:count]) for count in range(len(wards) + 1))}
            )
        return range(beds % block, self.total + 1, block)

    def allowed_beds(self, beds, c, n):
        limits, ward = self.scenario.limits, self.scenario.ordinary_ward
        held = n if ward.mean_stay_days is None else math.ceil(self.stay(ward)[0] * n)
        top = self.total if limits.max_isolation is None else limits.max_isolation
        pace = self.total if limits.max_conversions is None else limits.max_conversions
        distances = {
            target: max(0, limits.min_isolation - target, target - top)
            for target in self.steps_from(beds)
            if abs(target - beds) <= pace and min(beds, c) <= target <= max(beds, self.total - held)
        }
        return [target for target, distance in distances.items() if distance == min(distances.values())]

    def options(self, t, *state):
        """The least cost, and the cost of every allowed (beds, referrals)."""
        beds, c, n, w = state[:4]
        costs, most = self.scenario.costs, at(self.scenario.limits.max_referrals, t)
        priced = {
            (target, r): max(costs.to_isolation * (target - beds), costs.to_ordinary * (beds - target))
            + (costs.subsidy.linear + costs.subsidy.quadratic * r) * r
            + self.cost_after(t, state, target, w - r)
            for target in self.allowed_beds(beds, c, n)
            for r in range(1 + (w if most is None else min(w, most)))
        }
        return min(priced.values()), priced

    def at_start(self):
        return self.options(1, *astuple(bedcore.State.at_start(self.scenario)))
