#pragma once

#include "base/wide.hpp"
#include "input/books/accounts.hpp"
#include "input/options.hpp"
#include "input/reading.hpp"
#include "input/table/rows.hpp"

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// A chunk's rows while they are assembled. They stay where they were read, and new ones are added behind them.
///
/// A line of a file may have given several rows: a payment, its fee and a balance, say. The first stands for the line.
class Draft {
public:
    /// Drafts the first `count` rows. Throws `OutOfRoom` if that takes more than `spare_bytes`, now or later.
    Draft(Rows& rows, std::size_t count, const Reading& reading, const InputOptions& options, Accounts& accounts,
          std::size_t spare_bytes);

    [[nodiscard]] Rows& rows() const { return *rows_; }
    [[nodiscard]] const Reading& reading() const { return *reading_; }
    [[nodiscard]] const InputOptions& options() const { return *options_; }
    [[nodiscard]] Accounts& accounts() const { return *accounts_; }

    /// In the order in which they are to run, which starts as that of time.
    [[nodiscard]] std::vector<RowIndex>& lines() { return lines_; }
    [[nodiscard]] const std::vector<RowIndex>& lines() const { return lines_; }

    /// The row after the line's last.
    [[nodiscard]] RowIndex end_of(RowIndex line) const;

    [[nodiscard]] RowKind kind(RowIndex row) const { return rows_->bookings[row].kind; }
    [[nodiscard]] Instant time(RowIndex row) const { return rows_->times[row]; }
    [[nodiscard]] NameId asset(RowIndex row) const { return rows_->asset(row); }
    [[nodiscard]] Wide units(RowIndex row) const { return rows_->amounts.units<Wide>(row); }
    [[nodiscard]] bool is_zero(RowIndex row) const { return rows_->amounts.is_zero(row); }

    /// A leg that a file lists is a line by itself, even where one record has a whole transaction.
    [[nodiscard]] bool is_listed_leg(RowIndex row) const {
        return kind(row) == RowKind::input || kind(row) == RowKind::output;
    }

    // The lines of statements.
    [[nodiscard]] bool is_outflow(RowIndex line) const { return kind(line) == RowKind::outflow; }
    [[nodiscard]] bool is_on_statement(RowIndex line) const {
        return is_outflow(line) || kind(line) == RowKind::inflow;
    }
    [[nodiscard]] NameId account(RowIndex line) const {
        return is_outflow(line) ? rows_->ends[line].source : rows_->ends[line].destination;
    }
    [[nodiscard]] bool is_refund(RowIndex line, RowIndex fee) const {
        return is_on_statement(line) && rows_->ends[fee].destination == account(line);
    }
    [[nodiscard]] NameId& counterparty(RowIndex line) const {
        return is_outflow(line) ? rows_->ends[line].destination : rows_->ends[line].source;
    }

    /// Returns the new row, which has no mark.
    RowIndex add_copy(RowIndex row);

    /// Adds a terminal vertex, if it is new.
    NameId terminal(std::string_view name);

    [[nodiscard]] std::size_t spare_bytes() const;

    /// Throws `OutOfRoom` unless this many bytes are spare.
    void expect_room(std::size_t bytes) const;

    /// "line 7 of in.csv". Plain transfers that were read before any other kind of file may have kept no lines.
    [[nodiscard]] std::string cite(RowIndex row) const;

    /// Throws an `InputError` that starts with the row's file and line.
    [[noreturn]] void fail(RowIndex row, std::string_view problem) const;

private:
    [[nodiscard]] bool continues_line(RowIndex row) const;
    [[nodiscard]] std::size_t bytes() const;
    void list_lines();

    Rows* rows_;
    std::size_t count_;
    const Reading* reading_;
    const InputOptions* options_;
    Accounts* accounts_;
    std::size_t most_bytes_;
    std::vector<RowIndex> lines_;
};

/// How often something happened, for a note.
struct Tally {
    std::size_t count = 0;
    std::string first; ///< Where.

    void add(const Draft& draft, RowIndex row) {
        if (count++ == 0) first = draft.cite(row);
    }
};

} // namespace cli
