#pragma once

#include "input/network.hpp"
#include "input/table/lexicon.hpp"

#include <algorithm>
#include <span>
#include <string>
#include <vector>

namespace cli {

/// The names that an option gives, to be looked for in one network after another.
class NameList {
public:
    explicit NameList(std::span<const std::string> names) {
        for (const std::string& name : names) names_.intern(name);
    }

    /// A name's id is its position in the list.
    [[nodiscard]] const Lexicon& names() const { return names_; }

    /// The network's vertices that have these names, in the list's order. It loops over the shorter of list and
    /// network.
    [[nodiscard]] std::vector<VertexId> vertices_in(const Network& network) const {
        std::vector<VertexId> found;
        if (names_.size() <= network.vertices()) {
            for (NameId id = 0; id < names_.size(); ++id)
                for (const VertexId v : network.vertices_named(names_.name(id))) found.push_back(v);
            return found;
        }
        const auto position = [&](VertexId v) { return names_.find(network.name(v)); };
        for (VertexId v = 0; v < network.vertices(); ++v)
            if (position(v)) found.push_back(v);
        std::ranges::stable_sort(found, {}, position);
        return found;
    }

private:
    Lexicon names_;
};

} // namespace cli
