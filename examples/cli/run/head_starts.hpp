#pragma once

#include "analysis/analysis.hpp"
#include "source/chunk_source.hpp"

#include <cstddef>
#include <deque>
#include <optional>
#include <vector>

namespace cli {

/// Tracks the next few assets side by side, before the run comes to them.
///
/// A head start says nothing, and has only a part of the memory. If it fails in any way, it and those after it are
/// dropped, and the run tracks those assets itself. So answers, notes and errors are those of one thread.
class HeadStarts {
public:
    explicit HeadStarts(const Context& context) : context_(context), claim_(*context.memory) {}

    /// For each asset in turn, before any of its rows is tracked. Takes it to their end, if it has a head start.
    void advance(Analysis& analysis, ChunkSource& source);

private:
    struct HeadStart {
        explicit HeadStart(const RunMemory& part) : memory(part) {}

        RunMemory memory;
        std::optional<Analysis> analysis; ///< If it has tracked all its rows.
    };

    void track_side_by_side(const std::vector<const Network*>& networks);

    Context context_;
    Notes silence_{Notes::Level::nothing}; // Tracking only notes and shows progress, which this ignores.
    std::optional<Plan> plan_;             // The run's, on one thread.
    std::deque<HeadStart> waiting_;
    std::size_t assets_left_ = 0; // Of those that were last looked at together.
    RunMemory::Claim claim_;
};

} // namespace cli
