#include "output/spelling.hpp"

#include "base/decimal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace cli {
namespace {

constexpr int double_digits = 15;

} // namespace

Cell Spelling::origin(tinprov::Origin origin) const {
    if (origin.kind == tinprov::Origin::Kind::vertex) return vertex(origin.id);
    return origin.named() ? Cell::text(groups_[origin.id]) : Cell::null();
}

Cell Spelling::kind(tinprov::Origin origin) {
    using Kind = tinprov::Origin::Kind;
    if (origin.named()) return Cell::text(origin.kind == Kind::vertex ? "vertex" : "group");
    return Cell::text(origin.kind == Kind::other ? "other" : "unknown");
}

Cell Spelling::amount(const Amount& amount) const {
    const int scale = network_->dataset().scale();
    if (const auto* exact = std::get_if<Wide>(&amount)) return Cell::number(decimal_text(exact->str(), -scale));
    // A table rounds a share to six digits, or to the file's unit if that takes more.
    const double units = std::get<double>(amount);
    const int whole_units = units < 1 ? 0 : static_cast<int>(std::log10(units)) + 1;
    return Cell::number(rounded_text(units, scale, double_digits),
                        rounded_text(units, scale, std::clamp(whole_units, 6, double_digits)));
}

Cell Spelling::share(const Amount& part, const Wide& whole) {
    const double share = std::min(to_double(part) / static_cast<double>(whole), 1.0);
    return Cell::number(rounded_text(share, 0, double_digits),
                        share > 0 && share < 0.00005 ? "<0.01%" : fmt::format("{:.2f}%", 100 * share));
}

Cell Spelling::time(Instant instant) const {
    std::string text = time_text(instant, network_->dataset().time_form());
    return network_->dataset().time_form() == TimeForm::number ? Cell::number(std::move(text))
                                                               : Cell::text(std::move(text));
}

Cell Spelling::portion(const tinprov::Share<Amount>& portion) const {
    const Cell name = origin(portion.origin);
    const Cell quantity = amount(portion.quantity);
    Cell cell =
        Cell::object({{"origin", name}, {"quantity", quantity}}, fmt::format("{} ({})", name.plain, quantity.plain));
    cell.rounded = fmt::format("{} ({})", name.shown(), quantity.shown());
    return cell;
}

} // namespace cli
