#include "engine/positions.hpp"

#include "engine/conversions.hpp"

#include <tinprov/backtrace.hpp>
#include <tinprov/index.hpp>

#include <map>
#include <ranges>
#include <utility>

namespace cli {
namespace {

/// A row's time is its index.
template <class Quantity>
auto numbered_rows(const Network& network, std::size_t rows) {
    struct NumberedRow {
        VertexId source;
        VertexId destination;
        std::int64_t time;
        Quantity quantity;
    };
    const auto row_at = [&network](std::size_t i) {
        const Ends ends = network.ends(i);
        return NumberedRow{ends.source, ends.destination, static_cast<std::int64_t>(i), network.units<Quantity>(i)};
    };
    return std::views::iota(std::size_t{0}, rows) | std::views::transform(row_at);
}

template <class Order, class Quantity>
tinprov::Index<Order, Quantity> marked_index_of(const Network& network, std::size_t rows) {
    std::map<std::uint32_t, std::vector<std::size_t>> marked;
    for (std::size_t i = 0; i < rows; ++i)
        if (const std::optional<tinprov::Mark> mark = network.mark(i)) marked[mark->id].push_back(i);
    tinprov::Index<Order, Quantity> index(numbered_rows<Quantity>(network, rows), vertex_limit);
    for (const auto& [mark, positions] : marked) index = index.with_mark({mark}, positions);
    return index;
}

template <class Index>
class IndexPositions final : public Positions {
public:
    IndexPositions(const Index& index, const PositionQuestion& question)
        : index_(index.with_terminals(question.terminals)), last_row_(static_cast<std::int64_t>(question.rows) - 1) {}

    /// Returns whether the visits were enough.
    [[nodiscard]] bool find(const PositionQuestion& question, std::size_t visits) {
        for (const VertexId v : question.holders) {
            const auto shares = index_.try_provenance(v, last_row_, visits);
            if (!shares) return false;
            shares_[v] = shares_of(*shares);
        }
        for (const Origin origin : question.origins) {
            const auto holdings = index_.try_destinations(origin, last_row_, visits);
            if (!holdings) return false;
            spreads_[origin] = spread_of(*holdings);
        }
        return true;
    }

    void ask(const VertexQuery& query) override { answers_.push_back(shares_.at(query.vertex)); }
    [[nodiscard]] std::vector<Shares> answers() override { return std::exchange(answers_, {}); }

    [[nodiscard]] std::vector<Spread> holders(std::span<const Origin> origins) const override {
        std::vector<Spread> spreads;
        spreads.reserve(origins.size());
        for (const Origin origin : origins) spreads.push_back(spreads_.at(origin));
        return spreads;
    }

    [[nodiscard]] Account account(VertexId v) const override {
        const auto [received, sent, born] = index_.account(v, last_row_);
        return {received, sent, born};
    }

    [[nodiscard]] bool has_received(VertexId v) const override {
        return index_.first_receipt(v).value_or(last_row_ + 1) <= last_row_;
    }

    [[nodiscard]] Wide balance(VertexId v) const override { return index_.balance(v, last_row_); }
    [[nodiscard]] std::size_t memory_used() const override { return index_.memory_used(); }

private:
    Index index_;
    std::int64_t last_row_;
    std::map<VertexId, Shares> shares_;
    std::map<Origin, Spread> spreads_;
    std::vector<Shares> answers_;
};

template <class Quantity>
class BacktracedPositions final : public Positions {
public:
    explicit BacktracedPositions(tinprov::Backtrace<Quantity> found) : found_(std::move(found)) {}

    void ask(const VertexQuery& query) override { answers_.push_back(shares_of(found_.provenance.at(query.vertex))); }
    [[nodiscard]] std::vector<Shares> answers() override { return std::exchange(answers_, {}); }

    /// The question has no origins.
    [[nodiscard]] std::vector<Spread> holders(std::span<const Origin> /*origins*/) const override { return {}; }

    [[nodiscard]] Account account(VertexId v) const override {
        const auto [received, sent, born] = found_.accounts.at(v);
        return {received, sent, born};
    }

    [[nodiscard]] Wide balance(VertexId v) const override {
        const auto [received, sent, born] = account(v);
        return received + born - sent;
    }

    [[nodiscard]] std::size_t memory_used() const override {
        constexpr std::size_t bytes_an_origin = 128;
        return bytes_an_origin * found_.accounts.size();
    }

private:
    tinprov::Backtrace<Quantity> found_;
    std::vector<Shares> answers_;
};

template <class Quantity>
std::unique_ptr<Positions> backtraced_in(const Network& network, const PositionQuestion& question, std::size_t visits) {
    auto found = tinprov::backtrace(numbered_rows<Quantity>(network, question.rows), question.holders,
                                    {.terminals = question.terminals, .max_vertices = vertex_limit}, visits);
    return found ? std::make_unique<BacktracedPositions<Quantity>>(std::move(*found)) : nullptr;
}

template <class Quantity>
std::unique_ptr<Positions> positions_in(const Network& network, const PositionQuestion& question, std::size_t visits) {
    const auto made = [&]<class Index>(const Index& index) -> std::unique_ptr<Positions> {
        auto positions = std::make_unique<IndexPositions<Index>>(index, question);
        return positions->find(question, visits) ? std::move(positions) : nullptr;
    };
    if (has_stored_positions(network, question.policy))
        return made(tinprov::Index<tinprov::Fifo, Quantity>::view(network.stored_positions()));
    if (question.policy == Policy::fifo) return made(marked_index_of<tinprov::Fifo, Quantity>(network, question.rows));
    return made(marked_index_of<tinprov::Lifo, Quantity>(network, question.rows));
}

template <class Quantity>
void write_in(const Network& network, std::ostream& out) {
    tinprov::Index<tinprov::Fifo, Quantity>::write(numbered_rows<Quantity>(network, network.size()), out, vertex_limit);
}

} // namespace

std::unique_ptr<Positions> follow_positions(const Network& network, const PositionQuestion& question,
                                            std::size_t visits) {
    return network.width() == Width::narrow ? positions_in<std::int64_t>(network, question, visits)
                                            : positions_in<Uint128>(network, question, visits);
}

std::unique_ptr<Positions> backtrace_positions(const Network& network, const PositionQuestion& question,
                                               std::size_t visits) {
    return network.width() == Width::narrow ? backtraced_in<std::int64_t>(network, question, visits)
                                            : backtraced_in<Uint128>(network, question, visits);
}

void write_positions(const Network& network, std::ostream& out) {
    network.width() == Width::narrow ? write_in<std::int64_t>(network, out) : write_in<Uint128>(network, out);
}

} // namespace cli
