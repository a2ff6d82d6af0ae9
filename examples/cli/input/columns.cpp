#include "input/columns.hpp"

#include "base/text.hpp"
#include "input/book_columns.hpp"
#include "input/headings.hpp"
#include "input/nested_legs.hpp"
#include "input/transfer_columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cli {
namespace {

std::vector<std::string> all_given(const ColumnChoices& choices) {
    std::vector given{choices.source,  choices.destination, choices.time,       choices.quantity,
                      choices.asset,   choices.fee,         choices.decimals,   choices.transaction,
                      choices.account, choices.in,          choices.out,        choices.counterparty,
                      choices.balance, choices.arrives,     choices.arrives_as, choices.swaps};
    given.insert(given.end(), choices.tie_breaks.begin(), choices.tie_breaks.end());
    if (!choices.account_name().empty()) std::erase(given, choices.account);
    std::erase_if(given, [](const std::string& column) { return column.empty() || column == "none"; });
    return given;
}

void decide_header(TableReader& table, const ColumnChoices& choices, std::optional<bool> header) {
    const FirstRecord first = table.format().first_record();
    const auto is_heading = [&](const std::string& given) {
        return !as_position(given) && !table.columns_called(given).empty();
    };
    if (table.format().delimiter() == 0 && first == FirstRecord::header) header = true;
    if (header.value_or(first == FirstRecord::header || std::ranges::any_of(all_given(choices), is_heading)))
        return table.take_header();
    if (header || first == FirstRecord::data) return table.file().add_trait("no header");
    if (first == FirstRecord::unclear)
        table.file().fail_at(
            table.line(),
            fmt::format("{} may start a header or a row; give --header yes or --header no", quote(table.heading(0))));
    table.file().notes().note(
        fmt::format("{}: taking line {} as a header (to change that, see --header)", table.name(), table.line()));
    table.take_header();
}

/// Whether an option shows that the rows are transfers or conversions.
bool asks_for_transfers(const ColumnChoices& choices) {
    return !choices.source.empty() || !choices.destination.empty() || !choices.swaps.empty() || choices.converts();
}

/// Whether an option shows that the rows are legs or the lines of a statement.
bool asks_for_books(const InputOptions& options) {
    const ColumnChoices& choices = options.columns;
    return !choices.transaction.empty() || (!choices.account.empty() && !choices.converts()) || !choices.in.empty() ||
           !choices.out.empty() || !options.out_if.empty() || !choices.counterparty.empty() ||
           (!choices.balance.empty() && choices.balance != "none");
}

/// A known layout stands for the options that are not given. One account may be both ends of a conversion.
ColumnChoices completed(ColumnChoices choices, const Headings& headings, const KnownLayout* layout) {
    const auto position = [&](std::string_view keys) {
        const std::optional<std::size_t> column = headings.find(keys);
        return column ? std::to_string(*column + 1) : "";
    };
    if (layout != nullptr && !layout->arrives.empty() && choices.destination.empty()) {
        for (const auto& [given, keys] :
             {std::pair(&choices.account, layout->account), std::pair(&choices.time, layout->time),
              std::pair(&choices.quantity, layout->amount), std::pair(&choices.asset, layout->currency),
              std::pair(&choices.arrives, layout->arrives), std::pair(&choices.arrives_as, layout->arrives_as)})
            if (given->empty()) *given = position(keys);
        if (choices.decimals.empty())
            choices.decimals = fmt::format("{}+{}", position(layout->decimals), position(layout->arrives_decimals));
    }
    if (choices.source.empty()) choices.source = choices.account;
    if (choices.destination.empty()) choices.destination = choices.account;
    return choices;
}

/// A table that can be read as transfers is read so, unless an option or a known layout says otherwise.
Form form_of(const TableReader& table, const InputOptions& options, const KnownLayout* layout) {
    const ColumnChoices& choices = options.columns;
    const bool is_known = layout != nullptr && layout->form != Form::transfers;
    if (asks_for_transfers(choices)) {
        if (asks_for_books(options))
            throw UsageError(
                fmt::format("{} is given options for transfers, such as --source, and options for legs or statements, "
                            "such as --account; give one kind, or with --case each file its own",
                            table.name()));
        return Form::transfers;
    }
    if (!choices.transaction.empty()) return Form::legs;
    if (!choices.counterparty.empty()) return Form::statement;
    if (is_known) return layout->form;
    if (asks_for_books(options)) return likely_form(table, choices).value_or(Form::statement);
    const TransferLikeness likeness = likeness_to_transfers(table, choices);
    // Account and Payee may be a source and a destination, but not with negative amounts that are meant to count.
    const bool is_signed = likeness == TransferLikeness::some && !options.skips_bad && options.where.empty() &&
                           shows_negative_amounts(table, choices);
    if (layout != nullptr || (likeness != TransferLikeness::none && !is_signed)) return Form::transfers;
    return likely_form(table, choices).value_or(Form::transfers);
}

std::string names_of(std::span<const std::size_t> columns, const TableReader& table, std::string_view separator) {
    std::vector<std::string> names;
    for (const std::size_t column : columns)
        if (std::ranges::count(names, table.column_name(column)) == 0) names.push_back(table.column_name(column));
    return names.empty() ? "none" : fmt::format("{}", fmt::join(names, separator));
}

std::string describe_parties(const Columns& columns, const TableReader& table) {
    const std::string transaction =
        columns.transaction.empty() ? ""
                                    : fmt::format("transaction {}, ", names_of(columns.transaction, table, " with "));
    if (columns.form == Form::transfers)
        return fmt::format("{}source {}, destination {}", transaction, table.column_name(columns.source),
                           table.column_name(columns.destination));
    const std::string account =
        columns.account ? table.column_name(*columns.account)
                        : quote(columns.account_name) + (columns.is_named_by_file ? " (the file's name)" : "");
    if (!columns.coin.empty())
        return fmt::format("{}coin {}, label {}", transaction, names_of(columns.coin, table, " with "), account);
    if (columns.form == Form::legs) return fmt::format("{}account {}", transaction, account);
    std::vector<std::size_t> parties = columns.payees;
    if (!columns.payers.empty()) parties.insert(parties.begin() + (parties.empty() ? 0 : 1), columns.payers.front());
    return fmt::format("account {}, counterparty {}", account, names_of(parties, table, " or "));
}

} // namespace

std::vector<std::size_t> Columns::all() const {
    std::vector<std::size_t> columns;
    if (form == Form::transfers) columns = {source, destination};
    for (const std::optional<std::size_t>& column :
         {time,    time_of_day, quantity, quantity_out, asset,     contract,   symbol,
          fee,     fee_factor,  decimals, hash,         arrives,   arrives_as, arrives_decimals,
          account, pocket,      in,       out,          direction, balance,    currency})
        if (column) columns.push_back(*column);
    for (const auto* more : {&tie_breaks, &likely_assets, &transaction, &payers, &payees, &coin})
        columns.insert(columns.end(), more->begin(), more->end());
    return columns;
}

std::optional<std::size_t> Columns::with_role(std::string_view role) const {
    const std::string name = lower_case(role);
    if (name == "source" && form == Form::transfers) return source;
    if (name == "destination" && form == Form::transfers) return destination;
    if (name == "time" && !time_of_day) return time;
    if (name == "quantity" && !quantity_out) return quantity;
    if (name == "asset") return asset;
    if (name == "account") return account;
    if (name == "balance") return balance;
    if (name == "counterparty" && !payers.empty() && payers == payees) return payers.front();
    if (name == "transaction" && transaction.size() == 1) return transaction.front();
    return name == "fee" ? fee : std::nullopt;
}

bool has_trips(const Columns& columns, const TableReader& table) {
    if (columns.form != Form::transfers) return false;
    const std::string key = table.has_header() ? heading_key(table.heading(columns.source)) : "";
    return key.starts_with("pulocation") || key.starts_with("pickup") || key.find("station") != std::string::npos;
}

Expectation expectation_of(const InputOptions& options) {
    const ColumnChoices& choices = options.columns;
    const std::size_t parties = asks_for_books(options) ? 1 : 2;
    Expectation expected{parties + (choices.time == "none" ? 0U : 1U) + (choices.quantity == "none" ? 0U : 1U),
                         transfer_keys()};
    for (const std::string& given : all_given(choices)) {
        expected.columns = std::max(expected.columns, as_position(given).value_or(0));
        if (!as_position(given)) expected.headings.push_back(given);
    }
    if (!asks_for_transfers(choices)) expected.bare_keys = book_keys();
    return expected;
}

std::vector<std::size_t> joined_columns(const TableReader& table, std::string_view option, std::string_view given) {
    if (!table.columns_called(given).empty()) return {table.column(option, given)};
    std::vector<std::size_t> columns;
    for (const std::string_view name : items_of(given, '+')) columns.push_back(table.column(option, trimmed(name)));
    return columns;
}

void ask_for_role(const TableReader& table, std::string_view option, std::string_view noun) {
    const std::string_view lack = table.has_header() ? "no column has a usual name for" : "there is no header to name";
    table.ask_for_column(option, fmt::format("{} the {}", lack, noun));
}

void add_given_columns(Columns& columns, const TableReader& table, const ColumnChoices& choices) {
    for (const std::string& given : choices.shown) columns.shown.push_back(table.column("--show", given));
    if (!choices.decimals.empty()) {
        const std::vector<std::size_t> decimals = joined_columns(table, "--decimals", choices.decimals);
        if (decimals.size() > (choices.arrives.empty() ? 1U : 2U))
            table.ask_for_column("--decimals", "each amount has one number of decimals");
        columns.decimals = decimals.front();
        if (decimals.size() > 1) columns.arrives_decimals = decimals.back();
    }
    for (const std::string& given : choices.tie_breaks)
        columns.tie_breaks.push_back(table.column("--tie-break", given));
    if (!choices.asset.empty() && choices.asset != "none") columns.asset = table.column("--asset", choices.asset);
}

Columns find_columns(TableReader& table, const InputOptions& options) {
    decide_header(table, options.columns, options.dialect.header);
    const KnownLayout* layout = find_known_layout(Headings(table));
    const Form form = form_of(table, options, layout);
    if (layout != nullptr && layout->form != form) layout = nullptr;
    if (options.has_coins && (layout == nullptr || layout->coin.empty()))
        table.file().fail("does not say which output each input spends, as --coins needs; Blockchair's, bitcoin-etl's, "
                          "Esplora's and taintedtx's files do");
    if (layout != nullptr && layout->nesting != nullptr) unnest_legs(table, *layout->nesting);
    if (form != Form::transfers) return find_book_columns(table, options, form, layout);

    Columns columns = find_transfer_columns(table, completed(options.columns, Headings(table), layout));
    if (layout != nullptr && !layout->arrives.empty()) {
        if (!columns.converts()) return columns;
        table.file().notes().note(
            fmt::format("reading {} as {}: {}", table.name(), layout->name, describe(columns, table)));
    }
    columns.layout = layout;
    return columns;
}

std::string describe(const Columns& columns, const TableReader& table) {
    const auto name = [&](std::optional<std::size_t> column) { return column ? table.column_name(*column) : "none"; };
    std::string text = fmt::format("{}, time {}{}", describe_parties(columns, table), name(columns.time),
                                   columns.time_of_day ? " with " + name(columns.time_of_day) : "");
    if (!columns.in && !columns.out) text += ", quantity " + name(columns.quantity);
    if (columns.quantity_out) text += " or " + name(columns.quantity_out);
    for (const auto& [role, column] :
         {std::pair("in", columns.in), std::pair("out", columns.out),
          std::pair("direction", columns.may_lack_direction ? std::nullopt : columns.direction),
          std::pair("balance", columns.balance), std::pair("asset", columns.asset),
          std::pair("decimals", columns.decimals), std::pair("arrives", columns.arrives),
          std::pair("arrives as", columns.arrives_as), std::pair("fee", columns.fee)})
        if (column) text += fmt::format(", {} {}", role, name(column));
    if (columns.fee_factor) text += " times " + name(columns.fee_factor);
    for (const std::size_t column : columns.tie_breaks) text += ", tie-break " + name(column);
    return text;
}

} // namespace cli
