#include "input/lines/movement_reader.hpp"

#include "base/text.hpp"
#include "input/headings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cli {
namespace {

constexpr std::string_view no_direction =
    "is no direction such as Debit or Credit; say with --out-if which rows go out";

/// Whether a word for a direction means out of the account. A bank's debit does, and a journal's does not.
std::optional<bool> means_out(std::string_view text, Form form) {
    static const std::vector debits = items_of("debit dr d db dbit debet soll s debe dare", ' ');
    static const std::vector credits = items_of("credit cr c crdt haben h haber avere a", ' ');
    static const std::vector outs =
        items_of("out outflow outgoing withdrawal input af ausgang belastung cargo uscita addebito", ' ');
    static const std::vector ins =
        items_of("in inflow incoming deposit output bij eingang gutschrift abono entrata accredito", ' ');
    std::string word = folded_key(text);
    if (text == "+1" || text == "-1") word = text == "+1" ? "debit" : "credit"; // As in a French FEC.
    if (text == "+" || text == "-") word = text == "+" ? "in" : "out";
    const auto is_among = [&](const auto& words) { return std::ranges::count(words, word) > 0; };
    if (is_among(debits)) return form == Form::statement;
    if (is_among(credits)) return form != Form::statement;
    if (is_among(outs)) return true;
    return is_among(ins) ? std::optional(false) : std::nullopt;
}

/// Banks leave the other column empty, or write a dash there.
bool is_no_amount(std::string_view text) { return text.empty() || text == "-" || text == "--" || text == "\u2013"; }

} // namespace

MovementReader::MovementReader(const TableReader& table, const Columns& columns, const InputOptions& own,
                               DecimalMarks& marks, std::vector<std::size_t>& needed)
    : table_(&table), columns_(&columns), has_units_(own.columns.asset != "none") {
    for (const std::optional<std::size_t>& column : {columns.quantity, columns.in, columns.out})
        if (column)
            readers_.emplace_back(
                table, AmountReader::Where{.column = *column, .decimals = columns.decimals, .is_signed = true}, marks);
    if (!own.out_if.empty()) out_if_.emplace("--out-if", std::vector{own.out_if}).turn_to(table, columns, own, needed);
    if (columns.quantity) has_signs_ = table.format().shows_negatives(*columns.quantity);
}

bool MovementReader::is_blank() const {
    return std::ranges::all_of(readers_,
                               [this](const AmountReader& reader) { return is_no_amount((*table_)[reader.column()]); });
}

Movement MovementReader::read() {
    const Movement movement = with_unit(readers_.size() == 2 ? read_sides() : read_one());
    if (!movement.amount.value.is_zero()) has_gone_.at(movement.is_out ? 1 : 0) = true;
    return movement;
}

Movement MovementReader::nothing() { return with_unit({.amount = {}, .reader = &readers_.front()}); }

Movement MovementReader::read_sides() {
    Movement movement{.amount = {}, .reader = &readers_.front()};
    for (AmountReader& reader : readers_) {
        if (is_no_amount((*table_)[reader.column()])) continue;
        const Numeral amount = reader.read();
        if (!movement.amount.value.is_zero() && !amount.value.is_zero())
            table_->reject(reader.column(),
                           fmt::format("is a second amount beside that in {}; a row has a debit or a credit, not both",
                                       table_->column_name(movement.reader->column())));
        if (movement.amount.value.is_zero()) movement = {amount, &reader == &readers_.back(), &reader};
    }
    if (!movement.amount.value.is_zero()) movement.is_out = goes_out(movement.is_out, *movement.reader);
    return movement;
}

Movement MovementReader::read_one() {
    AmountReader& reader = readers_.front();
    const Numeral amount = reader.read();
    if (amount.value.is_zero()) return {amount, false, &reader};
    const std::optional<bool> stated = stated_direction(reader.is_negative());
    return {amount, stated ? goes_out(*stated, reader) : reader.is_negative(), &reader};
}

/// Whether the line says that its amount goes out. Nothing if the sign decides.
std::optional<bool> MovementReader::stated_direction(bool is_negative) {
    if (!columns_->quantity) return columns_->out.has_value();
    if (out_if_) return out_if_->all_hold(*table_);
    if (!columns_->direction) return std::nullopt;
    const std::size_t column = *columns_->direction;
    if (!columns_->may_lack_direction) {
        const std::optional<bool> is_out = means_out((*table_)[column], columns_->form);
        if (!is_out && !is_negative && !has_signs_) table_->reject(column, no_direction);
        return is_out;
    }
    if (is_negative && first_by_word_)
        table_->fail(
            *columns_->quantity,
            fmt::format("has a sign, but on {} only {} says that the amount goes out; say with --out-if which rows do",
                        table_->place(*first_by_word_), table_->column_name(column)));
    has_signs_ = has_signs_ || is_negative;
    if (has_signs_) return std::nullopt;
    const std::string_view word = (*table_)[column];
    const std::optional<bool> is_out = means_out(word, columns_->form);
    if (!is_out && !word.empty() && doubt_.empty())
        doubt_ = table_->message(table_->line(), column, word, no_direction);
    if (is_out == true && !first_by_word_) first_by_word_ = table_->line();
    if (first_by_word_ && !doubt_.empty()) throw InputError(doubt_);
    return is_out == true ? is_out : std::nullopt;
}

/// Some banks write every debit with a minus, and others none. So the first amount in a direction is taken to have its
/// usual sign, and one with the other sign is a reversal. At the end, `check_signs` tests that assumption.
bool MovementReader::goes_out(bool is_stated_out, const AmountReader& reader) {
    Signs& signs = signs_.at(is_stated_out ? 1 : 0);
    if (signs.like_first == 0)
        signs = {.column = reader.column(), .first_line = table_->line(), .is_first_negative = reader.is_negative()};
    if (signs.is_first_negative == reader.is_negative()) {
        ++signs.like_first;
        return is_stated_out;
    }
    ++signs.reversals;
    table_->file().notes().warn(fmt::format(
        "{}: {} has both signs among the amounts that go {}; the {} ones are read as reversals, which go the other way",
        table_->name(), table_->column_name(reader.column()), is_stated_out ? "out" : "in",
        reader.is_negative() ? "negative" : "positive"));
    return !is_stated_out;
}

/// If the first amount was itself a reversal, every amount in its direction has been read the wrong way round. Where
/// both signs are equally common, only a positive first amount is trusted.
void MovementReader::check_signs_of(bool is_stated_out) const {
    const Signs& signs = signs_.at(is_stated_out ? 1 : 0);
    if (signs.reversals < signs.like_first || (signs.reversals == signs.like_first && !signs.is_first_negative)) return;
    throw InputError(fmt::format("{}, {}: the first amount that goes {} is {} in {}, but {} of the {} have the other "
                                 "sign, so it is unclear which "
                                 "are reversals; write each reversal, such as a refund, as an amount that goes {}",
                                 table_->name(), table_->place(signs.first_line), is_stated_out ? "out" : "in",
                                 signs.is_first_negative ? "negative" : "positive", table_->column_name(signs.column),
                                 signs.reversals, signs.like_first + signs.reversals, is_stated_out ? "in" : "out"));
}

/// Banks spell one currency in several ways, and in several places.
Movement MovementReader::with_unit(Movement movement) const {
    std::string_view& unit = movement.amount.unit;
    if (unit.empty() && columns_->currency && is_currency((*table_)[*columns_->currency]))
        unit = (*table_)[*columns_->currency];
    if (unit.empty() && table_->has_header())
        if (const auto code = currency_in_heading(table_->heading(movement.reader->column())); code.size() <= 3)
            unit = code;
    if (unit == "€") unit = "EUR";
    if (unit == "£") unit = "GBP";
    if (!has_units_) unit = {};
    return movement;
}

std::string MovementReader::directions() const {
    const auto name = [this](const AmountReader& reader) { return table_->column_name(reader.column()); };
    if (readers_.size() == 2)
        return fmt::format("{} goes into the account, and {} out of it", name(readers_.front()), name(readers_.back()));
    if (!columns_->quantity) return fmt::format("every amount goes {} the account", columns_->out ? "out of" : "into");
    if (out_if_)
        return fmt::format("an amount goes out of the account where {} holds, and otherwise into it",
                           quote(out_if_->text(0)));
    if (columns_->direction && (!columns_->may_lack_direction || first_by_word_))
        return fmt::format("{} gives the direction, and a debit goes {} the account",
                           table_->column_name(*columns_->direction),
                           columns_->form == Form::statement ? "out of" : "into");
    return "a positive amount goes into the account, and a negative one out of it";
}

void MovementReader::check_signs() const {
    for (const bool is_stated_out : {false, true}) check_signs_of(is_stated_out);
}

void MovementReader::report() const {
    const KnownLayout& usual = columns_->form == Form::legs ? usual_journal() : usual_statement();
    Notes& notes = table_->file().notes();
    notes.note(fmt::format("reading {} as {}: {}; {}", table_->name(),
                           (columns_->layout != nullptr ? *columns_->layout : usual).name, describe(*columns_, *table_),
                           directions()));
    if (out_if_ && out_if_->rows() > 0 && out_if_->times_held(0) == 0)
        notes.warn(fmt::format("--out-if {} holds for no row of {}", quote(out_if_->text(0)), table_->name()));
    else if (columns_->quantity && !out_if_ && !columns_->balance && has_gone(false) && !has_gone(true))
        notes.warn(
            fmt::format("nothing goes out in {}; if a column gives the direction, see --out-if", table_->name()));
}

} // namespace cli
