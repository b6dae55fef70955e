#pragma once

#include <cstdint>
#include <vector>

#include "model/model.h"
#include "simulation/random.h"
#include "support/buffer.h"
#include "support/work.h"

namespace bedcore {

/// A count for every period and path, undefined until it is set.
class PathTable {
public:
    PathTable() = default;
    PathTable(int periods, int paths) : paths_(paths), counts_(product(periods, paths)) {}

    [[nodiscard]] double at(int period, int path) const {
        return static_cast<double>(counts_.data()[product(period - 1, paths_) + path]);
    }
    void set(int period, int path, double count) {
        counts_.data()[product(period - 1, paths_) + path] = static_cast<std::int64_t>(count);
    }
    [[nodiscard]] const std::int64_t* data() const { return counts_.data(); }

private:
    int paths_ = 0;
    BufferOf<std::int64_t> counts_;
};

/// All that happens whatever the planner does. Drawn once, it serves every policy that is compared.
struct Futures {
    int periods, days, paths;
    std::uint64_t seed;
    Purpose purpose;
    std::vector<int> peak;
    PathTable epidemic, elective, emergency, isolation_patients;
    /// Every day's isolation patients, period after period. Empty where a period has one day.
    PathTable daily_patients;

    [[nodiscard]] const PathTable& by_day() const { return days > 1 ? daily_patients : isolation_patients; }
    [[nodiscard]] double patients_on(int period, int day, int path) const {
        return by_day().at((period - 1) * days + day, path);
    }
    [[nodiscard]] Draws draws(int period, int path) const { return {seed, purpose, path, period}; }
};

Futures draw_futures(const Model& model, int paths, std::uint64_t seed, Purpose purpose, Work& work);

/// Calls task(first path, end path, thread) over all paths.
void for_paths(int paths, double operations_per_path, Work& work,
               const std::function<void(int, int, int)>& task);

}  // namespace bedcore
