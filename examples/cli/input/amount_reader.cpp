#include "input/amount_reader.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "base/wide.hpp"
#include "input/headings.hpp"

#include <fmt/format.h>

#include <utility>

namespace cli {

Numeral AmountReader::read() {
    if (where_.out) choose_column(where_.column, *where_.out);
    Numeral amount = table_->read(column_, [this](std::string_view text) { return parse(text, column_); });
    if (where_.factor) amount = multiplied(amount, *where_.factor);
    if (where_.out && amount.unit.empty()) amount.unit = unit_in_heading(table_->heading(column_));
    if (where_.decimals && !amount.value.is_zero()) read_shift(amount.value, *where_.decimals);
    return amount;
}

/// A product cannot wait for a later row to show the decimal mark, so it is decided at once.
Numeral AmountReader::multiplied(const Numeral& count, std::size_t column) {
    marks_->decide_now(count, column_);
    const int count_digits = count.value.digits();
    const int count_exponent = count.value.exponent;
    const auto count_units = count.value.units<Wide>(-count_exponent);
    const auto multiply = [&](std::string_view text) {
        const Numeral price = parse(text, column);
        marks_->decide_now(price, column);
        if (count_digits + price.value.digits() > std::numeric_limits<Wide>::digits10)
            throw BadValue("gives the fee too many digits");
        Wide product;
        for (const std::string_view digits : {price.value.high, price.value.low})
            for (const char digit : digits)
                product = (product * 10) + (count_units * static_cast<std::uint64_t>(digit - '0'));
        product_ = fmt::format("{}e{}", product.str(), count_exponent + price.value.exponent);
        return Numeral{.value = parse_amount(product_), .unit = price.unit};
    };
    return table_->read(column, multiply);
}

void AmountReader::read_shift(const Decimal& amount, std::size_t column) {
    const std::optional<Decimal> places = parse_decimal((*table_)[column]);
    if (!places || places->negative || places->decimals() > 0 || places->whole_digits() > 2)
        table_->reject(column, "is not a number of decimals");
    shift_ = static_cast<int>(places->units<unsigned>(0));
    if (DecimalMarks::shifted(amount, shift_).decimals() > limits::decimals)
        table_->reject(column, fmt::format("gives the amount more than {} decimals", limits::decimals));
}

/// A payment to oneself may be in both.
void AmountReader::choose_column(std::size_t in, std::size_t out) {
    const auto is_blank_or_zero = [this](std::size_t column) {
        return (*table_)[column].find_first_not_of("0.,") == std::string_view::npos;
    };
    column_ = is_blank_or_zero(in) && !(*table_)[out].empty() ? out : in;
    if (column_ == in && !is_blank_or_zero(out) && (*table_)[in] != (*table_)[out])
        table_->reject(out, fmt::format("is a second amount beside that in {}", table_->column_name(in)));
}

Numeral AmountReader::parse(std::string_view text, std::size_t column) {
    if (text.empty()) throw BadValue("is empty, where an amount belongs");
    std::optional<Numeral> amount;
    if (table_->format().type_of(column) == ValueType::number) { // It has no locale, and shows none for the others.
        const std::optional<Decimal> number = parse_decimal(text);
        if (!number) throw BadValue("is not an amount");
        amount = Numeral{*number};
    } else {
        amount = where_.is_signed ? scan_signed_numeral(text, digits_) : scan_numeral(text, digits_);
        if (!amount) throw BadValue("is not an amount; write it like 1234.5");
        marks_->interpret(*amount, text);
    }
    if (where_.is_signed) is_negative_ = std::exchange(amount->value.negative, false);
    check_amount(amount->value);
    return *amount;
}

} // namespace cli
