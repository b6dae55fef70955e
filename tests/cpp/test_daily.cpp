#include <doctest/doctest.h>

#include "daily/daily_solver.h"

using namespace bedcore::daily;

namespace {

/// One known path of patients, levels of 0 and 10 beds, and a review every day.
Problem known(const std::vector<double>& patients, int refit_days) {
    const int days = bedcore::count_of(patients) - 1;
    Problem problem;
    problem.beds = {0, 10};
    problem.refit_days = refit_days;
    problem.prices = {2, 1, 100, 0.5};
    problem.patients = {days + 1, 1};
    problem.lowest = problem.highest = {days, 2};
    problem.usable = problem.rent = {days, 2};
    problem.final_cost = {1, 2};
    for (int day = 0; day <= days; ++day) problem.patients[day][0] = patients[day];
    for (int day = 0; day < days; ++day) {
        problem.reviews.push_back(day);
        problem.highest[day][0] = problem.highest[day][1] = 1;
        problem.usable[day][1] = day < refit_days ? 0 : 10;
        problem.rent[day][1] = 30;
    }
    return problem;
}

std::vector<double> beds_of(const Solution& solution) {
    return {solution.beds[0], solution.beds[0] + solution.beds.rows()};
}

}  // namespace

TEST_SUITE("daily") {
    TEST_CASE("a refit starts just in time, and beds return once they are empty") {
        const Solution solution = solve(known({0, 0, 0, 0, 8, 0, 0, 0}, 2));
        CHECK(beds_of(solution) == std::vector<double>{0, 10, 10, 10, 10, 0, 0});
        // Both conversions, four days' rent, and 2 and then 10 idle beds.
        CHECK(solution.cost == doctest::Approx(20 + 10 + 4 * 30 + 1 + 5));
    }

    TEST_CASE("beds that would come too late are not opened") {
        const Solution solution = solve(known({0, 0, 8, 0, 0}, 2));
        CHECK(beds_of(solution) == std::vector<double>{0, 0, 0, 0});
        CHECK(solution.cost == doctest::Approx(800));
    }

    TEST_CASE("ordering and cancelling a refit earns nothing") {
        Problem problem = known(std::vector<double>(9, 0.0), 3);
        problem.prices = {0, 0, 100, 50};
        CHECK(solve(problem).cost == doctest::Approx(0));
    }
}
