#pragma once

#include "engine/engine.hpp"
#include "engine/mpi_group.hpp"
#include "engine/positions.hpp"
#include "engine/setup.hpp"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <memory>
#include <span>
#include <vector>

namespace cli {

/// Where to look for an origin's quantity.
enum class Aspect : std::uint8_t { held, received, edges };

/// The engines of one network: one for each policy, and then perhaps one for totals.
///
/// Under a shard their answers have only its own origins, and the first rank of an MPI group gets those of all.
class Engines {
public:
    Engines(const MpiGroup& group, bool is_shard) : group_(&group), is_shard_(is_shard) {}

    /// Makes the engines. Those for policies divide the setup's memory among them. A checkpoint has one engine after
    /// the other.
    void start(const std::vector<EngineKind>& kinds, const std::function<Setup(Policy)>& setup_for);

    /// Puts a new engine in the place of one. Questions that were asked of that keep their answers.
    void replace(std::size_t index, const EngineKind& kind, const Setup& setup);

    /// Goes on in a wider type or a finer unit.
    void convert(Width width, unsigned more_decimals, std::size_t spare_bytes);

    /// Drops the engines, for positions that have the answers of the one policy. `operator[]` is then of no use.
    void give_way_to(std::unique_ptr<Positions> positions);
    [[nodiscard]] bool have_given_way() const { return positions_ != nullptr; }

    /// Frees all engines, after one has run out of memory.
    void discard() { engines_.clear(); }

    void save(std::ostream& stream) const;

    [[nodiscard]] std::size_t size() const { return kinds_.size(); }
    [[nodiscard]] std::size_t policies() const { return size() - (totals() == nullptr ? 0 : 1); }
    [[nodiscard]] const std::vector<EngineKind>& kinds() const { return kinds_; }
    [[nodiscard]] Engine& operator[](std::size_t index) const { return *engines_[index]; }
    [[nodiscard]] std::size_t memory_used() const;

    [[nodiscard]] Wide balance(VertexId v) const {
        return positions_ ? positions_->balance(v) : engines_[0]->balance(v);
    }

    /// Null if there is none.
    [[nodiscard]] const AccountQueries* totals() const { return totals_; }

    // As `OriginQueries` and `FlowQueries`, of the engine with this index.
    void ask(std::size_t index, const VertexQuery& query) { origin_queries(index).ask(query); }
    [[nodiscard]] std::vector<Shares> answers(std::size_t index);
    [[nodiscard]] Shares shares(std::size_t index, const VertexQuery& query);
    [[nodiscard]] std::vector<Spread> spreads(std::size_t index, std::span<const Origin> origins, Aspect aspect) const;

    /// The lots of `origins` that `v` holds, in the first engine. `origins` is sorted, and if empty means all.
    [[nodiscard]] Lots lots(VertexId v, std::span<const Origin> origins) const;

private:
    [[nodiscard]] OriginQueries& origin_queries(std::size_t index) const {
        return positions_ ? *positions_ : engines_[index]->as<OriginQueries>();
    }

    const MpiGroup* group_;
    bool is_shard_;
    std::vector<EngineKind> kinds_;
    std::vector<std::unique_ptr<Engine>> engines_;
    std::unique_ptr<Positions> positions_;
    const AccountQueries* totals_ = nullptr;
    std::vector<std::vector<Shares>> answered_; // By engines that have been replaced.
};

} // namespace cli
