#pragma once

#include "input/columns.hpp"
#include "input/options.hpp"
#include "input/row_test.hpp"
#include "input/sheet.hpp"
#include "input/table/directory.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace cli {

/// Reads what a row says beside its interaction: whether it is kept, its mark, and the labels of its ends.
class Annotator {
public:
    /// Throws `UsageError` for a test that is none.
    Annotator(const InputOptions& options, Directory& directory, Notes& notes);

    /// Finds its columns in the next file, and adds them to `needed`. A test may name a column by its role.
    void turn_to(const Sheet& sheet, const Columns& columns, std::vector<std::size_t>& needed);

    [[nodiscard]] bool keeps(const Sheet& sheet);

    /// The number of the first mark that holds, from 1, or else 0.
    [[nodiscard]] std::uint32_t mark(const Sheet& sheet);

    /// For the source and the destination. Throws `BadRow`.
    void read_labels(const Sheet& sheet, const std::array<std::string_view, 2>& ends);

    /// Warns of the tests that have made no difference.
    void finish() const;

private:
    struct Test {
        RowTest test;
        std::size_t column = 0;
        bool has_held = false;
        bool has_failed = false;

        bool holds_in(const Sheet& sheet);
    };

    static std::vector<Test> tests_of(std::string_view option, const std::vector<std::string>& texts);

    const InputOptions* options_;
    Directory* directory_;
    Notes* notes_;
    std::vector<Test> filters_;
    std::vector<Test> marks_;
    std::vector<std::size_t> label_columns_;
    bool has_warned_of_labels_ = false;
    bool has_warned_of_marks_ = false;
};

} // namespace cli
