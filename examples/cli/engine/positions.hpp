// Answers about some vertices or origins without tracking the rows, by a `tinprov::Index` or `tinprov::backtrace`.
#pragma once

#include "engine/engine.hpp"
#include "engine/policy.hpp"
#include "input/network.hpp"

#include <cstddef>
#include <iosfwd>
#include <memory>
#include <vector>

namespace cli {

/// What is held after a network's first rows. The network is plain.
struct PositionQuestion {
    Policy policy = Policy::fifo; ///< Or `lifo`.
    std::size_t rows = 0;         ///< At least one.
    std::vector<VertexId> terminals = {};
    std::vector<VertexId> holders = {};
    std::vector<Origin> origins = {};
};

/// It can be asked for the origins of the question's holders, the holders of its origins, and the accounts of all of
/// those. Its members throw `tinprov::BadCheckpoint` if they lie in a damaged file.
class Positions : public OriginQueries, public AccountQueries {
public:
    [[nodiscard]] virtual Wide balance(VertexId v) const = 0;
    [[nodiscard]] virtual std::size_t memory_used() const = 0;
};

/// Positions need plain transfers, and amounts of a built-in type.
[[nodiscard]] inline bool can_have_positions(const Network& network) {
    return network.is_plain() && network.width() != Width::wide;
}

[[nodiscard]] inline bool has_stored_positions(const Network& network, Policy policy) {
    return policy == Policy::fifo && !network.stored_positions().empty();
}

/// An upper bound on the memory needed to work out the positions of so many rows.
[[nodiscard]] inline std::size_t bytes_of_positions(const Network& network, std::size_t rows) {
    return (network.width() == Width::narrow ? 48 : 80) * (rows + network.vertices());
}

/// Answers from the positions that an index has stored, or else works them out first. Null if the answers would take
/// more than `visits` visits to rows.
[[nodiscard]] std::unique_ptr<Positions> follow_positions(const Network& network, const PositionQuestion& question,
                                                          std::size_t visits);

/// For a question about holders under `fifo`, without marks. It takes a fraction of the time and the memory.
[[nodiscard]] std::unique_ptr<Positions> backtrace_positions(const Network& network, const PositionQuestion& question,
                                                             std::size_t visits);

/// An upper bound on the memory that `write_positions` needs.
[[nodiscard]] inline std::size_t bytes_to_write_positions(const Network& network) {
    return (12 * network.size()) + (80 * network.vertices());
}

/// Writes the positions of all rows under `fifo`, in the form that `Network::stored_positions` has.
void write_positions(const Network& network, std::ostream& out);

} // namespace cli
