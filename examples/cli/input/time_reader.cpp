#include "input/time_reader.hpp"

#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace cli {
namespace {

// By `DateOrder`.
constexpr std::array<std::string_view, 3> order_phrases{"day first", "month first", "year first"};

DateOrder first_of(DateOrders orders) { return static_cast<DateOrder>(std::countr_zero(orders.to_ulong())); }
DateOrders only(DateOrder order) { return DateOrders().set(static_cast<std::size_t>(order)); }

std::string listed(DateOrders orders, const std::array<std::string_view, 3>& words) {
    std::vector<std::string_view> chosen;
    for (std::size_t i = 0; i < orders.size(); ++i)
        if (orders[i]) chosen.push_back(words.at(i));
    return fmt::format("{}", fmt::join(chosen, " or "));
}

bool is_one_day_in_all(const OpenDate& date, DateOrders orders) {
    for (std::size_t i = 0; i < orders.size(); ++i)
        if (orders[i] && date.midnight(static_cast<DateOrder>(i)) != date.midnight(first_of(orders))) return false;
    return true;
}

/// Throws `BadValue`.
WrittenTime as_meant(const WrittenTime& time, std::optional<int> utc_offset, std::optional<TimeUnit> unit) {
    if (utc_offset && time.form == TimeForm::local)
        return {{time.instant.whole - *utc_offset, time.instant.fraction}, TimeForm::zoned};
    return unit && time.form == TimeForm::number ? date_of(time.instant, *unit) : time;
}

} // namespace

TimeReader::TimeReader(const TableReader& table, Where where, const InputOptions& options, Times& times)
    : table_(&table), where_(where), utc_offset_(options.utc_offset), times_(&times),
      is_order_given_(options.date_order.has_value()),
      orders_(options.date_order ? only(*options.date_order) : DateOrders().set()) {}

std::optional<Timestamp> TimeReader::Known::scan(std::span<const std::string_view> fields) const {
    if (where.time_of_day || where.column >= fields.size() || fields[where.column].empty()) return std::nullopt;
    return scan_time(fields[where.column], where.has_packed_dates);
}

bool TimeReader::Known::settles(Timestamp& time, std::span<const std::string_view> fields) const {
    const std::size_t length = fields[where.column].size();
    const bool is_number = time.time.form == TimeForm::number;
    const bool is_whole = is_number && time.time.instant.fraction == 0;
    if (time.open_date || (is_whole && (length >= lengths.size() || !lengths[length])) || (is_number && !has_numbers))
        return false;
    const WrittenTime meant = as_meant(time.time, utc_offset, where.unit);
    if (meant.form == form) time.time = meant;
    return meant.form == form;
}

Timestamp TimeReader::read(const Timestamp& scanned) {
    return table_->read(where_.column, [&](std::string_view text) { return interpret(scanned, text); });
}

Timestamp TimeReader::read() {
    if (!where_.time_of_day) return table_->read(where_.column, [this](std::string_view text) { return parse(text); });
    const std::string_view clock = table_->read(*where_.time_of_day, [](std::string_view text) {
        if (text.empty() || text.substr(0, 3).find(':') == std::string_view::npos)
            throw BadValue("is not a time of day to go with the date; see --time");
        return text;
    });
    return table_->read(where_.column,
                        [&](std::string_view date) { return parse(joined_.assign(date).append(" ").append(clock)); });
}

Timestamp TimeReader::parse(std::string_view text) {
    if (where_.is_tie_break && text.empty()) throw BadValue("is empty, where a tie-break belongs");
    const std::optional<Instant> clock = where_.is_tie_break ? scan_time_of_day(text) : std::nullopt;
    return interpret(clock ? Timestamp{{*clock, TimeForm::number}, {}} : scan_time(text, where_.has_packed_dates),
                     text);
}

/// Reads a time as the options and the times so far show, and learns from it.
Timestamp TimeReader::interpret(Timestamp time, std::string_view text) {
    const WrittenTime written = time.time;
    time.time = as_meant(written, utc_offset_, where_.unit);
    check_form(time.time.form);
    if (written.form == TimeForm::number) {
        if (!first_number_) first_number_ = written.instant;
        if (written.instant.fraction == 0) note_digits(text, written.instant.whole);
    }
    if (time.open_date) narrow_orders(time, *time.open_date, text);
    return time;
}

void TimeReader::check_form(TimeForm form) {
    if (!form_) form_ = form;
    if (form == *form_) {
        ++of_that_form_;
        return;
    }
    const std::string problem = fmt::format("is {}, but the first time is {}", describe(form), describe(*form_));
    if (form != TimeForm::number && form_ != TimeForm::number)
        throw Contradiction(problem + "; say with --utc-offset what those without one mean");
    ++of_other_forms_;
    throw BadValue(problem + "; write them all one way, or see --time-unit");
}

void TimeReader::note_digits(std::string_view text, std::int64_t number) {
    if (text.size() < lengths_.size()) lengths_[text.size()] = true;
    if (!may_be_packed_dates_) return;
    const auto part = [&](std::int64_t unit, std::int64_t end) {
        return static_cast<std::int16_t>(number / unit % end);
    };
    const OpenDate date{{part(1'000'000, 100), part(10'000, 100), part(1, 10'000)}, 0, false};
    may_be_packed_dates_ =
        number > 0 && number < 100'000'000 && date.parts[2] >= 1970 && date.parts[2] < 2070 && date.orders().any();
}

void TimeReader::warn_of_odd_numbers() const {
    const auto warn = [this](std::string_view doubt) {
        table_->file().notes().warn(fmt::format("{}: {} is ordered as numbers, but {}", table_->name(),
                                                table_->column_name(where_.column), doubt));
    };
    if (lengths_.any() && may_be_packed_dates_ && !where_.unit)
        warn("they look like dates with the year last; write those with separators");
    std::vector<std::string_view> units; // A date of our days has 10 digits in seconds, and 3 more in each finer unit.
    for (std::size_t unit = 0; unit < time_unit_names.size(); ++unit)
        if (const std::size_t digits = 10 + (3 * unit);
            lengths_[digits] && (unit == 0 || (!lengths_[digits - 1] && !lengths_[digits - 2])))
            units.push_back(describe(static_cast<TimeUnit>(unit)));
    if (units.size() > 1) warn(fmt::format("some look like {}", fmt::join(units, " and some like ")));
}

std::optional<Instant> TimeReader::glance(std::string_view text) const {
    try {
        auto [time, date] = scan_time(text, where_.has_packed_dates);
        if (where_.unit && time.form == TimeForm::number) time = date_of(time.instant, *where_.unit);
        const std::optional<std::int64_t> midnight = date ? date->midnight(first_of(orders_)) : 0;
        if (!midnight || where_.time_of_day || (time.form == TimeForm::number) != (form_ == TimeForm::number))
            return std::nullopt;
        time.instant.whole += *midnight - (time.form == TimeForm::local ? utc_offset_.value_or(0) : 0);
        return time.instant;
    } catch (const BadValue&) {
        return std::nullopt;
    }
}

void TimeReader::narrow_orders(Timestamp& time, const OpenDate& date, std::string_view text) {
    if (orders_.count() > 1) {
        if (const DateOrders left = orders_ & date.orders(); left.any() && left != orders_) {
            orders_ = left;
            narrowed_by_ = {table_->line(), std::string(text)};
        }
    }
    const std::optional<std::int64_t> midnight = date.midnight(first_of(orders_));
    if (!midnight && is_order_given_)
        throw BadValue(fmt::format("is no date with the {}; see --date-order", listed(orders_, order_phrases)));
    if (!midnight)
        throw Contradiction(fmt::format("has the {}, but {} on {} has the {}; give --date-order",
                                        listed(date.orders(), order_phrases), quote(narrowed_by_.text),
                                        table_->place(narrowed_by_.line), listed(orders_, order_phrases)));
    if (orders_.count() > 1) return consult_other_columns(date.separator);
    time.time.instant.whole += *midnight;
    time.open_date.reset();
}

void TimeReader::consult_other_columns(char separator) {
    for (std::size_t column = 0; column < table_->fields().size(); ++column) {
        const std::optional<OpenDate> date = leading_open_date((*table_)[column]);
        if (column == where_.column || !date || date->separator != separator) continue;
        if (const DateOrders orders = date->orders(); orders.any() && (other_orders_ & orders) != other_orders_) {
            other_orders_ &= orders;
            others_narrowed_by_ = {table_->line(), std::string((*table_)[column])};
        }
    }
}

void TimeReader::add(const Timestamp& time) {
    if (time.open_date) {
        doubts_.push_back({static_cast<RowIndex>(times_->size()), *time.open_date});
        if (!first_doubt_ && !is_one_day_in_all(*time.open_date, orders_))
            first_doubt_ = {table_->line(), std::string((*table_)[where_.column])};
    }
    times_->push_back(time.time.instant);
}

void TimeReader::finish() {
    if (of_other_forms_ > of_that_form_)
        table_->file().fail(fmt::format("has {} for its first time, unlike most of the others; remove that row",
                                        describe(form_.value_or(TimeForm::number))));
    warn_of_odd_numbers();
    if (doubts_.empty() && !has_guessed_) choose_order();
    settle();
}

void TimeReader::settle() {
    if (doubts_.empty()) return;
    choose_order();
    for (const auto& [row, date] : std::exchange(doubts_, {}))
        times_->shift(row, date.midnight(first_of(orders_)).value_or(0));
    first_doubt_.reset();
}

/// Leaves one order, unless all that are left give the same dates.
std::optional<DateOrder> TimeReader::order() const {
    for (const DateOrder order : {DateOrder::dmy, DateOrder::mdy, DateOrder::ymd})
        if (orders_ == only(order)) return order;
    return std::nullopt;
}

void TimeReader::choose_order() {
    const auto guess = [&](DateOrders orders, std::string_view reason, const Evidence& evidence) {
        table_->file().add_guess(fmt::format("dates have the {}, as {}", listed(orders, order_phrases), reason),
                                 "--date-order");
        orders_ = orders;
        narrowed_by_ = evidence;
        has_guessed_ = true;
    };
    const auto shown_by = [](const Evidence& evidence) { return fmt::format("{} shows", quote(evidence.text)); };
    if (is_order_given_) return;
    if (orders_.count() == 1) return guess(orders_, shown_by(narrowed_by_), narrowed_by_);
    const auto is_clear = [&](const Doubt& doubt) { return is_one_day_in_all(doubt.date, orders_); };
    if (!first_doubt_ || std::ranges::all_of(doubts_, is_clear)) return;
    if (const DateOrders both = orders_ & other_orders_; both.count() == 1)
        return guess(both, shown_by(others_narrowed_by_), others_narrowed_by_);

    if (where_.usual_order && (orders_ & other_orders_ & only(*where_.usual_order)).any())
        return guess(only(*where_.usual_order), "is usual with these columns", *first_doubt_);
    const auto is_dotted = [](const Doubt& doubt) { return doubt.date.separator == '.'; };
    if (const DateOrders usual = only(DateOrder::dmy);
        (orders_ & other_orders_ & usual).any() && std::ranges::all_of(doubts_, is_dotted))
        return guess(usual, "is usual with dots", *first_doubt_);
    throw InputError(table_->message(first_doubt_->line, where_.column, first_doubt_->text,
                                     fmt::format("may have the {}, and no other date shows which; give --date-order {}",
                                                 listed(orders_, order_phrases), listed(orders_, date_order_names))));
}

} // namespace cli
