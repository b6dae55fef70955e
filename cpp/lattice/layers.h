#pragma once

#include <vector>

#include "kernels/block_matrix.h"
#include "lattice/axis.h"
#include "lattice/census_forecast.h"
#include "lattice/resolution.h"
#include "model/model.h"
#include "support/work.h"

// The part of the lattice that no decision changes: the peak, the arrivals and the isolation patients.

namespace bedcore {

/// The isolation ward's states, flattened into the lanes of a tile: a row of patient counts for each
/// node of last period's arrivals. Patients follow arrivals closely, so between rows they are
/// interpolated along their regression line, and each row need only cover the scatter around it.
struct IsolationLanes {
    std::vector<Axis> rows;
    std::vector<int> row_starts;
    std::vector<double> patients;  ///< For each lane, padding included.
    double patients_per_arrival = 0;
    int count = 0;

    [[nodiscard]] int padded() const { return count_of(patients); }

    [[nodiscard]] double along_line(double census, double arrivals, double row_arrivals) const {
        return census + patients_per_arrival * (row_arrivals - arrivals);
    }
};

/// One way that a period can go, such as the epidemic still growing, or declining.
struct Branch {
    double chance;
    int peak;
    int next = -1;                                 ///< The layer it leads to, unless the horizon ends.
    std::vector<Distribution> epidemic, elective;  ///< For each node of last period's arrivals.
    Distribution emergency;
    std::vector<std::vector<CensusForecast>> census;  ///< For each spell and lane.
    BlockMatrix<lane_block> isolation_step;           ///< From the next layer's lanes to this one's.
};

/// A period, with what is known of the peak at its start.
struct Layer {
    Layer(const Model& model, int period_number, int peak_seen)
        : period(period_number),
          peak(peak_seen),
          spells(model.days.spells(period)),
          census_factor(model.census.factor_in(period)),
          swing(model.census.swing_in(period)) {}

    int period;
    int peak;
    std::vector<Spell> spells;
    CensusFactor census_factor;
    double swing;
    Axis last_epidemic, last_elective;
    IsolationLanes lanes;
    std::vector<Branch> branches;

    [[nodiscard]] double bytes() const;
};

/// The isolation patients at the period's end, apart from rounding.
inline Moments closing_moments(const Model& model, const Layer& layer, double patients, double last_epidemic,
                               int peak) {
    Moments arrivals = model.epidemic.moments(layer.period, last_epidemic, peak);
    if (arrivals.variance == 0) arrivals.mean = std::floor(arrivals.mean + 0.5);
    return layer.census_factor.times(model.isolation.isolation_moments(patients, arrivals));
}

struct Layers {
    std::vector<Layer> all;
    /// Period t has the layers from period_starts[t - 1] to period_starts[t].
    std::vector<int> period_starts;
    double bytes = 0;

    [[nodiscard]] int first_of(int period) const { return period_starts[period - 1]; }
    [[nodiscard]] int end_of(int period) const { return period_starts[period]; }
};

/// The peak as far as it matters: its date only where some stream's trend depends on that.
int relevant_peak(const Model& model, int peak);

/// The layers and their branches, with no nodes yet.
Layers outline_layers(const Model& model);

/// Carries the start's chances forward, placing each layer's nodes on what can be reached.
/// With `whole_ward`, every number of isolation patients up to the hospital's beds is a node too.
/// Throws `TooLarge` as soon as they pass `most_bytes`.
Layers build_layers(const Model& model, const NodeCounts& counts, bool whole_ward, double most_bytes,
                    Work& work);

}  // namespace bedcore
