#include "lattice/isolation_side.h"

#include <cmath>
#include <utility>

#include "lattice/placement.h"

namespace bedcore {
namespace {

/// Uses up the lanes that would otherwise be padding.
Axis widened_to_blocks(const Axis& axis) {
    std::vector<double> nodes = axis.nodes();
    while (count_of(nodes) % lane_block != 0) {
        if (nodes.size() % 2 == 0 && nodes.front() > 0) {
            nodes.insert(nodes.begin(), nodes.front() - 1);
        } else {
            nodes.push_back(nodes.back() + 1);
        }
    }
    return Axis(std::move(nodes));
}

}  // namespace

IsolationSide::IsolationSide(const Model& model, const NodeCounts& counts, bool whole_ward, Layers& layers,
                             Work& work)
    : model_(model),
      counts_(counts),
      whole_ward_(whole_ward),
      remembers_(model.epidemic.remembers()),
      layers_(layers),
      work_(work),
      chances_(layers.all.size()) {
    const double patients = model.start.isolation_patients;
    const double step = counts.exact() ? 1 : std::max(1.0, std::round(std::sqrt(patients) / 2));
    const double low = patients - step * std::min(3.0, std::floor(patients / step));
    const double high = low + (lane_block - 1) * step;
    const Axis row = whole_ward ? Axis::every(0, std::max(high, model.beds)) : Axis::every(low, high, step);
    const Layer& first = layers.all.front();
    set_rows(0, std::vector<Axis>(first.last_epidemic.size(), row));
    std::fill(chances_[0].begin(), chances_[0].end(), neighbour_chance / first.lanes.count);
    const int start_row = first.last_epidemic.locate(model.start.last_epidemic).index;
    chances_[0][first.lanes.row_starts[start_row] + row.locate(patients).index] = 1;
}

void IsolationSide::set_rows(int layer, std::vector<Axis> rows) {
    IsolationLanes& lanes = layers_.all[layer].lanes;
    lanes.rows = std::move(rows);
    for (const Axis& row : lanes.rows) {
        lanes.row_starts.push_back(count_of(lanes.patients));
        lanes.patients.insert(lanes.patients.end(), row.nodes().begin(), row.nodes().end());
    }
    lanes.count = count_of(lanes.patients);
    // Padding repeats the last lane, so it never widens the range of slopes that referrals must search.
    while (lanes.padded() % lane_block != 0) lanes.patients.push_back(lanes.patients.back());
    chances_[layer].assign(lanes.count, 0);
}

void IsolationSide::keep_whole_ward_reachable(int layer) {
    const IsolationLanes& lanes = layers_.all[layer].lanes;
    for (int row = 0; row < count_of(lanes.rows); ++row) {
        double* chances = &chances_[layer][lanes.row_starts[row]];
        const double likeliest = *std::max_element(chances, chances + lanes.rows[row].size());
        for (int i = 0; i < lanes.rows[row].count_up_to(model_.beds); ++i)
            chances[i] += neighbour_chance * likeliest;
    }
}

void IsolationSide::advance(int period) {
    std::vector<Inflow> inflows;
    for (int layer = layers_.first_of(period); layer < layers_.end_of(period); ++layer) {
        if (whole_ward_) keep_whole_ward_reachable(layer);
        for (Branch& branch : layers_.all[layer].branches) inflows.push_back(forecast(layer, branch));
    }
    if (period == model_.periods) return;
    for (int next = layers_.first_of(period + 1); next < layers_.end_of(period + 1); ++next) {
        std::vector<const Inflow*> arriving;
        for (const Inflow& inflow : inflows) {
            if (inflow.branch->next == next) arriving.push_back(&inflow);
        }
        place_lanes(next, arriving);
        for (const Inflow* inflow : arriving) link(*inflow);
    }
}

IsolationSide::Inflow IsolationSide::forecast(int layer, Branch& branch) {
    const IsolationLanes& lanes = layers_.all[layer].lanes;
    std::vector<Admitted> admitted(lanes.rows.size());
    work_.for_each(count_of(admitted), 2e4 * count_of(admitted),
                   [&](int row, int /*thread*/) { admitted[row] = admit(branch.epidemic[row]); });

    Inflow inflow{layer, &branch, std::vector<Successors>(lanes.count)};
    branch.census.assign(layers_.all[layer].spells.size(), std::vector<CensusForecast>(lanes.count));
    const CensusOutcomes outcomes(layers_.all[layer].census_factor, counts_.detail);
    work_.for_each(lanes.count, 5e3 * lanes.count, [&](int lane, int /*thread*/) {
        const auto after = std::upper_bound(lanes.row_starts.begin(), lanes.row_starts.end(), lane);
        const int row = static_cast<int>(after - lanes.row_starts.begin()) - 1;
        forecast_lane(row, lane, admitted[row], outcomes, inflow);
    });
    return inflow;
}

IsolationSide::Admitted IsolationSide::admit(const Distribution& arrivals) const {
    Admitted admitted;
    std::vector<Outcome> loose;
    for (const Outcome& arrived : arrivals) {
        admitted.given.push_back(model_.isolation.isolation_admitted_staying(arrived.value, counts_.detail));
        for (const Outcome& in : admitted.given.back())
            loose.push_back({in.value, in.chance * arrived.chance});
    }
    admitted.overall = grouped(loose, counts_.detail.times(3));
    return admitted;
}

void IsolationSide::forecast_lane(int row, int lane, const Admitted& admitted, const CensusOutcomes& outcomes,
                                  Inflow& inflow) const {
    const Ward& ward = model_.isolation;
    const Layer& layer = layers_.all[inflow.layer];
    const Detail detail = counts_.detail;
    Branch& branch = *inflow.branch;

    const double patients = layer.lanes.patients[lane];
    const Moments moments = closing_moments(model_, layer, patients, layer.last_epidemic[row], branch.peak);
    const Distribution staying = ward.isolation_staying(patients, detail);
    const Distribution census =
        outcomes.of(sum_of(staying, admitted.overall, detail.times(3)), detail.times(3));
    // Each day spreads every outcome over several, so fewer are enough.
    const Distribution closing = model_.days.count > 1 ? grouped(census, detail.times(1.5)) : census;
    for (int i = 0; i < count_of(layer.spells); ++i) {
        const Spell& spell = layer.spells[i];
        branch.census[i][lane] = {
            model_.days.patients_in(spell, patients, closing, layer.swing, detail.times(3)),
            model_.days.patients_in(spell, patients, moments, layer.swing)};
    }
    if (branch.next < 0) return;

    const auto add = [&](const Distribution& next, Outcome arrived) {
        for (const Outcome& outcome : next) {
            inflow.by_lane[lane].push_back({static_cast<float>(outcome.value),
                                            static_cast<float>(arrived.value),
                                            static_cast<float>(outcome.chance * arrived.chance)});
        }
    };
    if (!remembers_) {
        add(census, {0, 1});
        return;
    }
    const Distribution& arrivals = branch.epidemic[row];
    for (int a = 0; a < count_of(arrivals); ++a) {
        const Moments given = ward.isolation_moments(patients, {arrivals[a].value, 0});
        const bool in_full = detail.exact() || given.variance < 1;
        add(in_full ? outcomes.of(sum_of(staying, admitted.given[a], detail), detail)
                    : outcomes.three_points(given),
            arrivals[a]);
    }
}

void IsolationSide::place_lanes(int layer, const std::vector<const Inflow*>& inflows) {
    const auto each_successor = [&](auto visit) {
        for (const Inflow* inflow : inflows) {
            for (int lane = 0; lane < count_of(inflow->by_lane); ++lane) {
                work_.allow_stop();
                const double reached = chances_[inflow->layer][lane] * inflow->branch->chance;
                for (const Successor& next : inflow->by_lane[lane]) visit(next, reached * next.chance);
            }
        }
    };
    double total = 0, arrivals = 0, patients = 0, squares = 0, products = 0;
    each_successor([&](const Successor& next, double chance) {
        total += chance;
        arrivals += chance * next.arrivals;
        patients += chance * next.patients;
        squares += chance * next.arrivals * next.arrivals;
        products += chance * next.arrivals * next.patients;
    });
    const Axis& last = layers_.all[layer].last_epidemic;
    IsolationLanes& lanes = layers_.all[layer].lanes;
    const double spread = squares - arrivals * arrivals / total;
    if (!counts_.exact() && spread > 1e-3 * total) {
        lanes.patients_per_arrival = (products - arrivals * patients / total) / spread;
    }

    std::vector<std::vector<Outcome>> by_row(last.size());
    each_successor([&](const Successor& next, double chance) {
        if (chance <= 0) return;
        last.locate(next.arrivals).spread([&](int row, double weight) {
            by_row[row].push_back(
                {lanes.along_line(next.patients, next.arrivals, last[row]), chance * weight});
        });
    });
    std::vector<Distribution> spreads;
    for (int row = 0; row < last.size(); ++row) {
        if (by_row[row].empty()) {
            const double on_line = lanes.along_line(patients / total, arrivals / total, last[row]);
            by_row[row].push_back({std::max(0.0, std::round(on_line)), 1e-30});
        }
        spreads.push_back(grouped(by_row[row], counts_.detail.at_most(512)));
    }
    set_rows(layer, remembers_ && !counts_.exact() ? share_out_lanes(layers_.all[layer], spreads)
                                                   : whole_rows(spreads));
}

std::vector<Axis> IsolationSide::whole_rows(const std::vector<Distribution>& spreads) const {
    std::vector<Axis> rows;
    for (const Distribution& spread : spreads) {
        Axis row;
        if (whole_ward_) {
            row = Axis::every(0, std::max(model_.beds, spread.back().value));
        } else if (counts_.exact()) {
            row = Axis::every(spread.front().value, spread.back().value);
        } else {
            row = place_by_quantiles(spread, counts_.census, counts_.census > lane_block ? 3.6 : 2.9);
        }
        rows.push_back(remembers_ ? row : widened_to_blocks(row));
    }
    return rows;
}

// The value bends over a distance of about one period's noise in the census. So a row needs nodes in
// proportion to its scatter measured in that noise, and likely rows get a little more than their share.
std::vector<Axis> IsolationSide::share_out_lanes(const Layer& layer,
                                                 const std::vector<Distribution>& spreads) const {
    constexpr double widest_reach = 3;
    const int fewest = std::min(3, counts_.census_per_row);
    std::vector<double> useful, claims;
    double all_claims = 1e-300;
    for (int row = 0; row < count_of(spreads); ++row) {
        const Axis ends = place_by_quantiles(spreads[row], 3, widest_reach);
        const Moments next = closing_moments(model_, layer, ends[ends.size() / 2], layer.last_epidemic[row],
                                             layer.branches.front().peak);
        const double scatter = (ends.back() - ends.front()) / std::sqrt(next.variance + 1);
        double chance = 0;
        for (const Outcome& outcome : spreads[row]) chance += outcome.chance;
        useful.push_back(1 + scatter * counts_.census_per_row / 3);
        claims.push_back(std::sqrt(scatter) * std::pow(chance, 0.2));
        all_claims += claims.back();
    }
    const double spare = counts_.epidemic * counts_.census_per_row - fewest * count_of(spreads);
    std::vector<Axis> rows;
    for (int row = 0; row < count_of(spreads); ++row) {
        const double share = fewest + std::max(0.0, spare) * claims[row] / all_claims;
        const int count = std::max(fewest, static_cast<int>(std::lround(std::min(share, useful[row]))));
        rows.push_back(place_by_quantiles(spreads[row], count, std::min(widest_reach, 1.1 + 0.3 * count)));
    }
    return rows;
}

void IsolationSide::link(const Inflow& inflow) {
    const Layer& to = layers_.all[inflow.branch->next];
    const IsolationLanes& from = layers_.all[inflow.layer].lanes;
    std::vector<double>& reached = chances_[inflow.branch->next];
    BlockMatrix<lane_block>::Builder builder(to.lanes.count);
    for (int lane = 0; lane < from.padded(); ++lane) {
        work_.allow_stop();
        const int source = std::min(lane, from.count - 1);
        const double chance = lane == source ? chances_[inflow.layer][lane] * inflow.branch->chance : 0;
        for (const Successor& next : inflow.by_lane[source]) {
            to.last_epidemic.locate(next.arrivals).spread([&](int row, double row_weight) {
                const Axis& axis = to.lanes.rows[row];
                const double patients =
                    to.lanes.along_line(next.patients, next.arrivals, to.last_epidemic[row]);
                const double weight = row_weight * next.chance;
                const Position inside = axis.locate(patients);
                const Position extended =
                    counts_.exact() || axis.covers(patients) ? inside : axis.locate_extended(patients);
                const int start = to.lanes.row_starts[row];
                inside.spread([&](int i, double share) { reached[start + i] += chance * weight * share; });
                extended.spread(
                    [&](int i, double share) { builder.add(lane % lane_block, start + i, weight * share); });
            });
        }
        if (lane % lane_block == lane_block - 1) builder.finish_block(inflow.branch->isolation_step);
    }
}

}  // namespace bedcore
