#pragma once

#include <vector>

#include "daily/problem.h"

namespace bedcore::daily {

/// The law of a forecast's error, in units of its spread, given by how far it exceeds evenly spaced points.
struct ErrorLaw {
    float lowest = 0, step = 1;
    std::vector<float> excess{0, 0};  ///< The mean, at each point. No error lies outside the points.

    [[nodiscard]] float mean() const { return lowest + excess.front(); }
    [[nodiscard]] float highest() const { return lowest + step * static_cast<float>(excess.size() - 1); }
};

/// A number that is not yet known: a centre, plus a spread times an error.
class Uncertain {
public:
    Uncertain(float centre, float spread, const ErrorLaw& law)
        : lowest_(centre + spread * law.lowest),
          highest_(centre + spread * law.highest()),
          mean_(centre + spread * law.mean()),
          spread_(spread),
          per_step_(1 / (spread * law.step)),
          last_step_(count_of(law.excess) - 2),
          excess_(law.excess.data()) {}

    [[nodiscard]] float lowest() const { return lowest_; }
    [[nodiscard]] float highest() const { return highest_; }
    [[nodiscard]] float mean() const { return mean_; }

    /// The mean of what it exceeds `value` by.
    [[nodiscard]] float over(float value) const {
        if (value >= highest_) return 0;
        if (value <= lowest_) return mean_ - value;
        const float place = (value - lowest_) * per_step_;
        const int below = std::min(static_cast<int>(place), last_step_);
        const float part = place - static_cast<float>(below);
        return spread_ * (excess_[below] + part * (excess_[below + 1] - excess_[below]));
    }

private:
    float lowest_, highest_, mean_, spread_, per_step_;
    int last_step_;
    const float* excess_;
};

/// How later reviews see the patients: by one signal, which moves from node to node as a Markov chain.
struct Chain {
    Grid<float> signal;  ///< (reviews, nodes), rising.
    Grid<float> now;     ///< (reviews, nodes): the patients that morning.
    /// Of the patients as each day from the review's own ends, and last of the next review's signal.
    std::vector<ErrorLaw> laws;
    Grid<float> centre, spread;  ///< (reviews times laws, nodes). Spreads are above 0.

    [[nodiscard]] int nodes() const { return signal.columns(); }

    [[nodiscard]] Uncertain patients(int review, int node, int later) const {
        const int row = review * count_of(laws) + later;
        return {centre[row][node], spread[row][node], laws[later]};
    }
    [[nodiscard]] Uncertain next_signal(int review, int node) const {
        return patients(review, node, count_of(laws) - 1);
    }
};

}  // namespace bedcore::daily
