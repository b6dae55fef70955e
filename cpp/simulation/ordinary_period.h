#pragma once

#include <cmath>

#include "simulation/futures.h"

namespace bedcore {

/// What one period brings the ordinary ward and the list.
struct OrdinaryPeriod {
    Booking booking;
    Intake intake;
    double electives;  ///< Admitted.
    double patients;   ///< As it ends.
};

inline OrdinaryPeriod ordinary_period(const Model& model, const Futures& futures, int period, int path,
                                      const State& state, Action action) {
    const Ward& ward = model.ordinary;
    const Draws draws = futures.draws(period, path);
    const double staying = ward.draw_share_staying(
        state.ordinary_patients, draws.uniform(Draw::ordinary_share), draws.uniform(Draw::ordinary_rounding));
    Room room = model.room(action.isolation_beds, state.isolation_patients, state.ordinary_patients, staying);
    if (room.all < 0) room = {0, 0};
    const Booking booking = model.book(period, room, futures.emergency.at(period, path));
    const Intake intake =
        model.intake(state.waiting - action.referrals + futures.elective.at(period, path) - booking.places);
    const double electives = booking.places - intake.unfilled;
    const double admitted = ward.admitted_staying * model.load(booking.emergencies, electives);
    return {booking, intake, electives,
            staying + std::floor(admitted + draws.uniform(Draw::admitted_rounding))};
}

}  // namespace bedcore
