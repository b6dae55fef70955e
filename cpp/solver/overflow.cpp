#include "solver/overflow.h"

#include <cmath>
#include <utility>

namespace bedcore {
namespace {

/// Every lane's patients, or those at evenly spaced ranks.
std::vector<double> levels_of(std::vector<double> patients, const NodeCounts& counts) {
    const Axis distinct = Axis::distinct(patients);
    if (distinct.size() <= counts.ward) return distinct.nodes();
    std::sort(patients.begin(), patients.end());
    std::vector<double> levels;
    for (int i = 1; i <= counts.ward; ++i)
        levels.push_back(patients[i * (patients.size() - 1) / counts.ward]);
    return Axis::distinct(levels).nodes();
}

std::vector<LaneShare> shares_above(double beds, const std::vector<double>& levels,
                                    const std::vector<double>& patients) {
    const int lanes = count_of(patients);
    std::vector<double> nodes{beds};
    nodes.insert(nodes.end(), std::upper_bound(levels.begin(), levels.end(), beds), levels.end());
    const Axis axis(std::move(nodes));
    std::vector<LaneShare> shares;
    for (const double level : axis.nodes()) shares.push_back({level, 0, 0, {}});
    for (int lane = 0; lane < lanes; ++lane) {
        axis.locate(patients[lane]).spread([&](int node, double weight) {
            LaneShare& share = shares[node];
            if (share.lanes == 0) share.first_lane = lane / lane_block * lane_block;
            share.lanes = (lane / lane_block + 1) * lane_block - share.first_lane;
            share.weights.resize(share.lanes, 0);
            share.weights[lane - share.first_lane] = static_cast<float>(weight);
        });
    }
    shares.erase(
        std::remove_if(shares.begin(), shares.end(), [](const LaneShare& s) { return s.lanes == 0; }),
        shares.end());
    if (shares.size() == 1) shares.front().weights.clear();
    return shares;
}

}  // namespace

std::vector<std::vector<LaneShare>> share_lanes(const Model& model, const Lattice& lattice,
                                                const Layer& layer) {
    std::vector<double> patients;
    patients.reserve(layer.lanes.patients.size());
    for (const double count : layer.lanes.patients)
        patients.push_back(model.overflow ? std::min(count, model.beds) : 0);
    const std::vector<double> levels = levels_of(patients, lattice.counts);
    std::vector<std::vector<LaneShare>> result;
    for (const double beds : lattice.in(layer.period).beds.nodes()) {
        if (beds >= levels.back()) {
            result.push_back({{beds, 0, layer.lanes.padded(), {}}});
        } else {
            result.push_back(shares_above(beds, levels, patients));
        }
    }
    return result;
}

}  // namespace bedcore
