#pragma once

#include "input/table_reader.hpp"

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// The headings of a transaction's hash or id, the likeliest first.
inline constexpr std::string_view hash_keys =
    "hash txhash transactionhash txnhash parenttxhash parenttransactionhash txid signature txsignature tx "
    "transaction transactionid";

/// Finds a table's columns by lists of keys, as `folded_key` makes them, with spaces between.
class Headings {
public:
    explicit Headings(const TableReader& table);

    /// One for each key that the table has, in the order of the keys. "Amount (EUR)" serves where there is no "Amount".
    [[nodiscard]] std::vector<std::size_t> find_each(std::string_view keys) const;

    /// The first column that `find_each` gives.
    [[nodiscard]] std::optional<std::size_t> find(std::string_view keys) const;

    [[nodiscard]] bool has_all(std::string_view keys) const;

private:
    std::vector<std::string> keys_;
    std::vector<std::string> bare_keys_;
};

/// All columns whose key is one of `wanted`, a list with spaces between, in the order of that list.
[[nodiscard]] std::vector<std::size_t> columns_with_keys(std::span<const std::string> keys, std::string_view wanted);

/// "ETH" of "Value_IN(ETH)".
[[nodiscard]] std::string_view unit_in_heading(std::string_view heading);

/// "EUR" of "Amount (EUR)", "Betrag in EUR" or "amount_EUR", and nothing of "Paid OUT".
[[nodiscard]] std::string_view currency_in_heading(std::string_view heading);

} // namespace cli
