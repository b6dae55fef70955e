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

struct Cell {
    double low, width, density;
};

/// How closely each part of the span wants its nodes, in steps from its low end. Interpolation error grows
/// with the square of the spacing, so the density is a root of the chance of a visit.
std::vector<Cell> wanted_density(const std::vector<double>& visited, double middle, double top) {
    constexpr int cells = 96;
    constexpr int samples = 16;
    std::array<double, samples> centres{};
    for (int i = 0; i < samples; ++i) centres[i] = visited[(2 * i + 1) * count_of(visited) / (2 * samples)];
    const double blur = std::max({(centres.back() - centres.front()) / 8, std::sqrt(top) / 4, 1.0});
    const double from = std::asinh(-middle / blur);
    const double to = std::asinh((top - middle) / blur);
    std::vector<Cell> result;
    double low = 0;
    for (int i = 1; i <= cells; ++i) {
        const double high = middle + blur * std::sinh(from + (to - from) * i / cells);
        double chance = 0;
        for (const double centre : centres) chance += 1 / (1 + squared(((low + high) / 2 - centre) / blur));
        result.push_back({low, high - low, std::sqrt(chance)});
        low = high;
    }
    return result;
}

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
    const double top = span.count() - 1;
    for (double& value : visited) value = std::clamp((value - span.low) / span.step, 0.0, top);
    std::sort(visited.begin(), visited.end());
    const double middle = std::round(visited[visited.size() / 2]);
    const std::vector<Cell> cells = wanted_density(visited, middle, top);

    // No cell can hold more than a node a step, so what it cannot take goes to the others.
    double scale = 1e-12;
    const auto held = [&](const Cell& cell) { return cell.width * std::min(1.0, scale * cell.density); };
    const auto nodes_up_to = [&](double x) {
        double sum = 0;
        for (const Cell& cell : cells) sum += held(cell) * std::clamp((x - cell.low) / cell.width, 0.0, 1.0);
        return sum;
    };
    for (int round = 0; round < 8; ++round) scale *= (count - 1) / nodes_up_to(top);

    const double total = nodes_up_to(top);
    const double below = nodes_up_to(middle);
    const int gaps_below = std::clamp(static_cast<int>(std::lround(below / total * (count - 1))),
                                      middle > 0 ? 1 : 0, middle < top ? count - 2 : count - 1);
    std::vector<double> nodes{0, middle, top};
    auto cell = cells.begin();
    double before = 0;
    for (int i = 1; i < count - 1; ++i) {
        if (i == gaps_below) continue;
        const double wanted = i < gaps_below
                                  ? below * i / gaps_below
                                  : below + (total - below) * (i - gaps_below) / (count - 1 - gaps_below);
        for (; cell + 1 != cells.end() && before + held(*cell) < wanted; ++cell) before += held(*cell);
        nodes.push_back(std::min(top, std::round(cell->low + cell->width * (wanted - before) / held(*cell))));
    }
    for (double& node : nodes) node = span.low + node * span.step;
    return filled(std::move(nodes), count, span.step);
}

}  // namespace bedcore
