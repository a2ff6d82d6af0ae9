#pragma once

#include "base/errors.hpp"
#include "base/notes.hpp"
#include "input/dataset.hpp"
#include "plan/plan.hpp"
#include "plan/vertex_roles.hpp"
#include "source/asset_rows.hpp"
#include "source/resumption.hpp"

#include <chrono>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <vector>

namespace cli {

/// Rows that are ready to be tracked. They stay as they are until the next chunk is asked for.
struct Chunk {
    std::vector<const Network*> networks;
    bool ends_assets = false; ///< These assets get no more rows.
    bool is_last = false;
};

/// The input could not be read further. All earlier chunks are sound.
struct UnreadableInput : InputError {
    using InputError::InputError;
};

/// Gives the input as chunks, without the rows that a saved state has already.
///
/// Under --sorted, a chunk is some thousands of rows. With a state, it is otherwise all of them, since every asset is
/// saved at once. Without either, it is all the rows of one asset, so that the assets take turns with the memory.
class ChunkSource {
public:
    ChunkSource(const Plan& plan, const VertexRoles& roles, InputCounts saved, Notes& notes);

    /// There is at least one. Throws `UnreadableInput`, or `InputError` for rows that cannot follow the state.
    [[nodiscard]] std::optional<Chunk> next();

    /// Where a chunk is one asset: the networks of the next few chunks, which it builds now.
    [[nodiscard]] std::vector<const Network*> upcoming(std::size_t most);

    /// The chunk's first `rows` rows of this network have been tracked. If they `may_go`, they are not read again.
    void mark_tracked(const Network& network, std::size_t rows, bool may_go);

    [[nodiscard]] Dataset& dataset() { return data_; }
    [[nodiscard]] const Dataset& dataset() const { return data_; }

    /// For a saved state to fill in, before the first chunk.
    [[nodiscard]] AssetRows& add_saved_asset(NameId asset);
    [[nodiscard]] const AssetRows& rows_of(const Network& network) const { return assets_.at(network.asset_id()); }

    /// For a state: with this run's input, if all of that has been tracked or else without its rows.
    [[nodiscard]] InputCounts counts(bool has_tracked_all) const {
        return resumption_.counts(has_tracked_all ? data_.reading().all_rows() : 0);
    }

    [[nodiscard]] std::chrono::nanoseconds reading_time() const { return reading_time_; }

private:
    [[nodiscard]] bool read();
    AssetRows& take_rows(NameId asset);
    void pass_over_saved_rows(const Chunk& chunk);

    const Plan* plan_;
    const VertexRoles* roles_;
    Notes* notes_;
    Dataset data_;
    Resumption resumption_;
    std::map<NameId, AssetRows> assets_;
    std::optional<std::vector<NameId>> opened_; // The assets that have opening balances, from the first read on.
    std::set<NameId> waiting_;                  // Those that have been read, and are in no chunk yet.
    std::chrono::nanoseconds reading_time_{};
};

/// The message for `OutOfRoom`.
[[nodiscard]] std::string lack_of_room(const Allowance& memory);

} // namespace cli
