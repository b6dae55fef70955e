#pragma once

#include <vector>

#include "solver/admissions.h"
#include "solver/overflow.h"
#include "solver/tables.h"
#include "support/buffer.h"

namespace bedcore {

/// The next period's values for one number of beds, as seen from this period's lanes. Rows go through the
/// isolation step only once they are asked for: most ward nodes can be reached with no list alone.
class NextValues {
public:
    /// One thread's working space.
    struct Scratch {
        Buffer stepped, outcomes;
        std::vector<int> stepped_rows;
        std::vector<float> weights;
        std::vector<const float*> sources;
        double multiply_adds = 0;
    };

    NextValues(const Model& model, const Lattice& lattice, const Layer& layer, const Branch& branch,
               const ValueLayout& layout, const float* values, int beds, Scratch& scratch);

    /// The value of each source of `admissions` in the lanes of `share`, averaged over discharges.
    const float* outcomes(const Admissions& admissions, const Distribution& staying, const LaneShare& share);

private:
    void weigh_ward_nodes(const Distribution& staying, double admitted_staying);
    [[nodiscard]] bool shift_weights(const Distribution& staying, double from, double to);
    void blend(float* to, int elective, const Ending& ending, const LaneShare& share);
    void step(int ward, int rows);
    [[nodiscard]] std::size_t row_at(int ward, int elective, int row) const {
        return product(ward * electives_ + elective, rows_) + row;
    }

    const Branch& branch_;
    const Axis& ward_;
    double admitted_staying_;
    int wards_, electives_, rows_, lanes_, next_lanes_;
    const float* values_;
    float* stepped_;
    Scratch& scratch_;
    int first_node_ = 0, nodes_ = 0;  // Those that were last weighed.
};

}  // namespace bedcore
