#include <doctest/doctest.h>

#include "model/model.h"
#include "simulation/random.h"

using namespace bedcore;
using doctest::Approx;

namespace {

Moments checked_moments(const Distribution& outcomes) {
    double total = 0, sum = 0, squares = 0;
    for (const Outcome& outcome : outcomes) {
        total += outcome.chance;
        sum += outcome.chance * outcome.value;
        squares += outcome.chance * outcome.value * outcome.value;
    }
    CHECK(total == Approx(1).epsilon(1e-8));
    return {sum, squares - sum * sum};
}

}  // namespace

TEST_SUITE_BEGIN("model");

TEST_CASE("rounding at random keeps the mean") {
    CHECK(checked_moments(rounded_at_random(2.3)).mean == Approx(2.3));
    CHECK(checked_moments(rounded_uniform(3.2, 9.7, {})).mean == Approx(6.45));
    CHECK(checked_moments(rounded_uniform(0.1, 0.3, {})).mean == Approx(0.2));
}

TEST_CASE("negative draws of arrivals count as none") {
    CHECK(rounded_normal({0.5, 4}, {}).front().chance == Approx(0.5));
    CHECK(rounded_normal({2.5, 0}, {}).front().value == 3);
}

TEST_CASE("a binomial has its mean and variance, also when it is grouped") {
    const Moments exact = checked_moments(binomial(300, 0.02, {}));
    CHECK(exact.mean == Approx(6));
    CHECK(exact.variance == Approx(5.88));
    const Distribution coarse = binomial(1e6, 0.3, {32, 1e-6});
    CHECK(coarse.size() <= 33);
    CHECK(checked_moments(coarse).mean == Approx(3e5));
    CHECK(checked_moments(coarse).variance == Approx(2.1e5).epsilon(0.02));
}

TEST_CASE("the sum of two binomials is their joint one") {
    const Distribution sum = sum_of(binomial(3, 0.4, {}), binomial(4, 0.4, {}), {});
    REQUIRE(sum.size() == 8);
    CHECK(sum[2].chance == Approx(21 * 0.16 * std::pow(0.6, 5)));
}

TEST_CASE("binomial draws follow their law") {
    constexpr int paths = 20000;
    std::vector<Outcome> drawn;
    drawn.reserve(paths);
    for (int path = 0; path < paths; ++path) {
        drawn.push_back(
            {Draws(1, Purpose::results, path, 1).binomial(Draw::isolation_share, 40, 0.9), 1.0 / paths});
    }
    CHECK(checked_moments(drawn).mean == Approx(36).epsilon(0.002));
    CHECK(checked_moments(drawn).variance == Approx(3.6).epsilon(0.04));
}

TEST_CASE("persistence blends last period's arrivals with the trend") {
    const Stream stream = Stream::growing(10, 2, 0.5, 0.25, {}, 4);
    CHECK(stream.moments(3, 100, peak_not_seen).mean == Approx(2 * (25 + 0.75 * 40)));
    CHECK(stream.moments(3, 100, 1).mean == Approx(0.5 * (25 + 0.75 * 10)));
}

TEST_CASE("every date of an uncertain peak is equally likely") {
    Model model;
    model.first_peak = 2;
    model.last_peak = 5;
    double rising = 1;
    for (int peak = 0; peak <= 5; ++peak) {
        CHECK(rising * model.chance_of_decline(peak + 1) == Approx(peak < 2 ? 0 : 0.25));
        rising *= 1 - model.chance_of_decline(peak + 1);
    }
}

TEST_CASE("only free beds convert, in whole blocks, towards the wanted range") {
    Model model;
    model.beds = 30;
    model.steps.block = 4;
    const auto allowed = [&](const State& state) {
        const BedRange range = model.allowed_beds(1, state);
        return std::pair(range.low, range.high);
    };
    CHECK(allowed({10, 3, 9}) == std::pair(6.0, 18.0));
    CHECK(allowed({10, 25, 20}) == std::pair(10.0, 10.0));
    model.limits.min_isolation = model.limits.max_isolation = 16;
    CHECK(allowed({10, 3, 9}) == std::pair(14.0, 18.0));
    model.limits.max_conversions = 5;
    CHECK(allowed({10, 3, 9}) == std::pair(14.0, 14.0));
}

TEST_CASE("a start between wards can be kept, but not returned to") {
    const BedSteps steps{1, {0, 12, 20, 36}};
    CHECK(steps.within({1, 99}, 15) == std::vector<double>{12, 15, 20, 36});
    CHECK_FALSE(steps.can_move_to(15));
    CHECK(steps.nearest(16, 12) == 20);
    CHECK(steps.nearest(99, 12) == 36);
}

TEST_CASE("a skewed law keeps its mean and variance, also when it is grouped") {
    const CountLaw law{{400, 900}, Shape(2)};
    for (const Detail detail : {Detail{}, Detail{32, 1e-6}}) {
        const Moments moments = checked_moments(law.outcomes(detail));
        CHECK(moments.mean == Approx(400).epsilon(1e-4));
        CHECK(moments.variance == Approx(900).epsilon(0.02));
    }
}

TEST_CASE("a spell's moments are those of its days taken together") {
    const Days days{7, 3, {}};
    const Distribution closing = binomial(400, 0.5, {});
    for (const Spell& spell : days.spells(1)) {
        const Moments counted = checked_moments(days.patients_in(spell, 120, closing, 0.8, {}));
        const Moments formula = days.patients_in(spell, 120, Moments{200, 100}, 0.8);
        CHECK(counted.mean == Approx(formula.mean));
        CHECK(counted.variance == Approx(formula.variance).epsilon(0.002));
    }
}

TEST_SUITE_END();
