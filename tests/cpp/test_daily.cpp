#include <doctest/doctest.h>

#include "daily/daily_solver.h"

using namespace bedcore::daily;

namespace {

/// One known path of patients, one ward of 10 beds, and a review every day.
Problem known(const std::vector<double>& patients, int refit_days) {
    const int days = bedcore::count_of(patients) - 1;
    constexpr int columns = 100;
    Problem problem;
    problem.wards = {{10, false, refit_days, 0, {}}};
    problem.prices = {2, 1, 100, 0.5};
    problem.patients = {days + 1, 1};
    problem.free_up_to.assign(columns, columns);
    problem.rent = problem.final_cost = {1, columns};
    problem.final_row = {0};
    for (int beds = 0; beds < columns; ++beds) problem.rent[0][beds] = 3 * beds;
    for (int day = 0; day <= days; ++day) problem.patients[day][0] = patients[day];
    for (int day = 0; day < days; ++day) problem.reviews.push_back({day});
    return problem;
}

std::vector<int> by_day(const Grid<int>& beds) { return {beds[0], beds[0] + beds.columns()}; }

}  // namespace

TEST_SUITE("daily") {
    TEST_CASE("a refit starts just in time, and beds return once they are empty") {
        const Solution solution = solve(known({0, 0, 0, 0, 8, 0, 0, 0}, 2));
        CHECK(by_day(solution.held) == std::vector<int>{0, 10, 10, 10, 10, 0, 0});
        // Both conversions, four days' rent, and 2 and then 10 idle beds.
        CHECK(solution.cost == doctest::Approx(20 + 10 + 4 * 30 + 1 + 5));
    }

    TEST_CASE("beds that would come too late are not opened") {
        const Solution solution = solve(known({0, 0, 8, 0, 0}, 2));
        CHECK(by_day(solution.held) == std::vector<int>{0, 0, 0, 0});
        CHECK(solution.cost == doctest::Approx(800));
    }

    TEST_CASE("a quick ward serves before a slow one that opened with it") {
        Problem problem = known({0, 4, 4, 14, 14}, 2);
        problem.wards.push_back({4, false, 0, 0, {}});
        CHECK(by_day(solve(problem).usable) == std::vector<int>{4, 4, 14, 14});
    }

    TEST_CASE("wards with too many combinations keep one order, and their own days") {
        Problem problem = known(std::vector<double>(13, 90.0), 7);
        for (int ward = 1; ward < 30; ++ward) problem.wards.push_back({2, false, 7 - ward % 8, 0, {}});
        const Solution solution = safest(problem);
        CHECK(by_day(solution.usable) == std::vector<int>{6, 12, 20, 28, 36, 44, 52, 68, 68, 68, 68, 68});
        CHECK(by_day(solve(problem).held)[0] == 68);
    }

    TEST_CASE("ordering and cancelling a refit earns nothing") {
        Problem problem = known(std::vector<double>(9, 0.0), 3);
        problem.prices = {0, 0, 100, 50};
        CHECK(solve(problem).cost == doctest::Approx(0));
    }
}
