#include "solver/expectation.h"

#include <optional>

#include "solver/admissions.h"
#include "solver/tables.h"

namespace bedcore {
namespace {

/// Discharges that all leave the same room. Where beds turn over, the room depends on who stays.
struct Discharges {
    double chance;
    Distribution staying;
};

std::vector<Discharges> discharges_from(const Ward& ward, double patients, Detail detail) {
    Distribution staying = ward.share_staying(patients, detail);
    if (!ward.turns_over) return {{1, std::move(staying)}};
    std::vector<Discharges> cases;
    for (const Outcome& outcome : staying) cases.push_back({outcome.chance, {{outcome.value, 1}}});
    return cases;
}

/// The next period's values for one number of beds, as seen from this period's lanes. Rows go through the
/// isolation step only once they are asked for: most ward nodes can be reached with no list alone.
class NextValues {
public:
    NextValues(const Lattice& lattice, const Layer& layer, const Branch& branch, const ValueLayout& layout,
               const float* values, int beds, Expectation::Scratch& scratch)
        : branch_(branch),
          ward_(lattice.in(layer.period + 1).ward),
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

    /// The value of each outcome in `admissions`, averaged over discharges.
    const float* outcomes(const Model& model, const Admissions& admissions, const Distribution& staying) {
        const int spare_count = count_of(admissions.left_over);
        float* out = scratch_.outcomes.reserve(product(electives_, rows_ + spare_count, lanes_));
        const auto average = [&](double backlog, int first_row, int end_row, float* to, int stride) {
            const double admitted = model.intake(admissions.room, backlog).admitted;
            weigh_ward_nodes(staying, model.ordinary.admitted_staying * admitted);
            for (int elective = 0; elective < electives_; ++elective) {
                blend(to + product(elective, stride, lanes_), elective, first_row, end_row);
            }
        };
        if (admissions.end_list > 0) {
            average(0, admissions.first_list, admissions.end_list,
                    out + product(admissions.first_list, lanes_), rows_);
        }
        for (int i = 0; i < spare_count; ++i) {
            average(admissions.left_over[i], 0, 1, out + product(electives_, rows_ + i, lanes_), 1);
        }
        return out;
    }

private:
    /// Interpolating between whole numbers is the same as rounding at random, so one rule serves both.
    void weigh_ward_nodes(const Distribution& staying, double admitted_staying) {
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

    void blend(float* to, int elective, int first_row, int end_row) {
        const int rows = end_row > 1 ? rows_ : 1;
        for (int i = 0; i < nodes_; ++i) {
            if (scratch_.stepped_rows[first_node_ + i] < rows) step(first_node_ + i, rows);
            scratch_.sources[i] = stepped_ + row_at(first_node_ + i, elective, first_row) * lanes_;
        }
        const std::size_t count = product(end_row - first_row, lanes_);
        kernels().blend(to, count, scratch_.sources.data(), scratch_.weights.data(), nodes_);
        scratch_.multiply_adds += static_cast<double>(count) * nodes_;
    }

    void step(int ward, int rows) {
        scratch_.stepped_rows[ward] = rows;
        for (int elective = 0; elective < electives_; ++elective) {
            const std::size_t row = row_at(ward, elective, 0);
            kernels().mix_lanes(stepped_ + row * lanes_, values_ + row * next_lanes_, rows, next_lanes_,
                                branch_.isolation_step.view());
        }
        scratch_.multiply_adds += branch_.isolation_step.weight_count() * rows * electives_;
    }

    [[nodiscard]] std::size_t row_at(int ward, int elective, int row) const {
        return product(ward * electives_ + elective, rows_) + row;
    }

    const Branch& branch_;
    const Axis& ward_;
    int wards_, electives_, rows_, lanes_, next_lanes_;
    const float* values_;
    float* stepped_;
    Expectation::Scratch& scratch_;
    int first_node_ = 0, nodes_ = 0;  // Those that were last weighed.
};

}  // namespace

Expectation::Expectation(const Model& model, const Lattice& lattice, Work& work)
    : model_(model), lattice_(lattice), work_(work), scratch_(work.threads()) {}

double Expectation::multiply_adds() const {
    double total = 0;
    for (const Scratch& scratch : scratch_) total += scratch.multiply_adds;
    return total;
}

void Expectation::apply(const Layer& layer, const Branch& branch, const float* next_values, float* after,
                        bool first) {
    const PeriodAxes& axes = lattice_.in(layer.period);
    const int lanes = layer.lanes.padded();
    const int rows = layer.last_elective.size() * axes.list.size();
    const auto room_for = [&](int beds, int ward, const Discharges& discharges) {
        return model_.ordinary.room(model_.beds - axes.beds[beds], axes.ward[ward],
                                    discharges.staying[0].value);
    };

    std::vector<std::vector<Discharges>> discharges;
    std::vector<double> rooms;
    for (int ward = 0; ward < axes.ward.size(); ++ward) {
        discharges.push_back(discharges_from(model_.ordinary, axes.ward[ward], lattice_.counts.detail));
        for (const Discharges& some : discharges.back()) {
            for (int beds = 0; beds < axes.choices[ward]; ++beds) rooms.push_back(room_for(beds, ward, some));
        }
    }
    const Axis distinct_rooms = Axis::distinct(rooms);
    std::vector<Admissions> by_room(distinct_rooms.size());
    work_.for_each(distinct_rooms.size(), 300.0 * distinct_rooms.size() * rows, [&](int i, int /*thread*/) {
        by_room[i] = plan_admissions(model_, lattice_, layer, branch, distinct_rooms[i]);
    });

    const AfterLayout layout(lattice_, layer);
    std::optional<ValueLayout> next_layout;
    if (branch.next >= 0) next_layout.emplace(model_, lattice_, lattice_.layers.all[branch.next]);
    const double operations = 10.0 * static_cast<double>(lattice_.values_in(layer, lanes));
    work_.for_each(axes.beds.size(), operations, [&](int beds, int thread) {
        Scratch& scratch = scratch_[thread];
        std::optional<NextValues> next;
        if (next_layout) next.emplace(lattice_, layer, branch, *next_layout, next_values, beds, scratch);
        for (int ward = 0; ward < axes.ward.size() && beds < axes.choices[ward]; ++ward) {
            bool add = !first;
            for (const Discharges& some : discharges[ward]) {
                const Admissions& admissions =
                    by_room[distinct_rooms.locate(room_for(beds, ward, some)).index];
                const float* outcomes = next ? next->outcomes(model_, admissions, some.staying) : after;
                kernels().mix_rows(after + layout.working(ward, beds, 0), outcomes, rows, lanes,
                                   admissions.matrix.view(), admissions.cost.data(),
                                   static_cast<float>(branch.chance * some.chance), add);
                scratch.multiply_adds += admissions.matrix.weight_count() * lanes;
                add = true;
            }
        }
    });
}

}  // namespace bedcore
