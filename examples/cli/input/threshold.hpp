#pragma once

#include "base/instant.hpp"
#include "input/options.hpp"
#include "input/table_reader.hpp"

#include <compare>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace cli {

/// A number or a date, with which a test compares one column of one table.
///
/// A row is tested as it is read, so a field such as 1,234 or 1/2/2019 cannot wait for later rows to show its meaning.
/// If the earlier ones have not, and it makes a difference, that is an error.
class Threshold {
public:
    /// Throws `BadValue` if `text` is neither.
    Threshold(std::string text, const InputOptions& options);

    /// The column that is compared has only the date, and this one the time of day.
    void join(std::size_t time_of_day) { time_of_day_ = time_of_day; }

    /// In the column that is compared, 20240131 is a date.
    void unpack_dates() { has_packed_dates_ = true; }

    /// Compares the field with the threshold: unordered if the field is empty. Throws `BadRow` or `InputError`.
    [[nodiscard]] std::partial_ordering compare_with(const TableReader& table, std::size_t column);

    [[nodiscard]] bool has_presumed_point() const { return has_presumed_point_; }

private:
    std::strong_ordering compare_number(std::string_view field, const TableReader& table, std::size_t column);
    std::strong_ordering compare_date(std::string_view field, const WrittenTime& date);
    [[nodiscard]] Instant in_utc(const WrittenTime& time) const;

    std::string text_;
    const InputOptions* options_;
    std::optional<WrittenTime> date_;
    std::optional<std::size_t> time_of_day_;
    bool has_packed_dates_ = false;
    bool has_presumed_point_ = false;
    std::optional<DecimalMark> mark_; // What the fields so far have shown.
    DateOrders orders_;               // Likewise.
    std::string digits_;
};

} // namespace cli
