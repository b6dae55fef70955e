#include "support/work.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <utility>

#ifdef _OPENMP
#include <omp.h>
#endif
#ifndef _WIN32
#include <unistd.h>
#endif

namespace bedcore {
namespace {

constexpr double worth_threads = 1e5;
constexpr std::chrono::milliseconds report_interval{40};

#ifdef _OPENMP
// GNU OpenMP hangs in a child forked after the parent has used it, as process pools do.
bool forked_after_threading() {
#ifdef _WIN32
    return false;
#else
    static const auto first_user = getpid();
    return getpid() != first_user;
#endif
}

int usable_threads(int wanted) {
    if (forked_after_threading()) return 1;
    return wanted > 0 ? wanted : omp_get_max_threads();
}
int this_thread() { return omp_get_thread_num(); }
#else
int usable_threads(int /*wanted*/) { return 1; }
int this_thread() { return 0; }
#endif

}  // namespace

bool has_openmp() {
#ifdef _OPENMP
    return true;
#else
    return false;
#endif
}

Work::Work(int threads, Progress progress)
    : threads_(usable_threads(threads)), progress_(std::move(progress)) {}

void Work::begin_stage(double from, double to) {
    from_ = from;
    to_ = to;
    reach(0);
}

void Work::reach(double fraction) {
    done_ = std::max(done_, from_ + (to_ - from_) * fraction);
    allow_stop();
}

void Work::allow_stop() {
    if (!progress_) return;
    const auto now = std::chrono::steady_clock::now();
    if (now < next_report_) return;
    next_report_ = now + report_interval;
    progress_(done_);
}

void Work::for_each(int count, double operations, const Task& task) {
    if (threads_ == 1 || count == 1 || operations < worth_threads) {
        for (int index = 0; index < count; ++index) {
            task(index, 0);
            if (operations >= worth_threads) allow_stop();
        }
        return;
    }
    std::atomic<int> next{0};
    std::atomic<bool> failed{false};
    std::exception_ptr failure;
#ifdef _OPENMP
#pragma omp parallel num_threads(threads_)
#endif
    {
        const int thread = this_thread();
        try {
            for (int index = next++; index < count && !failed; index = next++) {
                task(index, thread);
                if (thread == 0) allow_stop();
            }
        } catch (...) {
            if (!failed.exchange(true)) failure = std::current_exception();
        }
    }
    if (failure) std::rethrow_exception(failure);
}

}  // namespace bedcore
