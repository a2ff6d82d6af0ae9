#pragma once

#include "input/columns.hpp"
#include "input/options.hpp"
#include "input/row_tests.hpp"
#include "input/table/directory.hpp"
#include "input/table_reader.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace cli {

/// Reads what a row says beside its interaction: whether it is kept, its mark, and the labels of its ends.
class Annotator {
public:
    /// Throws `UsageError` for a malformed test.
    Annotator(const RunInputs& options, Directory& directory, Notes& notes);

    /// Finds its columns in the next file, which has these options, and adds them to `needed`.
    void turn_to(const TableReader& table, const Columns& columns, const InputOptions& own,
                 std::vector<std::size_t>& needed);

    /// Whether it has anything to do in this file.
    [[nodiscard]] bool is_at_work() const { return filters_->size() + marks_.size() > 0 || !label_columns_.empty(); }

    [[nodiscard]] bool keeps(const TableReader& table) { return filters_->size() == 0 || filters_->all_hold(table); }

    /// The number of the first mark that holds, from 1, or else 0. Throws `BadRow`.
    [[nodiscard]] std::uint32_t mark(const TableReader& table);

    /// Reads the labels of the source and the destination. Returns the size of their text. Throws `BadRow`.
    std::size_t read_labels(const TableReader& table, const std::array<std::string_view, 2>& ends);

    /// Gives a vertex the label in a column of this row, if any. Returns the size of its text. Throws `BadRow`.
    std::size_t read_label(const TableReader& table, std::size_t column, std::string_view vertex);

    [[nodiscard]] bool has_presumed_point() const {
        return filters_->has_presumed_point() || marks_.has_presumed_point();
    }

    /// Warns of the tests that have made no difference.
    void finish() const;

private:
    RowTests& filters_of(const InputOptions& own);

    Directory* directory_;
    Notes* notes_;
    std::map<std::vector<std::string>, RowTests> all_filters_; // By their texts.
    RowTests* filters_;                                        // This file's.
    RowTests marks_;
    std::vector<NameId> mark_of_test_;
    std::vector<std::size_t> label_columns_;
    bool has_warned_of_labels_ = false;
    bool has_warned_of_marks_ = false;
};

} // namespace cli
