#include "input/line_scanner.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "input/table/amounts.hpp"

namespace cli {
namespace {

/// Throws `BadValue`.
std::optional<Uint128> plain_units(std::string_view text, const LineScanner::PlainTable& table) {
    std::string digits;
    const std::optional<Numeral> amount = text.empty() ? std::nullopt : scan_numeral(text, digits);
    if (!amount || !amount->unit.empty() || (amount->mark && amount->mark != table.mark)) return std::nullopt;
    check_amount(amount->value);
    return short_units(amount->value, table.scale);
}

bool is_name(std::string_view text) { return !text.empty() && is_utf8(text); }

} // namespace

void LineScanner::operator()(std::span<const std::string_view> fields, Scan& scan) const {
    scan.time.reset();
    scan.digest = digest.of(fields);
    scan.is_plain = false;
    try {
        if (times) scan.time = times->scan(fields);
        if (!plain || fields.size() != plain->width || times.has_value() != scan.time.has_value()) return;
        const std::string_view source = fields[plain->source];
        const std::string_view destination = fields[plain->destination];
        if (!is_name(source) || !is_name(destination) || source == plain->source_heading) return;
        const std::optional<Uint128> units = plain_units(plain->quantity ? fields[*plain->quantity] : "1", *plain);
        if (!units || (times && scan.time && !times->settles(*scan.time, fields))) return;
        scan.is_plain = true;
        scan.scale = plain->scale;
        scan.units = *units;
        scan.ends = {Lexicon::hashed(source), Lexicon::hashed(destination)};
    } catch (const BadValue&) { // NOLINT(bugprone-empty-catch): the reader meets it again, and says where.
    }
}

} // namespace cli
