#pragma once

#include "base/instant.hpp"
#include "base/interface.hpp"

#include <tinprov/origin.hpp>

#include <cstddef>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

namespace cli {

/// How far an answer with --every has come, so that a resumed run gives each record once.
struct Bookmark {
    /// For each vertex of a timeline: its next step, and the time of the last row that touched it.
    std::vector<std::tuple<tinprov::VertexId, Instant, Instant>> steps = {};

    /// For alerts: when each vertex may have its next.
    std::vector<std::pair<tinprov::VertexId, Instant>> silent_until = {};

    static auto members(auto& self) { return std::tie(self.steps, self.silent_until); }
};

/// A verb whose records come during the tracking.
class Watcher : public Interface {
public:
    /// After its analysis has turned to a chunk.
    virtual void turn_to_chunk() = 0;

    /// Adds the records that the rows tracked so far have made due. Returns the row before which the tracking must stop
    /// next. Once the watcher needs no more of the chunk, that is the row where the analysis stands.
    [[nodiscard]] virtual std::size_t catch_up() = 0;

    /// Adds the records that it has held back. Returns its bookmark, if it needs one.
    [[nodiscard]] virtual std::optional<Bookmark> prepare_to_save() = 0;

    /// The memory of whatever in it grows with the input.
    [[nodiscard]] virtual std::size_t bytes() const = 0;
};

} // namespace cli
