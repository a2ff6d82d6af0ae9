#pragma once

#include "engine/conversions.hpp"
#include "engine/engine.hpp"

#include <tinprov/algorithm/rank.hpp>
#include <tinprov/algorithm/trace.hpp>
#include <tinprov/transfer.hpp>

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace cli {

/// Answers `RowQueries` for any tracker with these two types, so that the algorithms are not compiled for each policy.
template <class Quantity, class Part>
class RowWatching : public RowQueries {
protected:
    using Rows = std::span<const Row<Quantity>>;
    using Transfer = tinprov::Transfer<Quantity, Instant, Part>;
    using Observer = std::function<void(const Transfer&)>;
    using Mark = std::optional<tinprov::Mark>;

    /// `observer` may be empty.
    virtual void track(Rows rows, Mark mark, const Observer& observer) = 0;
    [[nodiscard]] virtual std::size_t tracked_vertices() const = 0;
    [[nodiscard]] virtual Quantity held_by(VertexId v) const = 0;
    [[nodiscard]] virtual std::vector<tinprov::Share<Part>> shares_at(VertexId v) const = 0;

    /// Returns false, and does nothing, unless it is watching.
    bool feed_watched(const Batch& batch) {
        if (feed_) feed_(std::get<Rows>(batch.rows), batch);
        return static_cast<bool>(feed_);
    }

    [[nodiscard]] std::size_t watching_bytes() const {
        return (tracer_ ? tracer_->memory_used() : 0) + (ranker_ ? ranker_->memory_used() : 0);
    }

public:
    void trace(std::span<const Origin> origins, std::span<const VertexId> listed, TraceSink sink) final {
        tracer_ = std::make_unique<tinprov::Tracer<View>>(view_, origins);
        std::vector<bool> flags(listed.empty() ? 0 : std::ranges::max(listed) + std::size_t{1});
        for (const VertexId v : listed) flags[v] = true;
        const auto is_listed = [flags = std::move(flags)](const Row<Quantity>& row) {
            return (row.source < flags.size() && flags[row.source]) ||
                   (row.destination < flags.size() && flags[row.destination]);
        };
        feed_ = [this, is_listed, sink = std::move(sink)](Rows rows, const Batch& batch) {
            const auto matters = [&](const auto& row) { return tracer_->concerns(row, batch.mark) || is_listed(row); };
            in_runs(rows, batch.mark, matters, [&](std::size_t i) {
                const auto [traced, at_source, at_destination] = tracer_->process(view_, rows[i], batch.mark);
                if (traced > Part{} || is_listed(rows[i]))
                    sink(batch.first + i, {Amount(traced), Amount(at_source), Amount(at_destination)});
            });
        };
    }

    void watch_arrivals(VertexId v, ArrivalSink sink) final {
        const Observer tell = [sink = std::move(sink)](const Transfer& transfer) {
            sink(transfer.time, shares_of(transfer.shares));
        };
        feed_ = [this, v, tell](Rows rows, const Batch& batch) {
            const auto arrives = [v](const auto& row) { return row.destination == v && row.source != v; };
            in_runs(rows, batch.mark, arrives, [&](std::size_t i) { track(rows.subspan(i, 1), batch.mark, tell); });
        };
    }

    [[nodiscard]] std::function<std::vector<Rank>()> rank(std::optional<tinprov::Grouped> groups) final {
        ranker_ = std::make_unique<tinprov::Ranker<View>>(view_, std::move(groups));
        feed_ = [this](Rows rows, const Batch& batch) {
            for (const Row<Quantity>& row : rows) ranker_->process(view_, row, batch.mark);
        };
        return [this] {
            std::vector<Rank> ranks;
            for (const auto& [balance, origins, holders, returned, pass_through] : ranker_->ranks(view_))
                ranks.push_back({balance, origins, holders, Amount(returned), pass_through});
            return ranks;
        };
    }

private:
    /// What the algorithms take for a tracker.
    struct View {
        using quantity_type = Quantity;
        using share_type = tinprov::Share<Part>;
        using transfer_type = Transfer;

        RowWatching* of;

        void process(Rows rows, const Observer& observer = {}) const { of->track(rows, {}, observer); }
        void process(const Row<Quantity>& row, tinprov::Mark mark, const Observer& observer = {}) const {
            of->track({&row, 1}, mark, observer);
        }
        [[nodiscard]] std::size_t vertices() const { return of->tracked_vertices(); }
        [[nodiscard]] Quantity balance(VertexId v) const { return of->held_by(v); }
        [[nodiscard]] std::vector<share_type> provenance(VertexId v) const { return of->shares_at(v); }
    };

    /// Calls `take` with the index of each row that matters, and tracks those between them many at a time.
    void in_runs(Rows rows, Mark mark, auto matters, auto take) {
        for (std::size_t first = 0, end = 0; first < rows.size(); first = ++end) {
            while (end < rows.size() && !matters(rows[end])) ++end;
            if (end > first) track(rows.subspan(first, end - first), mark, {});
            if (end < rows.size()) take(end);
        }
    }

    View view_{this};
    std::function<void(Rows, const Batch&)> feed_;
    std::unique_ptr<tinprov::Tracer<View>> tracer_;
    std::unique_ptr<tinprov::Ranker<View>> ranker_;
};

} // namespace cli
