#include "simulation/futures.h"

#include <cmath>

namespace bedcore {
namespace {

double draw_arrivals(const Stream& stream, int period, double last, int peak, double z) {
    const Moments moments = stream.moments(period, last, peak);
    return std::max(0.0, std::floor(moments.mean + std::sqrt(moments.variance) * z + 0.5));
}

double draw_census(const Ward& ward, double patients, double arrivals, const Draws& draws) {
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
    Futures futures{model.periods, paths,      seed,       purpose,   std::vector<int>(paths),
                    unfilled(),    unfilled(), unfilled(), unfilled()};
    for_paths(paths, 500.0 * model.periods, work, [&](int first, int end, int /*thread*/) {
        for (int path = first; path < end; ++path)
            futures.peak[path] = draw_peak(model, futures.draws(0, path));
        for (int period = 1; period <= model.periods; ++period) {
            for (int path = first; path < end; ++path) {
                const Draws draws = futures.draws(period, path);
                const auto before = [&](const PathTable& table, double start) {
                    return period > 1 ? table.at(period - 1, path) : start;
                };
                const auto arrive = [&](const Stream& stream, Draw draw, PathTable& table) {
                    table.set(period, path,
                              draw_arrivals(stream, period, before(table, stream.first_last()),
                                            futures.peak[path], draws.normal(draw)));
                };
                arrive(model.epidemic, Draw::epidemic, futures.epidemic);
                arrive(model.elective, Draw::elective, futures.elective);
                arrive(model.emergency, Draw::emergency, futures.emergency);
                const double patients = before(futures.isolation_patients, model.start.isolation_patients);
                futures.isolation_patients.set(
                    period, path,
                    model.known_census.empty()
                        ? draw_census(model.isolation, patients, futures.epidemic.at(period, path), draws)
                        : model.known_census[period - 1]);
            }
        }
    });
    return futures;
}

}  // namespace bedcore
