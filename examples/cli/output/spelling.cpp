#include "output/spelling.hpp"

#include "base/decimal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace cli {
namespace {

constexpr int double_digits = 15;

} // namespace

Text Spelling::vertex(VertexId v) const {
    const Directory& directory = network_->dataset().directory();
    if (v == tinprov::no_vertex) return {"(transaction)"};
    if (v >= first_group_id) return {roles_->name_of(Origin::group(v - first_group_id))};
    if (v >= first_label_id) return text_value(directory.label(v - first_label_id));
    Text name = text_value(network_->name(v));
    if (const std::optional<NameId> label = directory.find(name.text)) name.label = directory.label(*label);
    return name;
}

Value Spelling::origin(Origin origin) const {
    if (!origin.named()) return Null{};
    return origin.kind == Origin::Kind::vertex ? vertex(origin.id) : Text{roles_->name_of(origin)};
}

Text Spelling::kind(Origin origin) {
    constexpr std::array names{"vertex", "group", "mark", "other", "unknown"};
    return {origin.id >= first_label_id ? "group" : names.at(static_cast<std::size_t>(origin.kind))};
}

Number Spelling::amount(const Wide& units) const { return {decimal_text(units.str(), -network_->dataset().scale())}; }

/// A table rounds a proportional share to the file's decimals, or to two if that has fewer.
Number Spelling::amount(const Amount& amount) const {
    if (const Wide* exact = amount.exact()) return this->amount(*exact);
    const int scale = network_->dataset().scale();
    const int more_decimals = std::max(0, 2 - scale);
    const auto units = static_cast<double>(amount);
    const double shown_units = std::round(units * std::pow(10, more_decimals));
    return {rounded_text(units, scale, double_digits),
            units > 0 && shown_units == 0 ? '<' + decimal_text("1", -scale - more_decimals)
                                          : rounded_text(shown_units, scale + more_decimals, double_digits)};
}

Number Spelling::balance(const Wide& held, const Wide& owed) const {
    return held >= owed ? amount(held - owed) : Number{'-' + amount(owed - held).digits};
}

Number Spelling::fraction(double fraction) {
    return {rounded_text(fraction, 0, double_digits),
            fraction > 0 && fraction < 0.00005 ? "<0.01%" : fmt::format("{:.2f}%", 100 * fraction)};
}

Value Spelling::time(Instant instant) const {
    std::string text = time_text(instant, network_->dataset().time_form());
    if (network_->dataset().time_form() == TimeForm::number) return Number{std::move(text)};
    return Text{std::move(text)};
}

Object Spelling::share(const Share& share) const {
    const Value name = origin(share.origin);
    const std::string label = plain_text(label_of(name));
    const Number quantity = amount(share.quantity);
    Object object = object_of({{"origin", name}, {"kind", kind(share.origin)}, {"quantity", quantity}},
                              fmt::format("{} ({})", plain_text(name), quantity.digits));
    object.shown = fmt::format("{} ({})", label.empty() ? shown_text(name) : label, quantity.shown());
    return object;
}

} // namespace cli
