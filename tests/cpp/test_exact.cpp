#include <doctest/doctest.h>

#include <string>

#include "solve.h"
#include "solver/decider.h"

using namespace bedcore;

namespace {

struct Case {
    std::string name;
    double value, to_isolation, to_ordinary, referrals;
    Model model;
};

}  // namespace

TEST_SUITE_BEGIN("exact");

TEST_CASE("each rule gives its known value and first decision") {
    const std::vector<Case> cases{
#include "exact_cases.inc"
    };
    REQUIRE(cases.size() >= 22);
    for (const Case& known : cases) {
        CAPTURE(known.name);
        Work work;
        const Policy policy = solve(known.model, Resolution::named("exact"), 1e9, work);
        const Decision decision = Decider(policy).decide(1, known.model.start);
        CHECK(std::abs(decision.value - known.value) <= 1e-4);
        CHECK(decision.action.isolation_beds - known.model.start.isolation_beds ==
              known.to_isolation - known.to_ordinary);
        CHECK(decision.action.referrals == known.referrals);
    }
}

TEST_SUITE_END();
