#pragma once

#include "input/books/draft.hpp"
#include "input/books/pairing.hpp"

#include <cstddef>
#include <vector>

namespace cli {

/// The vertices at which transfers wait between two statements. Each holds one transfer at a time, so lots never mix.
class Transit {
public:
    /// Makes each paired outflow go to one of them and its inflow come from there, and lists the pairs as matches. Each
    /// outflow comes before its inflow.
    void route(Draft& draft, const Pairing& pairing);

    [[nodiscard]] bool has(NameId name) const { return has_flag(is_vertex_, name); }

private:
    [[nodiscard]] NameId take_empty(Lexicon& names);
    [[nodiscard]] RowIndex add_turn(Draft& draft, RowIndex inflow);

    std::size_t vertices_ = 0;
    std::vector<bool> is_vertex_; // By name.
    std::vector<NameId> empty_;
};

} // namespace cli
