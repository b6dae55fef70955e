#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "support/sizes.h"

namespace bedcore {

/// A point between node `index` and the next. A `share` of 0 is the node itself.
struct Position {
    int index;
    double share;

    /// Calls visit(node, weight) for the one or two nodes that carry the point.
    template <class Visit>
    void spread(Visit visit) const {
        if (share != 1) visit(index, 1 - share);
        if (share != 0) visit(index + 1, share);
    }
    [[nodiscard]] int nearest() const { return share > 0.5 ? index + 1 : index; }
    [[nodiscard]] int last() const { return share != 0 ? index + 1 : index; }
};

/// The values of one state variable that are solved for, rising. Values between are interpolated.
class Axis {
public:
    Axis() = default;
    explicit Axis(std::vector<double> nodes) : nodes_(std::move(nodes)) {
        const auto gap = [](double a, double b) { return b - a != 1; };
        every_count_ = std::adjacent_find(nodes_.begin(), nodes_.end(), gap) == nodes_.end();
    }

    static Axis every(double low, double high, double step = 1) {
        std::vector<double> nodes(static_cast<int>((high - low) / step) + 1);
        for (int i = 0; i < count_of(nodes); ++i) nodes[i] = low + i * step;
        return Axis(std::move(nodes));
    }

    /// The whole numbers that occur in `values`.
    static Axis distinct(const std::vector<double>& values) {
        const auto [low, high] = std::minmax_element(values.begin(), values.end());
        std::vector<double> nodes;
        if (*high - *low > 4.0 * count_of(values)) {
            nodes = values;
            std::sort(nodes.begin(), nodes.end());
            nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
            return Axis(std::move(nodes));
        }
        // Many repeats in a narrow range: ticking them off is quicker than sorting.
        std::vector<char> occurs(static_cast<int>(*high - *low) + 1, 0);
        for (const double value : values) occurs[static_cast<int>(value - *low)] = 1;
        for (int i = 0; i < count_of(occurs); ++i) {
            if (occurs[i] != 0) nodes.push_back(*low + i);
        }
        return Axis(std::move(nodes));
    }

    [[nodiscard]] int size() const { return count_of(nodes_); }
    [[nodiscard]] double operator[](int index) const { return nodes_[index]; }
    [[nodiscard]] double front() const { return nodes_.front(); }
    [[nodiscard]] double back() const { return nodes_.back(); }
    [[nodiscard]] const std::vector<double>& nodes() const { return nodes_; }
    [[nodiscard]] bool has_every_count() const { return every_count_; }
    [[nodiscard]] bool covers(double x) const { return front() <= x && x <= back(); }

    [[nodiscard]] int count_up_to(double x) const { return x < front() ? 0 : locate(x).index + 1; }

    /// Points beyond the ends go to the ends.
    [[nodiscard]] Position locate(double x) const {
        if (every_count_) {
            const double offset = std::clamp(x, front(), back()) - front();
            const int index = static_cast<int>(offset);
            return {index, offset - index};
        }
        if (x <= front()) return {0, 0};
        if (x >= back()) return {size() - 1, 0};
        int index = 0;
        for (int span = size(); span > 1; span -= span / 2)
            index += nodes_[index + span / 2] <= x ? span / 2 : 0;
        return between(index, x);
    }

    /// Among the first `count` nodes only.
    [[nodiscard]] Position locate(double x, int count) const {
        return locate(std::min(x, nodes_[count - 1]));
    }

    /// Continues the end stretches for their own length again, so that few nodes serve a wide spread.
    [[nodiscard]] Position locate_extended(double x) const {
        if (size() == 1 || covers(x)) return locate(x);
        const Position position = between(x < front() ? 0 : size() - 2, x);
        return {position.index, std::clamp(position.share, -1.0, 2.0)};
    }

private:
    [[nodiscard]] Position between(int index, double x) const {
        return {index, (x - nodes_[index]) / (nodes_[index + 1] - nodes_[index])};
    }

    std::vector<double> nodes_{0};
    bool every_count_ = true;
};

}  // namespace bedcore
