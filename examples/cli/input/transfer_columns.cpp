#include "input/transfer_columns.hpp"

#include "base/text.hpp"
#include "input/asset_columns.hpp"
#include "input/headings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cli {
namespace {

/// What a column is for. Its names are keys as `heading_key` makes them, with spaces between.
struct Role {
    std::string_view noun;
    std::string_view usual;
    std::string_view lesser; ///< If there is no usual one, the first of these that there is.
};

constexpr Role source_role{
    "source",
    "source from sender src payer origin originator debtor sourceid fromid senderid srcid fromaddress fromaddr "
    "sourceaddress senderaddress fromaccount sourceaccount senderaccount fromnode fromnodeid sourcenode srcaddr srcip "
    "sourceip idorigh nameorig pulocationid pickuplocationid startstationid fromstationid startstationnumber",
    "account startstationname startstation fromstationname"};
constexpr Role destination_role{
    "destination",
    "destination to receiver target dst dest payee recipient beneficiary creditor destinationid targetid toid "
    "receiverid recipientid dstid toaddress toaddr destinationaddress targetaddress receiveraddress recipientaddress "
    "toaccount destinationaccount targetaccount receiveraccount tonode tonodeid targetnode dstaddr dstip destinationip "
    "idresph namedest dolocationid dropofflocationid endstationid tostationid endstationnumber",
    "account endstationname endstation tostationname txto"};
constexpr Role time_role{
    "time",
    "time timestamp date datetime ts unixtime unixts unixtimestamp timeutc dateutc timestamputc blocktimestamp "
    "blocktime starttime startdate startedat createdat transactiondate transactiontime bookingdate pickupdatetime "
    "tpeppickupdatetime lpeppickupdatetime",
    "datetimeutc blocknumber blockno block blockheight step"};
constexpr Role quantity_role{
    "quantity",
    "quantity amount value qty weight tokenvalue tokenamount transactionamount amountpaid amountreceived "
    "passengercount passengers bytes totbytes totalbytes srcbytes dstbytes origbytes respbytes",
    "valueinusd valueusd usdvalue amountusd usdvaluedayoftx"};

class Chooser {
public:
    explicit Chooser(const TableReader& table) : table_(&table) {
        for (std::size_t i = 0; i < table.width() && table.has_header(); ++i)
            keys_.push_back(table.format().is_on_request(i) ? "" : heading_key(table.heading(i)));
    }

    /// In the order of `names`.
    [[nodiscard]] std::vector<std::size_t> named(std::string_view names) const {
        return columns_with_keys(keys_, names);
    }

    [[nodiscard]] std::optional<std::size_t> first_named(std::string_view names) const {
        const std::vector<std::size_t> columns = named(names);
        return columns.empty() ? std::nullopt : std::optional(columns.front());
    }

    void add_guess(std::size_t column, std::string_view noun) {
        guesses_.push_back(fmt::format("{} as the {}", table_->column_name(column), noun));
    }

    [[nodiscard]] const std::vector<std::string>& keys() const { return keys_; }

    /// Without a header, the two ends are the first two columns unless given.
    std::size_t end(const Role& role, const std::string& given, std::size_t position) {
        if (table_->has_header() || !given.empty() || position >= table_->width()) return one(role, given, "");
        guesses_.push_back(fmt::format("column {} as the {}", position + 1, role.noun));
        return position;
    }

    std::optional<std::size_t> unless_none(const Role& role, const std::string& given) {
        return given == "none" ? std::nullopt : std::optional(one(role, given, " none, or"));
    }

    /// A date and a time of day in two columns: as Date+Time, or under just those names.
    std::optional<std::pair<std::size_t, std::size_t>> split_time(const std::string& given) {
        if (const std::size_t plus = given.find('+');
            plus != std::string::npos && table_->columns_called(given).empty())
            return std::pair(table_->column("--time", given.substr(0, plus)),
                             table_->column("--time", given.substr(plus + 1)));
        const std::vector<std::size_t> dates = named("date");
        const std::vector<std::size_t> times = named("time");
        if (!given.empty() || dates.size() != 1 || times.size() != 1 || named(time_role.usual).size() != 2)
            return std::nullopt;
        guesses_.push_back(
            fmt::format("{} with {} as the time", table_->column_name(dates[0]), table_->column_name(times[0])));
        return std::pair(dates[0], times[0]);
    }

    /// The amount in two columns, such as Value_IN(ETH) and Value_OUT(ETH), where no other has a usual name for it.
    std::optional<std::pair<std::size_t, std::size_t>> split_quantity(const std::string& given) {
        if (!given.empty() || !named(quantity_role.usual).empty() || !named(quantity_role.lesser).empty())
            return std::nullopt;
        for (std::size_t in = 0; in < keys_.size(); ++in) {
            std::string_view unit = keys_[in];
            if (!take(unit, "valuein")) continue;
            for (const std::size_t out : named(fmt::format("valueout{}", unit))) {
                guesses_.push_back(
                    fmt::format("{} or {} as the quantity", table_->column_name(in), table_->column_name(out)));
                return std::pair(in, out);
            }
        }
        return std::nullopt;
    }

    void report() const {
        if (!guesses_.empty()) table_->file().notes().note(fmt::format("reading {}", fmt::join(guesses_, ", ")));
    }

private:
    std::size_t one(const Role& role, const std::string& given, std::string_view otherwise) {
        const std::string option = fmt::format("--{}", role.noun);
        if (!given.empty()) return table_->column(option, given);
        std::vector<std::size_t> usual = named(role.usual);
        std::vector<std::string> passed_over;
        const bool takes_lesser = usual.empty();
        for (const std::size_t column : named(role.lesser)) {
            if (takes_lesser && (usual.empty() || keys_[column] == keys_[usual[0]]))
                usual.push_back(column);
            else
                passed_over.push_back(table_->column_name(column));
        }
        if (usual.size() == 2 && keys_[usual[0]] == "datetime" && keys_[usual[1]] == "unixtimestamp") {
            passed_over.push_back(table_->column_name(usual[0])); // Etherscan gives one time in both.
            usual.erase(usual.begin());
        }
        if (usual.size() > 1) table_->ask_for_column(option, "more than one column fits", usual);
        if (usual.empty()) ask_for_role(*table_, option + std::string(otherwise), role.noun);
        const std::string others = passed_over.empty() ? "" : fmt::format(" (not {})", fmt::join(passed_over, " or "));
        if (keys_[usual[0]] != role.noun || !others.empty())
            guesses_.push_back(fmt::format("{} as the {}{}", table_->column_name(usual[0]), role.noun, others));
        return usual[0];
    }

    const TableReader* table_;
    std::vector<std::string> keys_; // Of the headings.
    std::vector<std::string> guesses_;
};

bool has_tokens(const TableReader& table) {
    for (std::size_t column = 0; column < table.width(); ++column)
        if (heading_key(table.heading(column)).starts_with("token")) return true;
    return false;
}

/// One column, or two as A*B.
void add_fee(Columns& columns, const TableReader& table, const std::string& given) {
    const auto unused = [&](std::string_view name) {
        const std::size_t column = table.column("--fee", trimmed(name));
        if (const std::vector<std::size_t> used = columns.all(); std::ranges::count(used, column) > 0)
            throw InputError(fmt::format(
                "{}: {} has another use, so it cannot be the fee{}", table.name(), table.column_name(column),
                as_position(trimmed(name)) ? "; a number in --fee is a column's position" : ""));
        return column;
    };
    const std::size_t star = table.columns_called(given).empty() ? given.find('*') : std::string::npos;
    columns.fee = unused(given.substr(0, star));
    if (star != std::string::npos) columns.fee_factor = unused(given.substr(star + 1));
    if (heading_key(given).find("gas") != std::string::npos && has_tokens(table))
        table.file().notes().warn(fmt::format("gas is paid in the chain's own coin, but {} has tokens, and --fee "
                                              "charges each row in its own asset; leave it out for token transfers",
                                              table.name()));
}

/// Chooses the columns that `AssetGuard` watches.
void add_asset_checks(Columns& columns, const AssetColumns& assets, const TableReader& table) {
    if (!columns.asset) {
        const std::vector<std::size_t> used = columns.all();
        columns.likely_assets = assets.likely();
        std::erase_if(columns.likely_assets, [&](std::size_t column) { return std::ranges::count(used, column) > 0; });
        columns.doubtful_currencies = assets.doubtful_currencies();
        return;
    }
    columns.symbol = assets.symbol_beside(*columns.asset);
    columns.contract = assets.contract_behind(*columns.asset);
    if (const std::optional<std::size_t> own = assets.currency_instead_of(*columns.asset))
        table.file().notes().warn(
            fmt::format("{}: the amounts seem to be in the currency of {}, not of {}; if so, give "
                        "--asset {}",
                        table.name(), table.column_name(*own), table.column_name(columns.asset.value_or(0)), *own + 1));
}

void expect_one_use(const Columns& columns, const TableReader& table) {
    for (const std::size_t end : {columns.source, columns.destination})
        if (end == columns.time || end == columns.quantity)
            throw InputError(fmt::format("{}: {} cannot hold both names and {}; give --source and --destination",
                                         table.name(), table.column_name(end),
                                         end == columns.time ? "times" : "amounts"));
    if (columns.time && columns.time == columns.quantity)
        throw InputError(
            fmt::format("{}: {} is both the time and the quantity", table.name(), table.column_name(*columns.time)));
}

/// A conversion needs assets, so without --asset it takes the likeliest column for them.
void add_conversions(Columns& columns, Chooser& choose, const TableReader& table, const ColumnChoices& choices) {
    if (!choices.arrives.empty()) columns.arrives = table.column("--arrives", choices.arrives);
    if (!choices.arrives_as.empty()) columns.arrives_as = table.column("--arrives-as", choices.arrives_as);
    if (!choices.swaps.empty()) columns.transaction = joined_columns(table, "--swaps", choices.swaps);
    if (columns.converts() && !columns.transaction.empty())
        table.file().fail("has a conversion in each row, so it needs no --swaps");
    if (columns.decimals && !columns.arrives_decimals) {
        if (columns.arrives && columns.arrives_as)
            table.file().fail("has two assets in a row; give --decimals the column of each, as A+B");
        columns.arrives_decimals = columns.decimals;
    }
    if (columns.asset || (!columns.arrives_as && columns.transaction.empty())) return;
    std::vector<std::size_t> likely = AssetColumns(choose.keys(), columns.quantity.value_or(0)).likely();
    std::erase(likely, columns.arrives_as);
    if (likely.empty() || !choices.asset.empty())
        table.ask_for_column("--asset", fmt::format("{} needs to know each row's asset",
                                                    columns.arrives_as ? "--arrives-as" : "--swaps"));
    columns.asset = likely.front();
    choose.add_guess(likely.front(), "asset");
}

} // namespace

std::vector<std::string> transfer_keys() {
    std::vector<std::string> keys;
    for (const Role& role : {source_role, destination_role, time_role, quantity_role})
        for (const std::string_view names : {role.usual, role.lesser})
            for (const std::string_view key : items_of(names, ' ')) keys.emplace_back(key);
    return keys;
}

TransferLikeness likeness_to_transfers(const TableReader& table, const ColumnChoices& choices) {
    Chooser choose(table);
    const auto found = [&](const Role& role) {
        const std::optional<std::size_t> usual = choose.first_named(role.usual);
        return usual ? usual : choose.first_named(role.lesser);
    };
    const std::optional<std::size_t> source = found(source_role);
    const std::optional<std::size_t> destination = found(destination_role);
    if (!source || !destination || source == destination) return TransferLikeness::none;
    if (choose.first_named(source_role.usual) && choose.first_named(destination_role.usual))
        return TransferLikeness::clear;
    const bool has_quantity = !choices.quantity.empty() || found(quantity_role) || choose.split_quantity({});
    return has_quantity && (!choices.time.empty() || found(time_role)) ? TransferLikeness::some
                                                                       : TransferLikeness::none;
}

Columns find_transfer_columns(const TableReader& table, const ColumnChoices& choices) {
    Chooser choose(table);
    Columns columns;
    columns.source = choose.end(source_role, choices.source, 0);
    columns.destination = choose.end(destination_role, choices.destination, 1);
    if (columns.source == columns.destination && !choices.converts())
        throw InputError(fmt::format("{}: {} is both the source and the destination; give --source and --destination",
                                     table.name(), table.column_name(columns.source)));
    if (const auto both = choose.split_time(choices.time))
        std::tie(columns.time, columns.time_of_day) = *both;
    else
        columns.time = choose.unless_none(time_role, choices.time);
    if (const auto both = choose.split_quantity(choices.quantity))
        std::tie(columns.quantity, columns.quantity_out) = *both;
    else
        columns.quantity = choose.unless_none(quantity_role, choices.quantity);
    expect_one_use(columns, table);
    if (!choices.fee.empty()) add_fee(columns, table, choices.fee);
    add_given_columns(columns, table, choices);
    add_conversions(columns, choose, table, choices);
    if (columns.quantity && choices.asset != "none")
        add_asset_checks(columns, AssetColumns(choose.keys(), *columns.quantity), table);
    if (columns.asset && columns.transaction.empty()) columns.hash = choose.first_named(hash_keys);
    choose.report();
    return columns;
}

} // namespace cli
