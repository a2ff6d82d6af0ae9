#pragma once

#include "engine/adapter.hpp"
#include "engine/kernels.hpp"

#include <memory>

namespace cli {

/// Turns a `Kind` into types, for one type of quantity.
template <class Quantity>
class Factory {
public:
    [[nodiscard]] static std::unique_ptr<Engine> make(const Kind& kind, const Setup& setup) {
        const Factory factory(kind, setup);
        if (kind.keeps == Keeps::totals) return factory.plain(tinprov::Totals{});
        if (kind.forgetting == Kind::Forgetting::window) return factory.any(setup.window);
        if (kind.forgetting == Kind::Forgetting::budget) return factory.any(setup.budget);
        switch (kind.policy) {
        case Policy::fifo: return factory.lots(tinprov::Fifo{});
        case Policy::lifo: return factory.lots(tinprov::Lifo{});
        case Policy::lrb: return factory.lots(tinprov::LeastRecentlyBorn{});
        case Policy::mrb: return factory.lots(tinprov::MostRecentlyBorn{});
        case Policy::priority: return factory.lots(tinprov::Priority{.marks = setup.mark_priorities});
        case Policy::dense: return factory.any(factory.scoped(tinprov::DenseProportional{}));
        case Policy::history: return factory.history();
        default: return factory.any(factory.scoped(tinprov::SparseProportional{}));
        }
    }

private:
    Factory(const Kind& kind, const Setup& setup) : keeps_(kind.keeps), setup_(&setup) {}

    [[nodiscard]] tinprov::Options options() const {
        return {.strict = setup_->strict,
                .max_vertices = std::size_t{1} << 30U,
                .max_bytes = setup_->max_bytes,
                .kernels = best_kernels()};
    }

    template <class Tracked>
    [[nodiscard]] Tracked opened(const auto& settings) const {
        Tracked tracked(settings, options());
        for (const auto& [v, role, quantity] : setup_->openings) {
            tracked.assign(v, role);
            tracked.open(v, static_cast<Quantity>(quantity));
        }
        return tracked;
    }

    /// From the checkpoint, or else from what `start` returns.
    template <class Made>
    [[nodiscard]] std::unique_ptr<Engine> engine(auto start) const {
        if (setup_->checkpoint == nullptr) return std::make_unique<Made>(start());
        return std::make_unique<Made>(tinprov::load<typename Made::Runner>(
            *setup_->checkpoint, {setup_->more_decimals, setup_->max_bytes, best_kernels()}));
    }

    template <class Tracked>
    [[nodiscard]] tinprov::Scoped<Tracked, Instant> scoped(const Tracked& policy) const {
        return {policy, setup_->scope};
    }

    [[nodiscard]] std::unique_ptr<Engine> history() const {
        using History = tinprov::History<Quantity, Instant>;
        return engine<PlainEngine<History, Quantity>>([&] { return opened<History>(setup_->scope); });
    }

    template <class Tracked>
    [[nodiscard]] std::unique_ptr<Engine> plain(const Tracked& policy) const {
        using Tracker = TrackerOf<Tracked, Quantity>;
        return engine<PlainEngine<Tracker, Quantity>>([&] { return opened<Tracker>(policy); });
    }

    template <class Tracked>
    [[nodiscard]] std::unique_ptr<Engine> any(const Tracked& policy) const {
        using Tracker = TrackerOf<Tracked, Quantity>;
        using Alarms = AlarmEngine<Tracked, Quantity>;
        using Flows = FlowEngine<Tracked, Quantity>;
        if (keeps_ == Keeps::alerts)
            return engine<Alarms>([&] { return typename Alarms::Runner(opened<Tracker>(policy), Alarms::never()); });
        if (keeps_ == Keeps::flows)
            return engine<Flows>([&] { return typename Flows::Runner(opened<Tracker>(policy), {}); });
        return engine<RankingEngine<Tracked, Quantity>>([&] { return opened<Tracker>(policy); });
    }

    [[nodiscard]] std::unique_ptr<Engine> lots(const auto& order) const {
        return keeps_ == Keeps::paths ? plain(scoped(tinprov::WithPaths{order})) : any(scoped(order));
    }

    Keeps keeps_;
    const Setup* setup_;
};

} // namespace cli
