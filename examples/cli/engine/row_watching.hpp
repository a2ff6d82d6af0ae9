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
    virtual void track(const Transaction<Quantity>& transaction, const Observer& observer) = 0;
    [[nodiscard]] virtual std::size_t tracked_vertices() const = 0;
    [[nodiscard]] virtual Quantity held_by(VertexId v) const = 0;
    [[nodiscard]] virtual std::vector<tinprov::Share<Part>> shares_at(VertexId v) const = 0;

    /// Tracks the batch and returns true if the rows are being watched. Otherwise it does nothing.
    bool feed_watched(const Batch& batch) {
        if (feed_) feed_(batch);
        return static_cast<bool>(feed_);
    }

    [[nodiscard]] std::size_t watching_bytes() const {
        return (tracer_ ? tracer_->memory_used() : 0) + (ranker_ ? ranker_->memory_used() : 0);
    }

public:
    void trace(std::span<const Origin> origins, std::span<const VertexId> listed, TraceSink sink) final {
        tracer_ = std::make_unique<tinprov::Tracer<View>>(view_, origins);
        feed_ = [this, listed = Flags(listed), sink = std::move(sink)](const Batch& batch) {
            trace_rows(batch, listed, sink);
            trace_transactions(batch, listed, sink);
        };
    }

    void watch_arrivals(std::span<const VertexId> vertices, ArrivalSink sink) final {
        const Flags watched(vertices);
        const Observer tell = [watched, sink = std::move(sink)](const Transfer& transfer) {
            if (watched.has(transfer.destination)) sink(transfer.destination, transfer.time, received_in(transfer));
        };
        feed_ = [this, watched, tell](const Batch& batch) {
            const Rows rows = batch.rows<Quantity>();
            const auto arrives = [&](const auto& row) {
                return watched.has(row.destination) && row.source != row.destination;
            };
            in_runs(rows, batch.mark, arrives, [&](std::size_t i) { track(rows.subspan(i, 1), batch.mark, tell); });
            for (const Transaction<Quantity>& transaction : batch.transactions<Quantity>()) {
                const auto is_watched = [&](const auto& output) { return watched.has(output.vertex); };
                track(transaction, std::ranges::any_of(transaction.outputs, is_watched) ? tell : Observer());
            }
        };
    }

    [[nodiscard]] std::function<std::vector<Rank>()> rank(std::optional<tinprov::Grouped> groups) final {
        ranker_ = std::make_unique<tinprov::Ranker<View>>(view_, std::move(groups));
        feed_ = [this](const Batch& batch) {
            for (const Row<Quantity>& row : batch.rows<Quantity>()) ranker_->process(view_, row, batch.mark);
            for (const Transaction<Quantity>& transaction : batch.transactions<Quantity>())
                ranker_->process(view_, transaction);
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
        void process(const Transaction<Quantity>& transaction, const Observer& observer) const {
            of->track(transaction, observer);
        }
        [[nodiscard]] std::size_t vertices() const { return of->tracked_vertices(); }
        [[nodiscard]] Quantity balance(VertexId v) const { return of->held_by(v); }
        [[nodiscard]] std::vector<share_type> provenance(VertexId v) const { return of->shares_at(v); }
    };

    /// A set of vertices, as a bit for each.
    class Flags {
    public:
        explicit Flags(std::span<const VertexId> vertices)
            : flags_(vertices.empty() ? 0 : std::ranges::max(vertices) + std::size_t{1}) {
            for (const VertexId v : vertices) flags_[v] = true;
        }

        [[nodiscard]] bool has(VertexId v) const { return v < flags_.size() && flags_[v]; }

    private:
        std::vector<bool> flags_;
    };

    /// The shares that arrive, without what is born at a transaction's output, which does not count as received.
    static Shares received_in(const Transfer& transfer) {
        if (transfer.source != tinprov::no_vertex || transfer.born == Quantity{}) return shares_of(transfer.shares);
        if (!transfer.mark || transfer.born == transfer.quantity) return shares_of(transfer.withdrawn);
        return {{transfer.shares.front().origin, Amount(static_cast<Part>(transfer.quantity - transfer.born))}};
    }

    static void report(const TraceSink& sink, std::size_t row, const tinprov::Traced<Part>& traced, bool is_listed) {
        if (traced.quantity > Part{} || is_listed)
            sink(row, {Amount(traced.quantity), Amount(traced.source_holds), Amount(traced.destination_holds)});
    }

    void trace_rows(const Batch& batch, const Flags& listed, const TraceSink& sink) {
        const Rows rows = batch.rows<Quantity>();
        const auto is_listed = [&](const auto& row) { return listed.has(row.source) || listed.has(row.destination); };
        const auto matters = [&](const auto& row) { return tracer_->concerns(row, batch.mark) || is_listed(row); };
        in_runs(rows, batch.mark, matters, [&](std::size_t i) {
            report(sink, batch.first + i, tracer_->process(view_, rows[i], batch.mark), is_listed(rows[i]));
        });
    }

    void trace_transactions(const Batch& batch, const Flags& listed, const TraceSink& sink) {
        const auto matters = [&](const tinprov::Leg<Quantity>& leg) {
            return listed.has(leg.vertex) || tracer_->concerns(Row<Quantity>{leg.vertex}, leg.mark);
        };
        for (std::size_t row = batch.first; const Transaction<Quantity>& transaction : batch.transactions<Quantity>()) {
            const std::size_t first = std::exchange(row, row + transaction.legs());
            if (std::ranges::none_of(transaction.inputs, matters) &&
                std::ranges::none_of(transaction.outputs, matters)) {
                track(transaction, {});
                continue;
            }
            const std::vector traced = tracer_->process(view_, transaction);
            for (std::size_t i = 0; const auto side : {transaction.inputs, transaction.outputs})
                for (const auto& leg : side) {
                    report(sink, first + i, traced[i], listed.has(leg.vertex));
                    ++i;
                }
        }
    }

    /// Calls `take` with the index of each row that matters, and tracks those between them many at a time.
    void in_runs(Rows rows, Mark mark, auto matters, auto take) {
        for (std::size_t first = 0, end = 0; first < rows.size(); first = ++end) {
            while (end < rows.size() && !matters(rows[end])) ++end;
            if (end > first) track(rows.subspan(first, end - first), mark, {});
            if (end < rows.size()) take(end);
        }
    }

    View view_{this};
    std::function<void(const Batch&)> feed_;
    std::unique_ptr<tinprov::Tracer<View>> tracer_;
    std::unique_ptr<tinprov::Ranker<View>> ranker_;
};

} // namespace cli
