// What the user says about the input. Whatever is left empty, the reader finds out or asks for.
#pragma once

#include "base/allowance.hpp"
#include "base/instant.hpp"
#include "input/values/epoch.hpp"
#include "input/values/numeral.hpp"
#include "input/values/timestamp.hpp"

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

// The vertices that tinprov adds.
inline constexpr std::string_view fees_vertex = "(fees)";
inline constexpr std::string_view swaps_vertex = "(swaps)";
inline constexpr std::string_view repaid_vertex = "(repaid)";
inline constexpr std::string_view transit_vertex = "(in transit)";

/// Each transfer in transit waits at a vertex of its own. Their names are `transit_vertex`, this byte and a number,
/// and are shown without the last two. No name in a file has the byte, which is not UTF-8.
inline constexpr char twin_separator = '\xFF';

/// The twin through which each transfer leaves if the policy may be `lifo`. No other twin has the number 0.
inline constexpr std::string_view turning_vertex = "(in transit)\xFF"
                                                   "0";

enum class InputFormat : std::uint8_t { csv, jsonl, parquet };

/// How a file lays out its table.
struct Dialect {
    std::optional<InputFormat> format;
    std::string encoding;
    std::optional<char> delimiter; ///< A space stands for any run of spaces and tabs.
    std::optional<std::size_t> skip_lines;
    std::optional<bool> header;
    std::optional<std::string> comment; ///< Empty if there are no comments.
};

/// Each is a name, a position from 1, "none" where that is allowed, or empty for the usual names.
struct ColumnChoices {
    std::string source;
    std::string destination;
    std::string time;
    std::string quantity;
    std::string asset;
    std::vector<std::string> tie_breaks;
    std::string fee = {};
    std::vector<std::string> labels = {}; ///< None, or the source's and the destination's.
    std::string decimals = {};
    std::vector<std::string> shown = {}; ///< Kept as text, to cite each row by.

    // Legs and statements.
    std::string transaction = {};
    std::string account = {};
    std::string in = {};
    std::string out = {};
    std::string counterparty = {};
    std::string balance = {};

    // Conversions.
    std::string arrives = {};
    std::string arrives_as = {};
    std::string swaps = {};

    [[nodiscard]] bool converts() const { return !arrives.empty() || !arrives_as.empty(); }

    /// The NAME of `--account name=NAME`, which gives a statement's account in place of a column. Otherwise empty.
    [[nodiscard]] std::string_view account_name() const {
        constexpr std::string_view prefix = "name=";
        return account.starts_with(prefix) ? std::string_view(account).substr(prefix.size()) : std::string_view();
    }
};

struct InputOptions {
    std::vector<std::string> files;
    Dialect dialect;
    ColumnChoices columns;
    std::vector<std::string> where;
    std::vector<std::string> marks;
    std::vector<std::string> mark_names; ///< None, or one for each test. Tests of one name are one mark.
    bool skips_bad = false;
    bool keeps_failed = false;
    bool is_distinct = false;
    std::vector<TimeUnit> time_units; ///< None, one for all files, or one for each.
    std::optional<DateOrder> date_order;
    std::optional<int> utc_offset;
    std::optional<DecimalMark> decimal_mark;
    std::optional<int> decimals;
    bool is_sorted = false;
    bool counts_repeats = false;
    bool may_grow = false; ///< The files may grow, and be read again by a later run.
    bool keeps_places = false;
    bool keeps_checksums = false;
    bool keeps_references = false; ///< In place of --show: each row's hash or reference, where a file has one.
    bool keeps_digest = false;
    bool has_stored_labels = false;    ///< In an index file.
    bool has_earlier_vertices = false; ///< Opening balances or a state may number some before the rows do.
    Allowance memory;
    std::size_t threads = 1;

    std::string out_if; ///< The test of --out-if.
    bool has_coins = false;
    std::optional<Instant> match_within;
    bool may_stack = false;       ///< Lots may be tracked under lifo.
    bool ignores_amounts = false; ///< A vertex is then never empty, so no two transfers may wait at the same one.
    std::vector<std::string> overdrafts;

    /// What answers call each test's mark.
    [[nodiscard]] const std::vector<std::string>& names_of_marks() const {
        return mark_names.empty() ? marks : mark_names;
    }

    [[nodiscard]] bool has_assets() const { return !columns.asset.empty() && columns.asset != "none"; }
    [[nodiscard]] bool has_labels() const { return !columns.labels.empty() || has_coins || has_stored_labels; }
    [[nodiscard]] bool has_times() const { return columns.time != "none"; }

    /// Without times, equal rows are the rule, and finding them would take memory for all.
    [[nodiscard]] bool finds_repeats() const { return has_times() || is_distinct || counts_repeats; }
};

class IndexFile;

/// The options of the whole run, and those of its files.
struct RunInputs : InputOptions {
    /// From a case file: none, or for each file the options by which it is read.
    std::vector<InputOptions> of_files;

    /// The one file, if that is an index.
    std::shared_ptr<const IndexFile> index;

    [[nodiscard]] const InputOptions& of_file(std::size_t number) const {
        return of_files.empty() ? *this : of_files[number];
    }
};

} // namespace cli
