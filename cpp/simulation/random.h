#pragma once

#include <cmath>
#include <cstdint>

#include "model/distribution.h"

namespace bedcore {

/// Families of futures that share no draws, so a policy is never judged on the paths that shaped it.
enum class Purpose : std::uint8_t { results, placement, tuning };

enum class Draw : std::uint8_t {
    peak,
    epidemic,
    elective,
    emergency,
    isolation_share,
    isolation_rounding,
    ordinary_share,
    ordinary_rounding,
    admitted_rounding,
    census_factor,
    days,  ///< Last, because it has a part for each day.
};

/// Random numbers as a function of seed, path, period and use. With no state to share, results ignore the
/// number of threads, and every policy meets the same futures.
class Draws {
public:
    Draws(std::uint64_t seed, Purpose purpose, int path, int period)
        : key_(mixed(mixed(mixed(seed) + static_cast<std::uint64_t>(purpose)) ^
                     (static_cast<std::uint64_t>(path) << 16U | static_cast<std::uint64_t>(period)))) {}

    /// On (0, 1).
    [[nodiscard]] double uniform(Draw draw, std::uint64_t part = 0) const {
        const std::uint64_t bits = mixed(key_ + golden * (2 * static_cast<std::uint64_t>(draw) + part));
        return (static_cast<double>(bits >> 20U) + 0.5) * 0x1p-44;
    }

    [[nodiscard]] double normal(Draw draw, std::uint64_t part = 0) const {
        constexpr double turn = 6.283185307179586;
        return std::sqrt(-2 * std::log(uniform(draw, 2 * part))) *
               std::cos(turn * uniform(draw, 2 * part + 1));
    }

    /// By inversion outward from the mode, which takes steps in proportion to the spread, not the count.
    [[nodiscard]] double binomial(Draw draw, double trials, double chance) const {
        if (trials <= 0 || chance <= 0) return 0;
        if (chance >= 1) return trials;
        const double odds = chance / (1 - chance);
        const double mode = std::fmin(trials, std::floor((trials + 1) * chance));
        double up = mode, down = mode;
        double up_chance = binomial_chance(trials, chance, mode);
        double down_chance = up_chance;
        double left = uniform(draw) - up_chance;
        while (left > 0 && up_chance + down_chance > 1e-18) {
            up_chance *= odds * (trials - up) / (up + 1);
            up += 1;
            left -= up_chance;
            if (left <= 0) return up;
            down_chance *= down / (odds * (trials - down + 1));
            down -= 1;
            left -= down_chance;
            if (left <= 0) return down;
        }
        return mode;
    }

private:
    static constexpr std::uint64_t golden = 0x9E3779B97F4A7C15U;

    /// The SplitMix64 output function.
    static std::uint64_t mixed(std::uint64_t x) {
        x += golden;
        x = (x ^ (x >> 30U)) * 0xBF58476D1CE4E5B9U;
        x = (x ^ (x >> 27U)) * 0x94D049BB133111EBU;
        return x ^ (x >> 31U);
    }

    std::uint64_t key_;
};

}  // namespace bedcore
