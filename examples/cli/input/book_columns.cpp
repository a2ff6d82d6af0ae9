#include "input/book_columns.hpp"

#include "base/text.hpp"
#include "input/formats/sample.hpp"
#include "input/headings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cli {
namespace {

using Keys = std::string_view KnownLayout::*;

constexpr std::string_view clock_keys = "time uhrzeit heure hora tijd ora";
constexpr std::string_view kind_keys = "transactiontype type umsatztyp tipo";
constexpr std::string_view any_id_keys = "transaction transactionid tx txid txhash transactionhash";
constexpr std::string_view entry_keys = "description number notes commoditycurrency voidreason";

/// Some banks write no header. Such a statement starts with a date, and has a text, an amount and perhaps a balance.
std::optional<Columns> columns_of_bare_statement(const TableReader& table) {
    if (table.has_header() || !is_date(table[0])) return std::nullopt;
    std::vector<std::size_t> amounts;
    std::vector<std::size_t> texts;
    for (std::size_t i = 1; i < table.width(); ++i) {
        std::string digits;
        if (content_of(table[i]) == Content::value && !is_hex(table[i]) && scan_signed_numeral(table[i], digits))
            amounts.push_back(i);
        else if (std::ranges::any_of(table[i], is_letter))
            texts.push_back(i);
    }
    if (texts.size() != 1 || amounts.empty() || amounts.size() > 2) return std::nullopt;
    Columns columns;
    columns.time = 0;
    columns.quantity = amounts.front();
    if (amounts.size() > 1) columns.balance = amounts.back();
    columns.payers = texts;
    return columns;
}

/// The file's name without its folder and its endings.
std::string account_name_of(const File& file) {
    if (file.path() == "-" && file.name().find('/') == std::string::npos) return "(account)";
    std::string_view name = file.name();
    name.remove_prefix(name.rfind('/') + 1);
    const auto drop_ending = [&](std::string_view endings) {
        const std::size_t dot = name.rfind('.');
        if (dot == 0 || dot == std::string_view::npos) return;
        const std::string ending = lower_case(name.substr(dot + 1));
        if (endings.empty() || std::ranges::count(items_of(endings, ' '), ending) > 0) name = name.substr(0, dot);
    };
    drop_ending("gz zst xz bz2 zip");
    drop_ending("");
    return file.part().empty() ? std::string(name) : fmt::format("{}/{}", name, printable(file.part()));
}

class BookChooser {
public:
    BookChooser(const TableReader& table, const InputOptions& options, Form form, const KnownLayout* layout)
        : table_(&table), options_(&options), choices_(&options.columns), headings_(table),
          bare_(columns_of_bare_statement(table).value_or(Columns{})) {
        columns_.form = form;
        columns_.layout = layout;
    }

    Columns choose() {
        choose_time();
        choose_amount();
        columns_.form == Form::legs ? choose_for_legs() : choose_for_statement();
        add_given_columns(columns_, *table_, *choices_);
        if (choices_->asset != "none") columns_.currency = find(&KnownLayout::currency);
        if (columns_.currency && !columns_.asset) columns_.likely_assets = {*columns_.currency};
        if (!options_->is_sorted) choose_order();
        expect_one_use();
        return columns_;
    }

private:
    [[nodiscard]] std::string_view keys(Keys role) const {
        const KnownLayout* const known = columns_.layout;
        if (known != nullptr && (columns_.form == Form::legs || !(known->*role).empty())) return known->*role;
        return (columns_.form == Form::legs ? usual_journal() : usual_statement()).*role;
    }

    [[nodiscard]] std::optional<std::size_t> find(Keys role) const { return headings_.find(keys(role)); }

    [[nodiscard]] std::optional<std::size_t> find(Keys role, std::string_view option, const std::string& given) const {
        if (given == "none") return std::nullopt;
        return given.empty() ? find(role) : table_->column(option, given);
    }

    void choose_time() {
        if (choices_->time == "none") return;
        if (choices_->time.empty()) {
            columns_.time = bare_.time ? bare_.time : find(&KnownLayout::time);
            const std::optional<std::size_t> clock = headings_.find(clock_keys);
            if (clock != columns_.time && columns_.time == headings_.find("date datum fecha data"))
                columns_.time_of_day = clock;
        } else if (choices_->time == "block" && table_->columns_called("block").empty()) {
            columns_.time = find(&KnownLayout::block);
        } else {
            const std::vector<std::size_t> given = joined_columns(*table_, "--time", choices_->time);
            if (given.size() > 2)
                table_->ask_for_column("--time", "a time has at most two columns, a date and a time of day");
            columns_.time = given.front();
            if (given.size() > 1) columns_.time_of_day = given.back();
        }
        if (!columns_.time && choices_->time == "block")
            table_->file().fail("has no heights of blocks, as --time block needs");
        if (!columns_.time) ask_for_role(*table_, "--time none, or", "time");
        const std::string key = folded_key(table_->heading(*columns_.time));
        columns_.has_packed_dates = columns_.form == Form::statement || key.find("dat") != std::string::npos;
    }

    void choose_amount() {
        if (!choices_->in.empty() || !choices_->out.empty()) return choose_given_sides();
        if (choices_->quantity.empty() && options_->out_if.empty()) {
            columns_.in = find(&KnownLayout::in);
            columns_.out = find(&KnownLayout::out);
            const bool is_known = columns_.layout != nullptr && !columns_.layout->coin.empty();
            if ((columns_.in && columns_.out) || (is_known && columns_.is_one_sided())) return;
            columns_.in = columns_.out = std::nullopt;
        }
        columns_.quantity = find(&KnownLayout::amount, "--quantity", choices_->quantity);
        if (!columns_.quantity && choices_->quantity.empty()) columns_.quantity = bare_.quantity;
        if (!columns_.quantity) ask_for_role(*table_, "--in and --out, or --quantity", "amount");
        if (!options_->out_if.empty()) return;
        columns_.direction = find(&KnownLayout::direction);
        if (columns_.direction || columns_.layout != nullptr) return;
        columns_.direction = headings_.find(kind_keys);
        columns_.may_lack_direction = true;
    }

    /// Inputs and outputs may come in two files, each with one of the two columns.
    void choose_given_sides() {
        const auto has = [this](const std::string& given) { return !table_->columns_called(given).empty(); };
        const bool may_lack_one = columns_.form == Form::legs && (has(choices_->in) || has(choices_->out));
        const auto side = [&](std::string_view option, const std::string& given) {
            return given.empty() || (may_lack_one && !has(given)) ? std::nullopt
                                                                  : std::optional(table_->column(option, given));
        };
        if (!options_->out_if.empty() || !choices_->quantity.empty())
            throw UsageError("--in and --out take the place of --quantity and --out-if; give one pair");
        columns_.in = side("--in", choices_->in);
        columns_.out = side("--out", choices_->out);
        if (columns_.form == Form::legs) return;
        if (!columns_.in) columns_.in = find(&KnownLayout::in);
        if (!columns_.out) columns_.out = find(&KnownLayout::out);
    }

    void choose_for_legs() {
        if (!choices_->fee.empty() || !choices_->counterparty.empty())
            throw UsageError(fmt::format(
                "{} has the legs of transactions, so it takes no {}", table_->name(),
                choices_->fee.empty() ? "--counterparty" : "--fee; a fee is what the inputs have over the outputs"));
        if (!choices_->transaction.empty())
            columns_.transaction = joined_columns(*table_, "--transaction", choices_->transaction);
        else if (columns_.layout != nullptr)
            columns_.transaction = headings_.find_each(columns_.layout->transaction);
        else if (const auto id = headings_.find(fmt::format("{} {}", usual_journal().transaction, any_id_keys)))
            columns_.transaction = {*id};
        columns_.account = find(&KnownLayout::account, "--account", choices_->account);
        if (!columns_.account) ask_for_role(*table_, "--account", "account");
        if (options_->has_coins) columns_.coin = headings_.find_each(keys(&KnownLayout::coin));
        columns_.of_entry = headings_.find_each(entry_keys);
    }

    void choose_account() {
        const std::string_view name = trimmed(choices_->account_name());
        if (name.empty()) columns_.account = find(&KnownLayout::account, "--account", choices_->account);
        if (choices_->account.empty() || !name.empty()) columns_.pocket = find(&KnownLayout::pocket);
        columns_.is_named_by_file = name.empty();
        columns_.account_name = name.empty() ? account_name_of(table_->file()) : std::string(name);
    }

    void choose_for_statement() {
        choose_account();
        columns_.fee = find(&KnownLayout::fee, "--fee", choices_->fee);
        columns_.balance = find(&KnownLayout::balance, "--balance", choices_->balance);
        if (choices_->balance.empty() && choices_->quantity.empty() && bare_.balance) columns_.balance = bare_.balance;
        columns_.payers = counterparties(&KnownLayout::payer);
        columns_.payees = counterparties(&KnownLayout::payee);
        if (choices_->account.empty() && columns_.account && std::ranges::count(columns_.payers, columns_.account) > 0)
            columns_.account.reset();
        columns_.is_guess = columns_.layout == nullptr && choices_->counterparty.empty() && choices_->account.empty() &&
                            options_->out_if.empty() && columns_.quantity && (!columns_.balance || bare_.balance) &&
                            (!columns_.direction || columns_.may_lack_direction);
    }

    [[nodiscard]] std::vector<std::size_t> counterparties(Keys side) const {
        if (choices_->counterparty == "none") return {};
        if (!choices_->counterparty.empty()) return joined_columns(*table_, "--counterparty", choices_->counterparty);
        if (!bare_.payers.empty()) return bare_.payers;
        std::vector<std::size_t> found =
            headings_.find_each(fmt::format("{} {}", keys(side), keys(&KnownLayout::counterparty)));
        if (!choices_->account.empty()) std::erase(found, columns_.account);
        return found;
    }

    void choose_order() {
        if (columns_.layout != nullptr && columns_.layout->nesting != nullptr && columns_.time &&
            !find(&KnownLayout::index))
            columns_.spent = find(&KnownLayout::coin);
        if (const std::optional<std::size_t> block = find(&KnownLayout::block); block && columns_.tie_breaks.empty()) {
            columns_.tie_breaks = headings_.find_each(keys(&KnownLayout::index));
            columns_.tie_breaks.insert(columns_.tie_breaks.begin(), *block);
            columns_.has_blocks = columns_.time.has_value();
        }
        if (const std::optional<std::size_t> index = find(&KnownLayout::leg_index)) {
            columns_.tie_breaks.push_back(*index);
            columns_.has_leg_index = true;
        }
    }

    void expect_one_use() const {
        std::vector<std::size_t> used;
        for (const auto& column : {columns_.time, columns_.account, columns_.quantity, columns_.in, columns_.out,
                                   columns_.balance, columns_.fee}) {
            if (!column) continue;
            if (std::ranges::count(used, *column) > 0)
                throw InputError(fmt::format("{}: {} has two uses: {}", table_->name(), table_->column_name(*column),
                                             describe(columns_, *table_)));
            used.push_back(*column);
        }
    }

    const TableReader* table_;
    const InputOptions* options_;
    const ColumnChoices* choices_;
    Headings headings_;
    Columns bare_; // What the first row suggests, where there is no header.
    Columns columns_;
};

} // namespace

std::set<std::string> book_keys() {
    const KnownLayout& usual = usual_statement();
    std::set<std::string> keys;
    for (const std::string_view role :
         {usual.time, usual.counterparty, usual.amount, usual.in, usual.out, usual.balance})
        for (const std::string_view key : items_of(role, ' ')) keys.emplace(key);
    for (const KnownLayout& layout : known_layouts())
        if (layout.form == Form::legs)
            for (const std::string_view key : items_of(layout.headings, ' ')) keys.emplace(key);
    return keys;
}

std::optional<Form> likely_form(const TableReader& table, const ColumnChoices& choices) {
    if (!table.has_header())
        return choices.time.empty() && columns_of_bare_statement(table) ? std::optional(Form::statement) : std::nullopt;
    const Headings headings(table);
    const auto has = [&](std::string_view keys) { return headings.find(keys).has_value(); };
    const KnownLayout& usual = usual_statement();
    const bool has_sides = (has(usual.in) && has(usual.out)) || !choices.in.empty() || !choices.out.empty();
    if (choices.quantity == "none" || (!has_sides && choices.quantity.empty() && !has(usual.amount)))
        return std::nullopt;

    const bool has_party = has(usual.counterparty) || has(usual.payer) || has(usual.payee);
    const bool has_id = has(usual_journal().transaction) || (has(any_id_keys) && !has_party);
    if (has_id && !has(usual.balance) && (!choices.account.empty() || has(usual_journal().account))) return Form::legs;
    return has_party || has_sides || has(usual.balance) ? std::optional(Form::statement) : std::nullopt;
}

bool shows_negative_amounts(const TableReader& table, const ColumnChoices& choices) {
    const std::vector<std::size_t> amounts = choices.quantity.empty()
                                                 ? Headings(table).find_each(usual_statement().amount)
                                                 : table.columns_called(choices.quantity);
    return !amounts.empty() && table.format().shows_negatives(amounts.front());
}

Columns find_book_columns(const TableReader& table, const InputOptions& options, Form form, const KnownLayout* layout) {
    return BookChooser(table, options, form, layout).choose();
}

} // namespace cli
