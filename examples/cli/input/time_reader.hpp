#pragma once

#include "input/options.hpp"
#include "input/table/times.hpp"
#include "input/table_reader.hpp"
#include "input/values/timestamp.hpp"

#include <bitset>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// Reads a table's column of times, and decides over all of it whether the day or the month comes first.
class TimeReader {
public:
    struct Where {
        std::size_t column;
        std::optional<std::size_t> time_of_day = {}; ///< Another column, which follows the date.
        bool is_tie_break = false;                   ///< Then a time of day will do alone.
        std::optional<TimeUnit> unit = {};           ///< With it, a number is a date.
        bool has_packed_dates = false;               ///< Then 20240131 is a date.
        std::optional<DateOrder> usual_order = {};   ///< The layout's, for where no date shows any.
    };

    TimeReader(const TableReader& table, Where where, const InputOptions& options, Times& times);

    /// A copy of what the times so far have shown, for any thread.
    struct Known {
        Where where;
        std::optional<int> utc_offset;
        std::optional<TimeForm> form;
        bool has_numbers;
        std::bitset<20> lengths; ///< Of the whole numbers that can teach nothing more.

        /// The time as it is written. Throws `BadValue`.
        [[nodiscard]] std::optional<Timestamp> scan(std::span<const std::string_view> fields) const;

        /// Whether reading it would teach nothing. It then becomes what `read` would give. Throws `BadValue`.
        [[nodiscard]] bool settles(Timestamp& time, std::span<const std::string_view> fields) const;
    };

    [[nodiscard]] Known known() const {
        return {where_, utc_offset_, form_, first_number_.has_value(),
                may_be_packed_dates_ ? std::bitset<20>() : lengths_};
    }

    /// Adds a time that `Known::settles`.
    void add_settled(Instant time) {
        ++of_that_form_;
        times_->push_back(time);
    }

    /// This row's. Throws `BadRow` or `InputError`.
    [[nodiscard]] Timestamp read();

    /// The same from what `Known::scan` has given.
    [[nodiscard]] Timestamp read(const Timestamp& scanned);

    /// Adds what `read` gave. One whose date is still open has it from `settle` on.
    void add(const Timestamp& time);

    /// Whether some dates wait for a row that shows their order.
    [[nodiscard]] bool has_doubts() const { return !doubts_.empty() && orders_.count() > 1; }

    [[nodiscard]] std::size_t bytes() const { return doubts_.capacity() * sizeof(Doubt); }

    /// Gives the open dates their values. Throws `InputError` if nothing shows or suggests them.
    void settle();
    void finish();

    /// After `finish`: the time of a row that was not read, if it has one.
    [[nodiscard]] std::optional<Instant> glance(std::string_view text) const;

    /// The unit that the first number looks like.
    [[nodiscard]] std::optional<TimeUnit> apparent_unit() const {
        return first_number_ ? likely_unit(*first_number_) : std::nullopt;
    }

    /// After `finish`: that of day and month, if only one is left.
    [[nodiscard]] std::optional<DateOrder> order() const;

    /// That of the first time. The others agree.
    [[nodiscard]] std::optional<TimeForm> form() const { return form_; }

private:
    struct Doubt {
        RowIndex row;
        OpenDate date;
    };

    struct Evidence {
        std::size_t line = 0;
        std::string text;
    };

    Timestamp parse(std::string_view text);
    Timestamp interpret(Timestamp time, std::string_view text);
    void check_form(TimeForm form);
    void note_digits(std::string_view text, std::int64_t number);
    void warn_of_odd_numbers() const;
    void narrow_orders(Timestamp& time, const OpenDate& date, std::string_view text);
    void consult_other_columns(char separator);
    void choose_order();

    const TableReader* table_;
    Where where_;
    std::optional<int> utc_offset_;
    Times* times_;
    std::string joined_;

    std::optional<TimeForm> form_;
    std::size_t of_that_form_ = 0;
    std::size_t of_other_forms_ = 0;

    std::optional<Instant> first_number_;
    std::bitset<20> lengths_; // Of the whole numbers.
    bool may_be_packed_dates_ = true;

    bool is_order_given_;
    bool has_guessed_ = false;
    DateOrders orders_; // Those that fit every date so far.
    Evidence narrowed_by_;
    DateOrders other_orders_ = DateOrders().set(); // The same for other columns' dates.
    Evidence others_narrowed_by_;
    std::vector<Doubt> doubts_;
    std::optional<Evidence> first_doubt_; // That the order makes a difference to.
};

} // namespace cli
