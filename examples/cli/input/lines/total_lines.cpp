#include "input/lines/total_lines.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

namespace cli {
namespace {

bool is_one_of(const std::vector<std::string_view>& keys, std::string_view text) {
    constexpr std::size_t longest = 32;
    return text.size() <= longest && std::ranges::count(keys, folded_key(text)) > 0;
}

bool is_total(std::string_view text) {
    static const std::vector keys =
        items_of("total totals subtotal grandtotal summe gesamt gesamtsumme totaux totales totaal totale", ' ');
    return is_one_of(keys, text);
}

bool is_opening_balance(std::string_view text) {
    static const std::vector keys = items_of(
        "openingbalance beginningbalance startingbalance previousbalance balancebroughtforward broughtforward "
        "anfangssaldo alterkontostand soldeinitial anciensolde saldoinicial saldoanterior beginsaldo saldoiniziale",
        ' ');
    return is_one_of(keys, text);
}

bool is_closing_balance(std::string_view text) {
    static const std::vector keys =
        items_of("closingbalance endingbalance balancecarriedforward carriedforward "
                 "endsaldo schlusssaldo neuerkontostand soldefinal nouveausolde saldofinal eindsaldo saldofinale",
                 ' ');
    return is_one_of(keys, text);
}

/// Whether the text that stands in place of a date has a word such as "balance" or "pending".
bool has_remark(std::string_view text) {
    static const std::vector words =
        items_of("total summe balance kontostand saldo solde pending offen vorgemerkt endof", ' ');
    const std::string key = folded_key(text);
    return std::ranges::any_of(words, [&](std::string_view word) { return key.find(word) != std::string::npos; });
}

} // namespace

bool TotalLines::leaves_out() {
    const std::string_view word = find_word();
    if (!word.empty() && count_++ == 0) first_ = fmt::format("{} on {}", quote(word), table_->place(table_->line()));
    return !word.empty();
}

bool TotalLines::has_amount(std::optional<std::size_t> column) const {
    return column && (*table_)[*column].find_first_of("123456789") != std::string_view::npos;
}

/// Empty if there is none. A journal's line without a date may continue an entry.
std::string_view TotalLines::find_word() const {
    const TableReader& table = *table_;
    if (!columns_->time) return {};
    const std::string_view time = table[*columns_->time];
    const std::string_view text = time.empty() && table.fields().size() < table.width() ? table[0] : time;
    if (!text.empty() && !is_digit(text.front()) && has_remark(text)) return text;

    const bool is_statement = columns_->form == Form::statement;
    if ((is_statement && time.empty()) || (has_amount(columns_->in) && has_amount(columns_->out)))
        for (const std::string_view field : table.fields())
            if (is_total(field) || is_closing_balance(field)) return field;
    if (has_amount(columns_->quantity) || has_amount(columns_->in) || has_amount(columns_->out))
        for (const std::size_t column : columns_->payers)
            if (is_closing_balance(table[column])) return table[column];
    return {};
}

void TotalLines::doubt(std::string_view counterparty) {
    if (has_warned_ || columns_->balance || (!is_total(counterparty) && !is_opening_balance(counterparty))) return;
    has_warned_ = true;
    table_->file().notes().warn(fmt::format(
        "{}, {}: {} counts as a payment; if it only sums up other rows, drop it with --where {}", table_->name(),
        table_->place(table_->line()), quote(counterparty), shell_word(fmt::format("counterparty!={}", counterparty))));
}

void TotalLines::report() const {
    if (count_ > 0)
        table_->file().notes().note(fmt::format("{}: leaving out {} with a total or a remark, first {}", table_->name(),
                                                counted(count_, "row", "rows"), first_));
}

} // namespace cli
