#include "daily/stages.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

#include "model/bed_steps.h"

namespace bedcore::daily {
namespace {

/// Levels times reviews: 256 levels for sixteen weeks.
constexpr double most_work = 256.0 * 112;
constexpr int closed = -1;

/// The beds, and then for each ward the days until it counts as usable.
using Readiness = std::pair<int, std::vector<int>>;
using Numbered = std::map<Readiness, int>;

class Builder {
public:
    Builder(const Problem& problem, bool simplified) : problem_(problem), simplified_(simplified) {
        for (const Ward& ward : problem.wards) {
            wards_.push_back(&ward);
            longest_refit_ = std::max(longest_refit_, ward.refit_days);
            settled_from_ =
                std::max({settled_from_, ward.ready(), ward.available < problem.days ? ward.available : 0});
            all_beds_ += ward.beds;
        }
        if (!simplified || problem.keeps_order) return;
        const auto turn = [](const Ward* ward) {
            return std::tuple(!ward->open, ward->open ? ward->ready() : ward->available, ward);
        };
        std::sort(wards_.begin(), wards_.end(),
                  [&](const Ward* a, const Ward* b) { return turn(a) < turn(b); });
    }

    [[nodiscard]] std::optional<Stages> build() const {
        std::vector<Readiness> entering(1);
        for (const Ward* ward : wards_) {
            entering[0].first += ward->open ? ward->beds : 0;
            entering[0].second.push_back(ward->open ? 0 : closed);
        }
        Stages stages;
        std::vector<Readiness> entered;  // What the last review began with.
        Numbered numbered;
        std::vector<int> arriving;  // The level of each of `entering`.
        for (int index = 0; index < count_of(problem_.reviews); ++index) {
            const Review& review = problem_.reviews[index];
            const int end =
                index + 1 < count_of(problem_.reviews) ? problem_.reviews[index + 1].day : problem_.days;
            // Most of a season's reviews are alike, and building each anew would take longer than solving it.
            const bool is_repeat = entering == entered && stages.all.back().day >= settled_from_ &&
                                   stages.all.back().end - stages.all.back().day == end - review.day;
            if (!is_repeat) {
                std::optional<Numbered> found = reachable(entering, review.day);
                if (!found) return std::nullopt;
                numbered = std::move(*found);
                arriving.clear();
                for (const Readiness& readiness : entering) arriving.push_back(numbered.at(readiness));
            }
            Stage stage = is_repeat ? stages.all.back() : stage_of(numbered, review.day, end);
            stage.day = review.day;
            stage.end = end;
            if (!is_repeat || limits_of(review) != limits_of(problem_.reviews[index - 1])) {
                for (int level = 0; level < count_of(stage.levels); ++level)
                    limit(stage.levels, level, review);
            }
            for (int level = 0; level < count_of(arriving); ++level)
                (index == 0 ? stages.start : stages.all.back().levels[level].next) = arriving[level];
            stages.all.push_back(std::move(stage));
            if (!is_repeat) entered = std::exchange(entering, after(numbered, end - review.day));
        }
        return stages;
    }

private:
    struct Step {
        int ward;
        Readiness after;
    };

    static std::vector<Readiness> after(const Numbered& numbered, int days) {
        std::vector<Readiness> later;
        for (const auto& each : numbered) {
            for (int& wait : later.emplace_back(each.first).second)
                wait = wait == closed ? closed : std::max(wait - days, 0);
        }
        return later;
    }

    [[nodiscard]] std::tuple<double, double, double> limits_of(const Review& review) const {
        return {std::max(review.fewest, 0.0), std::min<double>(review.most, all_beds_), review.pace};
    }

    [[nodiscard]] std::optional<Step> opening(const Readiness& from, int day) const {
        if (from.first >= problem_.most_useful) return std::nullopt;
        for (int ward = 0; ward < count_of(wards_); ++ward) {
            if (from.second[ward] != closed || wards_[ward]->available > day) continue;
            Step step{ward, {from.first + wards_[ward]->beds, from.second}};
            step.after.second[ward] = must_remember(from, ward, day) ? wards_[ward]->refit_days : 0;
            return step;
        }
        return std::nullopt;
    }

    [[nodiscard]] std::optional<Step> returning(const Readiness& from, int day) const {
        int last = closed, latest = 0;
        for (int ward = 0; ward < count_of(wards_); ++ward) {
            if (from.second[ward] == closed) continue;
            const int ready = simplified_ ? 0 : std::max(from.second[ward], wards_[ward]->ready() - day);
            if (ready < latest) continue;
            last = ward;
            latest = ready;
        }
        if (last == closed || from.first <= problem_.fewest_useful) return std::nullopt;
        Step step{last, {from.first - wards_[last]->beds, from.second}};
        step.after.second[last] = closed;
        return step;
    }

    /// Whether, during its refit, a quicker ward could be opened, or one listed later is open.
    [[nodiscard]] bool must_remember(const Readiness& from, int opened, int day) const {
        const int days = wards_[opened]->refit_days;
        if (simplified_ || days == 0) return false;
        for (int ward = 0; ward < count_of(wards_); ++ward) {
            const int soonest = std::max(day, wards_[ward]->available) + wards_[ward]->refit_days;
            if (from.second[ward] == closed ? soonest < day + days : ward > opened) return true;
        }
        return false;
    }

    /// A review opens wards or returns them, but not both.
    [[nodiscard]] std::optional<Numbered> reachable(const std::vector<Readiness>& entering, int day) const {
        Numbered found;
        for (const bool opens : {true, false}) {
            std::set<Readiness> seen;
            for (Readiness readiness : entering) {
                while (seen.insert(readiness).second) {
                    found.emplace(readiness, 0);
                    std::optional<Step> step = opens ? opening(readiness, day) : returning(readiness, day);
                    if (step) readiness = std::move(step->after);
                }
            }
        }
        if (!simplified_ && count_of(found) > most_work / count_of(problem_.reviews)) return std::nullopt;
        int level = 0;
        for (auto& each : found) each.second = level++;
        return found;
    }

    [[nodiscard]] Stage stage_of(const Numbered& numbered, int day, int end) const {
        const int ahead = std::min(std::max(end - day, longest_refit_), problem_.days - day);
        Stage stage{day, end, std::vector<Level>(numbered.size()), {ahead, count_of(numbered)}};
        for (const auto& [readiness, index] : numbered) {
            Level& level = stage.levels[index];
            level.beds = readiness.first;
            for (int ward = 0; ward < count_of(wards_); ++ward) {
                if (readiness.second[ward] == closed) continue;
                for (int later = readiness.second[ward]; later < ahead; ++later)
                    stage.usable[later][index] += wards_[ward]->usable(day + later);
            }
            if (const auto step = opening(readiness, day); step && numbered.count(step->after) > 0) {
                level.up = numbered.at(step->after);
                level.opens = wards_[step->ward];
                level.unready_days = step->after.second[step->ward] == 0 ? level.opens->refit_days : 0;
            }
            if (const auto step = returning(readiness, day); step && numbered.count(step->after) > 0) {
                level.down = numbered.at(step->after);
                level.returns = wards_[step->ward];
            }
        }
        return stage;
    }

    void limit(std::vector<Level>& levels, int from, const Review& review) const {
        std::vector<int> ladder;
        for (int level = from; level != no_level; level = levels[level].down) ladder.push_back(level);
        std::reverse(ladder.begin(), ladder.end());
        for (int level = levels[from].up; level != no_level; level = levels[level].up)
            ladder.push_back(level);
        BedSteps steps;
        for (const int level : ladder) steps.ward_totals.push_back(levels[level].beds);

        const double beds = levels[from].beds;
        const double lowest =
            std::max(review.fewest, std::min(beds - review.pace, steps.at_most(beds - 1, beds)));
        const double highest = std::min({review.most, problem_.free_up_to[levels[from].beds],
                                         std::max(beds + review.pace, steps.at_least(beds + 1, beds))});
        const BedRange reach = steps.nearest({std::min(lowest, beds), std::max(highest, beds)}, beds);
        const BedRange wanted = steps.nearest({problem_.min_isolation, problem_.max_isolation}, beds);
        const auto level_with = [&](double count) {
            const std::vector<double>& totals = steps.ward_totals;
            const double allowed = std::clamp(count, reach.low, reach.high);
            return ladder[std::lower_bound(totals.begin(), totals.end(), allowed) - totals.begin()];
        };
        levels[from].lowest = level_with(wanted.low);
        levels[from].highest = level_with(wanted.high);
    }

    const Problem& problem_;
    bool simplified_;
    std::vector<const Ward*> wards_;
    int longest_refit_ = 0, all_beds_ = 0;
    int settled_from_ = 0;  ///< From this day no refit ends that is under way now, and no ward comes free.
};

}  // namespace

Stages stages_of(const Problem& problem) {
    for (bool simplified = problem.keeps_order;; simplified = true) {
        if (std::optional<Stages> stages = Builder(problem, simplified).build()) return std::move(*stages);
    }
}

}  // namespace bedcore::daily
