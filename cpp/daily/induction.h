#pragma once

#include <vector>

#include "daily/stage_costs.h"
#include "support/work.h"

namespace bedcore::daily {

/// What every review does, at one price for a patient-day without a bed. Tables are (nodes, levels).
struct Rule {
    double shortage = 0;
    std::vector<Grid<int>> choice;
    /// The cost from that review on, in its day's money, over that of the node's cheapest level.
    std::vector<Grid<float>> to_go;
};

/// Backward induction over reviews, nodes and levels. Most of the work serves every price of a shortage.
class Induction {
public:
    Induction(Problem problem, Chain chain, Work& work);
    // The stages point into the problem.
    Induction(const Induction&) = delete;
    Induction& operator=(const Induction&) = delete;

    [[nodiscard]] Rule rule_at(double shortage) const;

    [[nodiscard]] const Problem& problem() const { return problem_; }
    [[nodiscard]] const Stages& stages() const { return stages_; }

private:
    /// The cost from the next review on, by this stage's levels.
    void expect(int index, int node, const std::vector<const float*>& next_rows, std::vector<float>& blended,
                float* later) const;

    Problem problem_;
    Chain chain_;
    Stages stages_;
    std::vector<StageCosts> costs_;
};

}  // namespace bedcore::daily
