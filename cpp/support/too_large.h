#pragma once

#include <stdexcept>

namespace bedcore {

/// The solve would need more memory than it may use.
struct TooLarge : std::runtime_error {
    TooLarge(double state_count, double byte_count)
        : std::runtime_error("the solve does not fit in memory"), states(state_count), bytes(byte_count) {}
    double states;  ///< 0 where the memory ran out before they could be counted.
    double bytes;
};

}  // namespace bedcore
