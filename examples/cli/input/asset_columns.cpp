#include "input/asset_columns.hpp"

#include "base/text.hpp"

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

AssetColumns::AssetColumns(std::span<const std::string> keys, std::size_t quantity) {
    const auto with_keys = [&](std::string_view wanted) {
        std::vector<std::size_t> columns;
        for (const std::string_view key : items_of(wanted, ' '))
            for (std::size_t i = 0; i < keys.size(); ++i)
                if (keys[i] == key) columns.push_back(i);
        return columns;
    };
    contracts_ = with_keys(contract_keys);
    names_ = with_keys(asset_name_keys);
    for (std::size_t i = 0; i < keys.size(); ++i) {
        if (!names_currency(keys[i])) continue;
        currencies_.push_back(i);
        if (side_of(keys[i]) == side_of(keys[quantity])) own_currencies_.push_back(i);
    }
}

std::vector<std::size_t> AssetColumns::likely() const {
    std::vector<std::size_t> columns = contracts_;
    for (const auto* more : {&names_, own_currencies_.empty() ? &currencies_ : &own_currencies_})
        columns.insert(columns.end(), more->begin(), more->end());
    return columns;
}

std::vector<std::size_t> AssetColumns::doubtful_currencies() const {
    const std::vector<std::size_t>& candidates = own_currencies_.empty() ? currencies_ : own_currencies_;
    return candidates.size() > 1 ? candidates : std::vector<std::size_t>{};
}

std::optional<std::size_t> AssetColumns::contract_behind(std::size_t chosen) const {
    if (contracts_.empty() || !(has_column(names_, chosen) || has_column(currencies_, chosen))) return std::nullopt;
    return contracts_.front();
}

std::optional<std::size_t> AssetColumns::currency_instead_of(std::size_t chosen) const {
    if (own_currencies_.empty() || has_column(own_currencies_, chosen) || !has_column(currencies_, chosen))
        return std::nullopt;
    return own_currencies_.front();
}

} // namespace cli
