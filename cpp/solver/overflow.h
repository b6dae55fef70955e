#pragma once

#include <vector>

#include "lattice/lattice.h"

namespace bedcore {

/// The lanes in which the ordinary ward has the room that `patients` isolation patients would leave it.
struct LaneShare {
    double patients;
    int first_lane, lanes;       ///< In whole blocks.
    std::vector<float> weights;  ///< For each of those lanes. Empty: the share is all of every lane.
};

/// For each bed node, the shares that make up a layer's lanes. There is one, unless patients overflow into
/// ordinary beds. Then a lane with more patients than beds lies between the two nearest of a few levels.
std::vector<std::vector<LaneShare>> share_lanes(const Model& model, const Lattice& lattice,
                                                const Layer& layer);

}  // namespace bedcore
