"""A season under random use, beside a diary of what happened that shares no code with it."""

import random
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

import bedcore
from bedcore.scenario import NamedWard
from bedcore.season import Season

MONDAY = date(2026, 11, 2)
MOST_CONVERSIONS, WEEKS = 14, 8


def day(index):
    return MONDAY + timedelta(index)


class Diary:
    """Days are numbers from the first Monday. A day's beds are the names of its open wards."""

    def __init__(self, path, hospital, seed):
        self.chance = chance = random.Random(seed)
        self.step = 7 if seed % 4 == 3 else 1
        self.wards = {
            name: NamedWard(name, chance.choice([4, 6, 9, 14]), chance.choice([None, 0, 1, 3, 5]))
            for name in "ABCDEF"
        }
        self.refit = chance.choice([2, 7])
        self.limits = [chance.choice([0, 6, 10, 10]) for _ in range(WEEKS)]
        self.budget = chance.choice([15_000, 30_000, 80_000])
        changes = {
            "horizon.start": MONDAY,
            "beds.wards": list(self.wards.values()),
            "beds.isolation": self.wards["A"].beds,
            "ordinary_ward.patients": 30,
            "waiting_list.patients": 400,
            "limits.max_electives": 20,
            "limits.conversion_days": 2 if self.refit == 2 else None,
            "limits.conversion_delay": int(self.refit == 7),
            "limits.max_conversions": MOST_CONVERSIONS,
            "limits.max_referrals": self.limits,
            "costs.subsidy.quadratic": 300,
            "costs.final_waiting": 9000,
            "costs.to_isolation": 50,
            "goals.subsidy_budget": self.budget,
        }
        self.season = Season.create(path, hospital.replace(changes))
        self.open, self.referrals, self.answered = {-99: {"A"}}, {}, set()
        self.sizes, self.reopened = {}, set()
        self.today, self.counted, self.followed = 0, -28, 0
        self.count()

    def census(self, index):
        return round(18 + 14 * np.sin(index / 3 / self.step**0.5)) + self.chance.randrange(3)

    def count(self):
        """The counts until yesterday, or some days short of it."""
        while self.counted + self.step <= self.today - self.chance.choice([0, 0, 0, 4]) * (self.counted >= 0):
            self.season.record(day(self.counted), census=self.census(self.counted), period_days=self.step)
            self.counted += self.step
        self.season.trust([day(index) for index in range(-28, self.counted, self.step)])

    def wait(self):
        self.today += self.chance.choice([1, 1, 2] if self.step == 1 else [2, 5])
        if self.chance.random() < 0.7:
            self.count()

    def correct_a_count(self):
        index = self.counted - 1 - self.chance.randrange(10)
        self.season.record(day(index), census=self.census(index))

    def refer(self):
        index = max(self.today - self.chance.randrange(5), 0)
        if index not in self.answered:
            self.referrals[index] = self.chance.randrange(6)
            self.season.record(day(index), referrals=self.referrals[index])

    def open_other_wards(self):
        index = max(self.today - self.chance.randrange(3), *self.open, 0)
        if index not in self.answered:
            self.open[index] = self.open_before(index) ^ set(
                self.chance.sample("ABCDEF", self.chance.randrange(3))
            )
            self.sizes[index] = self.size_of_each()
            self.season.record(day(index), open_wards=sorted(self.open[index]))

    def edit(self):
        name, scenario = self.chance.choice("ABCDEF"), self.season.scenario
        changes = self.chance.choice(
            [
                {"unavailable_until": day(self.today + self.chance.randrange(9))},
                {"beds": self.chance.randint(3, 14)},
            ]
        )
        self.wards[name] = replace(self.wards[name], **changes)
        self.budget += self.chance.choice([0, 2500])
        self.season.change_scenario(
            scenario.replace({"beds.wards": list(self.wards.values()), "goals.subsidy_budget": self.budget})
        )

    def follow_the_advice(self):
        later = [index for index in (*self.open, *self.referrals) if index >= self.today]
        as_of = day(self.today - 1) if self.chance.random() < 0.5 and not later else None
        advice = self.season.advise(as_of, "draft", paths=20, threads=1)
        now, decision = (advice.day - MONDAY).days, advice.decision
        assert now >= max([*self.open, *self.referrals]), "the advice leaves out what was done since"
        if now in self.answered:
            return
        before = self.open.get(now, self.open_before(now))
        assert advice.scenario.beds.isolation == self.beds_of(before)
        assert advice.usable_beds_not_acting.tolist() == self.usable(now, before)
        moved = {ward.name for ward in decision.wards}
        after = before | moved if decision.to_isolation else before - moved
        assert decision.isolation_beds == self.beds_of(after)
        assert advice.usable_beds.tolist() == self.usable(now, after, reopened=after - before)
        assert all((self.wards[name].unavailable_until or date.min) <= advice.day for name in after - before)
        self.season.done(advice.day)
        self.reopened |= {(now, name) for name in after - before}
        self.open[now], self.sizes[now] = after, self.size_of_each()
        self.referrals[now] = self.referrals.get(now, 0) + decision.referrals
        self.answered.add(now)
        self.today, self.followed = max(self.today, now), self.followed + 1

        opened, returned = self.converted(now)
        assert not decision.to_isolation or opened <= MOST_CONVERSIONS
        assert not decision.to_ordinary or returned <= MOST_CONVERSIONS
        if decision.referrals:
            assert self.by_week()[now // 7] <= self.limits[min(now // 7, WEEKS - 1)]
            assert self.spent() <= self.budget

    def open_before(self, now):
        return self.open[max(index for index in self.open if index < now)]

    def size_of_each(self):
        return {name: ward.beds for name, ward in self.wards.items()}

    def beds_of(self, names):
        return sum(self.wards[name].beds for name in names)

    def usable(self, now, names, reopened=()):
        def ready(name):
            opened = now
            while (
                opened > -50
                and name not in reopened
                and (opened, name) not in self.reopened
                and name in self.open_before(opened)
            ):
                opened -= 1
            return opened + (self.refit if self.wards[name].days is None else self.wards[name].days)

        return [self.beds_of(name for name in names if ready(name) <= now + ahead) for ahead in range(14)]

    def converted(self, now):
        moves = [(self.open[i], self.open_before(i), self.sizes[i]) for i in self.open if now - 7 < i <= now]
        opened = sum(sizes[name] for after, before, sizes in moves for name in after - before)
        return opened, sum(sizes[name] for after, before, sizes in moves for name in before - after)

    def by_week(self):
        return np.bincount([index // 7 for index in self.referrals], list(self.referrals.values()), WEEKS)

    def spent(self):
        return sum(1000 * count + 300 * count**2 for count in self.by_week())


@pytest.mark.parametrize("seed", [pytest.param(n, marks=[pytest.mark.slow] * (n >= 4)) for n in range(10)])
def test_following_the_advice_keeps_every_limit(path, hospital, seed):
    diary = Diary(path, hospital, seed)
    uses = [diary.wait] * 4 + [diary.follow_the_advice] * 4
    uses += [diary.correct_a_count, diary.refer, diary.open_other_wards, diary.edit]
    for _ in range(60):
        diary.chance.choice(uses)()
        assert diary.season.spending().spent == (diary.spent() if diary.referrals else 0)
    assert diary.followed >= 3


@pytest.mark.parametrize("start", [MONDAY, None])
def test_spend_does_not_depend_on_the_order_of_typing(tmp_path, hospital, start):
    scenario, chance = (
        hospital.replace({"horizon.start": start, "costs.subsidy.quadratic": 40}),
        random.Random(0),
    )
    typed = [
        (day(index), chance.randint(1, 9), 500 if index == 8 else None) for index in (1, 2, 4, 7, 8, 9, 15)
    ]
    records = []
    for attempt in range(4):
        season = bedcore.Season.create(tmp_path / f"{attempt}.bedcore", scenario)
        season.record(day(3), referrals=9)
        for when, referrals, spent in chance.sample(typed, len(typed)):
            season.record(when, referrals=referrals, spent=spent)
        season.withdraw(day(3))
        records.append(season.spending().records)
    assert records == [records[0]] * 4 and records[0][4]["spent"] == 500
