#include "output/spelling.hpp"

#include "base/decimal.hpp"
#include "engine/clusters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace cli {
namespace {

constexpr int double_digits = 15;

} // namespace

Cell Spelling::vertex(VertexId v) const {
    const Directory& directory = network_->dataset().directory();
    if (v >= first_label_id) return Cell::text(std::string(directory.label(v - first_label_id)));
    Cell cell = Cell::text(std::string(network_->name(v)));
    if (const std::optional<NameId> label = directory.find(cell.plain)) cell.label = directory.label(*label);
    return cell;
}

Cell Spelling::origin(tinprov::Origin origin) const {
    if (origin.kind == tinprov::Origin::Kind::vertex) return vertex(origin.id);
    if (origin.kind == tinprov::Origin::Kind::mark) return Cell::text(request_->input.marks.at(origin.id));
    if (!origin.named()) return Cell::null();
    return Cell::text(request_->rules.clusters ? cluster_name(origin.id) : std::string(groups_->name(origin.id)));
}

Cell Spelling::kind(tinprov::Origin origin) {
    constexpr std::array names{"vertex", "group", "mark", "other", "unknown"};
    return Cell::text(origin.id >= first_label_id ? "group" : names.at(static_cast<std::size_t>(origin.kind)));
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

Cell Spelling::share(double share) {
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
    Cell cell = Cell::object({{"origin", name}, {"kind", kind(portion.origin)}, {"quantity", quantity}},
                             fmt::format("{} ({})", name.plain, quantity.plain));
    cell.rounded = fmt::format("{} ({})", name.label.empty() ? name.shown() : name.label, quantity.shown());
    return cell;
}

} // namespace cli
