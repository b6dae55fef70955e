#include "simulation/simulation.h"

#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

namespace bedcore {
namespace {

constexpr double decision_operations = 5e3;
constexpr int beds_count = 0, ward_count = 1, list_count = 2, referral_count = 5;  // In count_names.

/// Keeps each thread's decider on its own cache lines.
struct alignas(64) OwnDecider : Decider {
    using Decider::Decider;
};

}  // namespace

Action RuleOfThumb::decide(const Model& model, const State& state) const {
    const double block = model.limits.conversion_block;
    const double wanted = beds_per_patient * state.isolation_patients + spare_beds;
    const double nearest =
        state.isolation_beds + block * std::floor((wanted - state.isolation_beds) / block + 0.5);
    const BedRange allowed = model.allowed_beds(state);
    return {std::clamp(nearest, allowed.low, allowed.high),
            model.most_referrals(std::max(0.0, state.waiting - longest_list))};
}

Simulation::Simulation(Model model, std::shared_ptr<const Futures> futures, bool keep_counts)
    : model_(std::move(model)),
      futures_(std::move(futures)),
      states_(futures_->paths, model_.start),
      costs_(futures_->paths, PathCosts{}),
      outside_(futures_->paths, 0) {
    if (futures_->periods != model_.periods) throw std::invalid_argument("the futures have another horizon");
    while (keep_counts && counts_.size() < count_names.size())
        counts_.emplace_back(model_.periods, futures_->paths);
}

template <class Decide>
void Simulation::step(double operations, Work& work, Decide decide) {
    if (period_ > model_.periods) throw std::invalid_argument("the simulation has ended");
    for_paths(futures_->paths, operations, work, [&](int first, int end, int thread) {
        for (int path = first; path < end; ++path) move(path, decide(path, thread));
    });
    work.reach(1.0 * period_ / model_.periods);
    weight_ *= model_.discount;
    ++period_;
}

void Simulation::follow(const Policy& policy, Work& work) {
    if (policy.model.periods != model_.periods) throw std::invalid_argument("the policy has another horizon");
    std::vector<OwnDecider> deciders(work.threads(), OwnDecider(policy));
    while (period_ <= model_.periods) {
        step(decision_operations, work, [&](int path, int thread) {
            const Decision decision = deciders[thread].decide(period_, states_[path]);
            outside_[path] += decision.outside ? 1 : 0;
            return decision.action;
        });
    }
}

void Simulation::follow(const RuleOfThumb& rule, Work& work) {
    while (period_ <= model_.periods) {
        step(50, work, [&](int path, int /*thread*/) { return rule.decide(model_, states_[path]); });
    }
}

void Simulation::follow_fresh_plan(const Policy& policy, Work& work) {
    std::vector<OwnDecider> deciders(work.threads(), OwnDecider(policy));
    step(decision_operations, work, [&](int path, int thread) {
        State state = states_[path];
        state.last_epidemic = policy.model.start.last_epidemic;
        state.peak = peak_not_seen;
        return deciders[thread].decide(1, state).action;
    });
}

void Simulation::move(int path, Action action) {
    const Futures& futures = *futures_;
    const Costs& prices = model_.costs;
    const Ward& ward = model_.ordinary;
    const Draws draws = futures.draws(period_, path);
    State& state = states_[path];

    const double staying = ward.draw_share_staying(
        state.ordinary_patients, draws.uniform(Draw::ordinary_share), draws.uniform(Draw::ordinary_rounding));
    const double room = ward.room(model_.beds - action.isolation_beds, state.ordinary_patients, staying);
    const double emergencies = futures.emergency.at(period_, path);
    const double electives = futures.elective.at(period_, path);
    const Intake intake = model_.intake(
        room, state.waiting - action.referrals + electives - Model::room_for_electives(room, emergencies));
    const double diverted = Model::diverted(room, emergencies);
    const double ordinary = staying + std::floor(ward.admitted_staying * intake.admitted +
                                                 draws.uniform(Draw::admitted_rounding));

    const double patients = futures.isolation_patients.at(period_, path);
    const double usable = model_.usable_beds(state.isolation_beds, action.isolation_beds);
    const double shortage = std::max(0.0, patients - usable);
    const double idle = std::max(0.0, usable - patients);
    const double to_isolation = std::max(0.0, action.isolation_beds - state.isolation_beds);
    const double to_ordinary = std::max(0.0, state.isolation_beds - action.isolation_beds);

    const PathCosts costs{prices.to_isolation * to_isolation,
                          prices.to_ordinary * to_ordinary,
                          prices.subsidy(action.referrals),
                          prices.shortage * shortage,
                          prices.idle_bed * idle,
                          prices.admission * intake.admitted,
                          prices.diversion * diverted,
                          prices.turned_away * intake.turned_away,
                          prices.waiting(intake.waiting),
                          model_.final_waiting_cost(period_, intake.waiting)};
    for (int i = 0; i < count_of(costs); ++i) costs_[path][i] += weight_ * costs[i];
    const std::array<double, count_names.size()> counts{
        action.isolation_beds, ordinary,         intake.waiting,    to_isolation,
        to_ordinary,           action.referrals, shortage,          idle,
        intake.admitted,       diverted,         intake.turned_away};
    for (int i = 0; i < count_of(counts_); ++i) counts_[i].set(period_, path, counts[i]);

    const int peak = futures.peak[path];
    state = {action.isolation_beds,
             patients,
             ordinary,
             intake.waiting,
             futures.epidemic.at(period_, path),
             electives,
             period_ > peak ? peak : peak_not_seen};
}

double Simulation::outside_share() const {
    return std::accumulate(outside_.begin(), outside_.end(), 0.0) / futures_->paths / model_.periods;
}

std::vector<Visits> Simulation::visits() const {
    std::vector<Visits> result(model_.periods);
    for (int period = 1; period <= model_.periods; ++period) {
        Visits& visits = result[period - 1];
        for (int path = 0; path < futures_->paths; ++path) {
            const auto before = [&](int count, double start) {
                return period > 1 ? counts_[count].at(period - 1, path) : start;
            };
            const double waiting = before(list_count, model_.start.waiting);
            visits.beds.push_back(counts_[beds_count].at(period, path));
            visits.ward.push_back(before(ward_count, model_.start.ordinary_patients));
            visits.list.push_back(waiting);
            visits.list.push_back(waiting - counts_[referral_count].at(period, path));
        }
    }
    return result;
}

}  // namespace bedcore
