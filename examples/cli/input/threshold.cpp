#include "input/threshold.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "input/decimal_marks.hpp"

#include <fmt/format.h>

#include <utility>

namespace cli {

Threshold::Threshold(std::string text, const InputOptions& options)
    : text_(std::move(text)), options_(&options), mark_(options.decimal_mark) {
    if (!parse_decimal(text_)) date_ = parse_time(text_);
    if (date_ && date_->form == TimeForm::number) throw BadValue("is no plain number");
    options.date_order ? orders_.set(static_cast<std::size_t>(*options.date_order)) : orders_.set();
}

std::partial_ordering Threshold::compare_with(const TableReader& table, std::size_t column) {
    if (table[column].empty()) return std::partial_ordering::unordered;
    return table.read(column, [&](std::string_view field) {
        if (date_ && time_of_day_)
            return compare_date(std::string(field).append(" ").append(table[*time_of_day_]), *date_);
        return date_ ? compare_date(field, *date_) : compare_number(field, table, column);
    });
}

std::strong_ordering Threshold::compare_number(std::string_view field, const TableReader& table, std::size_t column) {
    const Decimal threshold = parse_decimal(text_).value_or(Decimal{});
    const bool is_typed = table.format().type_of(column) == ValueType::number;
    if (const std::optional<Decimal> plain = is_typed ? parse_decimal(field) : std::nullopt)
        return compare(*plain, threshold);
    const std::optional<Numeral> number = scan_numeral(field, digits_);
    if (!number) throw BadValue("is not a number, which a test compares it with");
    const std::strong_ordering order = compare(number->value, threshold);
    if (!number->is_doubtful) {
        if (number->mark && mark_ && number->mark != mark_)
            throw Contradiction("has another decimal mark than the rows before; give --decimal-mark");
        if (number->mark) mark_ = number->mark;
        return order;
    }
    Decimal thousandfold = number->value;
    thousandfold.exponent += 3;
    const std::strong_ordering other_order = compare(thousandfold, threshold);
    if (order == other_order) return order;
    if (!mark_ && number->mark == DecimalMark::point && table.format().delimiter() != ';') {
        mark_ = DecimalMark::point;
        has_presumed_point_ = table.format().delimiter() != 0;
        if (has_presumed_point_ && looks_continental(table, *number))
            table.file().notes().warn(fmt::format(
                "{}, {}: a test reads {} with a decimal point; if that marks thousands, give --decimal-mark comma",
                table.name(), table.place(table.line()), quote(field)));
    }
    if (!mark_)
        throw Contradiction("may have decimals or thousands, which decides a test; give --decimal-mark point or "
                            "--decimal-mark comma");
    return number->mark == mark_ ? order : other_order;
}

std::strong_ordering Threshold::compare_date(std::string_view field, const WrittenTime& date) {
    auto [time, open_date] = scan_time(field, has_packed_dates_);
    if (time.form == TimeForm::number) {
        if (options_->time_units.size() != 1)
            throw Contradiction("is a number, but a test compares it with a date; give one --time-unit");
        time = date_of(time.instant, options_->time_units.front());
    }
    if (!open_date) return in_utc(time) <=> in_utc(date);

    if ((orders_ & open_date->orders()).none())
        throw Contradiction("has its day and month in another order than the rows before; give --date-order");
    orders_ &= open_date->orders();
    std::optional<std::strong_ordering> found;
    for (const DateOrder order : {DateOrder::dmy, DateOrder::mdy, DateOrder::ymd}) {
        if (!orders_.test(static_cast<std::size_t>(order))) continue;
        WrittenTime closed = time;
        closed.instant.whole += open_date->midnight(order).value_or(0);
        if (const auto next = in_utc(closed) <=> in_utc(date); std::exchange(found, next).value_or(next) != next)
            throw Contradiction("may have the day or the month first, which decides a test; give --date-order");
    }
    return found.value_or(std::strong_ordering::equal);
}

Instant Threshold::in_utc(const WrittenTime& time) const {
    return {time.instant.whole - (time.form == TimeForm::local ? options_->utc_offset.value_or(0) : 0),
            time.instant.fraction};
}

} // namespace cli
