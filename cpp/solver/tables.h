#pragma once

#include <vector>

#include "lattice/lattice.h"

// Where each tile lies in a layer's two working tables. A tile holds every list node and lane.

namespace bedcore {

/// The value at the start of a period: [beds][ward][elective][list][lane], so that the expectation,
/// which keeps the beds fixed, reads one run of memory.
class ValueLayout {
public:
    ValueLayout(const Model& model, const Lattice& lattice, const Layer& layer)
        : tile_(product(lattice.in(layer.period).list.size(), layer.lanes.padded())),
          electives_(layer.last_elective.size()) {
        for (const double beds : lattice.in(layer.period - 1).beds.nodes()) {
            const double room = lattice.counts.exact() ? model.beds - beds : unlimited;
            wards_.push_back(lattice.in(layer.period).ward.count_up_to(room));
            wards_before_.push_back(wards_before_.back() + wards_.back());
        }
    }

    [[nodiscard]] int ward_nodes(int beds) const { return wards_[beds]; }
    [[nodiscard]] std::size_t at(int beds, int ward, int elective) const {
        return ((wards_before_[beds] + ward) * electives_ + elective) * tile_;
    }
    [[nodiscard]] std::size_t size() const { return wards_before_.back() * electives_ * tile_; }

private:
    std::size_t tile_, electives_;
    std::vector<int> wards_;
    std::vector<std::size_t> wards_before_{0};
};

/// The expected cost after the decision, less the period's isolation cost, which is priced apart.
class AfterLayout {
public:
    AfterLayout(const Lattice& lattice, const Layer& layer)
        : axes_(lattice.in(layer.period)), layer_(layer) {}

    /// [ward][beds][elective][list][lane].
    [[nodiscard]] std::size_t at(int ward, int beds, int elective) const {
        return ((axes_.choices_before[ward] + beds) * layer_.last_elective.size() + elective) *
               product(axes_.list.size(), layer_.lanes.padded());
    }

private:
    const PeriodAxes& axes_;
    const Layer& layer_;
};

}  // namespace bedcore
