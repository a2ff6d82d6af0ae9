#include "input/network.hpp"

#include "base/hashing.hpp"
#include "base/limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>
#include <ranges>
#include <set>
#include <utility>
#include <vector>

namespace cli {
namespace {

constexpr std::uint64_t prime = (std::uint64_t{1} << 61U) - 1;

/// 2^61 is 1 modulo the prime, so the high bits can be added to the low ones.
constexpr std::uint64_t modulo_prime(Uint128 number) {
    const Uint128 folded = (number & prime) + (number >> 61U);
    const auto less = static_cast<std::uint64_t>((folded & prime) + (folded >> 61U));
    return less < prime ? less : less - prime;
}

/// By scale: what turns units into those of the finest scale that there is.
constexpr auto factors_to_finest = [] {
    std::array<std::uint64_t, limits::decimals + 1> factors{};
    factors.back() = 1;
    for (std::size_t i = factors.size() - 1; i > 0; --i) factors.at(i - 1) = modulo_prime(Uint128{factors.at(i)} * 10);
    return factors;
}();

/// How many of the numbers below `end` pass a test, which only the lowest do.
std::size_t count_first(std::size_t end, std::predicate<std::size_t> auto passes) {
    const auto numbers = std::views::iota(std::size_t{0}, end);
    return static_cast<std::size_t>(std::ranges::partition_point(numbers, passes) - numbers.begin());
}

} // namespace

std::optional<VertexId> Network::find(NameId name, NameId asset) const {
    if (data_->has_assets() || links_assets()) return few_vertices_.find(holding_key(name, asset));
    if (name >= vertex_of_name_.size() || vertex_of_name_[name] == 0) return std::nullopt;
    return vertex_of_name_[name] - 1;
}

std::vector<VertexId> Network::vertices_named(std::string_view name) const {
    const std::optional<NameId> id = data_->names().find(name);
    if (!id) return {};
    if (const auto several = namesakes_.find(*id); several != namesakes_.end()) return several->second;
    const std::optional<VertexId> v = find(*id, asset_);
    return v ? std::vector{*v} : std::vector<VertexId>();
}

/// None if no other vertex can have its name.
std::span<const VertexId> Network::namesakes(VertexId v) const {
    if (namesakes_.empty()) return {};
    const bool is_twin = name(v) == transit_vertex;
    const auto found = namesakes_.find(is_twin ? data_->names().find(transit_vertex).value_or(0) : name_id(v));
    return found == namesakes_.end() ? std::span<const VertexId>() : found->second;
}

VertexId Network::first_namesake(VertexId v) const { return namesakes(v).empty() ? v : namesakes(v).front(); }

VertexId Network::first_twin(VertexId v) const {
    if (namesakes_.empty() || name(v) != transit_vertex) return v;
    return *std::ranges::find(namesakes(v), asset_of(v), [this](VertexId twin) { return asset_of(twin); });
}

std::string Network::key(VertexId v) const {
    const std::string own(data_->names().name(name_id(v)));
    return links_assets() ? own + asset_separator + std::string(data_->asset_name(asset_of(v)).value_or("")) : own;
}

RowRange Network::legs_at(std::size_t first) const {
    std::size_t end = first + 1;
    while (end < size() && is_further_leg(end)) ++end;
    return {first, end};
}

std::size_t Network::whole_from(std::size_t index) const {
    while (index < size() && booking(index).continues) ++index;
    return index;
}

std::size_t Network::row_after(std::size_t first, std::size_t count) const {
    for (; count > 0; --count) first = legs_at(first).end;
    return first;
}

Contact Network::operator[](std::size_t index) const {
    const Rows& rows = data_->rows_;
    const std::size_t row = stretch_.first + index;
    const auto [whole, fraction] = rows.times[row];
    return {rows.ends[row].source, rows.ends[row].destination, {whole + time_shift_, fraction}};
}

Wide Network::quantity(std::size_t index) const { return units<Wide>(index); }

std::uint32_t Network::mark_number(std::size_t index) const {
    const Column<std::uint32_t>& tags = data_->rows_.tags;
    return tags.size() == 0 || tags[stretch_.first + index] == Rows::fee_tag ? 0 : tags[stretch_.first + index];
}

std::uint64_t Network::fingerprint(std::size_t index) const {
    std::uint64_t amount = 0;
    for (const auto& word : data_->rows_.amounts.words() | std::views::reverse)
        amount = modulo_prime((Uint128{amount} << 64U) | word[stretch_.first + index]);
    amount = modulo_prime(Uint128{amount} * factors_to_finest.at(static_cast<std::size_t>(scale_)));

    const Contact row = (*this)[index];
    const Instant time = data_->has_times() ? row.time : Instant{};
    std::uint64_t hash = 0;
    for (const std::uint64_t part : {(std::uint64_t{row.source} << 32U) | row.destination, amount, time.fraction,
                                     static_cast<std::uint64_t>(time.whole), std::uint64_t{mark_number(index)}})
        hash = mixed(hash, part);
    return hash;
}

std::uint64_t Network::identity(std::size_t index) const {
    const Column<std::uint64_t>& digests = data_->rows_.digests;
    return mixed(fingerprint(index), digests.size() == 0 ? 0 : digests[stretch_.first + index]);
}

std::optional<tinprov::Mark> Network::mark(std::size_t index) const {
    return mark_number(index) == 0 ? std::nullopt : std::optional(tinprov::Mark{mark_number(index) - 1});
}

std::pair<std::string_view, std::size_t> Network::file_and_line(std::size_t index) const {
    const auto [file, line] = data_->rows_.places[stretch_.first + index];
    return {data_->reading().files.at(file).name, line};
}

std::string Network::place(std::size_t index) const { return place_text(data_->rows_.places[stretch_.first + index]); }

std::string Network::place_text(Place place) const {
    const auto [file, line] = place;
    const Reading::OfFile& read = data_->reading().files.at(file);
    return fmt::format("{}, {} {}", read.name, read.has_lines ? "line" : "row", line);
}

Width Network::width() const {
    if (total_ <= std::numeric_limits<std::int64_t>::max()) return Width::narrow;
    return total_ <= ~Uint128{0} ? Width::doubled : Width::wide;
}

std::size_t Network::count_while(const std::function<bool(Instant)>& is_early) const {
    return count_first(size(), [&](std::size_t index) { return is_early((*this)[index].time); });
}

std::size_t Network::count_through(Instant time) const {
    return count_while([&](Instant of_row) { return of_row <= time; });
}

std::size_t Network::count_before(Instant time) const {
    return count_while([&](Instant of_row) { return of_row < time; });
}

std::vector<std::uint32_t> Network::marks() const {
    std::set<std::uint32_t> seen;
    for (std::size_t i = 0; i < size(); ++i)
        if (mark_number(i) > 0) seen.insert(mark_number(i) - 1);
    return {seen.begin(), seen.end()};
}

std::size_t Network::bytes() const {
    return (sizeof(NameId) * (name_of_vertex_.size() + vertex_of_name_.size())) + (32 * few_vertices_.size()) +
           (80 * namesakes_.size()) + standings_.bytes();
}

std::size_t Network::vertices_in(std::size_t first, std::size_t end) const {
    if (first == 0 && first_rows_.size() > 0)
        return count_first(vertices(), [&](std::size_t v) { return first_rows_[v] < end; });
    VertexId seen = 0;
    for (const auto& [source, destination] : data_->rows_.ends.slice(stretch_.first + first, end - first))
        seen = std::max({seen, source + 1, destination + 1}); // A leg's other end wraps to 0.
    return seen;
}

} // namespace cli
