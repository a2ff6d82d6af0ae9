#include "input/decimal_marks.hpp"

#include "base/text.hpp"
#include "input/values/timestamp.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace cli {
namespace {

std::string_view name_of(DecimalMark mark) { return mark == DecimalMark::point ? "point" : "comma"; }

} // namespace

bool looks_continental(const TableReader& table, const Numeral& amount) {
    const auto is_dotted_date = [](std::string_view field) {
        return leading_open_date(field).value_or(OpenDate{}).separator == '.';
    };
    return table.format().delimiter() == ';' || amount.unit == "€" ||
           std::ranges::any_of(table.fields(), is_dotted_date);
}

void DecimalMarks::interpret(Numeral& amount, std::string_view text) {
    // Programs write JSON and Parquet, so there the string "1.234" has a decimal point unless an option says otherwise.
    if (amount.is_doubtful && amount.mark == DecimalMark::point && table_->format().delimiter() == 0 &&
        (!mark_ || settled_by_))
        amount.is_doubtful = false;
    if (amount.mark && mark_ && amount.mark != mark_) {
        if (amount.is_doubtful)
            amount.value.exponent += 3;
        else if (settled_by_)
            throw Contradiction(fmt::format(
                "is written with the decimal {}, but {} on {} with the {}; give --decimal-mark", name_of(*amount.mark),
                quote(settled_by_->text), table_->place(settled_by_->line), name_of(*mark_)));
        else
            throw BadValue(fmt::format("is not an amount with the decimal {}; see --decimal-mark", name_of(*mark_)));
    }
    if (amount.mark && !mark_ && !amount.is_doubtful) {
        mark_ = amount.mark;
        settled_by_ = {table_->line(), std::string(text)};
    }
    amount.is_doubtful = amount.is_doubtful && !mark_;
}

void DecimalMarks::decide_now(const Numeral& amount, std::size_t column) {
    if (!amount.is_doubtful) return;
    if (amount.mark == DecimalMark::comma || table_->format().delimiter() == ';')
        table_->fail(column, "may have decimals or thousands; give --decimal-mark point or --decimal-mark comma");
    mark_ = DecimalMark::point;
    settled_by_ = {table_->line(), std::string((*table_)[column])};
}

void DecimalMarks::add_doubt(const Numeral& amount, std::size_t column, int shift) {
    const bool has_comma = amount.mark == DecimalMark::comma;
    if (!first_doubt_) is_continental_ = looks_continental(*table_, amount);
    if (!first_doubt_ || (has_comma && first_doubt_->text.find(',') == std::string::npos))
        first_doubt_ = {table_->line(), std::string((*table_)[column]), column};
    doubts_.push_back({static_cast<RowIndex>(amounts_->size()), amount.value.units<std::uint32_t>(3) & 0xFF'FFFFU,
                       static_cast<std::uint32_t>(shift) & 0x7FU, has_comma ? 1U : 0U});
    amounts_->push_back({});
}

void DecimalMarks::settle() {
    if (has_doubts()) {
        mark_ = presumed_mark();
        settled_by_ = first_doubt_;
    }
    for (const Doubt& doubt : std::exchange(doubts_, {})) {
        const bool has_decimals = (doubt.has_comma != 0) == (mark_ == DecimalMark::comma);
        const std::string text = fmt::format("{}e{}", std::uint32_t{doubt.digits}, has_decimals ? -3 : 0);
        amounts_->set(doubt.row, shifted(parse_amount(text), static_cast<int>(doubt.shift)));
    }
}

void DecimalMarks::finish() {
    settle();
    if (mark_ == DecimalMark::comma && settled_by_)
        table_->file().add_guess(fmt::format("decimal commas, as {} shows", quote(settled_by_->text)),
                                 "--decimal-mark");
}

/// 1.234 is a plain number, unless its row looks continental.
DecimalMark DecimalMarks::presumed_mark() const {
    if (!first_doubt_) return DecimalMark::point;
    const auto& [line, text, column] = *first_doubt_;
    if (text.find(',') != std::string::npos || is_continental_)
        throw InputError(table_->message(line, column, text,
                                         "may have decimals or thousands, and no other amount shows which; give "
                                         "--decimal-mark point or --decimal-mark comma"));
    table_->file().add_guess(fmt::format("{} has a decimal point", quote(text)), "--decimal-mark");
    return DecimalMark::point;
}

} // namespace cli
