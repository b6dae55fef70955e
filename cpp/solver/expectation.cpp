#include "solver/expectation.h"

#include <array>
#include <cmath>
#include <optional>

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

/// The ordinary ward's part in one branch: its discharges, and its admissions for every room that occurs.
class OrdinarySide {
public:
    OrdinarySide(const Model& model, const Lattice& lattice, const Layer& layer, const Branch& branch,
                 Work& work)
        : model_(model), axes_(lattice.in(layer.period)), shares_(share_lanes(model, lattice, layer)) {
        for (int ward = 0; ward < axes_.ward.size(); ++ward) {
            discharges_.push_back(discharges_from(model.ordinary, axes_.ward[ward], lattice.counts.detail));
            for (int beds = 0; beds < axes_.choices[ward]; ++beds) add_rooms(beds, ward);
        }
        std::sort(rooms_.begin(), rooms_.end(), smaller);
        rooms_.erase(std::unique(rooms_.begin(), rooms_.end(), same), rooms_.end());
        by_room_.resize(rooms_.size());
        const int rows = layer.last_elective.size() * axes_.list.size();
        work.for_each(count_of(rooms_), 300.0 * count_of(rooms_) * rows, [&](int i, int /*thread*/) {
            by_room_[i] = plan_admissions(model, lattice, layer, branch, rooms_[i]);
        });
    }

    [[nodiscard]] const std::vector<LaneShare>& shares(int beds) const { return shares_[beds]; }
    [[nodiscard]] const std::vector<Discharges>& discharges(int ward) const { return discharges_[ward]; }
    [[nodiscard]] const Admissions& admissions(int beds, int ward, const LaneShare& share,
                                               const Discharges& some) const {
        const Room wanted = room(beds, ward, share, some);
        return by_room_[std::lower_bound(rooms_.begin(), rooms_.end(), wanted, smaller) - rooms_.begin()];
    }

private:
    static constexpr auto same = [](Room a, Room b) { return a.all == b.all && a.bookable == b.bookable; };
    static constexpr auto smaller = [](Room a, Room b) {
        return a.all != b.all ? a.all < b.all : a.bookable < b.bookable;
    };

    [[nodiscard]] Room room(int beds, int ward, const LaneShare& share, const Discharges& some) const {
        return model_.room(axes_.beds[beds], share.patients, axes_.ward[ward], some.staying[0].value);
    }

    void add_rooms(int beds, int ward) {
        for (const LaneShare& share : shares_[beds]) {
            for (const Discharges& some : discharges_[ward]) {
                const Room found = room(beds, ward, share, some);
                std::optional<Room>& recent =
                    recent_[static_cast<std::size_t>(std::abs(found.all)) % recent_.size()];
                if (!recent || !same(*recent, found)) rooms_.push_back(found);
                recent = found;
            }
        }
    }

    const Model& model_;
    const PeriodAxes& axes_;
    std::vector<std::vector<LaneShare>> shares_;
    std::vector<std::vector<Discharges>> discharges_;
    std::array<std::optional<Room>, 512> recent_;  // Most rooms are repeats, and need not be sorted.
    std::vector<Room> rooms_;
    std::vector<Admissions> by_room_;
};

/// Adds a tile of `share`'s lanes alone into a whole one.
void add_share(float* tile, int rows, int lanes, const float* part, const LaneShare& share) {
    const float* weights = share.weights.data();
    const int count = share.lanes;
    for (int row = 0; row < rows; ++row) {
        float* to = tile + product(row, lanes) + share.first_lane;
        const float* from = part + product(row, count);
        for (int lane = 0; lane < count; ++lane) to[lane] += weights[lane] * from[lane];
    }
}

}  // namespace

Expectation::Expectation(const Model& model, const Lattice& lattice, Work& work)
    : model_(model), lattice_(lattice), work_(work), scratch_(work.threads()) {}

double Expectation::multiply_adds() const {
    double total = 0;
    for (const Scratch& scratch : scratch_) total += scratch.next.multiply_adds;
    return total;
}

void Expectation::apply(const Layer& layer, const Branch& branch, const float* next_values, float* after,
                        bool first) {
    const PeriodAxes& axes = lattice_.in(layer.period);
    const int lanes = layer.lanes.padded();
    const int rows = layer.last_elective.size() * axes.list.size();
    const OrdinarySide ordinary(model_, lattice_, layer, branch, work_);
    const AfterLayout layout(lattice_, layer);
    std::optional<ValueLayout> next_layout;
    if (branch.next >= 0) next_layout.emplace(model_, lattice_, lattice_.layers.all[branch.next]);

    const double operations = 10.0 * static_cast<double>(lattice_.values_in(layer, lanes));
    work_.for_each(axes.beds.size(), operations, [&](int beds, int thread) {
        Scratch& scratch = scratch_[thread];
        std::optional<NextValues> next;
        if (next_layout)
            next.emplace(model_, lattice_, layer, branch, *next_layout, next_values, beds, scratch.next);
        const auto expect = [&](float* out, bool add, int ward, const LaneShare& share) {
            for (const Discharges& some : ordinary.discharges(ward)) {
                const Admissions& admissions = ordinary.admissions(beds, ward, share, some);
                const float* outcomes = next ? next->outcomes(admissions, some.staying, share) : out;
                kernels().mix_rows(out, outcomes, rows, share.lanes, admissions.matrix.view(),
                                   admissions.cost.data(), static_cast<float>(branch.chance * some.chance),
                                   add);
                scratch.next.multiply_adds += admissions.matrix.weight_count() * share.lanes;
                add = true;
            }
        };
        const std::vector<LaneShare>& shares = ordinary.shares(beds);
        for (int ward = 0; ward < axes.ward.size() && beds < axes.choices[ward]; ++ward) {
            float* tile = after + layout.at(ward, beds, 0);
            if (shares.size() == 1) {
                expect(tile, !first, ward, shares.front());
                continue;
            }
            if (first) std::fill_n(tile, product(rows, lanes), 0.0F);
            float* part = scratch.part.reserve(product(rows, lanes));
            for (const LaneShare& share : shares) {
                expect(part, false, ward, share);
                add_share(tile, rows, lanes, part, share);
            }
        }
    });
}

}  // namespace bedcore
