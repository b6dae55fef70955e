#include <doctest/doctest.h>

#include "daily/following.h"

using namespace bedcore::daily;

namespace {

struct Known {
    Problem problem;
    std::vector<int> patients;
    double shortage = 100;
};

/// One known path of patients, one ward of 10 beds, and a review every day.
Known known(const std::vector<int>& patients, int refit_days) {
    constexpr int columns = 100;
    Problem problem;
    problem.days = bedcore::count_of(patients) - 1;
    problem.wards = {{10, false, refit_days, 0, {}}};
    problem.prices = {2, 1, 0.5};
    problem.free_up_to.assign(columns, columns);
    problem.rent = problem.final_cost = {1, columns};
    for (int beds = 0; beds < columns; ++beds) problem.rent[0][beds] = 3 * beds;
    for (int day = 0; day < problem.days; ++day) problem.reviews.push_back({day});
    return {problem, patients};
}

Schedules solve(const Known& known) {
    const int days = known.problem.days, laws = days + 1;
    Chain chain{{days, 1}, {days, 1}, std::vector<ErrorLaw>(laws), {days * laws, 1}, {days * laws, 1}};
    Paths paths{{1, days + 1}, {1, days}};
    std::copy(known.patients.begin(), known.patients.end(), paths.patients[0]);
    for (int day = 0; day < days; ++day) {
        chain.now[day][0] = static_cast<float>(known.patients[day]);
        for (int later = 0; later < laws; ++later) {
            chain.centre[day * laws + later][0] =
                static_cast<float>(known.patients[std::min(day + later + 1, days)]);
            chain.spread[day * laws + later][0] = 1;
        }
    }
    bedcore::Work work;
    const Induction induction(known.problem, chain, work);
    const Rule rule = induction.rule_at(known.shortage);
    return follow(induction, rule, paths, best_first_beds(induction, rule, paths, work), work);
}

std::vector<int> by_day(const Grid<int>& beds) { return {beds[0], beds[0] + beds.columns()}; }

}  // namespace

TEST_SUITE("daily") {
    TEST_CASE("a refit starts just in time, and beds return once they are empty") {
        const Schedules solution = solve(known({0, 0, 0, 0, 8, 0, 0, 0}, 2));
        CHECK(by_day(solution.held) == std::vector<int>{0, 10, 10, 10, 10, 0, 0});
        // Both conversions, four days' rent, and 2 and then 10 idle beds.
        CHECK(solution.cost == doctest::Approx(20 + 10 + 4 * 30 + 1 + 5));
    }

    TEST_CASE("beds that would come too late are not opened") {
        const Schedules solution = solve(known({0, 0, 8, 0, 0}, 2));
        CHECK(by_day(solution.held) == std::vector<int>{0, 0, 0, 0});
        CHECK(solution.cost == doctest::Approx(800));
    }

    TEST_CASE("a quick ward serves before a slow one that opened with it") {
        Known given = known({0, 4, 4, 14, 14}, 2);
        given.problem.wards.push_back({4, false, 0, 0, {}});
        CHECK(by_day(solve(given).usable) == std::vector<int>{4, 4, 14, 14});
    }

    TEST_CASE("wards with too many combinations keep one order, and their own days") {
        Known given = known(std::vector<int>(13, 90), 7);
        for (int bay = 1; bay < 30; ++bay) given.problem.wards.push_back({2, false, 7 - bay % 8, 0, {}});
        const Schedules solution = safest(given.problem);
        CHECK(by_day(solution.usable) == std::vector<int>{6, 12, 20, 28, 36, 44, 52, 68, 68, 68, 68, 68});
        CHECK(by_day(solve(given).held)[0] == 68);
    }

    TEST_CASE("ordering and cancelling a refit earns nothing") {
        Known given = known(std::vector<int>(9, 0), 3);
        given.problem.prices = {0, 0, 50};
        CHECK(solve(given).cost == doctest::Approx(0));
    }

    TEST_CASE("no seven days in a row convert more than the limit") {
        Known given = known(std::vector<int>(15, 90), 0);
        given.problem.wards.resize(9, given.problem.wards[0]);
        given.problem.reviews[0].most = 10;
        given.problem.period_days = 7;
        given.problem.most_conversions = 20;
        given.problem.opened_lately = {0, 0, 0, 10, 0, 0};
        given.problem.returned_lately.resize(6);
        const std::vector<int> allowed{10, 10, 10, 20, 20, 20, 20, 30, 30, 30, 40, 40, 40, 40};
        CHECK(by_day(solve(given).held) == allowed);
        CHECK(by_day(safest(given.problem).held) == allowed);
    }
}
