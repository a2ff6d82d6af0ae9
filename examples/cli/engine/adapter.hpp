// Makes an `Engine` of a tracker or a history, and of the alerts or flows that run one.
#pragma once

#include "base/codecs.hpp"
#include "engine/conversions.hpp"
#include "engine/engine.hpp"

#include <tinprov/tinprov.hpp>

#include <algorithm>
#include <concepts>
#include <limits>
#include <optional>
#include <stdexcept>
#include <variant>

namespace cli {

/// All that is the same whatever runs the tracker.
template <class Tracked>
class Queries : public Engine {
public:
    void follow(const tinprov::Follow& /*more*/) override {}
    void watch(AlarmSetup /*alarms*/) override {}
    void ask_only_largest(std::size_t /*count*/) override {}

    void ask(VertexId v, bool received) override {
        if constexpr (is_history) {
            pending_.push_back(tracked().probe(v));
            wants_received_ = received;
        } else {
            pending_.push_back(received ? received_by(v) : held_by(v));
        }
    }

    [[nodiscard]] std::vector<Portions> answers() override {
        if constexpr (is_history) {
            const std::vector probes = std::exchange(pending_, {});
            std::vector<Portions> all;
            for (const auto& shares : wants_received_ ? tracked().received(probes) : tracked().provenance(probes))
                all.push_back(portions_of(shares));
            return all;
        } else {
            return std::exchange(pending_, {});
        }
    }

    [[nodiscard]] std::vector<Spread> spread(std::span<const Origin> origins, Spread::Aspect aspect) const override {
        if (aspect != Spread::Aspect::held) throw std::logic_error("this engine keeps no flows");
        std::vector<Spread> all;
        for (const auto& holdings : tracked().destinations(origins)) all.push_back(spread_of(holdings));
        return all;
    }

    [[nodiscard]] std::size_t processed() const override { return tracked().processed(); }
    [[nodiscard]] Wide balance(VertexId v) const override { return tracked().balance(v); }

    [[nodiscard]] Lots lots([[maybe_unused]] VertexId v) const override {
        if constexpr (has_paths) {
            auto held = tracked().lots(v);
            Lots all;
            for (const auto& lot : held) all.portions.push_back({lot.origin(), amount_of(lot.quantity())});
            all.path = [this, held = std::move(held)](std::size_t index) { return tracked().path(held[index]); };
            return all;
        }
        throw std::logic_error("this engine keeps no paths");
    }

    [[nodiscard]] tinprov::Account<Wide> account([[maybe_unused]] VertexId v) const override {
        if constexpr (has_totals) {
            const auto [received, sent, born] = tracked().account(v);
            return {received, sent, born};
        }
        throw std::logic_error("this engine keeps no totals");
    }

    [[nodiscard]] std::vector<VertexId> top_origins([[maybe_unused]] std::size_t k) const override {
        if constexpr (has_totals) return tracked().top_origins(k);
        throw std::logic_error("this engine keeps no totals");
    }

    [[nodiscard]] Statistics statistics() const override {
        if constexpr (has_paths) return path_statistics(tracked().mean_path_length());
        if constexpr (requires { tracked().shrink_statistics(); })
            return budget_statistics(tracked().shrink_statistics());
        return {};
    }

protected:
    [[nodiscard]] virtual Portions held_by(VertexId v) { return portions_of(tracked().provenance(v)); }

private:
    static constexpr bool has_paths = requires(Tracked t) { t.mean_path_length(); };
    static constexpr bool has_totals = requires(Tracked t) { t.account(0); };
    static constexpr bool is_history = requires(Tracked t) { t.probe(0); };

    [[nodiscard]] virtual const Tracked& tracked() const = 0;
    [[nodiscard]] virtual Portions received_by(VertexId /*v*/) const {
        throw std::logic_error("this engine keeps no flows");
    }

    std::vector<std::conditional_t<is_history, tinprov::Probe, Portions>> pending_;
    bool wants_received_ = false;
};

/// For a `Runner` that is the `Tracked` itself, or runs it.
template <class Runner, class Tracked, class Quantity>
class Adapter : public Queries<Tracked> {
public:
    explicit Adapter(Runner runner) : runner_(std::move(runner)) {}

    void assign(VertexId v, const tinprov::Role& role) final { runner_.assign(v, role); }
    [[nodiscard]] std::size_t memory_used() const override { return runner_.memory_used(); }
    void save(std::ostream& stream) const final { tinprov::save(stream, runner_); }

protected:
    [[nodiscard]] Runner& runner() { return runner_; }
    [[nodiscard]] const Runner& runner() const { return runner_; }

    void feed(const Batch& batch, auto&&... notify) {
        const auto rows = std::get<std::span<const Row<Quantity>>>(batch.rows);
        if (!batch.mark) return runner_.process(rows, notify...);
        for (const Row<Quantity>& row : rows) runner_.process(row, *batch.mark, notify...);
    }

private:
    [[nodiscard]] const Tracked& tracked() const final {
        if constexpr (std::same_as<Runner, Tracked>)
            return runner_;
        else
            return runner_.tracker();
    }

    Runner runner_;
};

template <class Tracked, class Quantity>
class PlainEngine final : public Adapter<Tracked, Tracked, Quantity> {
public:
    using Runner = Tracked;
    using Adapter<Tracked, Tracked, Quantity>::Adapter;

    void process(const Batch& batch) override { this->feed(batch); }
};

template <class Policy, class Quantity>
using TrackerOf = tinprov::Tracker<Policy, Quantity, Instant>;

/// A plain engine that heeds `ask_only_largest`.
template <class Policy, class Quantity>
class RankingEngine final : public Adapter<TrackerOf<Policy, Quantity>, TrackerOf<Policy, Quantity>, Quantity> {
public:
    using Runner = TrackerOf<Policy, Quantity>;
    using Adapter<Runner, Runner, Quantity>::Adapter;

    void ask_only_largest(std::size_t count) override {
        if (!largest_) largest_.emplace(this->runner(), count);
    }

    void process(const Batch& batch) override {
        if (!largest_) return this->feed(batch);
        this->feed(batch, *largest_);
    }

    [[nodiscard]] std::size_t memory_used() const override {
        return this->runner().memory_used() + (largest_ ? largest_->memory_used() : 0);
    }

protected:
    [[nodiscard]] Portions held_by(VertexId v) override {
        return portions_of(largest_ ? largest_->provenance(this->runner(), v) : this->runner().provenance(v));
    }

private:
    std::optional<tinprov::LargestOrigins<Runner>> largest_;
};

template <class Policy, class Quantity>
class AlarmEngine final
    : public Adapter<tinprov::Alerts<Policy, Quantity, Instant>, TrackerOf<Policy, Quantity>, Quantity> {
public:
    using Runner = tinprov::Alerts<Policy, Quantity, Instant>;
    using Adapter<Runner, TrackerOf<Policy, Quantity>, Quantity>::Adapter;

    static constexpr auto never = [] { return std::numeric_limits<Quantity>::max(); };

    void watch(AlarmSetup alarms) override {
        this->runner().set_threshold(static_cast<Quantity>(std::min<Wide>(alarms.threshold, never())), alarms.top);
        notify_ = std::move(alarms.notify);
    }

    void process(const Batch& batch) override {
        this->feed(batch, [this](const auto& alert) {
            if (notify_) notify_(alarm_of(alert));
        });
    }

private:
    std::function<void(const Alarm&)> notify_;
};

template <class Policy, class Quantity>
class FlowEngine final
    : public Adapter<tinprov::Flows<Policy, Quantity, Instant>, TrackerOf<Policy, Quantity>, Quantity> {
public:
    using Runner = tinprov::Flows<Policy, Quantity, Instant>;
    using Adapter<Runner, TrackerOf<Policy, Quantity>, Quantity>::Adapter;

    void follow(const tinprov::Follow& more) override { this->runner().follow(more); }
    void process(const Batch& batch) override { this->feed(batch); }

    [[nodiscard]] std::vector<Spread> spread(std::span<const Origin> origins, Spread::Aspect aspect) const override {
        if (aspect == Spread::Aspect::held) return Queries<TrackerOf<Policy, Quantity>>::spread(origins, aspect);
        std::vector<Spread> all;
        for (const Origin origin : origins) {
            const Runner& flows = this->runner();
            all.push_back(aspect == Spread::Aspect::edges ? spread_of(flows.edges(origin))
                                                          : spread_of(flows.receivers(origin)));
            all.back().whole = static_cast<double>(flows.born(origin));
        }
        return all;
    }

private:
    [[nodiscard]] Portions received_by(VertexId v) const override { return portions_of(this->runner().received(v)); }
};

} // namespace cli
