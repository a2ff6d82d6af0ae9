#pragma once

#include "engine/adapter.hpp"
#include "engine/row_watching.hpp"

#include <tinprov/alert_observer.hpp>
#include <tinprov/flow_observer.hpp>
#include <tinprov/largest_origins.hpp>

#include <algorithm>
#include <functional>
#include <limits>
#include <optional>
#include <tuple>
#include <utility>

namespace cli {

/// A tracker with the observer for flows, the one for alerts, or neither. With neither, its rows can be watched.
template <class Tracked, class Quantity = typename Tracked::quantity_type,
          class Watching = RowWatching<Quantity, decltype(Tracked::share_type::quantity)>>
class ObservedEngine final : public TrackerEngine<Tracked>, public FlowQueries, public AlertQueries, public Watching {
    using Base = TrackerEngine<Tracked>;
    using Base::tracked;

public:
    using Flows = tinprov::FlowObserver<Tracked>;
    using Alerts = tinprov::AlertObserver<Tracked>;

    /// The threshold at which there are no alerts.
    static constexpr Quantity never = std::numeric_limits<Quantity>::max();

    explicit ObservedEngine(Tracked&& tracker) : Base(std::move(tracker)) {}
    ObservedEngine(Tracked&& tracker, Flows&& flows) : Base(std::move(tracker)), flows_(std::move(flows)) {}
    ObservedEngine(Tracked&& tracker, Alerts&& alerts) : Base(std::move(tracker)), alerts_(std::move(alerts)) {}

    void process(const Batch& batch, tinprov::Threads threads) override {
        if (flows_) return this->feed(batch, *flows_);
        if (alerts_)
            return this->feed(batch, alerts_->notifying([this](const auto& alert) {
                if (notify_) notify_(alert_of(alert));
            }));
        if (largest_) return this->feed(batch, *largest_);
        if (!this->feed_watched(batch)) this->feed_unobserved(batch, threads);
    }

    [[nodiscard]] std::size_t memory_used() const override {
        const auto bytes = [](const auto& observer) { return observer ? observer->memory_used() : 0; };
        return tracked().memory_used() + bytes(flows_) + bytes(alerts_) + bytes(largest_) + this->watching_bytes();
    }

    void save(std::ostream& stream) const override {
        if (flows_) return tinprov::save(stream, std::tie(tracked(), *flows_));
        if (alerts_) return tinprov::save(stream, std::tie(tracked(), *alerts_));
        Base::save(stream);
    }

    // NOLINTBEGIN(bugprone-unchecked-optional-access): like `Engine::as`, they throw if there is no such observer.
    void follow(const tinprov::Follow& more) override { flows_.value().follow(tracked(), more); }

    [[nodiscard]] Spread receivers(Origin origin) const override {
        return {spread_of(flows_.value().receivers(origin)).places, static_cast<double>(flows_->born(origin))};
    }

    [[nodiscard]] Spread edges(Origin origin) const override {
        return {spread_of(flows_.value().edges(origin)).places, static_cast<double>(flows_->born(origin))};
    }

    void watch(const Wide& threshold, std::size_t top, std::function<void(const Alert&)> notify) override {
        alerts_.value().set_threshold(static_cast<Quantity>(std::min<Wide>(threshold, never)), top);
        notify_ = std::move(notify);
    }

protected:
    [[nodiscard]] Shares answer(const VertexQuery& query) override {
        if (query.received) return shares_of(flows_.value().received(query.vertex));
        if (!query.largest || flows_ || alerts_) return Base::answer(query);
        if (!largest_) largest_.emplace(tracked(), *query.largest);
        return shares_of(largest_->provenance(tracked(), query.vertex));
    }
    // NOLINTEND(bugprone-unchecked-optional-access)

    void track(typename Watching::Rows rows, typename Watching::Mark mark,
               const typename Watching::Observer& observer) override {
        observer ? this->feed(rows, mark, observer) : this->feed(rows, mark);
    }
    void track(const Transaction<Quantity>& transaction, const typename Watching::Observer& observer) override {
        observer ? this->feed(std::span(&transaction, 1), observer) : this->feed(std::span(&transaction, 1));
    }
    [[nodiscard]] std::size_t tracked_vertices() const override { return tracked().vertices(); }
    [[nodiscard]] Quantity held_by(VertexId v) const override { return tracked().balance(v); }
    [[nodiscard]] std::vector<typename Tracked::share_type> shares_at(VertexId v) const override {
        return tracked().provenance(v);
    }

private:
    std::optional<Flows> flows_;
    std::optional<Alerts> alerts_;
    std::optional<tinprov::LargestOrigins<Tracked>> largest_;
    std::function<void(const Alert&)> notify_;
};

} // namespace cli
