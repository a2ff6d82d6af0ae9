// Exports that are known by their headers, and the usual headings of statements and journals.
#pragma once

#include "input/headings.hpp"
#include "input/nested_legs.hpp"
#include "input/values/timestamp.hpp"

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

namespace cli {

/// What a table's rows are.
enum class Form : std::uint8_t { transfers, legs, statement };

/// A role has keys as `Headings` takes them, the best first. Where a statement's layout leaves a role empty, the usual
/// keys hold.
struct KnownLayout {
    std::string_view name;
    std::string_view headings = {}; ///< A table that has all these is of this layout.
    Form form = Form::transfers;
    const Nesting* nesting = nullptr;

    std::string_view transaction = {}; ///< In a known layout, all of them together.
    std::string_view time = {};
    std::string_view account = {};
    std::string_view pocket = {};
    std::string_view payer = {};
    std::string_view payee = {};
    std::string_view counterparty = {};
    std::string_view amount = {};
    std::string_view in = {};
    std::string_view out = {};
    std::string_view direction = {};
    std::string_view balance = {};
    std::string_view fee = {};
    std::string_view currency = {};
    std::string_view decimals = {};
    std::string_view arrives = {};
    std::string_view arrives_as = {};
    std::string_view arrives_decimals = {};
    std::string_view coin = {};      ///< All of them together. Only Bitcoin's layouts have it.
    std::string_view block = {};     ///< Its number, which orders equal times.
    std::string_view index = {};     ///< A transaction's place in its block.
    std::string_view leg_index = {}; ///< A leg's place among its transaction's inputs or outputs.

    /// The rows that moved nothing, with bars between. Each is `heading=value`, in any letter case, and holds only
    /// where the table has that heading. A value that ends in * is a beginning.
    std::string_view failed = {};
    std::string_view pending = {};
    std::string_view others = {};
    std::string_view call_type = {}; ///< The heading of the column that names the kind of call.

    std::optional<DateOrder> date_order = {}; ///< For where no date shows it.
    bool counts_entries = false;              ///< Its ids start again in each file.
    bool counts_whole_coins = false;          ///< Bitcoin's other layouts count satoshis.
    bool is_unordered = false;                ///< The order of its rows says nothing of their times.
};

[[nodiscard]] std::span<const KnownLayout> known_layouts();

/// Null if there is none.
[[nodiscard]] const KnownLayout* find_known_layout(const Headings& headings);

// The headings of any bank's statement, and of any journal.
[[nodiscard]] const KnownLayout& usual_statement();
[[nodiscard]] const KnownLayout& usual_journal();

} // namespace cli
