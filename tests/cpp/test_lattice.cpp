#include <doctest/doctest.h>

#include <atomic>
#include <stdexcept>

#include "lattice/layers.h"
#include "lattice/placement.h"

using namespace bedcore;
using doctest::Approx;

TEST_SUITE_BEGIN("lattice");

TEST_CASE("an axis interpolates inside, and clamps or extends outside") {
    const Axis axis({0, 2, 10});
    CHECK(axis.locate(4).index == 1);
    CHECK(axis.locate(4).share == Approx(0.25));
    CHECK(axis.locate(99).last() == 2);
    CHECK(axis.locate_extended(14).share == Approx(1.5));
    CHECK(axis.count_up_to(-1) == 0);
    CHECK(axis.count_up_to(2) == 2);
}

TEST_CASE("nodes cover the span in whole blocks, closest where the policy went") {
    const Axis axis = place_around({596, 602, 608, 620, 632}, {2, 6002, 6}, 20);
    REQUIRE(axis.size() == 20);
    CHECK(axis.front() == 2);
    CHECK(axis.back() == 6002);
    for (const double node : axis.nodes()) CHECK(std::fmod(node, 6) == 2);
    const Position middle = axis.locate(608);
    CHECK(middle.share == 0);
    CHECK(10 * (axis[middle.index + 1] - axis[middle.index]) < axis[19] - axis[18]);
}

TEST_CASE("an uncertain peak needs its date only where a trend depends on it") {
    Model model;
    model.periods = 8;
    model.first_peak = 2;
    model.last_peak = 4;
    const auto phases_at_the_end = [&](double persistence) {
        model.epidemic = Stream::growing(5, 1.5, 0.7, persistence, {}, model.periods);
        const Layers layers = outline_layers(model);
        return layers.end_of(8) - layers.first_of(8);
    };
    CHECK(phases_at_the_end(1) == 1);
    CHECK(phases_at_the_end(0.5) == 3);
}

TEST_CASE("work runs every task once, and passes on a failure from any thread") {
    Work work(3);
    std::atomic<int> sum{0};
    work.for_each(100, 1e9, [&](int index, int /*thread*/) { sum += index; });
    CHECK(sum == 4950);
    const auto failing = [](int index, int /*thread*/) {
        if (index == 57) throw std::domain_error("stop");
    };
    CHECK_THROWS_AS(work.for_each(100, 1e9, failing), std::domain_error);
}

TEST_SUITE_END();
