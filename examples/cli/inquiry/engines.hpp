#pragma once

#include "engine/engine.hpp"
#include "engine/team.hpp"

#include <cstddef>
#include <iosfwd>
#include <memory>
#include <span>
#include <vector>

namespace cli {

/// The engines of one network: one for each policy, and then perhaps one for totals.
///
/// Their answers are by policy. Under a shard they have only its own origins, and a team's leader gets those of all.
class Engines {
public:
    Engines(const Team& team, bool is_shard) : team_(&team), is_shard_(is_shard) {}

    /// The setup's memory is shared among them. A checkpoint has one after the other.
    void start(const std::vector<Kind>& kinds, Setup setup);

    /// Puts a new engine in the place of one. Questions that were asked of that keep their answers.
    void replace(std::size_t index, const Kind& kind, const Setup& setup);

    /// Goes on in a wider type or a finer unit.
    void convert(Width width, unsigned more_decimals, std::size_t spare_bytes);

    /// After one has run out of memory.
    void discard() { engines_.clear(); }

    void save(std::ostream& stream) const;

    [[nodiscard]] std::size_t size() const { return kinds_.size(); }
    [[nodiscard]] std::size_t policies() const { return size() - (totals() == nullptr ? 0 : 1); }
    [[nodiscard]] const std::vector<Kind>& kinds() const { return kinds_; }
    [[nodiscard]] Engine& operator[](std::size_t index) const { return *engines_[index]; }
    [[nodiscard]] std::size_t memory_used() const;

    /// Null if there is none.
    [[nodiscard]] const Engine* totals() const;

    void ask(VertexId v, bool received);
    [[nodiscard]] std::vector<std::vector<Portions>> answers();
    [[nodiscard]] std::vector<std::vector<Spread>> spreads(std::span<const Origin> origins,
                                                           Spread::Aspect aspect) const;

    /// Under the first policy: those of `origins`, which are sorted, or all if there are none.
    [[nodiscard]] Lots lots(VertexId v, std::span<const Origin> origins) const;

private:
    const Team* team_;
    bool is_shard_;
    std::vector<Kind> kinds_;
    std::vector<std::unique_ptr<Engine>> engines_;
    std::vector<std::vector<Portions>> answered_; // By engines that have been replaced.
};

} // namespace cli
