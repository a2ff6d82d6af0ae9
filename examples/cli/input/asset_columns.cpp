#include "input/asset_columns.hpp"

#include "base/text.hpp"
#include "input/headings.hpp"

#include <algorithm>
#include <string_view>

namespace cli {
namespace {

constexpr std::string_view contract_keys =
    "contractaddress tokenaddress tokencontract tokencontractaddress assetaddress mint tokenmint assetid";
constexpr std::string_view asset_name_keys =
    "asset assetsymbol assetname token tokensymbol tokenname symbol ticker coin denom denomination unit währung devise "
    "moneda";

/// "Amount currency" names one, and "Amount in local currency" does not.
bool names_currency(const std::string& key) {
    const bool is_sum = key.find("amount") != std::string::npos || key.find("value") != std::string::npos;
    const bool is_currency = key.ends_with("currency") || key.ends_with("currencycode") || key.ends_with("ccy");
    return is_currency && (!is_sum || key.starts_with("amountc") || key.starts_with("valuec"));
}

bool names_amount(const std::string& key) {
    const auto is_in_key = [&](std::string_view word) { return key.find(word) != std::string::npos; };
    return !names_currency(key) && std::ranges::any_of(items_of("amount value quantity", ' '), is_in_key);
}

/// Which amount a heading is about: "Amount Received" and "Receiving Currency" both give "rec".
std::string side_of(std::string key) {
    for (const std::string_view word : items_of("amount value quantity currencycode currency ccy", ' '))
        if (const std::size_t place = key.find(word); place != std::string::npos) key.erase(place, word.size());
    return key.starts_with("paid") ? "pay" : key.substr(0, 3);
}

bool has_column(const std::vector<std::size_t>& columns, std::size_t column) {
    return std::ranges::count(columns, column) > 0;
}

} // namespace

AssetColumns::AssetColumns(std::span<const std::string> keys, std::size_t quantity)
    : contracts_(columns_with_keys(keys, contract_keys)), names_(columns_with_keys(keys, asset_name_keys)) {
    for (std::size_t i = 0; i < keys.size(); ++i) {
        if (!names_currency(keys[i])) continue;
        const auto goes_with = [&](const std::string& key) { return side_of(key) == side_of(keys[i]); };
        const auto is_its_amount = [&](const std::string& key) { return names_amount(key) && goes_with(key); };
        const bool is_anothers = !goes_with(keys[quantity]) && std::ranges::any_of(keys, is_its_amount);
        (is_anothers ? other_currencies_ : currencies_).push_back(i);
    }
    if (currencies_.empty()) currencies_.swap(other_currencies_); // One currency may serve several amounts.
}

std::vector<std::size_t> AssetColumns::likely() const {
    std::vector<std::size_t> columns = contracts_;
    for (const auto* more : {&names_, &currencies_}) columns.insert(columns.end(), more->begin(), more->end());
    return columns;
}

std::vector<std::size_t> AssetColumns::doubtful_currencies() const {
    return currencies_.size() > 1 ? currencies_ : std::vector<std::size_t>{};
}

std::optional<std::size_t> AssetColumns::contract_behind(std::size_t chosen) const {
    if (contracts_.empty() || !(has_column(names_, chosen) || has_column(currencies_, chosen))) return std::nullopt;
    return contracts_.front();
}

std::optional<std::size_t> AssetColumns::symbol_beside(std::size_t chosen) const {
    return has_column(contracts_, chosen) && !names_.empty() ? std::optional(names_.front()) : std::nullopt;
}

std::optional<std::size_t> AssetColumns::currency_instead_of(std::size_t chosen) const {
    return has_column(other_currencies_, chosen) && currencies_.size() == 1 ? std::optional(currencies_.front())
                                                                            : std::nullopt;
}

} // namespace cli
