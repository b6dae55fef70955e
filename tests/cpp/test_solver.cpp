#include <doctest/doctest.h>

#include <random>

#include "simulation/simulation.h"
#include "solve.h"

using namespace bedcore;
using doctest::Approx;

namespace {

/// The scenario in tests/python/answers/plain.toml.
Model plain() {
    Model model;
    model.periods = 4;
    model.discount = 0.9;
    model.first_peak = model.last_peak = 3;
    model.beds = 10;
    model.start = {2, 1, 4, 4, 1, 3};
    model.isolation = Ward::by_fraction(0.4, 0.5);
    model.ordinary = Ward::by_fraction(0.3, 0.6);
    model.epidemic = Stream::growing(1, 1.5, 0.6, 0, {{0.3}, {}, {}}, 4);
    model.elective = Stream::growing(3, 0.85, 1.2, 0, {{0.3}, {}, {}}, 4);
    model.emergency = Stream::following({1}, 0, 0, {{0.3}, {}, {}});
    model.costs = {10, 2, 120, 3, 1, 0, 15, 0, {6, 1}, {1, 1}};
    model.limits.list_capacity = 6;
    return model;
}

/// A synthetic mix of every rule, at `scale` times the size of `plain`.
Model mixed(unsigned seed, double scale) {
    std::mt19937 generator(seed);
    const auto one_of = [&](std::initializer_list<double> values) {
        return *(values.begin() + generator() % values.size());
    };
    const auto heads = [&] { return generator() % 2 == 0; };
    Model model = plain();
    model.first_peak = static_cast<int>(one_of({0, 1, 2}));
    model.beds *= scale;
    const double beds = scale * one_of({0, 2, 10});
    model.start = {beds,
                   scale * one_of({0, 1, 12}),
                   std::min(4 * scale, model.beds - beds),
                   scale * one_of({0, 4}),
                   scale,
                   3 * scale};
    if (heads()) model.isolation = Ward::by_stay(9, 7);
    if (heads()) model.ordinary = Ward::by_stay(one_of({1, 11}), 7);
    const Stream::Noise noise{{one_of({0, 0.2}) * scale}, {one_of({0, 0.1})}, {}};
    model.epidemic = Stream::growing(scale, 1.5, 0.6, one_of({0, 0.5, 1}), noise, 4);
    model.elective = Stream::growing(3 * scale, 0.85, 1.2, one_of({0, 0, 1}), noise, 4);
    model.emergency = Stream::following({scale}, 0, 0, noise);
    model.steps.block = one_of({1, 1, 3});
    model.limits.max_conversions = one_of({unlimited, 2, 3 * scale});
    model.limits.max_referrals = {one_of({unlimited, 0, scale})};
    model.limits.min_isolation = scale * one_of({0, 0, 3});
    model.limits.max_isolation = one_of({unlimited, 4 * scale});
    model.limits.list_capacity = one_of({unlimited, 4 * scale});
    model.days.conversion_days = heads() ? 1 : 0;
    if (seed % 3 == 0) return model;

    model.overflow = heads();
    model.limits.max_occupancy = one_of({1, 0.8});
    model.limits.max_electives = {unlimited, 2 * scale, 0, unlimited};
    if (model.ordinary.turns_over) model.elective_weight = one_of({1, 0.6, 1.5});
    if (heads()) model.steps = {1, {0, scale, 4 * scale, 9 * scale}};
    if (heads()) model.days = {7, 3, {{beds / 2, 3}}};
    model.census = {{one_of({1, 0.9})}, {one_of({0, 0.05})}, {0.3}, {one_of({0, 0.4})}};
    return model;
}

struct Result {
    double value, mean, standard_error;
    bool exact;
};

Result solve_and_simulate(const Model& model, const char* resolution, int paths, int threads) {
    Work work(threads);
    const Policy policy = solve(model, Resolution::named(resolution), 4e9, work);
    Simulation simulation(
        model, std::make_shared<Futures>(draw_futures(model, paths, 5, Purpose::results, work)), true);
    simulation.follow(policy, {}, work);
    double sum = 0, squares = 0;
    for (const CostParts& parts : simulation.costs()) {
        double cost = 0;
        for (const Named<CostParts>& part : cost_names) cost += parts.*part.member;
        sum += cost;
        squares += cost * cost;
    }
    const double mean = sum / paths;
    return {Decider(policy).decide(1, model.start).value, mean,
            std::sqrt(std::abs(squares / paths - mean * mean) / paths), policy.lattice.counts.exact()};
}

}  // namespace

TEST_SUITE_BEGIN("solver");

TEST_CASE("the plain case has its known answer") {
    Work work;
    const Policy policy = solve(plain(), Resolution::named("exact"), 1e9, work);
    const Decision decision = Decider(policy).decide(1, plain().start);
    CHECK(decision.value == Approx(141.74222).epsilon(1e-6));
    CHECK(decision.action.isolation_beds == 3);
    CHECK(decision.action.referrals == 3);
}

TEST_CASE("simulating an exact policy gives its value") {
    for (unsigned seed = 0; seed < 16; ++seed) {
        CAPTURE(seed);
        const Result result = solve_and_simulate(mixed(seed, 1), "exact", 1500, 2);
        CHECK(std::abs(result.mean - result.value) <= 4 * result.standard_error + 1e-4 * result.value);
    }
}

TEST_CASE("a draft lattice's value, though biased, is near what its policy costs") {
    for (unsigned seed = 0; seed < 12; ++seed) {
        CAPTURE(seed);
        const Result result = solve_and_simulate(mixed(seed, seed % 2 == 0 ? 30 : 3000), "draft", 300, 2);
        CHECK_FALSE(result.exact);
        CHECK(std::abs(result.mean - result.value) <= 4 * result.standard_error + 0.2 * result.mean);
    }
}

TEST_CASE("threads do not change a result") {
    CHECK(solve_and_simulate(mixed(3, 50), "draft", 200, 1).mean ==
          solve_and_simulate(mixed(3, 50), "draft", 200, 3).mean);
}

TEST_CASE("any state gets an allowed decision, however far from the lattice") {
    for (const double scale : {1, 40}) {
        Work work;
        const Model model = mixed(7, scale);
        const Policy policy = solve(model, Resolution::named("draft"), 1e9, work);
        Decider decider(policy);
        for (const double beds : {0.0, 1.0, model.beds / 2, model.beds}) {
            for (const double count : {0.0, 5.0, 1e6}) {
                const State state{beds, count, std::min(count, model.beds - beds), count, count, count, 1};
                const Decision decision = decider.decide(3, state);
                CHECK(model.allowed_beds(3, state).holds(decision.action.isolation_beds));
                CHECK(decision.action.referrals <= std::min(count, model.most_referrals(3, 0)));
                if (count == 1e6) CHECK(decision.outside);
            }
        }
    }
}

TEST_CASE("costs that were not kept are worked out when they are asked for") {
    Work work(2);
    const Policy whole = solve(plain(), Resolution::named("exact"), 1e9, work);
    const Policy part(whole.model, whole.lattice, std::vector<Span>(4, {3, 4}), work);
    for (const double patients : {4.0, 0.0, 8.0, 3.0}) {
        const State state{2, 2, patients, 5};
        CHECK(Decider(part).decide(2, state).value == Decider(whole).decide(2, state).value);
    }
}

TEST_CASE("a solve that cannot fit is refused") {
    Work work;
    CHECK_THROWS_AS(solve(mixed(1, 3000), Resolution::named("exact"), 1e9, work), TooLarge);
}

TEST_SUITE_END();
