// Makes an `Engine` of any tracker.
#pragma once

#include "base/text.hpp"
#include "engine/engine.hpp"
#include "engine/kernels.hpp"

#include <tinprov/tinprov.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <concepts>
#include <limits>
#include <stdexcept>

namespace cli {

template <class Quantity>
[[nodiscard]] Amount amount_of(const Quantity& units) {
    if constexpr (std::floating_point<Quantity>)
        return units;
    else
        return Wide(units);
}

template <class Quantity>
[[nodiscard]] std::vector<Portion> portions_of(const std::vector<tinprov::Share<Quantity>>& shares) {
    std::vector<Portion> portions;
    portions.reserve(shares.size());
    for (const auto& [origin, quantity] : shares) portions.push_back({origin, amount_of(quantity)});
    return portions;
}

template <class Tracked, class Quantity>
using TrackerOf = tinprov::Tracker<Tracked, Quantity, Instant>;

/// The queries, for whatever holds the tracker.
template <class Tracked, class Quantity>
class Queries : public Engine {
public:
    [[nodiscard]] std::size_t processed() const override { return tracker().processed(); }
    [[nodiscard]] std::size_t memory_used() const override { return tracker().memory_used(); }
    [[nodiscard]] Wide balance(VertexId v) const override { return tracker().balance(v); }
    [[nodiscard]] std::vector<Portion> provenance(VertexId v) const override {
        return portions_of(tracker().provenance(v));
    }

    [[nodiscard]] Lots lots([[maybe_unused]] VertexId v) const override {
        if constexpr (has_paths) {
            auto held = tracker().lots(v);
            Lots all;
            for (const auto& lot : held) all.portions.push_back({lot.origin(), amount_of(lot.quantity())});
            all.path = [this, held = std::move(held)](std::size_t index) { return tracker().path(held[index]); };
            return all;
        }
        throw std::logic_error("this policy keeps no paths");
    }

    [[nodiscard]] tinprov::Account<Wide> account([[maybe_unused]] VertexId v) const override {
        if constexpr (has_totals) {
            const auto [received, sent, born] = tracker().account(v);
            return {received, sent, born};
        }
        throw std::logic_error("this policy keeps no totals");
    }

    [[nodiscard]] std::vector<VertexId> top_generators([[maybe_unused]] std::size_t k) const override {
        if constexpr (has_totals) return tracker().top_generators(k);
        throw std::logic_error("this policy keeps no totals");
    }

    [[nodiscard]] Statistics statistics() const override {
        Statistics lines{{"tracker memory", bytes_text(tracker().memory_used())}};
        if constexpr (std::same_as<typename TrackerOf<Tracked, Quantity>::share_type, tinprov::Share<double>>)
            lines.emplace_back("kernels", best_kernels().name());
        if constexpr (has_paths)
            lines.emplace_back("mean path length", fmt::format("{:.2f} hops", tracker().mean_path_length()));
        if constexpr (std::same_as<Tracked, tinprov::Budget>) {
            const auto [mean_shrinks, share_shrunk] = tracker().shrink_statistics();
            lines.emplace_back("mean shrinks", fmt::format("{:.2f}", mean_shrinks));
            lines.emplace_back("vertices shrunk", fmt::format("{:.2f}%", 100 * share_shrunk));
        }
        return lines;
    }

private:
    static constexpr bool has_paths = requires(TrackerOf<Tracked, Quantity> t) { t.mean_path_length(); };
    static constexpr bool has_totals = std::same_as<Tracked, tinprov::Totals>;

    [[nodiscard]] virtual const TrackerOf<Tracked, Quantity>& tracker() const = 0;
};

template <class Tracked, class Quantity>
class PlainEngine final : public Queries<Tracked, Quantity> {
public:
    explicit PlainEngine(TrackerOf<Tracked, Quantity> tracker) : tracker_(std::move(tracker)) {}

    void process(const Batch& rows) override { tracker_.process(std::get<std::span<const Row<Quantity>>>(rows)); }

private:
    [[nodiscard]] const TrackerOf<Tracked, Quantity>& tracker() const override { return tracker_; }

    TrackerOf<Tracked, Quantity> tracker_;
};

template <class Tracked, class Quantity>
class AlarmEngine final : public Queries<Tracked, Quantity> {
public:
    AlarmEngine(TrackerOf<Tracked, Quantity> tracker, const AlarmSetup& setup)
        : alerts_(std::move(tracker),
                  static_cast<Quantity>(std::min<Wide>(setup.threshold, std::numeric_limits<Quantity>::max())),
                  setup.top),
          notify_(setup.notify) {}

    void process(const Batch& rows) override {
        alerts_.process(std::get<std::span<const Row<Quantity>>>(rows), [this](const auto& alert) {
            notify_({alert.time, alert.vertex, alert.balance, alert.origins, portions_of(alert.top),
                     amount_of(alert.unknown)});
        });
    }

private:
    [[nodiscard]] const TrackerOf<Tracked, Quantity>& tracker() const override { return alerts_.tracker(); }

    tinprov::Alerts<Tracked, Quantity, Instant> alerts_;
    std::function<void(const Alarm&)> notify_;
};

/// An engine of the given kind, as wide as the setup says.
template <template <class, class> class Kind, class Tracked>
[[nodiscard]] std::unique_ptr<Engine> engine_of(const Tracked& policy, const Setup& setup, const auto&... arguments) {
    const tinprov::Options options{.max_bytes = setup.max_bytes, .kernels = best_kernels()};
    const auto make = [&]<class Quantity>(const Quantity& /*zero*/) -> std::unique_ptr<Engine> {
        return std::make_unique<Kind<Tracked, Quantity>>(TrackerOf<Tracked, Quantity>(policy, options), arguments...);
    };
    if (setup.width == Width::narrow) return make(std::int64_t{});
    return setup.width == Width::doubled ? make(Uint128{}) : make(Wide{});
}

/// One that raises alarms if the setup has any.
[[nodiscard]] std::unique_ptr<Engine> alarm_or_plain_engine(const auto& policy, const Setup& setup) {
    return setup.alarms ? engine_of<AlarmEngine>(policy, setup, *setup.alarms) : engine_of<PlainEngine>(policy, setup);
}

/// A policy under the setup's selection or groups, if it has any.
template <class Tracked>
[[nodiscard]] tinprov::Scoped<Tracked> scoped(const Setup& setup) {
    if (const auto* selective = std::get_if<tinprov::Selective>(&setup.scope)) return {Tracked{}, *selective};
    if (const auto* grouped = std::get_if<tinprov::Grouped>(&setup.scope)) return {Tracked{}, *grouped};
    return tinprov::Scoped<Tracked>();
}

} // namespace cli
