#include "simulation/futures.h"

#include <cmath>

namespace bedcore {
namespace {

double draw_patients(const Ward& ward, double patients, double arrivals, const Draws& draws) {
    if (ward.turns_over) {
        return draws.binomial(Draw::isolation_share, patients, ward.most_staying) +
               draws.binomial(Draw::isolation_rounding, arrivals, ward.admitted_staying);
    }
    return arrivals + ward.draw_share_staying(patients, draws.uniform(Draw::isolation_share),
                                              draws.uniform(Draw::isolation_rounding));
}

int draw_peak(const Model& model, const Draws& draws) {
    if (model.first_peak == peak_not_seen) return peak_not_seen;
    return model.first_peak +
           static_cast<int>(draws.uniform(Draw::peak) * (model.last_peak - model.first_peak + 1.0));
}

/// Draws one period of every path.
class PeriodDrawer {
public:
    PeriodDrawer(const Model& model, int period, Futures& futures)
        : model_(model),
          period_(period),
          futures_(futures),
          factor_(model.census.factor_in(period)),
          shapes_{model.epidemic.shape(period), model.elective.shape(period), model.emergency.shape(period)} {
    }

    void draw(int path) const {
        const Draws draws = futures_.draws(period_, path);
        const auto before = [&](const PathTable& table, double start) {
            return period_ > 1 ? table.at(period_ - 1, path) : start;
        };
        const auto arrive = [&](const Stream& stream, Shape shape, Draw use, PathTable& table) {
            const Moments moments =
                stream.moments(period_, before(table, stream.first_last()), futures_.peak[path]);
            table.set(period_, path, CountLaw{moments, shape}.draw(draws.normal(use)));
        };
        arrive(model_.epidemic, shapes_.epidemic, Draw::epidemic, futures_.epidemic);
        arrive(model_.elective, shapes_.elective, Draw::elective, futures_.elective);
        arrive(model_.emergency, shapes_.emergency, Draw::emergency, futures_.emergency);
        const double opening = before(futures_.isolation_patients, model_.start.isolation_patients);
        const double closing = draw_closing(opening, futures_.epidemic.at(period_, path), draws);
        futures_.isolation_patients.set(period_, path, closing);
        if (futures_.days > 1) draw_days(path, opening, closing, draws);
    }

private:
    [[nodiscard]] double draw_closing(double opening, double arrivals, const Draws& draws) const {
        const double patients = draw_patients(model_.isolation, opening, arrivals, draws);
        if (factor_.changes_nothing()) return patients;
        return factor_.times(patients).draw(draws.normal(Draw::census_factor));
    }

    /// Each day's score follows the last as the points of a Brownian bridge do.
    void draw_days(int path, double opening, double closing, const Draws& draws) const {
        const int days = futures_.days;
        const double swing = model_.census.swing_in(period_);
        double score = 0;
        for (int day = 1; day <= days; ++day) {
            if (swing > 0 && day < days) {
                const double kept = (day - 1.0) * (days - day) / (day * (days - day + 1.0));
                score = std::sqrt(kept) * score + std::sqrt(1 - kept) * draws.normal(Draw::days, day);
            }
            const CountLaw patients{model_.days.patients_on(day, opening, closing, swing), {}};
            futures_.daily_patients.set((period_ - 1) * days + day, path, patients.draw(score));
        }
    }

    const Model& model_;
    int period_;
    Futures& futures_;
    CensusFactor factor_;
    struct {
        Shape epidemic, elective, emergency;
    } shapes_;
};

}  // namespace

void for_paths(int paths, double operations_per_path, Work& work,
               const std::function<void(int, int, int)>& task) {
    constexpr int batch = 32;
    work.for_each((paths + batch - 1) / batch, operations_per_path * paths, [&](int index, int thread) {
        task(index * batch, std::min(paths, (index + 1) * batch), thread);
    });
}

Futures draw_futures(const Model& model, int paths, std::uint64_t seed, Purpose purpose, Work& work) {
    const auto unfilled = [&] { return PathTable(model.periods, paths); };
    const int days = model.days.count;
    Futures futures{model.periods,
                    days,
                    paths,
                    seed,
                    purpose,
                    std::vector<int>(paths),
                    unfilled(),
                    unfilled(),
                    unfilled(),
                    unfilled(),
                    PathTable(days > 1 ? model.periods * days : 0, paths)};
    std::vector<PeriodDrawer> periods;
    for (int period = 1; period <= model.periods; ++period) periods.emplace_back(model, period, futures);
    for_paths(paths, 500.0 * model.periods, work, [&](int first, int end, int /*thread*/) {
        for (int path = first; path < end; ++path)
            futures.peak[path] = draw_peak(model, futures.draws(0, path));
        for (const PeriodDrawer& period : periods) {
            for (int path = first; path < end; ++path) period.draw(path);
        }
    });
    return futures;
}

}  // namespace bedcore
