#include "input/rows.hpp"

#include <algorithm>
#include <functional>
#include <limits>

namespace cli {
namespace {

constexpr auto narrow_limit = std::numeric_limits<std::int64_t>::max();
constexpr auto time_of = [](const auto& row) { return row.time; };

} // namespace

std::size_t Rows::size() const {
    return std::visit([](const auto& rows) { return rows.size(); }, rows_);
}

Contact Rows::operator[](std::size_t index) const {
    return std::visit(
        [&](const auto& rows) { return Contact{rows[index].source, rows[index].destination, rows[index].time}; },
        rows_);
}

Batch Rows::batch(std::size_t first, std::size_t end) const {
    return std::visit([&](const auto& rows) { return Batch(std::span(rows).subspan(first, end - first)); }, rows_);
}

std::size_t Rows::count_through(Instant time) const {
    const auto count = [&](const auto& rows) {
        return std::ranges::upper_bound(rows, time, {}, time_of) - rows.begin();
    };
    return static_cast<std::size_t>(std::visit(count, rows_));
}

void Rows::add(const Contact& contact, const Decimal& amount) {
    if (amount.decimals() > scale_) refine(amount.decimals());
    if (auto* narrow = std::get_if<NarrowRows>(&rows_);
        narrow != nullptr && amount.whole_digits() + scale_ <= std::numeric_limits<std::uint64_t>::digits10) {
        if (const auto units = amount.units<std::uint64_t>(scale_); std::cmp_less_equal(units, narrow_limit - total_)) {
            narrow->push_back({contact.source, contact.destination, contact.time, static_cast<std::int64_t>(units)});
            total_ += narrow->back().quantity;
            return;
        }
    }
    widen().push_back({contact.source, contact.destination, contact.time, amount.units<Wide>(scale_)});
}

void Rows::refine(int scale) {
    const Wide factor = pow(Wide(10), static_cast<unsigned>(scale - scale_));
    scale_ = scale;
    if (size() == 0) return;
    if (auto* narrow = std::get_if<NarrowRows>(&rows_); narrow != nullptr && factor * total_ <= narrow_limit) {
        const auto narrow_factor = static_cast<std::int64_t>(factor);
        for (auto& row : *narrow) row.quantity *= narrow_factor;
        total_ *= narrow_factor;
    } else {
        for (auto& row : widen()) row.quantity *= factor;
    }
}

Rows::WideRows& Rows::widen() {
    if (const auto* narrow = std::get_if<NarrowRows>(&rows_)) {
        WideRows wide;
        wide.reserve(narrow->size());
        for (const auto& row : *narrow) wide.push_back({row.source, row.destination, row.time, row.quantity});
        rows_ = std::move(wide);
    }
    return std::get<WideRows>(rows_);
}

bool Rows::sort() {
    const auto sort_rows = [](auto& rows) {
        if (std::ranges::is_sorted(rows, {}, time_of)) return false;
        const bool newest_first = std::ranges::is_sorted(rows, std::greater{}, time_of);
        if (newest_first)
            std::ranges::reverse(rows);
        else
            std::ranges::stable_sort(rows, {}, time_of);
        return newest_first;
    };
    return std::visit(sort_rows, rows_);
}

std::vector<VertexId> Rows::renumber(std::size_t vertices) {
    constexpr auto unseen = std::numeric_limits<VertexId>::max();
    std::vector<VertexId> new_ids(vertices, unseen);
    VertexId next = 0;
    const auto number = [&](VertexId& id) { return id == unseen ? id = next++ : id; };
    const auto number_rows = [&](auto& rows) {
        for (auto& row : rows) {
            row.source = number(new_ids[row.source]);
            row.destination = number(new_ids[row.destination]);
        }
    };
    std::visit(number_rows, rows_);
    std::ranges::for_each(new_ids, number);
    return new_ids;
}

} // namespace cli
