#pragma once

#include "input/amount_reader.hpp"
#include "input/columns.hpp"
#include "input/row_tests.hpp"

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace cli {

/// An amount that goes into an account or out of it.
struct Movement {
    Numeral amount; ///< Its unit may be from the heading, or from the column of currencies.
    bool is_out = false;
    AmountReader* reader = nullptr; ///< The reader that has read the amount, and must add it.
};

/// Reads how much a leg or a statement's line moves, and which way: by a sign, by which of two columns has the amount,
/// by a word such as Debit, or by the test of --out-if. Its members throw `BadRow` or `InputError`.
class MovementReader {
public:
    /// Adds the column of --out-if to `needed`.
    MovementReader(const TableReader& table, const Columns& columns, const InputOptions& own, DecimalMarks& marks,
                   std::vector<std::size_t>& needed);

    /// Whether the line has no amount at all.
    [[nodiscard]] bool is_blank() const;

    /// Where there are two columns, a blank line moves 0.
    [[nodiscard]] Movement read();

    /// For a blank line.
    [[nodiscard]] Movement nothing();

    /// Whether some amount has gone out, and some in.
    [[nodiscard]] bool has_gone(bool out) const { return has_gone_.at(out ? 1 : 0); }

    /// After the last line: throws if mixed signs leave it unclear which amounts are reversals.
    void check_signs() const;

    /// Says in a note which columns were read, and which way round.
    void report() const;

private:
    /// The signs of the amounts that are stated to go in one direction.
    struct Signs {
        std::size_t column = 0;
        std::size_t first_line = 0;
        bool is_first_negative = false;
        std::size_t like_first = 0; // The first counts too.
        std::size_t reversals = 0;
    };

    [[nodiscard]] Movement read_sides();
    [[nodiscard]] Movement read_one();
    [[nodiscard]] std::optional<bool> stated_direction(bool is_negative);
    [[nodiscard]] bool goes_out(bool is_stated_out, const AmountReader& reader);
    void check_signs_of(bool is_stated_out) const;
    [[nodiscard]] Movement with_unit(Movement movement) const;
    [[nodiscard]] std::string directions() const;

    const TableReader* table_;
    const Columns* columns_;
    bool has_units_;
    std::vector<AmountReader> readers_; // For the quantity, or for what goes in and then for what goes out.
    std::optional<RowTests> out_if_;

    // By whether it goes out.
    std::array<Signs, 2> signs_;
    std::array<bool, 2> has_gone_{};

    // Where a column such as Type may or may not give the direction.
    bool has_signs_ = false;
    std::optional<std::size_t> first_by_word_; // The first line that went out by its word alone.
    std::string doubt_;                        // About the first line whose word is no direction.
};

} // namespace cli
