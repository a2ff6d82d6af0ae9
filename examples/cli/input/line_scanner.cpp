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

Scan LineScanner::operator()(std::span<const std::string_view> fields) const {
    Scan scan{.time = {}, .digest = digest.of(fields)};
    try {
        if (times) scan.time = times->scan(fields);
        if (!plain || fields.size() != plain->width || times.has_value() != scan.time.has_value()) return scan;
        const std::string_view source = fields[plain->source];
        const std::string_view destination = fields[plain->destination];
        if (!is_name(source) || !is_name(destination) || source == plain->source_heading) return scan;
        const std::optional<Uint128> units = plain_units(plain->quantity ? fields[*plain->quantity] : "1", *plain);
        if (!units || (times && scan.time && !times->settles(*scan.time, fields))) return scan;
        scan.is_plain = true;
        scan.scale = plain->scale;
        scan.units = *units;
        scan.ends = {Lexicon::hashed(source), Lexicon::hashed(destination)};
    } catch (const BadValue&) { // NOLINT(bugprone-empty-catch): the reader meets it again, and says where.
    }
    return scan;
}

} // namespace cli
