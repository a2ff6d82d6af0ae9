#pragma once

#include "input/amount_reader.hpp"
#include "input/columns.hpp"
#include "input/decimal_marks.hpp"
#include "input/intake.hpp"
#include "input/line_scanner.hpp"
#include "input/row_digest.hpp"
#include "input/table/ends_queue.hpp"
#include "input/time_reader.hpp"

#include <array>
#include <chrono>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace cli {

/// Adds the rows that the lines of one file make, and reads what those of a line share. It keeps the doubts about
/// dates and amounts until they are settled. Its members throw `InputError`.
///
/// A line is read whole before any of its rows is added, so that a bad one leaves nothing behind.
class RowWriter {
public:
    /// All of a row but what its line gives it, and its amount, which the caller adds next.
    struct Entry {
        std::string_view source;
        std::string_view destination;
        NameId asset = 0;
        Booking booking = {};
        std::uint32_t tag = 0;
        std::uint64_t digest = 0;
    };

    /// What all the rows of a line may have.
    struct Line {
        std::uint32_t mark; ///< For an index file, the number by which `KeptLines` knows the line.
        std::uint64_t digest;
    };

    /// `own` are the file's options. The reading's shape has what the columns show.
    RowWriter(const TableReader& table, const Columns& columns, const InputOptions& own, std::optional<TimeUnit> unit,
              Intake& intake);

    /// For the amounts, and for a transfer's fee, which another program may have written.
    [[nodiscard]] DecimalMarks& marks() { return marks_; }
    [[nodiscard]] DecimalMarks& fee_marks() { return fee_marks_; }
    [[nodiscard]] const std::optional<TimeReader>& times() const { return time_; }

    /// It finds plain transfers only if the caller has nothing of its own to do with a line.
    [[nodiscard]] LineScanner scanner(bool are_lines_plain) const;

    /// Of some plain transfers just below the table's line: how many of the first `add_plain` can take.
    [[nodiscard]] std::size_t count_addable(std::span<const ScannedRecord> records) const;

    /// All the steps below, for each of them.
    void add_plain(std::span<const ScannedRecord> records);

    // The steps for a line, in their order.
    [[nodiscard]] std::string_view read_vertex(std::size_t column) const;
    void read_time();
    void read_tie_breaks();
    [[nodiscard]] NameId read_asset(std::optional<std::size_t> column, const Numeral& amount);
    void read_label(std::size_t column, std::string_view vertex);
    [[nodiscard]] Line read_rest(const std::array<std::string_view, 2>& ends);
    void check_unit(NameId asset, std::string_view unit) { intake_->guard.check(*table_, *columns_, asset, unit); }

    /// The number for a `Booking`. Without times, the line then has that of the transaction's first.
    [[nodiscard]] std::uint32_t transaction(std::string_view id);

    void add_spend(std::uint32_t spender, std::string_view spent_id);

    [[nodiscard]] bool has_transaction(std::string_view id) const { return rows_->transactions.find(id).has_value(); }

    /// Counts the line as kept. With --sorted, it checks the order of one that `moves` something.
    void keep_line(bool moves);
    void add(const Entry& entry);
    void add_one() { rows_->amounts.push_back({.high = "1", .low = {}}); }

    /// Throws `OutOfRoom` soon after the rows have outgrown the memory.
    void check_room() {
        constexpr std::size_t bytes_between_checks = std::size_t{1} << 18U;
        if (unchecked_bytes_ > bytes_between_checks) measure_room();
    }

    [[nodiscard]] bool has_doubts() const;

    // With --sorted.
    void yield_rows();
    void wait(); ///< The input has nothing more for now.

    /// Settles all doubts.
    void finish();

private:
    using Clock = std::chrono::steady_clock;

    [[nodiscard]] std::string_view asset_name(std::optional<std::size_t> column, const Numeral& amount) const;
    void add_optional_columns(const Entry& entry, std::span<const std::string_view> fields, std::size_t line);
    void measure_room();
    void check_order(Instant time, std::size_t line);
    void note_time_form();

    Intake* intake_;
    const InputOptions* options_; // The run's.
    Rows* rows_;
    const TableReader* table_;
    const Columns* columns_;
    EndsQueue ends_;
    RowDigest digest_;
    DecimalMarks marks_;
    DecimalMarks fee_marks_;
    std::optional<TimeReader> time_;
    std::vector<TimeReader> tie_breaks_;

    // Which of the optional columns the rows have.
    bool has_assets_;
    bool has_bookings_;
    bool has_tags_;
    bool has_places_;

    Timestamp line_time_;
    std::vector<Timestamp> line_ties_;
    std::size_t unchecked_bytes_ = 0;            // About as many have been added since `measure_room`.
    std::optional<std::size_t> first_unchecked_; // The first row whose order had to wait for its date.
    std::optional<Clock::time_point> doubting_since_;
};

} // namespace cli
