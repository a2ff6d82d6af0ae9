#pragma once

#include "base/instant.hpp"
#include "base/wide.hpp"
#include "input/table/lexicon.hpp"
#include "input/table/rows.hpp"

#include <tinprov/names.hpp>

#include <cstddef>
#include <cstdint>
#include <map>
#include <vector>

namespace cli {

/// What a statement's running balance shows that an account had before its first row.
struct StatedOpening {
    NameId account = 0;
    NameId asset = 0;
    Wide units; ///< Of 10^-scale.
    int scale = 0;
    bool is_debt = false;
    Place place{}; ///< Of that row.
};

/// An outflow on one statement and an inflow on another, taken for one transfer.
struct Match {
    NameId source = 0;
    NameId destination = 0;
    NameId asset = 0;
    Wide units; ///< In the dataset's unit.
    Instant left{};
    Instant arrived{};
    Place outflow{};
    Place inflow{};
};

/// One number for an account's holding of an asset.
[[nodiscard]] constexpr std::uint64_t holding_key(NameId name, NameId asset) {
    return (std::uint64_t{name} << 32U) | asset;
}

/// Sets a name's flag in a list that grows as needed.
inline void set_flag(std::vector<bool>& flags, NameId name) {
    if (name >= flags.size()) flags.resize(std::size_t{name} + 1);
    flags[name] = true;
}

/// Whether a name's flag is set in such a list.
[[nodiscard]] inline bool has_flag(const std::vector<bool>& flags, NameId name) {
    return name < flags.size() && flags[name];
}

/// What assembling the rows has found out about the vertices, in all chunks so far.
struct Accounts {
    std::vector<bool> terminals;         ///< By name: counterparties, and the vertices for fees and the like.
    std::vector<bool> debtors;           ///< By name: those whose running balance is ever below zero.
    std::vector<StatedOpening> openings; ///< One for each account and asset with a running balance, even of zero.
    std::vector<Match> matches;
    std::map<NameId, std::size_t> repeated_lines; ///< By asset, dropped or not, where the shape is not plain.

    // Where plain transfers have a transaction's id: what --swaps would make conversions of.
    std::size_t unfollowed_swaps = 0;
    tinprov::Names<std::uint64_t> swapped_holdings;

    [[nodiscard]] bool is_terminal(NameId name) const { return has_flag(terminals, name); }
    [[nodiscard]] bool is_debtor(NameId name) const { return has_flag(debtors, name); }
};

} // namespace cli
