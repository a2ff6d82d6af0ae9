#pragma once

#include "base/notes.hpp"
#include "input/dataset.hpp"
#include "input/side_tables.hpp"
#include "request.hpp"

#include <optional>
#include <vector>

namespace cli {

/// A request's names, times and side tables in a dataset's terms. It holds for every asset.
struct Question {
    /// Throws `InputError`.
    Question(const Request& request, const Dataset& data, Notes& notes);

    std::optional<Instant> at;
    std::optional<Instant> start;
    std::vector<NameId> vertices; ///< Each once, in the order given.
    std::vector<NameId> via;
    std::vector<NameId> selected;
    Groups groups;
    std::vector<double> priorities;
    std::size_t max_bytes;
};

} // namespace cli
