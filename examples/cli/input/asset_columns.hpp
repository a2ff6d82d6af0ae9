// Which columns say what an amount is of.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace cli {

/// What a table's headings, as `heading_key` makes them, suggest.
class AssetColumns {
public:
    /// `quantity` is the column of amounts.
    AssetColumns(std::span<const std::string> keys, std::size_t quantity);

    /// The columns that may give the asset, the most trustworthy first: a token's contract before its symbol, which
    /// anyone can copy. Currencies that belong to another amount are left out.
    [[nodiscard]] std::vector<std::size_t> likely() const;

    /// The columns of currencies, if there are several and the headings do not show which is the amount's.
    [[nodiscard]] std::vector<std::size_t> doubtful_currencies() const;

    /// The column of contracts, if `chosen` only names a token.
    [[nodiscard]] std::optional<std::size_t> contract_behind(std::size_t chosen) const;

    /// The column of symbols, if `chosen` has contracts.
    [[nodiscard]] std::optional<std::size_t> symbol_beside(std::size_t chosen) const;

    /// The column of the amount's own currency, if `chosen` has another amount's.
    [[nodiscard]] std::optional<std::size_t> currency_instead_of(std::size_t chosen) const;

private:
    std::vector<std::size_t> contracts_;
    std::vector<std::size_t> names_;
    std::vector<std::size_t> currencies_;
    std::vector<std::size_t> other_currencies_; // Those of other amounts.
};

} // namespace cli
