#pragma once

#include "engine/adapter.hpp"
#include "engine/kernels.hpp"
#include "engine/observed_engine.hpp"
#include "engine/setup.hpp"

#include <memory>
#include <tuple>
#include <utility>

namespace cli {

/// Turns an `EngineKind` into one of sixteen types, for one type of quantity.
template <class Quantity>
class Factory {
public:
    [[nodiscard]] static std::unique_ptr<Engine> make(const EngineKind& kind, const Setup& setup) {
        const Factory factory(kind, setup);
        if (kind.keeps == Keeps::totals)
            return factory.plain<TotalsEngine<Tracker<tinprov::Totals>>>(tinprov::Totals{});
        if (kind.forgetting == EngineKind::Forgetting::window) return factory.observed(setup.window);
        if (kind.forgetting == EngineKind::Forgetting::budget) return factory.observed(setup.budget);
        switch (kind.policy) {
        case Policy::fifo: return factory.lots(tinprov::Fifo{});
        case Policy::lifo: return factory.lots(tinprov::Lifo{});
        case Policy::lrb: return factory.lots(tinprov::LeastRecentlyBorn{});
        case Policy::mrb: return factory.lots(tinprov::MostRecentlyBorn{});
        case Policy::libr:
        case Policy::priority: return factory.lots(tinprov::Priority{.marks = setup.mark_priorities});
        case Policy::dense: return factory.observed(factory.scoped(tinprov::DenseProportional{}));
        case Policy::history: return factory.plain<HistoryEngine<tinprov::History<Quantity, Instant>>>(setup.scope);
        default: return factory.observed(factory.scoped(tinprov::SparseProportional{}));
        }
    }

private:
    template <class Selection>
    using Tracker = tinprov::Tracker<Selection, Quantity, Instant>;

    Factory(const EngineKind& kind, const Setup& setup) : keeps_(kind.keeps), setup_(&setup) {}

    template <class Selection>
    [[nodiscard]] tinprov::Scoped<Selection, Instant> scoped(const Selection& policy) const {
        return {policy, setup_->scope};
    }

    template <class Saved>
    [[nodiscard]] Saved loaded() const {
        return tinprov::load<Saved>(*setup_->checkpoint, {setup_->more_decimals, setup_->max_bytes, best_kernels()});
    }

    template <class Tracked>
    [[nodiscard]] Tracked started(const auto& settings) const {
        if (setup_->checkpoint != nullptr) return loaded<Tracked>();
        Tracked tracked(settings, {.strict = setup_->strict,
                                   .max_vertices = vertex_limit,
                                   .max_bytes = setup_->max_bytes,
                                   .kernels = best_kernels()});
        for (const auto& [v, role, quantity] : setup_->openings) {
            tracked.assign(v, role);
            tracked.open(v, static_cast<Quantity>(quantity));
        }
        return tracked;
    }

    template <class Made>
    [[nodiscard]] std::unique_ptr<Engine> plain(const auto& settings) const {
        return made<Made>(started<typename Made::tracked_type>(settings));
    }

    template <class Observer, class Selection>
    [[nodiscard]] std::unique_ptr<Engine> with(const Selection& policy, const auto& setting) const {
        using Made = ObservedEngine<Tracker<Selection>>;
        if (setup_->checkpoint != nullptr) {
            auto [tracker, observer] = loaded<std::tuple<Tracker<Selection>, Observer>>();
            return made<Made>(std::move(tracker), std::move(observer));
        }
        auto tracker = started<Tracker<Selection>>(policy);
        Observer observer(tracker, setting);
        return made<Made>(std::move(tracker), std::move(observer));
    }

    template <class Selection>
    [[nodiscard]] std::unique_ptr<Engine> observed(const Selection& policy) const {
        using Made = ObservedEngine<Tracker<Selection>>;
        if (keeps_ == Keeps::flows) return with<typename Made::Flows>(policy, tinprov::Follow{});
        if (keeps_ == Keeps::alerts) return with<typename Made::Alerts>(policy, Made::never);
        return plain<Made>(policy);
    }

    [[nodiscard]] std::unique_ptr<Engine> lots(const auto& order) const {
        if (keeps_ != Keeps::paths) return observed(scoped(order));
        auto policy = scoped(tinprov::WithPaths{order});
        return plain<PathsEngine<Tracker<decltype(policy)>>>(policy);
    }

    /// `std::make_unique` would compile a `std::unique_ptr` for each type.
    template <class Made, class... Parts>
    [[nodiscard]] static std::unique_ptr<Engine> made(Parts&&... parts) {
        return std::unique_ptr<Engine>(new Made(std::forward<Parts>(parts)...));
    }

    Keeps keeps_;
    const Setup* setup_;
};

} // namespace cli
