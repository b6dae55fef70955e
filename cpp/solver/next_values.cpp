#include "solver/next_values.h"

namespace bedcore {

NextValues::NextValues(const Model& model, const Lattice& lattice, const Layer& layer, const Branch& branch,
                       const ValueLayout& layout, const float* values, int beds, Scratch& scratch)
    : branch_(branch),
      ward_(lattice.in(layer.period + 1).ward),
      admitted_staying_(model.ordinary.admitted_staying),
      wards_(layout.ward_nodes(beds)),
      electives_(lattice.layers.all[branch.next].last_elective.size()),
      rows_(lattice.in(layer.period + 1).list.size()),
      lanes_(layer.lanes.padded()),
      next_lanes_(lattice.layers.all[branch.next].lanes.padded()),
      values_(values + layout.at(beds, 0, 0)),
      stepped_(scratch.stepped.reserve(product(ward_.size(), electives_, rows_, lanes_))),
      scratch_(scratch) {
    scratch.weights.resize(wards_);
    scratch.sources.resize(wards_);
    scratch.stepped_rows.assign(wards_, 0);
}

const float* NextValues::outcomes(const Admissions& admissions, const Distribution& staying,
                                  const LaneShare& share) {
    float* out = scratch_.outcomes.reserve(product(admissions.sources, share.lanes));
    double weighed = -unlimited;
    for (const Ending& ending : admissions.endings) {
        const double still_in = admitted_staying_ * ending.load;
        if (!shift_weights(staying, weighed, still_in)) weigh_ward_nodes(staying, still_in);
        weighed = still_in;
        for (int elective = 0; elective < electives_; ++elective) {
            blend(out + product(ending.first_source + elective * ending.rows(), share.lanes), elective,
                  ending, share);
        }
    }
    return out;
}

// Where every count is a node, whole patients more or fewer move the weights along unchanged.
bool NextValues::shift_weights(const Distribution& staying, double from, double to) {
    if (!ward_.has_every_count() || staying.front().value + std::min(from, to) < 0 ||
        staying.back().value + std::max(from, to) > wards_ - 1)
        return false;
    const int shift = static_cast<int>(to - from);
    if (shift != to - from) return false;
    first_node_ += shift;
    return true;
}

// Interpolating between whole numbers is the same as rounding at random, so one rule serves both.
void NextValues::weigh_ward_nodes(const Distribution& staying, double admitted_staying) {
    const auto locate = [&](const Outcome& outcome) {
        return ward_.locate(outcome.value + admitted_staying, wards_);
    };
    first_node_ = locate(staying.front()).index;
    nodes_ = locate(staying.back()).last() + 1 - first_node_;
    float* weights = scratch_.weights.data();
    std::fill_n(weights, nodes_, 0.0F);
    for (const Outcome& outcome : staying) {
        locate(outcome).spread([&](int node, double share) {
            weights[node - first_node_] += static_cast<float>(outcome.chance * share);
        });
    }
}

void NextValues::blend(float* to, int elective, const Ending& ending, const LaneShare& share) {
    const int needed = ending.end_list > 1 ? rows_ : 1;
    for (int i = 0; i < nodes_; ++i) {
        if (scratch_.stepped_rows[first_node_ + i] < needed) step(first_node_ + i, needed);
        scratch_.sources[i] =
            stepped_ + row_at(first_node_ + i, elective, ending.first_list) * lanes_ + share.first_lane;
    }
    // Whole rows lie end to end, and make one run.
    const int runs = share.lanes == lanes_ ? 1 : ending.rows();
    const std::size_t length = product(ending.rows() / runs, share.lanes);
    for (int run = 0; run < runs; ++run) {
        for (int i = 0; run > 0 && i < nodes_; ++i) scratch_.sources[i] += lanes_;
        kernels().blend(to + run * length, length, scratch_.sources.data(), scratch_.weights.data(), nodes_);
    }
    scratch_.multiply_adds += static_cast<double>(length) * runs * nodes_;
}

void NextValues::step(int ward, int rows) {
    scratch_.stepped_rows[ward] = rows;
    for (int elective = 0; elective < electives_; ++elective) {
        const std::size_t row = row_at(ward, elective, 0);
        kernels().mix_lanes(stepped_ + row * lanes_, values_ + row * next_lanes_, rows, next_lanes_,
                            branch_.isolation_step.view());
    }
    scratch_.multiply_adds += branch_.isolation_step.weight_count() * rows * electives_;
}

}  // namespace bedcore
