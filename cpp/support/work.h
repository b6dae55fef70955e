#pragma once

#include <chrono>
#include <functional>

namespace bedcore {

/// Threads and progress for one job. The progress callback runs on the calling thread only, and
/// stops the job by throwing.
class Work {
public:
    using Progress = std::function<void(double)>;
    using Task = std::function<void(int index, int thread)>;

    /// Zero threads means every core.
    explicit Work(int threads = 0, Progress progress = {});

    [[nodiscard]] int threads() const { return threads_; }

    /// Maps the fractions given to `reach` onto this part of the whole job.
    void begin_stage(double from, double to);
    void reach(double fraction);
    /// Reports progress if it is due. Cheap enough for any loop on the calling thread.
    void allow_stop();

    /// Runs every task, in order of index as threads come free. `operations` is a rough total: small
    /// jobs stay on one thread, since waking the others would take longer.
    void for_each(int count, double operations, const Task& task);

private:
    int threads_;
    Progress progress_;
    double from_ = 0, to_ = 1, done_ = 0;
    std::chrono::steady_clock::time_point next_report_;
};

bool has_openmp();

}  // namespace bedcore
