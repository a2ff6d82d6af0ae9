// Which column holds what.
#pragma once

#include "input/known_layouts.hpp"
#include "input/options.hpp"
#include "input/table_reader.hpp"

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace cli {

/// A file of legs or a statement has no `source` and `destination`.
struct Columns {
    Form form = Form::transfers;
    const KnownLayout* layout = nullptr; ///< If the headings are those of one.

    std::size_t source = 0;
    std::size_t destination = 0;
    std::optional<std::size_t> time;
    std::optional<std::size_t> time_of_day; ///< Where `time` has only the date.
    std::optional<std::size_t> quantity;
    std::optional<std::size_t> quantity_out; ///< Where `quantity` has only what comes in to one account.
    std::optional<std::size_t> asset;
    std::optional<std::size_t> fee;
    std::optional<std::size_t> fee_factor; ///< Where `fee` has only a count, such as of gas, and this its price.
    std::optional<std::size_t> decimals;
    std::vector<std::size_t> shown;
    std::vector<std::size_t> tie_breaks;
    std::vector<std::size_t> likely_assets;       ///< With no --asset, those that must each hold only one.
    std::vector<std::size_t> doubtful_currencies; ///< Among those: several, of which only one may be the amount's.
    std::optional<std::size_t> contract;          ///< Where `asset` has only a token's symbol or name.
    std::optional<std::size_t> symbol;            ///< Where `asset` has contracts, which a chain's own coin lacks.

    std::vector<std::size_t> transaction; ///< Together they have its id.
    std::optional<std::size_t> hash;      ///< A transaction's, where the rows are not grouped by it.
    std::optional<std::size_t> arrives;
    std::optional<std::size_t> arrives_as;
    std::optional<std::size_t> arrives_decimals;

    std::optional<std::size_t> account;
    std::string account_name; ///< Of a statement's lines that have none in that column.
    bool is_named_by_file = false;
    std::optional<std::size_t> pocket; ///< A part of the account, with a balance of its own.
    std::optional<std::size_t> in;     ///< With `out`, in place of a signed `quantity`. One may be missing.
    std::optional<std::size_t> out;
    std::optional<std::size_t> direction; ///< It has words such as Debit and Credit.
    bool may_lack_direction = false;      ///< That column may have other words, and the amounts signs.
    std::optional<std::size_t> balance;
    std::optional<std::size_t> currency;
    std::vector<std::size_t> payers;   ///< The first that is not empty has the counterparty of an inflow.
    std::vector<std::size_t> payees;   ///< The same for an outflow.
    std::vector<std::size_t> coin;     ///< With --coins: together they name an output.
    std::optional<std::size_t> spent;  ///< An input's coin, where only that shows the order within a block.
    std::vector<std::size_t> of_entry; ///< Those that a transaction may have only in its first row.
    bool has_blocks = false;           ///< Their numbers, as the first of `tie_breaks`.
    bool has_leg_index = false;        ///< As the last of `tie_breaks`.
    bool has_packed_dates = false;
    bool is_guess = false; ///< It is only guessed to be a statement. A negative amount would confirm that.

    [[nodiscard]] bool converts() const { return arrives || arrives_as; }
    [[nodiscard]] bool is_one_sided() const { return in.has_value() != out.has_value(); }

    /// What an index file keeps: all that a test needs.
    static auto members(auto& self) {
        return std::tie(self.form, self.source, self.destination, self.time, self.time_of_day, self.quantity,
                        self.quantity_out, self.asset, self.fee, self.fee_factor, self.shown, self.transaction,
                        self.account, self.balance, self.payers, self.payees, self.has_packed_dates);
    }

    /// The columns that are read.
    [[nodiscard]] std::vector<std::size_t> all() const;

    static constexpr std::string_view roles =
        "source destination time quantity asset fee account counterparty transaction balance";

    /// The one column that has one of the `roles`.
    [[nodiscard]] std::optional<std::size_t> with_role(std::string_view role) const;
};

/// Whether the table's headings are those of trips by taxi or by bicycle.
[[nodiscard]] bool has_trips(const Columns& columns, const TableReader& table);

[[nodiscard]] Expectation expectation_of(const InputOptions& options);

/// The column that an option names, or the columns of A+B.
[[nodiscard]] std::vector<std::size_t> joined_columns(const TableReader& table, std::string_view option,
                                                      std::string_view given);

/// Throws an `InputError` that asks for `option`, since no heading names the column of the `noun`, such as "time".
[[noreturn]] void ask_for_role(const TableReader& table, std::string_view option, std::string_view noun);

/// Adds the columns of --show, --decimals, --tie-break and --asset, which every form of table takes.
void add_given_columns(Columns& columns, const TableReader& table, const ColumnChoices& choices);

/// Decides whether the table's first record is a header, finds the columns, and says what it chose. It never chooses
/// between equal candidates, but throws `InputError`.
[[nodiscard]] Columns find_columns(TableReader& table, const InputOptions& options);

/// "source "From", destination "To", ...".
[[nodiscard]] std::string describe(const Columns& columns, const TableReader& table);

} // namespace cli
