#pragma once

#include "input/table/lexicon.hpp"

#include <optional>
#include <string_view>
#include <tuple>
#include <vector>

namespace cli {

/// The labels of vertices, such as "Binance" for an address.
class Directory {
public:
    /// A vertex keeps its first label, which is returned.
    std::string_view add(std::string_view vertex, std::string_view label) {
        const NameId id = vertices_.intern(vertex);
        if (id == label_of_.size()) label_of_.push_back(labels_.intern(label));
        return labels_.name(label_of_[id]);
    }

    [[nodiscard]] std::optional<NameId> find(std::string_view vertex) const {
        const std::optional<NameId> id = label_of_.size() == 0 ? std::nullopt : vertices_.find(vertex);
        return id ? std::optional(label_of_[*id]) : std::nullopt;
    }

    /// It costs a pass over all.
    [[nodiscard]] std::vector<std::string_view> labelled(std::string_view label) const {
        std::vector<std::string_view> names;
        const std::optional<NameId> wanted = labels_.find(label);
        for (NameId id = 0; id < label_of_.size(); ++id)
            if (label_of_[id] == wanted) names.push_back(vertices_.name(id));
        return names;
    }

    [[nodiscard]] std::string_view label(NameId id) const { return labels_.name(id); }
    [[nodiscard]] std::string_view label_of(NameId vertex) const { return label(label_of_[vertex]); }
    [[nodiscard]] const Lexicon& vertices() const { return vertices_; }

    [[nodiscard]] std::size_t bytes() const {
        return vertices_.bytes() + labels_.bytes() + (label_of_.size() * sizeof(NameId));
    }

    static auto parts(auto& self) { return std::tie(self.vertices_, self.labels_, self.label_of_); }

private:
    Lexicon vertices_;
    Lexicon labels_;
    Column<NameId> label_of_;
};

} // namespace cli
