#include "lattice/layers.h"

#include <cmath>

#include "lattice/isolation_side.h"
#include "lattice/placement.h"
#include "support/too_large.h"

namespace bedcore {
namespace {

/// Builds one stream's axis of last arrivals, and its arrivals from each node, a period at a time.
class ArrivalSide {
public:
    ArrivalSide(const Stream& stream, Axis Layer::* axis, std::vector<Distribution> Branch::* arrivals,
                int nodes, Detail detail, Layers& layers)
        : stream_(stream),
          axis_(axis),
          arrivals_(arrivals),
          nodes_(nodes),
          detail_(detail),
          layers_(layers),
          chances_(layers.all.size(), {1}) {
        if (!stream.remembers()) return;
        const double last = stream.first_last();
        const double step = std::max(1.0, 0.15 * last);
        std::vector<double> first{last};
        if (!detail.exact()) first.push_back(last + step);
        if (!detail.exact() && last > 0) first.insert(first.begin(), std::max(0.0, last - step));
        chances_[0].clear();
        for (const double node : first) chances_[0].push_back(node == last ? 1 : neighbour_chance);
        layers.all[0].*axis = Axis(first);
    }

    void advance(int period) {
        const int first_next = layers_.end_of(period);
        std::vector<std::vector<Outcome>> arriving;
        for (int index = layers_.first_of(period); index < first_next; ++index) {
            Layer& layer = layers_.all[index];
            for (Branch& branch : layer.branches) {
                for (int node = 0; node < (layer.*axis_).size(); ++node) {
                    const CountLaw law{stream_.moments(period, (layer.*axis_)[node], branch.peak),
                                       stream_.shape(period)};
                    const Distribution& arrivals = (branch.*arrivals_).emplace_back(law.outcomes(detail_));
                    if (branch.next < 0 || !stream_.remembers()) continue;
                    arriving.resize(std::max(count_of(arriving), branch.next - first_next + 1));
                    for (const Outcome& outcome : arrivals) {
                        arriving[branch.next - first_next].push_back(
                            {outcome.value, outcome.chance * branch.chance * chances_[index][node]});
                    }
                }
            }
        }
        for (int i = 0; i < count_of(arriving); ++i) place(first_next + i, arriving[i]);
    }

private:
    void place(int layer, std::vector<Outcome>& arriving) {
        Axis& axis = layers_.all[layer].*axis_;
        if (detail_.exact()) {
            const Distribution spread = grouped(arriving, detail_);
            axis = Axis::every(spread.front().value, spread.back().value);
        } else {
            // Sorted, not grouped: even bins would lump together most of a compounding stream.
            std::sort(arriving.begin(), arriving.end(),
                      [](const Outcome& a, const Outcome& b) { return a.value < b.value; });
            axis = place_by_quantiles(arriving, nodes_, std::min(3.4, 1.6 + 0.2 * nodes_));
        }
        chances_[layer].assign(axis.size(), 0);
        for (const Outcome& outcome : arriving) {
            axis.locate(outcome.value).spread([&](int node, double share) {
                chances_[layer][node] += outcome.chance * share;
            });
        }
    }

    const Stream& stream_;
    Axis Layer::* axis_;
    std::vector<Distribution> Branch::* arrivals_;
    int nodes_;
    Detail detail_;
    Layers& layers_;
    std::vector<std::vector<double>> chances_;
};

template <class Test>
bool any_stream(const Model& model, Test test) {
    return (model.epidemic.*test)() || (model.elective.*test)() || (model.emergency.*test)();
}

}  // namespace

double Layer::bytes() const {
    std::size_t total = 0;
    for (const Branch& branch : branches) {
        total += branch.isolation_step.bytes();
        for (const Distribution& arrivals : branch.epidemic) total += sizeof(Outcome) * arrivals.size();
        for (const std::vector<CensusForecast>& spell : branch.census) {
            for (const CensusForecast& forecast : spell) total += forecast.bytes();
        }
    }
    return static_cast<double>(total);
}

int relevant_peak(const Model& model, int peak) {
    if (peak == peak_not_seen || !any_stream(model, &Stream::turns_at_peak)) return peak_not_seen;
    return any_stream(model, &Stream::depends_on_peak_date) ? peak : model.first_peak;
}

Layers outline_layers(const Model& model) {
    Layers layers{{Layer(model, 1, peak_not_seen)}, {0, 1}};
    for (int period = 1; period <= model.periods; ++period) {
        const int first_next = layers.end_of(period);
        const auto add_branch = [&](int layer, double chance, int peak) {
            if (chance <= 0) return;
            int next = -1;
            if (period < model.periods) {
                next = first_next;
                while (next < count_of(layers.all) && layers.all[next].peak != peak) ++next;
                if (next == count_of(layers.all)) layers.all.emplace_back(model, period + 1, peak);
            }
            layers.all[layer].branches.push_back(Branch{chance, peak, next, {}, {}, {}, {}, {}});
        };
        for (int layer = layers.first_of(period); layer < first_next; ++layer) {
            const int seen = layers.all[layer].peak;
            const int turned = seen == peak_not_seen ? relevant_peak(model, period - 1) : seen;
            const double decline = turned == seen ? 0 : model.chance_of_decline(period);
            add_branch(layer, 1 - decline, seen);
            add_branch(layer, decline, turned);
        }
        if (period < model.periods) layers.period_starts.push_back(count_of(layers.all));
    }
    return layers;
}

Layers build_layers(const Model& model, const NodeCounts& counts, bool whole_ward, double most_bytes,
                    Work& work) {
    Layers layers = outline_layers(model);
    const Detail detail = counts.detail;
    ArrivalSide epidemic(model.epidemic, &Layer::last_epidemic, &Branch::epidemic, counts.epidemic,
                         detail.times(1.5), layers);
    ArrivalSide elective(model.elective, &Layer::last_elective, &Branch::elective, counts.elective, detail,
                         layers);
    IsolationSide isolation(model, counts, whole_ward, layers, work);
    for (int period = 1; period <= model.periods; ++period) {
        epidemic.advance(period);
        elective.advance(period);
        isolation.advance(period);
        for (int index = layers.first_of(period); index < layers.end_of(period); ++index) {
            for (Branch& branch : layers.all[index].branches) {
                const CountLaw law{model.emergency.moments(period, 0, branch.peak),
                                   model.emergency.shape(period)};
                branch.emergency = law.outcomes(detail);
            }
            layers.bytes += layers.all[index].bytes();
        }
        if (layers.bytes > most_bytes)
            throw TooLarge(0, layers.bytes * count_of(layers.all) / layers.end_of(period));
    }
    return layers;
}

}  // namespace bedcore
