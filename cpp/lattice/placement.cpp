#include "lattice/placement.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace bedcore {
namespace {

/// Drops repeats, then halves the widest gaps until there are `count` nodes or no gaps.
Axis filled(std::vector<double> nodes, int count, double step) {
    nodes = Axis::distinct(nodes).nodes();
    while (count_of(nodes) < count) {
        int widest = 0;
        double width = step;
        for (int i = 1; i < count_of(nodes); ++i) {
            if (nodes[i] - nodes[i - 1] <= width) continue;
            width = nodes[i] - nodes[i - 1];
            widest = i;
        }
        if (widest == 0) break;
        nodes.insert(nodes.begin() + widest, nodes[widest - 1] + step * std::floor(width / step / 2));
    }
    return Axis(std::move(nodes));
}

/// How many nodes each part of a span from 0 to `top` deserves. Interpolation error grows with the square of
/// the spacing, so the density is a root of the chance of a visit.
class NodeDensity {
public:
    /// `visited` is sorted. The density is scaled to make `gaps` in all.
    NodeDensity(const std::vector<double>& visited, double middle, double top, int gaps) {
        constexpr int cells = 96;
        constexpr int samples = 16;
        constexpr int scaling_rounds = 8;
        std::array<double, samples> centres{};
        for (int i = 0; i < samples; ++i)
            centres[i] = visited[(2 * i + 1) * count_of(visited) / (2 * samples)];
        const double blur = std::max({(centres.back() - centres.front()) / 8, std::sqrt(top) / 4, 1.0});
        // Cells widen away from the middle.
        const double from = std::asinh(-middle / blur);
        const double to = std::asinh((top - middle) / blur);
        double low = 0;
        for (int i = 1; i <= cells; ++i) {
            const double high = middle + blur * std::sinh(from + (to - from) * i / cells);
            double chance = 0;
            for (const double centre : centres)
                chance += 1 / (1 + squared(((low + high) / 2 - centre) / blur));
            cells_.push_back({low, high - low, std::sqrt(chance)});
            low = high;
        }
        // No cell can hold more than a node a step, so what it cannot take goes to the others.
        for (int round = 0; round < scaling_rounds; ++round) scale_ *= gaps / gaps_up_to(top);
    }

    [[nodiscard]] double gaps_up_to(double x) const {
        double sum = 0;
        for (const Cell& cell : cells_)
            sum += gaps_in(cell) * std::clamp((x - cell.low) / cell.width, 0.0, 1.0);
        return sum;
    }

    /// The inverse of `gaps_up_to`.
    [[nodiscard]] double point_after(double gaps) const {
        auto cell = cells_.begin();
        double before = 0;
        for (; cell + 1 != cells_.end() && before + gaps_in(*cell) < gaps; ++cell) before += gaps_in(*cell);
        return cell->low + cell->width * (gaps - before) / gaps_in(*cell);
    }

private:
    struct Cell {
        double low, width, density;
    };
    [[nodiscard]] double gaps_in(const Cell& cell) const {
        return cell.width * std::min(1.0, scale_ * cell.density);
    }

    std::vector<Cell> cells_;
    double scale_ = 1e-12;
};

}  // namespace

Axis place_by_quantiles(const Distribution& distribution, int count, double reach) {
    double total = 0;
    for (const Outcome& outcome : distribution) total += outcome.chance;
    std::vector<double> nodes;
    auto outcome = distribution.begin();
    double reached = outcome->chance;
    for (int i = 0; i < count; ++i) {
        const double wanted = total * normal_below(reach * (2.0 * i / (count - 1) - 1));
        while (reached < wanted && outcome + 1 != distribution.end()) reached += (++outcome)->chance;
        const double outward = i == 0 ? std::floor(outcome->value) : std::ceil(outcome->value);
        nodes.push_back(std::max(0.0, outward));
    }
    return filled(std::move(nodes), count, 1);
}

Axis place_around(std::vector<double> visited, Span span, int count) {
    if (span.count() <= count) return Axis::every(span.low, span.high, span.step);
    // Until the end, everything is measured in steps from the span's low end.
    const double top = span.count() - 1;
    for (double& value : visited) value = std::clamp((value - span.low) / span.step, 0.0, top);
    std::sort(visited.begin(), visited.end());
    const double middle = std::round(visited[visited.size() / 2]);
    const int gaps = count - 1;
    const NodeDensity density(visited, middle, top, gaps);

    // The middle is a node, so each side of it gets a whole number of gaps.
    const double total = density.gaps_up_to(top);
    const double below = density.gaps_up_to(middle);
    const int gaps_below = std::clamp(static_cast<int>(std::lround(below / total * gaps)), middle > 0 ? 1 : 0,
                                      middle < top ? gaps - 1 : gaps);
    std::vector<double> nodes{0, middle, top};
    const auto divide = [&](double from, double to, int parts) {
        for (int i = 1; i < parts; ++i)
            nodes.push_back(std::min(top, std::round(density.point_after(from + (to - from) * i / parts))));
    };
    divide(0, below, gaps_below);
    divide(below, total, gaps - gaps_below);
    for (double& node : nodes) node = span.low + node * span.step;
    return filled(std::move(nodes), count, span.step);
}

}  // namespace bedcore
