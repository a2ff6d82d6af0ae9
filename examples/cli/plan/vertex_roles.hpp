#pragma once

#include "input/network.hpp"
#include "input/table/lexicon.hpp"
#include "plan/name_list.hpp"
#include "plan/plan.hpp"

#include <tinprov/common/options.hpp>
#include <tinprov/follow.hpp>
#include <tinprov/origin.hpp>

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// What a plan says about vertices, groups and marks, by name. It holds for every asset, and for rows yet to come.
class VertexRoles {
public:
    explicit VertexRoles(const Plan& plan);

    [[nodiscard]] tinprov::Role role(std::string_view name) const;

    /// Adds the roles of the vertices from `first` on that have one.
    void add_roles(const Network& network, VertexId first, std::map<VertexId, tinprov::Role>& roles) const;

    /// The priority of each mark, by id. `libr` has priorities of its own.
    [[nodiscard]] std::vector<double> mark_priorities(Policy policy) const;

    /// The priority that `libr` gives a vertex with this name and role: -1 if it leaves last, and else 0.
    [[nodiscard]] double libr_priority(std::string_view name, const tinprov::Role& role) const;

    [[nodiscard]] const Lexicon& groups() const { return groups_; }
    [[nodiscard]] bool is_mark(std::string_view name) const { return marks_.find(name).has_value(); }

    /// Of a group or a mark.
    [[nodiscard]] std::string name_of(tinprov::Origin origin) const;

    /// What --origin means: a mark, a group if there are any, or else the network's vertices of that name.
    [[nodiscard]] std::vector<tinprov::Origin> origins_named(std::string_view name, const Network& network) const;

    // Those of --vertex, --via, --to and --origin that the network has, in the order given. With many assets, each
    // costs about the size of the network, however long the list is.
    [[nodiscard]] std::vector<VertexId> asked(const Network& network) const { return asked_.vertices_in(network); }
    [[nodiscard]] std::vector<VertexId> via(const Network& network) const { return via_.vertices_in(network); }
    [[nodiscard]] std::vector<VertexId> goals(const Network& network) const { return goals_.vertices_in(network); }
    [[nodiscard]] std::vector<tinprov::Origin> origins(const Network& network) const {
        return origins_in(origins_, network);
    }

    /// The same for `Rules::followed`, but for its `all_receivers`.
    [[nodiscard]] tinprov::Follow followed(const Network& network) const {
        return {origins_in(followed_origins_, network), followed_receivers_.vertices_in(network)};
    }

    struct WrittenOpening {
        std::string_view name;
        std::string_view amount;
        std::string_view asset;
    };

    /// The network's opening balances that are above zero.
    [[nodiscard]] std::vector<WrittenOpening> openings(const Network& network) const;

private:
    tinprov::Role& role_to_set(std::string_view name);
    [[nodiscard]] std::vector<tinprov::Origin> origins_in(const NameList& list, const Network& network) const;

    const Plan* plan_;
    Lexicon names_;
    std::vector<tinprov::Role> roles_; // By name.
    Lexicon groups_;
    Lexicon marks_;
    std::vector<double> mark_priorities_; // Empty if there are no priorities.
    NameList asked_;
    NameList via_;
    NameList goals_;
    NameList leave_last_;
    NameList origins_;
    NameList followed_origins_;
    NameList followed_receivers_;
    Lexicon opening_assets_;
    std::vector<std::vector<std::size_t>> opening_rows_; // By asset.
};

} // namespace cli
