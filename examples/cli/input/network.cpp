#include "input/network.hpp"

#include "base/limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <ranges>
#include <vector>

namespace cli {
namespace {

constexpr std::uint64_t prime = (std::uint64_t{1} << 61U) - 1;

constexpr std::uint64_t product_modulo_prime(std::uint64_t a, std::uint64_t b) {
    return static_cast<std::uint64_t>(Uint128{a} * b % prime);
}

/// By scale: what turns units into those of the finest scale that there is.
constexpr auto factors_to_finest = [] {
    std::array<std::uint64_t, limits::decimals + 1> factors{};
    factors.back() = 1;
    for (std::size_t i = factors.size() - 1; i > 0; --i) factors.at(i - 1) = product_modulo_prime(factors.at(i), 10);
    return factors;
}();

} // namespace

VertexId Network::number(NameId name) {
    VertexId v = 0;
    if (data_->has_assets()) {
        v = few_vertices_.intern(name);
    } else {
        if (name >= vertex_of_name_.size())
            vertex_of_name_.resize(std::max(2 * vertex_of_name_.size(), data_->names().size()));
        if (vertex_of_name_[name] == 0) vertex_of_name_[name] = static_cast<std::uint32_t>(vertices() + 1);
        v = vertex_of_name_[name] - 1;
    }
    if (v == vertices()) name_of_vertex_.push_back(name);
    return v;
}

std::optional<VertexId> Network::vertex(std::string_view name) const {
    const std::optional<NameId> id = data_->names().find(name);
    if (!id) return std::nullopt;
    if (data_->has_assets()) return few_vertices_.find(*id);
    if (*id >= vertex_of_name_.size() || vertex_of_name_[*id] == 0) return std::nullopt;
    return vertex_of_name_[*id] - 1;
}

std::vector<VertexId> Network::vertices_named(std::span<const std::string> names) const {
    std::vector<VertexId> found;
    for (const std::string& name : names)
        if (const std::optional<VertexId> v = vertex(name)) found.push_back(*v);
    return found;
}

void Network::add_to_total(const Wide& units, int written_scale) {
    if (scale_ < data_->written_scale()) total_ *= power_of_ten(data_->written_scale() - scale_);
    scale_ = data_->written_scale();
    total_ += written_scale == scale_ ? units : units * power_of_ten(scale_ - written_scale);
}

void Network::take_rows() {
    stretch_ = asset_ < data_->stretches_.size() ? data_->stretches_[asset_] : Stretch{};
    Column<Ends>& all = data_->rows_.ends;
    for (std::size_t row = stretch_.first; row < stretch_.zeros; ++row) {
        const Ends& ahead = all[std::min(row + 16, stretch_.zeros - 1)];
        if (vertex_of_name_.size() > 0)
            for (const NameId name : {ahead.source, ahead.destination}) prefetch(vertex_of_name_.data(), name);
        all[row] = {number(all[row].source), number(all[row].destination)};
    }
    add_to_total(sum_of(size()), data_->written_scale());
}

void Network::pass_over(std::size_t count) {
    total_ -= sum_of(count);
    stretch_.first += count;
}

Wide Network::sum_of(std::size_t count) const {
    Wide sum;
    for (unsigned shift = 0; const auto& word : data_->rows_.amounts.words()) {
        sum += Wide(std::accumulate(word.begin() + stretch_.first, word.begin() + stretch_.first + count, Uint128{0}))
               << shift;
        shift += 64;
    }
    return sum;
}

Contact Network::operator[](std::size_t index) const {
    const Rows& rows = data_->rows_;
    const std::size_t row = stretch_.first + index;
    const auto [whole, fraction] = rows.times[row];
    return {rows.ends[row].source, rows.ends[row].destination, {whole + time_shift_, fraction}};
}

Wide Network::quantity(std::size_t index) const { return data_->rows_.amounts.units<Wide>(stretch_.first + index); }

std::uint32_t Network::mark_number(std::size_t index) const {
    const Column<std::uint32_t>& tags = data_->rows_.tags;
    return tags.size() == 0 || tags[stretch_.first + index] == Rows::fee_tag ? 0 : tags[stretch_.first + index];
}

std::uint64_t Network::fingerprint(std::size_t index) const {
    std::uint64_t amount = 0;
    for (const auto& word : data_->rows_.amounts.words() | std::views::reverse)
        amount = static_cast<std::uint64_t>(((Uint128{amount} << 64U) | word[stretch_.first + index]) % prime);
    amount = product_modulo_prime(amount, factors_to_finest.at(static_cast<std::size_t>(scale_)));

    const Contact row = (*this)[index];
    const Instant time = data_->has_times() ? row.time : Instant{};
    std::uint64_t hash = 0;
    for (const std::uint64_t part : {(std::uint64_t{row.source} << 32U) | row.destination, amount, time.fraction,
                                     static_cast<std::uint64_t>(time.whole), std::uint64_t{mark_number(index)}}) {
        const Uint128 product = Uint128{(hash ^ part) + 0x6A09'E667'F3BC'C909U} * 0x9E37'79B9'7F4A'7C15U;
        hash = static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64U);
    }
    return hash;
}

std::string Network::place(std::size_t index) const {
    const auto [file, line] = data_->rows_.places[stretch_.first + index];
    const Reading::OfFile& read = data_->reading().files.at(file);
    return fmt::format("{}, {} {}", read.name, read.has_lines ? "line" : "row", line);
}

Width Network::width() const {
    if (total_ <= std::numeric_limits<std::int64_t>::max()) return Width::narrow;
    return total_ <= ~Uint128{0} ? Width::doubled : Width::wide;
}

template <class Quantity>
void Network::for_each_batch_of(std::size_t first, std::size_t end,
                                const std::function<void(const Batch&)>& use) const {
    std::vector<Row<Quantity>> batch(std::min<std::size_t>(end - first, 4096));
    while (first < end) {
        const std::uint32_t mark = mark_number(first);
        std::size_t count = 0;
        for (; count < batch.size() && first < end && mark_number(first) == mark; ++count, ++first) {
            const auto [source, destination, time] = (*this)[first];
            batch[count] = {source, destination, time, data_->rows_.amounts.units<Quantity>(stretch_.first + first)};
        }
        use({std::span<const Row<Quantity>>(batch.data(), count),
             mark == 0 ? std::nullopt : std::optional(tinprov::Mark{mark - 1})});
    }
}

void Network::for_each_batch(Width width, std::size_t first, std::size_t end,
                             const std::function<void(const Batch&)>& use) const {
    switch (width) {
    case Width::narrow: return for_each_batch_of<std::int64_t>(first, end, use);
    case Width::doubled: return for_each_batch_of<Uint128>(first, end, use);
    case Width::wide: return for_each_batch_of<Wide>(first, end, use);
    }
}

void Network::give_up(std::size_t count) {
    Rows& rows = data_->rows_;
    const RowRange range{stretch_.first, stretch_.first + count};
    discard(rows.ends, range);
    rows.times.discard(range);
    rows.amounts.discard(range);
}

std::size_t Network::count_through(Instant time) const {
    const std::span<const Ends> rows(data_->rows_.ends.data() + stretch_.first, size());
    const auto is_through = [&](const Ends& row) {
        return (*this)[static_cast<std::size_t>(&row - rows.data())].time <= time;
    };
    return static_cast<std::size_t>(std::ranges::partition_point(rows, is_through) - rows.begin());
}

std::size_t Network::repeated_rows() const {
    std::vector<std::uint64_t> digests(data_->rows_.digests.begin() + stretch_.first,
                                       data_->rows_.digests.begin() + stretch_.zeros);
    std::ranges::sort(digests);
    return std::ranges::unique(digests).size();
}

std::size_t Network::vertices_in(std::size_t first, std::size_t end) const {
    std::size_t seen = 0;
    for (const auto& [source, destination] : std::span(data_->rows_.ends.data() + stretch_.first + first, end - first))
        seen = std::max(seen, std::size_t{std::max(source, destination)} + 1);
    return seen;
}

} // namespace cli
