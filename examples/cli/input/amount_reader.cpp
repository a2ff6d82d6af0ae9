#include "input/amount_reader.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "base/wide.hpp"
#include "input/values/timestamp.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace cli {
namespace {

std::string_view name_of(DecimalMark mark) { return mark == DecimalMark::point ? "point" : "comma"; }

/// "ETH" of "Value_IN(ETH)".
std::string_view unit_in_heading(std::string_view heading) {
    const std::size_t bracket = heading.rfind('(');
    if (bracket == std::string_view::npos || !heading.ends_with(')')) return {};
    return heading.substr(bracket + 1, heading.size() - bracket - 2);
}

Decimal shifted(Decimal amount, int places) {
    if (!amount.is_zero()) amount.exponent -= places;
    return amount;
}

} // namespace

AmountReader::AmountReader(const TableReader& table, Where where, std::optional<DecimalMark> given, Amounts& amounts)
    : table_(&table), column_(where.column), where_(where), amounts_(&amounts), mark_(given) {}

Numeral AmountReader::read() {
    if (where_.out) choose_column(where_.column, *where_.out);
    Numeral amount = table_->read(column_, [this](std::string_view text) { return parse(text, column_); });
    if (where_.factor) amount = multiplied(amount, *where_.factor);
    if (where_.out && amount.unit.empty()) amount.unit = unit_in_heading(table_->heading(column_));
    if (where_.decimals && !amount.value.is_zero()) read_shift(amount.value, *where_.decimals);
    return amount;
}

/// A product cannot wait for a later row to show the decimal mark, so a doubtful point is one, and a comma an error.
Numeral AmountReader::multiplied(const Numeral& count, std::size_t column) {
    const auto expect_clear = [&](const Numeral& number, std::size_t where) {
        if (!number.is_doubtful) return;
        if (number.mark == DecimalMark::comma || table_->format().delimiter() == ';')
            table_->fail(where, "may have decimals or thousands; give --decimal-mark point or --decimal-mark comma");
        mark_ = DecimalMark::point;
        settled_by_ = {table_->line(), std::string((*table_)[where])};
    };
    expect_clear(count, column_);
    const int count_digits = count.value.digits();
    const int count_exponent = count.value.exponent;
    const auto count_units = count.value.units<Wide>(-count_exponent);
    const auto multiply = [&](std::string_view text) {
        const Numeral price = parse(text, column);
        expect_clear(price, column);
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
    if (shifted(amount, shift_).decimals() > limits::decimals)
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
    if (table_->format().type_of(column) == ValueType::number) { // It has no locale, and shows none for the others.
        const std::optional<Decimal> number = parse_decimal(text);
        if (!number) throw BadValue("is not an amount");
        check_amount(*number);
        return {*number};
    }
    std::optional<Numeral> amount = scan_numeral(text, digits_);
    if (!amount) throw BadValue("is not an amount; write it like 1234.5");
    // Programs write JSON and Parquet, so there the string "1.234" has a decimal point unless an option says otherwise.
    if (amount->is_doubtful && amount->mark == DecimalMark::point && table_->format().delimiter() == 0 &&
        (!mark_ || settled_by_))
        amount->is_doubtful = false;
    if (amount->mark && mark_ && amount->mark != mark_) {
        if (amount->is_doubtful)
            amount->value.exponent += 3;
        else if (settled_by_)
            throw Contradiction(fmt::format(
                "is written with the decimal {}, but {} on {} with the {}; give --decimal-mark", name_of(*amount->mark),
                quote(settled_by_->text), table_->place(settled_by_->line), name_of(*mark_)));
        else
            throw BadValue(fmt::format("is not an amount with the decimal {}; see --decimal-mark", name_of(*mark_)));
    }
    if (amount->mark && !mark_ && !amount->is_doubtful) {
        mark_ = amount->mark;
        settled_by_ = {table_->line(), std::string(text)};
    }
    check_amount(amount->value);
    amount->is_doubtful = amount->is_doubtful && !mark_;
    return *amount;
}

void AmountReader::add(const Numeral& amount) {
    if (!amount.is_doubtful) return amounts_->push_back(shifted(amount.value, shift_));
    const bool has_comma = amount.mark == DecimalMark::comma;
    if (!first_doubt_) {
        const auto is_dotted_date = [](std::string_view field) {
            return leading_open_date(field).value_or(OpenDate{}).separator == '.';
        };
        is_continental_ = table_->format().delimiter() == ';' || amount.unit == "€" ||
                          std::ranges::any_of(table_->fields(), is_dotted_date);
    }
    if (!first_doubt_ || (has_comma && first_doubt_->text.find(',') == std::string::npos))
        first_doubt_ = {table_->line(), std::string((*table_)[column_])};
    doubts_.push_back({static_cast<RowIndex>(amounts_->size()), amount.value.units<std::uint32_t>(3) & 0xFF'FFFFU,
                       static_cast<std::uint32_t>(shift_) & 0x7FU, has_comma ? 1U : 0U});
    amounts_->push_back({});
}

void AmountReader::settle() {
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

void AmountReader::finish() {
    settle();
    if (mark_ == DecimalMark::comma && settled_by_)
        table_->file().add_guess(fmt::format("decimal commas, as {} shows", quote(settled_by_->text)),
                                 "--decimal-mark");
}

/// 1.234 is a plain number, except where semicolons, euros or dotted dates show a country that may write a thousand so.
DecimalMark AmountReader::presumed_mark() const {
    if (!first_doubt_) return DecimalMark::point;
    const auto& [line, text] = *first_doubt_;
    if (text.find(',') != std::string::npos || is_continental_)
        throw InputError(table_->message(line, column_, text,
                                         "may have decimals or thousands, and no other amount shows which; give "
                                         "--decimal-mark point or --decimal-mark comma"));
    table_->file().add_guess(fmt::format("{} has a decimal point", quote(text)), "--decimal-mark");
    return DecimalMark::point;
}

} // namespace cli
