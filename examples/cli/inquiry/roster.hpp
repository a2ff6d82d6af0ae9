#pragma once

#include "base/notes.hpp"
#include "input/network.hpp"
#include "input/table/lexicon.hpp"
#include "request/request.hpp"

#include <tinprov/options.hpp>
#include <tinprov/origin.hpp>

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// What a request says about vertices, groups and marks, by name. It holds for every asset, and for rows yet to come.
class Roster {
public:
    explicit Roster(const Request& request);

    /// Whether only the origins that are asked about are tracked, which is as exact and takes far less.
    [[nodiscard]] bool narrows() const { return narrows_; }

    [[nodiscard]] tinprov::Role role(std::string_view name) const;

    /// Adds the roles of the vertices from `first` on that have one.
    void add_roles(const Network& network, VertexId first, std::map<VertexId, tinprov::Role>& roles) const;

    [[nodiscard]] const std::vector<double>& mark_priorities() const { return mark_priorities_; }
    [[nodiscard]] const Lexicon& groups() const { return groups_; }

    /// What --origin means: a mark, a group if there are any, or else a vertex. Nothing if the network has none.
    [[nodiscard]] std::optional<tinprov::Origin> origin(std::string_view name, const Network& network) const;

    /// Once all rows are read: throws `InputError` for a name that is asked about and nowhere, and warns of the others.
    void check_names(const Dataset& data, Notes& notes) const;

private:
    tinprov::Role& role_to_set(std::string_view name);

    const Request* request_;
    bool narrows_;
    Lexicon names_;
    std::vector<tinprov::Role> roles_; // By name.
    Lexicon groups_;
    Lexicon marks_;
    std::vector<double> mark_priorities_;
};

} // namespace cli
