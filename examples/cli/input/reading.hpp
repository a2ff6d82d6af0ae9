// From files to rows.
#pragma once

#include "base/instant.hpp"
#include "base/notes.hpp"
#include "input/options.hpp"
#include "input/table/directory.hpp"
#include "input/table/rows.hpp"
#include "input/table/sorting.hpp"

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

namespace cli {

/// What the input has beyond plain transfers. A known layout may have it with no option, so it holds from the first
/// row.
struct Shape {
    bool has_assets = false;
    bool links_assets = false; ///< A conversion may lead from one to another, so all are one network.
    bool has_legs = false;
    bool has_statements = false;
    bool has_swaps = false; ///< The transfers of one transaction are netted.
    bool has_coins = false; ///< Its vertices are Bitcoin's outputs, or its addresses: fees and rewards are usual.

    [[nodiscard]] bool is_plain() const { return !links_assets && !has_legs && !has_statements && !has_swaps; }

    /// Adds what another input has.
    Shape& operator|=(const Shape& other) {
        for (const auto has : {&Shape::has_assets, &Shape::links_assets, &Shape::has_legs, &Shape::has_statements,
                               &Shape::has_swaps, &Shape::has_coins})
            this->*has |= other.*has;
        return *this;
    }

    static auto members(auto& self) {
        return std::tie(self.has_assets, self.links_assets, self.has_legs, self.has_statements, self.has_swaps,
                        self.has_coins);
    }
};

/// A transaction spends an output of another. Both are numbers as in a `Booking`.
struct Spend {
    std::uint32_t spender;
    std::uint32_t spent;

    static auto members(auto& self) { return std::tie(self.spender, self.spent); }
};

/// How the files were understood.
struct Reading {
    struct OfFile {
        std::string name;
        std::vector<std::string> traits = {};
        std::string columns;
        std::string source_column; ///< Of transfers, as an option would name it.
        bool has_lines;            ///< Or else only rows.
        bool has_trips;
        std::string sha256 = {};
        std::optional<TimeUnit> apparent_unit = {}; ///< Of its times, if they are numbers.
        /// As --swaps would name it, if the file has assets and transactions' hashes, and that option is not given.
        std::string hash_column = {};
        std::vector<std::string> amount_columns = {}; ///< Their names. With none, each row counts as 1.
        std::string unit = {};                        ///< That of all amounts, if they or their heading name one.

        // Of a statement.
        std::string headings = {};
        bool names_account = false;  ///< The account is the file's name.
        bool may_be_journal = false; ///< Only its headings have made it a statement.

        static auto members(auto& self) {
            return std::tie(self.name, self.traits, self.columns, self.source_column, self.has_lines, self.has_trips,
                            self.sha256, self.apparent_unit, self.hash_column, self.amount_columns, self.unit,
                            self.headings, self.names_account, self.may_be_journal);
        }
    };

    /// The rows that --skip-bad skipped for one reason.
    struct Skipped {
        std::string reason;
        std::size_t rows;
        std::string first; ///< Where.

        static auto members(auto& self) { return std::tie(self.reason, self.rows, self.first); }
    };

    Shape shape;
    std::vector<OfFile> files;
    std::vector<RowRange> newest_first;
    std::vector<Spend> spends;
    std::optional<bool> counts_satoshis; ///< Or else bitcoins, once a file has had either.
    std::optional<TimeForm> time_form;
    std::vector<Skipped> skipped;
    std::size_t rows = 0;     ///< Those that were kept.
    std::size_t filtered = 0; ///< By --where, or since they moved nothing.
    std::uint64_t digest = 0; ///< Of all rows, if it is kept.

    [[nodiscard]] std::size_t skipped_rows() const;
    [[nodiscard]] std::size_t all_rows() const { return rows + filtered + skipped_rows(); }

    static auto members(auto& self) {
        return std::tie(self.shape, self.files, self.newest_first, self.spends, self.counts_satoshis, self.time_form,
                        self.skipped, self.rows, self.filtered);
    }
};

class KeptLines;

/// Where each file runs newest first, and they are the pages of one export, makes one range of them all.
void join_pages(Reading& reading, const Times& times);

/// Adds the rows of all files, in their order. With --sorted it calls `yield_rows` now and then, which removes them.
/// `kept` is null unless an index file is being made. Throws `InputError` or `OutOfRoom`.
void read_files(const RunInputs& options, Rows& rows, Directory& directory, Reading& reading, Notes& notes,
                std::function<void()> yield_rows, KeptLines* kept = nullptr);

} // namespace cli
