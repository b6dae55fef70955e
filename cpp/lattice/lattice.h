#pragma once

#include <vector>

#include "lattice/layers.h"
#include "lattice/placement.h"

namespace bedcore {

/// One period's nodes for what decisions change. Its `beds` are those chosen in the period, and so also
/// the ones that the next period starts with.
struct PeriodAxes {
    Axis beds, ward, list;
    /// For each ward node, how many bed nodes can be chosen. The exact lattice leaves out those that
    /// would evict a patient; a coarser one keeps them, to interpolate up to that boundary.
    std::vector<int> choices;
    std::vector<std::size_t> choices_before;  ///< The running total of `choices`, from 0.
};

/// Where a policy went in one period.
struct Visits {
    std::vector<double> beds, ward, list;
};

struct Lattice {
    Layers layers;
    std::vector<PeriodAxes> periods;
    NodeCounts counts;

    [[nodiscard]] const PeriodAxes& in(int period) const { return periods[period - 1]; }

    /// Values kept for a layer, with `lanes` of them for each state of the rest of the hospital.
    [[nodiscard]] std::size_t values_in(const Layer& layer, int lanes) const {
        const PeriodAxes& axes = in(layer.period);
        return axes.choices_before.back() * product(layer.last_elective.size(), axes.list.size(), lanes);
    }
    [[nodiscard]] double states() const;
};

/// All that beds, ordinary patients and the list can be in each period, whatever the policy.
struct Reach {
    Span beds;
    std::vector<double> ward_steps;  ///< With named wards, the only beds in the span. All are nodes.
    Span ward;
    std::vector<Span> list;

    [[nodiscard]] double bed_nodes(int most) const {
        return ward_steps.empty() ? std::min<double>(most, beds.count()) : count_of(ward_steps);
    }
};

/// With `any_beds`, also the numbers of beds that the limits would never lead to.
Reach find_reach(const Model& model, const Layers& layers, bool any_beds);

/// `visits` may be empty, when no policy has been tried yet.
Lattice build_lattice(const Model& model, Layers layers, const NodeCounts& counts, const Reach& reach,
                      const std::vector<Visits>& visits);

}  // namespace bedcore
