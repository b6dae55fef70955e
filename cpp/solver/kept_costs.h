#pragma once

#include <vector>

#include "lattice/lattice.h"
#include "support/buffer.h"

namespace bedcore {

/// For each period and ward node, whether it is meant.
using WardNodes = std::vector<std::vector<bool>>;

/// The cost after the decision, for some of a lattice's ward nodes. Each has [elective][lane][beds][list],
/// so that a decision reads whole planes.
class KeptCosts {
public:
    KeptCosts(const Lattice& lattice, const WardNodes& wanted) {
        // Vector loads may run this far past the last value.
        constexpr int overrun = 2 * lane_block;
        std::size_t total = 0;
        for (const Layer& layer : lattice.layers.all) {
            const PeriodAxes& axes = lattice.in(layer.period);
            std::vector<std::size_t>& starts = starts_.emplace_back(axes.ward.size(), absent);
            for (int ward = 0; ward < axes.ward.size(); ++ward) {
                if (!wanted[layer.period - 1][ward]) continue;
                starts[ward] = total;
                total += plane_at(axes, layer, ward, layer.last_elective.size(), 0);
            }
        }
        values_ = buffer_.reserve(total + overrun);
        std::fill_n(values_ + total, overrun, 0.0F);
    }

    /// Null if that node is not kept.
    [[nodiscard]] float* at(int layer, int ward) const {
        return starts_[layer][ward] == absent ? nullptr : values_ + starts_[layer][ward];
    }

    /// Where a plane starts, within its ward node.
    static std::size_t plane_at(const PeriodAxes& axes, const Layer& layer, int ward, int elective,
                                int lane) {
        return product(elective * layer.lanes.count + lane, axes.choices[ward], axes.list.size());
    }

private:
    static constexpr std::size_t absent = ~std::size_t{0};
    std::vector<std::vector<std::size_t>> starts_;
    Buffer buffer_;
    float* values_;
};

}  // namespace bedcore
