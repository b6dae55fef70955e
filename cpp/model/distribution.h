#pragma once

#include <functional>
#include <vector>

namespace bedcore {

struct Outcome {
    double value;
    double chance;
};

/// Outcomes in rising order of value.
using Distribution = std::vector<Outcome>;

/// How closely a distribution is kept. One that spans more than `outcomes` whole numbers is grouped,
/// which makes the work independent of the hospital's size.
struct Detail {
    static constexpr int every_outcome = 1'000'000'000;

    int outcomes = every_outcome;
    double tail = 1e-10;  ///< Chance at each end that is folded into the nearest outcome kept.

    [[nodiscard]] bool exact() const { return outcomes == every_outcome; }
    [[nodiscard]] Detail at_most(int limit) const { return exact() ? *this : Detail{limit, tail}; }
    [[nodiscard]] Detail times(double factor) const {
        return exact() ? *this : Detail{static_cast<int>(outcomes * factor), tail};
    }
};

struct Moments {
    double mean = 0;
    double variance = 0;
};

Moments moments_of(const Distribution& outcomes);

double normal_below(double z);
double normal_density(double z);
/// Standard deviations beyond which a normal tail is surely lighter than `tail`.
double normal_reach(double tail);
double binomial_chance(double trials, double chance, double successes);

/// Counts from `low` to `high`, given the chance of at most each count.
Distribution from_cumulative(double low, double high, Detail detail,
                             const std::function<double(double)>& at_most);
/// floor(x + U), with U uniform on [0, 1).
Distribution rounded_at_random(double x);
/// floor(X + U), with X uniform on [low, high].
Distribution rounded_uniform(double low, double high, Detail detail);
/// max(0, floor(X + 1/2)), with X normal.
Distribution rounded_normal(Moments moments, Detail detail);
Distribution binomial(double trials, double chance, Detail detail);

/// Sorts loose outcomes, merging equal ones, and neighbours at their mean where there are too many.
Distribution grouped(const std::vector<Outcome>& loose, Detail detail);
/// The sum of two independent variables.
Distribution sum_of(const Distribution& first, const Distribution& second, Detail detail);

}  // namespace bedcore
