#pragma once

#include "base/wide.hpp"

#include <tinprov/origin.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

namespace cli {

/// What an account holds, or else owes, in its network's unit.
struct Standing {
    Wide held;
    Wide owed;
    bool may_owe = false;

    static auto members(auto& self) { return std::tie(self.held, self.owed, self.may_owe); }
};

/// The standings of some accounts, after any number of a chunk's rows.
class Standings {
public:
    using ByAccount = std::vector<std::pair<tinprov::VertexId, Standing>>;

    [[nodiscard]] bool empty() const { return changes_.empty(); }
    [[nodiscard]] bool has(tinprov::VertexId v) const { return changes_.contains(v); }

    /// Sets the standing after `rows` rows. For one account, `rows` never decreases from call to call.
    void set(tinprov::VertexId v, std::size_t rows, const Standing& standing) {
        changes_[v].emplace_back(rows, standing);
        ++count_;
    }

    /// Nothing if the account is not followed yet.
    [[nodiscard]] std::optional<Standing> after(std::size_t rows, tinprov::VertexId v) const {
        const auto found = changes_.find(v);
        if (found == changes_.end()) return std::nullopt;
        const auto next = std::ranges::upper_bound(found->second, rows, {}, &Change::first);
        return next == found->second.begin() ? std::nullopt : std::optional(std::prev(next)->second);
    }

    [[nodiscard]] ByAccount all_after(std::size_t rows) const {
        ByAccount all;
        for (const auto& [v, changes] : changes_)
            if (const std::optional<Standing> standing = after(rows, v)) all.emplace_back(v, *standing);
        return all;
    }

    /// Starts a chunk from these, in a unit that is finer by so many decimals.
    void start_from(const ByAccount& all, int more_decimals) {
        *this = {};
        for (const auto& [v, standing] : all)
            set(v, 0,
                {times_power_of_ten(standing.held, more_decimals), times_power_of_ten(standing.owed, more_decimals),
                 standing.may_owe});
    }

    [[nodiscard]] std::size_t bytes() const { return count_ * sizeof(Change); }

private:
    using Change = std::pair<std::size_t, Standing>;

    std::map<tinprov::VertexId, std::vector<Change>> changes_;
    std::size_t count_ = 0;
};

} // namespace cli
