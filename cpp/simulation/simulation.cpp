#include "simulation/simulation.h"

#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "simulation/ordinary_period.h"

namespace bedcore {
namespace {

// Rough sizes of one path's step.
constexpr double decision_operations = 5e3, rule_operations = 50;

/// Keeps each thread's decider on its own cache lines.
struct alignas(64) OwnDecider : Decider {
    using Decider::Decider;
};

}  // namespace

Simulation::Simulation(Model model, std::shared_ptr<const Futures> futures, bool keep_counts)
    : model_(std::move(model)),
      futures_(std::move(futures)),
      states_(futures_->paths, model_.start),
      costs_(futures_->paths, CostParts{}),
      outside_(futures_->paths, 0),
      adjusted_(futures_->paths, 0) {
    if (futures_->periods != model_.periods || futures_->days != model_.days.count)
        throw std::invalid_argument("the futures have another horizon");
    for (const Named<Counts>& count : count_names) {
        if (keep_counts || count.member == &Counts::shortage)
            kept_.push_back({count.member, PathTable(model_.periods, futures_->paths)});
    }
}

template <class Decide>
void Simulation::advance(double operations, Work& work, Decide decide) {
    if (period_ > model_.periods) throw std::invalid_argument("the simulation has ended");
    spells_ = model_.days.spells(period_);
    for_paths(futures_->paths, operations, work, [&](int first, int end, int thread) {
        for (int path = first; path < end; ++path) move(path, decide(path, thread));
    });
    work.reach(1.0 * period_ / model_.periods);
    weight_ *= model_.discount;
    ++period_;
}

void Simulation::follow(const Policy& policy, std::optional<double> first_beds, Work& work) {
    if (policy.model.periods != model_.periods) throw std::invalid_argument("the policy has another horizon");
    std::vector<OwnDecider> deciders(work.threads(), OwnDecider(policy));
    const auto take = [&](int path, const Decision& decision) {
        outside_[path] += decision.outside ? 1 : 0;
        return decision.action;
    };
    if (period_ == 1) {
        const Decision first = deciders[0].decide(1, model_.start, first_beds);
        advance(rule_operations, work, [&](int path, int /*thread*/) { return take(path, first); });
    }
    while (period_ <= model_.periods) {
        advance(decision_operations, work, [&](int path, int thread) {
            return take(path, deciders[thread].decide(period_, states_[path]));
        });
    }
}

void Simulation::follow(const RuleOfThumb& rule, Work& work) {
    while (period_ <= model_.periods) {
        advance(rule_operations, work, [&](int path, int /*thread*/) {
            return model_.nearest_allowed(period_, states_[path], rule.wanted(states_[path]));
        });
    }
}

void Simulation::step(const std::vector<Action>& wanted, Work& work) {
    if (wanted.size() != states_.size()) throw std::invalid_argument("every path needs an action");
    advance(rule_operations, work, [&](int path, int /*thread*/) {
        const Action action = model_.nearest_allowed(period_, states_[path], wanted[path]);
        const bool adjusted = std::abs(action.isolation_beds - wanted[path].isolation_beds) > 0.5 ||
                              std::abs(action.referrals - wanted[path].referrals) > 0.5;
        adjusted_[path] += adjusted ? 1 : 0;
        return action;
    });
}

void Simulation::step_regardless(const std::vector<Action>& actions, Work& work) {
    if (actions.size() != states_.size()) throw std::invalid_argument("every path needs an action");
    advance(rule_operations, work, [&](int path, int /*thread*/) {
        return Action{actions[path].isolation_beds,
                      model_.nearest_allowed_referrals(period_, states_[path], actions[path].referrals)};
    });
}

Simulation::IsolationDays Simulation::count_days(int path, double beds_before, double beds_after) const {
    IsolationDays result;
    for (const Spell& spell : spells_) {
        const double usable = spell.usable_beds(beds_before, beds_after);
        for (int day = spell.first_day; day <= spell.last_day; ++day) {
            const double patients = futures_->patients_on(period_, day, path);
            const double shortage = std::max(0.0, patients - usable);
            result.closing_idle = std::max(0.0, usable - patients);
            result.worst_shortage = std::max(result.worst_shortage, shortage);
            result.mean_shortage += shortage;
            result.mean_idle += result.closing_idle;
        }
    }
    if (model_.days.count > 1) {
        result.mean_shortage /= model_.days.count;
        result.mean_idle /= model_.days.count;
    }
    return result;
}

void Simulation::move(int path, Action action) {
    const Futures& futures = *futures_;
    const Costs& prices = model_.costs;
    State& state = states_[path];
    const OrdinaryPeriod ordinary = ordinary_period(model_, futures, period_, path, state, action);
    const IsolationDays isolation = count_days(path, state.isolation_beds, action.isolation_beds);

    Counts counts{};
    counts.isolation_beds = action.isolation_beds;
    counts.to_isolation = std::max(0.0, action.isolation_beds - state.isolation_beds);
    counts.to_ordinary = std::max(0.0, state.isolation_beds - action.isolation_beds);
    counts.referrals = action.referrals;
    counts.shortage = isolation.worst_shortage;
    counts.idle_beds = isolation.closing_idle;
    counts.elective_admissions = ordinary.electives;
    counts.admissions = ordinary.booking.emergencies + ordinary.electives;
    counts.diversions = ordinary.booking.diverted;
    counts.turned_away = ordinary.intake.turned_away;
    counts.waiting = ordinary.intake.waiting;
    counts.ordinary_patients = ordinary.patients;
    for (Kept& kept : kept_) kept.table.set(period_, path, counts.*kept.count);

    const double subsidy = prices.subsidy(action.referrals);
    CostParts& costs = costs_[path];
    costs.to_isolation += weight_ * (prices.to_isolation * counts.to_isolation);
    costs.to_ordinary += weight_ * (prices.to_ordinary * counts.to_ordinary);
    costs.subsidy += weight_ * subsidy;
    costs.shortage += weight_ * (prices.shortage * isolation.mean_shortage);
    costs.idle_bed += weight_ * (prices.idle_bed * isolation.mean_idle);
    costs.admission += weight_ * (prices.admission * counts.admissions);
    costs.diversion += weight_ * (prices.diversion * counts.diversions);
    costs.turned_away += weight_ * (prices.turned_away * counts.turned_away);
    costs.waiting += weight_ * prices.waiting(counts.waiting);
    costs.final_waiting += weight_ * model_.final_waiting_cost(period_, counts.waiting);

    const int peak = futures.peak[path];
    state = {action.isolation_beds,
             futures.isolation_patients.at(period_, path),
             counts.ordinary_patients,
             counts.waiting,
             futures.epidemic.at(period_, path),
             futures.elective.at(period_, path),
             period_ > peak ? peak : peak_not_seen,
             state.subsidy_spent + subsidy};
}

const PathTable* Simulation::table_of(double Counts::* count) const {
    const auto found =
        std::find_if(kept_.begin(), kept_.end(), [&](const Kept& k) { return k.count == count; });
    return found == kept_.end() ? nullptr : &found->table;
}

double Simulation::share_of_decisions(const std::vector<int>& by_path) const {
    return std::accumulate(by_path.begin(), by_path.end(), 0.0) / futures_->paths / model_.periods;
}

std::vector<Visits> Simulation::visits() const {
    std::vector<Visits> result(model_.periods);
    for (int period = 1; period <= model_.periods; ++period) {
        Visits& visits = result[period - 1];
        for (int path = 0; path < futures_->paths; ++path) {
            const auto before = [&](double Counts::* count, double start) {
                return period > 1 ? table_of(count)->at(period - 1, path) : start;
            };
            const double waiting = before(&Counts::waiting, model_.start.waiting);
            visits.beds.push_back(table_of(&Counts::isolation_beds)->at(period, path));
            visits.ward.push_back(before(&Counts::ordinary_patients, model_.start.ordinary_patients));
            visits.list.push_back(waiting);
            visits.list.push_back(waiting - table_of(&Counts::referrals)->at(period, path));
        }
    }
    return result;
}

}  // namespace bedcore
