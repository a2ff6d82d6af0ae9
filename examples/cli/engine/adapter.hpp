// Makes an `Engine` of a tracker or a history that needs no observers.
#pragma once

#include "base/codecs.hpp"
#include "engine/conversions.hpp"
#include "engine/engine.hpp"
#include "engine/statistics.hpp"

#include <tinprov/algorithm/exposure.hpp>
#include <tinprov/algorithm/trace.hpp>
#include <tinprov/checkpoint.hpp>

#include <span>
#include <utility>
#include <vector>

namespace cli {

/// What all engines share.
template <class Tracked>
class Adapter : public Engine {
public:
    using tracked_type = Tracked;

    explicit Adapter(Tracked&& tracked) : tracked_(std::move(tracked)) {}

    void assign(VertexId v, const tinprov::Role& role) final { tracked_.assign(v, role); }
    void process(const Batch& batch, tinprov::Threads threads) override { feed_unobserved(batch, threads); }

    [[nodiscard]] std::size_t processed() const final { return tracked_.processed(); }
    [[nodiscard]] std::optional<Instant> last_time() const final { return tracked_.last_time(); }
    [[nodiscard]] Wide balance(VertexId v) const final { return tracked_.balance(v); }
    [[nodiscard]] std::size_t memory_used() const override { return tracked_.memory_used(); }
    void save(std::ostream& stream) const override { tinprov::save(stream, tracked_); }

    [[nodiscard]] Statistics statistics() const final {
        if constexpr (requires { tracked_.mean_path_length(); }) return path_statistics(tracked_.mean_path_length());
        if constexpr (requires { tracked_.shrink_statistics(); })
            return budget_statistics(tracked_.shrink_statistics());
        return {};
    }

protected:
    [[nodiscard]] const Tracked& tracked() const { return tracked_; }

    void feed_unobserved(const Batch& batch, tinprov::Threads threads) {
        if (batch.mark) return feed(batch);
        tracked_.process(batch.rows<typename Tracked::quantity_type>(), threads);
        tracked_.process(batch.transactions<typename Tracked::quantity_type>(), threads);
    }

    void feed(const Batch& batch, auto&&... observers) {
        feed(batch.rows<typename Tracked::quantity_type>(), batch.mark, observers...);
        feed(batch.transactions<typename Tracked::quantity_type>(), observers...);
    }

    void feed(std::span<const Transaction<typename Tracked::quantity_type>> transactions, auto&&... observers) {
        tracked_.process(transactions, observers...);
    }

    void feed(std::span<const Row<typename Tracked::quantity_type>> rows, std::optional<tinprov::Mark> mark,
              auto&&... observers) {
        if (!mark) return tracked_.process(rows, observers...);
        for (const auto& row : rows) tracked_.process(row, *mark, observers...);
    }

private:
    Tracked tracked_;
};

template <class Tracked>
class TotalsEngine final : public Adapter<Tracked>, public TotalQueries {
public:
    using Adapter<Tracked>::Adapter;

    [[nodiscard]] Account account(VertexId v) const override {
        const auto [received, sent, born] = this->tracked().account(v);
        return {received, sent, born};
    }

    [[nodiscard]] std::vector<VertexId> top_origins(std::size_t k) const override {
        return this->tracked().top_origins(k);
    }
};

template <class History>
class HistoryEngine final : public Adapter<History>, public OriginQueries, public RouteQueries {
public:
    using Adapter<History>::Adapter;

    void ask(const VertexQuery& query) override {
        probes_.push_back(this->tracked().probe(query.vertex));
        wants_received_ = query.received;
    }

    [[nodiscard]] std::vector<Shares> answers() override {
        const std::vector probes = std::exchange(probes_, {});
        std::vector<Shares> all;
        for (const auto& shares :
             wants_received_ ? this->tracked().received(probes) : this->tracked().provenance(probes))
            all.push_back(shares_of(shares));
        return all;
    }

    [[nodiscard]] std::vector<Spread> holders(std::span<const Origin> origins) const override {
        return spreads_of(this->tracked().destinations(origins));
    }

    [[nodiscard]] std::vector<Carried> carried(std::span<const VertexId> holders,
                                               std::span<const Origin> origins) const override {
        return carried_of(tinprov::trace_to(this->tracked(), holders, origins));
    }

private:
    std::vector<tinprov::Probe> probes_;
    bool wants_received_ = false;
};

/// A tracker that keeps origins. It answers each question at once.
template <class Tracked>
class TrackerEngine : public Adapter<Tracked>, public OriginQueries {
public:
    using Adapter<Tracked>::Adapter;

    void ask(const VertexQuery& query) final { answers_.push_back(answer(query)); }
    [[nodiscard]] std::vector<Shares> answers() final { return std::exchange(answers_, {}); }

    [[nodiscard]] std::vector<Spread> holders(std::span<const Origin> origins) const final {
        return spreads_of(this->tracked().destinations(origins));
    }

protected:
    [[nodiscard]] virtual Shares answer(const VertexQuery& query) {
        return shares_of(this->tracked().provenance(query.vertex));
    }

private:
    std::vector<Shares> answers_;
};

template <class Tracked>
class PathsEngine final : public TrackerEngine<Tracked>, public PathQueries, public RouteQueries {
public:
    using TrackerEngine<Tracked>::TrackerEngine;

    [[nodiscard]] Lots lots(VertexId v) const override {
        auto held = this->tracked().lots(v);
        Lots all;
        for (const auto& lot : held) all.shares.push_back({lot.origin(), Amount(lot.quantity())});
        all.path = [this, held = std::move(held)](std::size_t index) { return this->tracked().path(held[index]); };
        return all;
    }

    [[nodiscard]] std::vector<Exposure> exposures(std::span<const VertexId> holders,
                                                  std::span<const Origin> origins) const override {
        std::vector<Exposure> all;
        for (const auto& [v, hops, origin, quantity] : tinprov::exposures(this->tracked(), holders, origins))
            all.push_back({v, hops, {origin, Amount(quantity)}});
        return all;
    }

    [[nodiscard]] std::vector<Carried> carried(std::span<const VertexId> holders,
                                               std::span<const Origin> origins) const override {
        return carried_of(tinprov::trace_to(this->tracked(), holders, origins));
    }
};

} // namespace cli
