#pragma once

#include <cstddef>
#include <limits>

namespace bedcore {

constexpr double unlimited = std::numeric_limits<double>::infinity();

template <class Container>
int count_of(const Container& items) {
    return static_cast<int>(items.size());
}

/// Multiplies counts that each fit an int, where the product may not.
template <class... Counts>
constexpr std::size_t product(Counts... counts) {
    return (static_cast<std::size_t>(counts) * ...);
}

constexpr double squared(double x) { return x * x; }

}  // namespace bedcore
