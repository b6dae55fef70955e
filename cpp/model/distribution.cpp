#include "model/distribution.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "support/sizes.h"

namespace bedcore {
namespace {

// std::lgamma writes to a global on some systems, so threads cannot share it.
double log_factorial_by_series(double n) {
    constexpr double half_log_two_pi = 0.9189385332046727;
    double skipped = 1;
    double x = n + 1;
    while (x < 16) skipped *= x++;
    const double series = (1.0 / 12 - (1.0 / 360 - 1 / (1260 * x * x)) / (x * x)) / x;
    return (x - 0.5) * std::log(x) - x + half_log_two_pi + series - std::log(skipped);
}

double log_factorial(double n) {
    static const auto table = [] {
        std::array<double, 1024> values{};
        for (int i = 0; i < count_of(values); ++i) values[i] = log_factorial_by_series(i);
        return values;
    }();
    const bool tabled = n >= 0 && n < count_of(table) && n == static_cast<int>(n);
    return tabled ? table[static_cast<int>(n)] : log_factorial_by_series(n);
}

/// Odd, so that the middle of each group is a whole number.
double group_width(double span, Detail detail) { return 2 * std::ceil((span / detail.outcomes - 1) / 2) + 1; }

Distribution without_tails(Distribution outcomes, double tail) {
    double total = 0;
    for (const Outcome& outcome : outcomes) total += outcome.chance;
    const double light = tail * total;
    auto first = outcomes.begin();
    auto last = outcomes.end() - 1;
    for (; first < last && first->chance <= light; ++first) (first + 1)->chance += first->chance;
    for (; first < last && last->chance <= light; --last) (last - 1)->chance += last->chance;
    outcomes.erase(last + 1, outcomes.end());
    outcomes.erase(outcomes.begin(), first);
    return outcomes;
}

class Bins {
public:
    Bins(double low, double high, Detail detail)
        : low_(low),
          per_unit_(std::min(1.0, detail.outcomes / (high - low + 1))),
          tail_(detail.tail),
          exact_(detail.exact()),
          bins_(index(high) + 1, Outcome{0, 0}) {}

    void add(double value, double chance) {
        Outcome& bin = bins_[index(value)];
        bin.value += value * chance;
        bin.chance += chance;
    }

    Distribution take() {
        const auto empty = [](const Outcome& bin) { return bin.chance <= 0; };
        bins_.erase(std::remove_if(bins_.begin(), bins_.end(), empty), bins_.end());
        for (Outcome& bin : bins_) {
            bin.value /= bin.chance;
            const double whole = std::floor(bin.value + 0.5);
            if (exact_ || std::abs(bin.value - whole) < 1e-7) bin.value = whole;
        }
        return bins_.empty() ? Distribution{} : without_tails(std::move(bins_), tail_);
    }

private:
    [[nodiscard]] int index(double value) const { return static_cast<int>((value - low_ + 0.5) * per_unit_); }

    double low_, per_unit_, tail_;
    bool exact_;
    Distribution bins_;
};

}  // namespace

double normal_below(double z) { return std::erfc(-z / std::sqrt(2.0)) / 2; }

double normal_density(double z) { return 0.3989422804014327 * std::exp(-z * z / 2); }

double normal_reach(double tail) { return std::sqrt(-2 * std::log(tail)); }

Moments moments_of(const Distribution& outcomes) {
    Moments moments;
    for (const Outcome& outcome : outcomes) moments.mean += outcome.chance * outcome.value;
    for (const Outcome& outcome : outcomes)
        moments.variance += outcome.chance * squared(outcome.value - moments.mean);
    return moments;
}

Distribution from_cumulative(double low, double high, Detail detail,
                             const std::function<double(double)>& at_most) {
    const double width = group_width(high - low + 1, detail);
    const int groups = static_cast<int>(std::ceil((high - low) / width));
    Distribution outcomes;
    outcomes.reserve(groups + 1);
    // The lowest count stands alone because it may be zero, with all the chance of negative draws.
    double below = groups > 0 ? at_most(low) : 1;
    outcomes.push_back({low, below});
    for (int group = 1; group <= groups; ++group) {
        const double top = low + group * width;
        const double reached = group == groups ? 1 : at_most(top);
        outcomes.push_back({top - (width - 1) / 2, std::max(0.0, reached - below)});
        below = reached;
    }
    return without_tails(std::move(outcomes), detail.tail);
}

double binomial_chance(double trials, double chance, double successes) {
    const double failures = trials - successes;
    return std::exp(log_factorial(trials) - log_factorial(successes) - log_factorial(failures) +
                    successes * std::log(chance) + failures * std::log1p(-chance));
}

Distribution rounded_at_random(double x) {
    const double low = std::floor(x);
    if (x == low) return {{low, 1}};
    return {{low, 1 - (x - low)}, {low + 1, x - low}};
}

Distribution rounded_uniform(double low, double high, Detail detail) {
    if (high - low < 1e-7) return rounded_at_random(low);
    // The integral, up to x, of the chance that U is below it.
    const auto ramp_area = [](double x) { return x <= 0 ? 0 : x < 1 ? x * x / 2 : x - 0.5; };
    return from_cumulative(std::floor(low), std::ceil(high), detail, [&](double count) {
        return (ramp_area(count + 1 - low) - ramp_area(count + 1 - high)) / (high - low);
    });
}

Distribution rounded_normal(Moments moments, Detail detail) {
    if (moments.variance <= 0) return {{std::floor(moments.mean + 0.5), 1}};
    const double deviation = std::sqrt(moments.variance);
    const double reach = normal_reach(detail.tail) * deviation;
    return from_cumulative(
        std::max(0.0, std::floor(moments.mean - reach)), std::ceil(moments.mean + reach), detail,
        [&](double count) { return normal_below((count + 0.5 - moments.mean) / deviation); });
}

Distribution binomial(double trials, double chance, Detail detail) {
    if (trials <= 0 || chance <= 0) return {{0, 1}};
    if (chance >= 1) return {{trials, 1}};
    const Moments moments{trials * chance, trials * chance * (1 - chance)};
    if (!detail.exact() && moments.variance > 50) return rounded_normal(moments, detail);
    // The margin covers the long tail of a rare event.
    const double reach = normal_reach(detail.tail) * std::sqrt(moments.variance) + 10;
    const double low = std::max(0.0, std::floor(moments.mean - reach));
    const double high = std::min(trials, std::ceil(moments.mean + reach));
    const int mode = static_cast<int>(std::min(high, std::floor((trials + 1) * chance)) - low);
    const double odds = chance / (1 - chance);
    Distribution outcomes(static_cast<int>(high - low) + 1);
    outcomes[mode] = {low + mode, binomial_chance(trials, chance, low + mode)};
    for (int i = mode + 1; i < count_of(outcomes); ++i) {
        const double count = low + i;
        outcomes[i] = {count, outcomes[i - 1].chance * odds * (trials - count + 1) / count};
    }
    for (int i = mode - 1; i >= 0; --i) {
        const double count = low + i;
        outcomes[i] = {count, outcomes[i + 1].chance / odds * (count + 1) / (trials - count)};
    }
    return grouped(without_tails(std::move(outcomes), detail.tail), detail);
}

Distribution grouped(const std::vector<Outcome>& loose, Detail detail) {
    if (loose.empty()) return {};
    const auto [low, high] = std::minmax_element(
        loose.begin(), loose.end(), [](const Outcome& a, const Outcome& b) { return a.value < b.value; });
    Bins bins(low->value, high->value, detail);
    for (const Outcome& outcome : loose) bins.add(outcome.value, outcome.chance);
    return bins.take();
}

Distribution sum_of(const Distribution& first, const Distribution& second, Detail detail) {
    Bins bins(first.front().value + second.front().value, first.back().value + second.back().value, detail);
    for (const Outcome& a : first) {
        for (const Outcome& b : second) bins.add(a.value + b.value, a.chance * b.chance);
    }
    return bins.take();
}

}  // namespace bedcore
