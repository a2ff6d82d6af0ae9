#include "input/network.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <vector>

namespace cli {

Network::Network(Dataset& data, NameId asset) : data_(&data), asset_(asset), stretch_(data.stretches_.at(asset)) {
    const auto number = [&](NameId name) {
        std::uint32_t& known = data.vertex_of_name_[name];
        if (known == 0) {
            name_of_vertex_.push_back(name);
            known = static_cast<std::uint32_t>(vertices());
        }
        return known - 1;
    };
    for (std::size_t row = stretch_.first; row < stretch_.end; ++row) {
        const Ends& ahead = data.rows_.ends[std::min(row + 16, stretch_.end - 1)];
        for (const NameId name : {ahead.source, ahead.destination}) prefetch(data.vertex_of_name_.data(), name);
        Ends& ends = data.rows_.ends[row];
        ends = {number(ends.source), number(ends.destination)};
    }
    for (unsigned shift = 0; const auto& word : data.rows_.amounts.words()) {
        total_ += Wide(std::accumulate(word.begin() + stretch_.first, word.begin() + stretch_.zeros, Uint128{0}))
                  << shift;
        shift += 64;
    }
}

Network::~Network() {
    for (const NameId name : name_of_vertex_) data_->vertex_of_name_[name] = 0;
}

std::optional<VertexId> Network::vertex(NameId name) const {
    const std::uint32_t known = data_->vertex_of_name_[name];
    return known == 0 ? std::nullopt : std::optional(known - 1);
}

std::vector<VertexId> Network::vertices_named(std::span<const NameId> names) const {
    std::vector<VertexId> found;
    for (const NameId name : names)
        if (const std::optional<VertexId> v = vertex(name)) found.push_back(*v);
    return found;
}

Contact Network::operator[](std::size_t index) const {
    const Rows& rows = data_->rows_;
    const std::size_t row = stretch_.first + index;
    return {rows.ends[row].source, rows.ends[row].destination, rows.times[row]};
}

Width Network::width() const {
    if (total_ <= std::numeric_limits<std::int64_t>::max()) return Width::narrow;
    return total_ <= ~Uint128{0} ? Width::doubled : Width::wide;
}

template <class Quantity>
void Network::for_each_batch_of(std::size_t first, std::size_t end,
                                const std::function<void(const Batch&)>& use) const {
    std::vector<Row<Quantity>> batch(std::min<std::size_t>(end - first, 4096));
    for (; first < end; first += batch.size()) {
        batch.resize(std::min(batch.size(), end - first));
        for (std::size_t i = 0; i < batch.size(); ++i) {
            const auto [source, destination, time] = (*this)[first + i];
            batch[i] = {source, destination, time, data_->rows_.amounts.units<Quantity>(stretch_.first + first + i)};
        }
        use(std::span<const Row<Quantity>>(batch));
    }
}

void Network::for_each_batch(std::size_t first, std::size_t end, const std::function<void(const Batch&)>& use) const {
    switch (width()) {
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

std::size_t Network::vertices_in(std::size_t count) const {
    std::size_t seen = 0;
    for (const auto& [source, destination] : std::span(data_->rows_.ends.data() + stretch_.first, count))
        seen = std::max(seen, std::size_t{std::max(source, destination)} + 1);
    return seen;
}

} // namespace cli
