#include "input/values/timestamp.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "input/values/numeral.hpp"

#include <algorithm>
#include <chrono>
#include <span>
#include <string>
#include <tuple>

namespace cli {
namespace {

constexpr std::array<std::string_view, 12> months{"january",   "february", "march",    "april",
                                                  "may",       "june",     "july",     "august",
                                                  "september", "october",  "november", "december"};
constexpr std::array<std::string_view, 7> weekdays{"monday", "tuesday",  "wednesday", "thursday",
                                                   "friday", "saturday", "sunday"};

std::optional<std::int64_t> midnight_of(int year, int month, int day) {
    const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
    if (month > 12 || day > 31 || !date.ok()) return std::nullopt;
    return std::chrono::sys_seconds(std::chrono::sys_days(date)).time_since_epoch().count();
}

/// Two digits stand for 1969 to 2068, as in POSIX.
int full_year(int year) {
    if (year >= 100) return year;
    return year + (year < 69 ? 2000 : 1900);
}

int number_of(std::string_view digits) { return static_cast<int>(value_of(digits)); }

std::optional<OpenDate> take_open_date(std::string_view& text) {
    std::string_view rest = text;
    const std::string_view first = take_digits(rest);
    const std::string_view separator = rest.substr(0, 1);
    if (first.empty() || first.size() > 2 || (!take(rest, "/") && !take(rest, ".") && !take(rest, "-")))
        return std::nullopt;
    const std::string_view second = take_digits(rest);
    if (second.empty() || second.size() > 2 || !take(rest, separator)) return std::nullopt;
    const std::string_view third = take_digits(rest);
    if (third.size() != 2 && (third.size() != 4 || third.starts_with("00"))) return std::nullopt;
    text = rest;
    const auto part = [](std::string_view digits) { return static_cast<std::int16_t>(number_of(digits)); };
    return OpenDate{{part(first), part(second), part(third)}, separator.front(), first.size() + third.size() == 4};
}

/// Each member takes its part off the text, or throws `BadValue`.
class Parser {
public:
    explicit Parser(std::string_view text) : rest_(text) {}

    Timestamp timestamp() {
        if (name_among(weekdays)) skip(",. ");
        const std::optional<OpenDate> open_date = take_open_date(rest_);
        if (open_date && open_date->orders().none()) throw BadValue(no_day);
        const std::int64_t midnight = open_date ? 0 : date();
        if (!rest_.empty() && !has_clock_) {
            expect(take_any("Tt_:") || skip(", "));
            take(rest_, "at ");
            clock_and_zone();
        }
        expect(rest_.empty());
        time_.instant.whole += midnight;
        return {time_, open_date};
    }

    Instant time_of_day() {
        clock();
        expect(rest_.empty());
        return time_.instant;
    }

    int whole_offset() {
        const int seconds = offset();
        expect(rest_.empty());
        return seconds;
    }

    /// Whether one or two digits and a colon come next.
    [[nodiscard]] bool is_at_clock() const {
        std::string_view ahead = rest_;
        const std::size_t digits = take_digits(ahead).size();
        return digits > 0 && digits <= 2 && ahead.starts_with(':');
    }

private:
    static constexpr const char* no_day = "is not a day of the calendar";
    static constexpr const char* no_clock = "is not a time that a clock shows";

    static void expect(bool holds) {
        if (!holds) throw BadValue("is not a time; write a number, or a date such as 2019-01-15T23:59:59");
    }

    bool take_any(std::string_view any) {
        const bool found = !rest_.empty() && std::ranges::find(any, rest_.front()) != any.end();
        if (found) rest_.remove_prefix(1);
        return found;
    }

    /// Takes any run of these characters, and of spaces of any width.
    bool skip(std::string_view any) {
        const std::size_t size = rest_.size();
        while (take_any(any) || (!rest_.empty() && !is_digit(rest_.front()) && take_space(rest_))) {
        }
        return rest_.size() < size;
    }

    bool take_word(std::string_view word) {
        const bool found = equal_but_for_case(rest_.substr(0, word.size()), word);
        if (found) rest_.remove_prefix(word.size());
        return found;
    }

    /// Its number from 1. Three letters or more of it will do.
    std::optional<int> name_among(std::span<const std::string_view> names) {
        std::string_view ahead = rest_;
        const std::string_view word = take_while(ahead, is_letter);
        if (word.size() < 3) return std::nullopt;
        const auto found = std::ranges::find_if(
            names, [&](std::string_view name) { return equal_but_for_case(name.substr(0, word.size()), word); });
        if (found == names.end()) return std::nullopt;
        rest_ = ahead;
        return static_cast<int>(found - names.begin()) + 1;
    }

    [[nodiscard]] std::size_t digits_ahead() const {
        std::string_view ahead = rest_;
        return take_digits(ahead).size();
    }

    /// Takes just `count` digits.
    int fixed(std::size_t count) {
        std::string_view digits = rest_.substr(0, count);
        const int value = number_of(take_digits(digits));
        expect(digits.empty() && rest_.size() >= count);
        rest_.remove_prefix(count);
        return value;
    }

    /// Takes all digits, of which there are one or two.
    int small() {
        const std::string_view digits = take_digits(rest_);
        expect(!digits.empty() && digits.size() <= 2);
        return number_of(digits);
    }

    int day_beside_name() {
        const int day = small();
        std::ignore = take_word("st") || take_word("nd") || take_word("rd") || take_word("th");
        skip("-/.,");
        return day;
    }

    int last_year() {
        const std::size_t digits = digits_ahead();
        expect(digits == 2 || digits == 4);
        return digits == 2 ? full_year(fixed(2)) : fixed(4);
    }

    std::int64_t date() {
        int year = 0;
        std::optional<int> month = name_among(months);
        int day = 0;
        if (month) { // Jan 15, 2019, or as ctime has it, Jan 15 10:00:00 2019.
            skip("-/.");
            day = day_beside_name();
            if (is_at_clock()) clock_and_zone();
            skip("");
            year = last_year();
        } else if (digits_ahead() == 8) { // 20190115T100000.
            year = fixed(4);
            month = fixed(2);
            day = fixed(2);
        } else if (digits_ahead() == 4) {
            year = fixed(4);
            const std::string_view separator = rest_.substr(0, 1);
            expect(take_any("-/. "));
            month = name_among(months);
            if (!month) month = small();
            expect(take(rest_, separator));
            day = small();
        } else { // 15 January 2019 or 15-Jan-19.
            if (is_at_clock())
                throw BadValue("is a time of day with no date; give both columns, as in --time Date+Time");
            day = day_beside_name();
            month = name_among(months);
            skip("-/.,");
            year = last_year();
        }
        expect(month.has_value());
        const std::optional<std::int64_t> midnight = midnight_of(year, month.value_or(0), day);
        if (!midnight) throw BadValue(no_day);
        return *midnight;
    }

    void clock() {
        const bool is_packed = digits_ahead() >= 4;
        int hours = is_packed ? fixed(2) : small();
        const bool has_minutes = is_packed || take_any(":");
        const int minutes = has_minutes ? fixed(2) : 0;
        const bool has_seconds = is_packed ? digits_ahead() > 0 : take_any(":");
        const int seconds = has_seconds ? fixed(2) : 0;
        if (has_seconds && take_any(".,")) time_.instant.fraction = fraction();
        if (const std::optional<bool> is_afternoon = half_of_day()) {
            if (hours > 12) throw BadValue(no_clock);
            hours = (hours % 12) + (*is_afternoon ? 12 : 0);
        } else {
            expect(has_minutes);
        }
        // A leap second counts as the next minute's first, and 24:00 as the next day's.
        time_.instant.whole = (((hours * std::int64_t{60}) + minutes) * 60) + seconds;
        if (minutes > 59 || seconds > 60 || (hours > 23 && time_.instant != Instant{day_seconds, 0}))
            throw BadValue(no_clock);
        has_clock_ = true;
    }

    std::uint64_t fraction() {
        const std::string_view digits = take_digits(rest_);
        expect(!digits.empty());
        return instant_of({{}, digits, -static_cast<int>(digits.size())}).fraction;
    }

    std::optional<bool> half_of_day() {
        if (rest_.empty()) return std::nullopt;
        skip("");
        if (take_word("am") || take_word("a.m.")) return false;
        if (take_word("pm") || take_word("p.m.")) return true;
        return std::nullopt;
    }

    void clock_and_zone() {
        clock();
        skip("");
        if (rest_.empty() || is_digit(rest_.front())) return;
        time_.instant.whole -= offset();
        time_.form = TimeForm::zoned;
        skip("");
        if (rest_.starts_with('(') && rest_.ends_with(')')) rest_ = {}; // JavaScript adds the zone's name.
    }

    int offset() {
        const bool is_utc = take_word("z") || take_word("utc") || take_word("+utc") || take_word("gmt");
        const bool is_behind = take_any("-");
        if (!is_behind && !take_any("+")) {
            if (!is_utc && rest_.size() >= 2 && std::ranges::all_of(rest_, is_upper))
                throw BadValue("names its time zone, and such names are ambiguous; write an offset such as -05:00");
            expect(is_utc);
            return 0;
        }
        const int hours = digits_ahead() == 4 ? fixed(2) : small();
        const int minutes = take_any(":") || digits_ahead() > 0 ? fixed(2) : 0;
        if (hours > 23 || minutes > 59) throw BadValue(no_clock);
        std::ignore = take_word(" utc");
        return (is_behind ? -60 : 60) * ((60 * hours) + minutes);
    }

    std::string_view rest_;
    WrittenTime time_{{}, TimeForm::local};
    bool has_clock_ = false;
};

} // namespace

std::optional<std::int64_t> OpenDate::midnight(DateOrder order) const {
    const auto [first, second, third] = parts;
    if (order == DateOrder::dmy) return midnight_of(full_year(third), second, first);
    if (order == DateOrder::mdy) return midnight_of(full_year(third), first, second);
    return may_start_with_year ? midnight_of(full_year(first), second, third) : std::nullopt;
}

DateOrders OpenDate::orders() const {
    DateOrders valid;
    for (std::size_t i = 0; i < valid.size(); ++i) valid[i] = midnight(static_cast<DateOrder>(i)).has_value();
    return valid;
}

Timestamp scan_time(std::string_view text) {
    if (text.empty()) throw BadValue("is empty, where a time belongs");
    std::string_view rest = text;
    if (take_digits(rest).size() <= 18 && rest.empty())
        return {{{static_cast<std::int64_t>(value_of(text)), 0}, TimeForm::number}, std::nullopt};
    if (const bool is_date = rest.size() < text.size() && (rest.starts_with('-') || rest.starts_with('/')); !is_date) {
        std::string digits;
        if (const std::optional<Decimal> number = scan_bare_number(text, digits))
            return {{instant_of(*number), TimeForm::number}, std::nullopt};
    }
    return Parser(text).timestamp();
}

Timestamp scan_time(std::string_view text, bool has_packed_dates) {
    const bool is_packed = has_packed_dates && text.size() == 8 && std::ranges::all_of(text, is_digit) &&
                           (text.starts_with("19") || text.starts_with("20"));
    return is_packed ? Parser(text).timestamp() : scan_time(text);
}

WrittenTime parse_time(std::string_view text) {
    auto [time, open_date] = scan_time(trimmed(text));
    if (!open_date) return time;
    std::optional<std::int64_t> midnight;
    for (const DateOrder order : {DateOrder::dmy, DateOrder::mdy, DateOrder::ymd}) {
        const std::optional<std::int64_t> reading = open_date->midnight(order);
        if (reading && midnight && reading != midnight)
            throw BadValue("could be more than one day; write the year first, as in 2019-01-15");
        if (reading) midnight = reading;
    }
    time.instant.whole += midnight.value_or(0);
    return time;
}

std::optional<OpenDate> leading_open_date(std::string_view text) {
    const std::optional<OpenDate> date = take_open_date(text);
    return text.empty() || text.front() == ' ' || text.front() == 'T' ? date : std::nullopt;
}

std::optional<Instant> scan_time_of_day(std::string_view text) {
    Parser parser(text);
    return parser.is_at_clock() ? std::optional(parser.time_of_day()) : std::nullopt;
}

int parse_offset(std::string_view text) {
    try {
        return Parser(text).whole_offset();
    } catch (const BadValue&) {
        throw BadValue("is not an offset such as +01:00 or UTC");
    }
}

} // namespace cli
