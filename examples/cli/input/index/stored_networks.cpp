// How a network goes into an index file, and comes back.
#include "input/index/index_file.hpp"
#include "input/network_builder.hpp"

#include <algorithm>

namespace cli {

void NetworkBuilder::store(StoredNetworks& all) const {
    const std::size_t first_vertex = all.name_of_vertex.size();
    for (const NameId name : network_.name_of_vertex_) all.name_of_vertex.push_back(name);
    for (const std::uint32_t vertex : network_.vertex_of_name_) all.vertex_of_name.push_back(vertex);
    for (RowIndex index = 0; const Ends& ends : data_->rows_.ends.slice(stretch().first, network_.size())) {
        while (all.first_rows.size() <= first_vertex + std::max(ends.source, ends.destination))
            all.first_rows.push_back(index);
        ++index;
    }
    all.assets.at(network_.asset_id()) = {
        stretch(), {first_vertex, all.name_of_vertex.size()}, network_.total_, network_.repeats_};
}

void NetworkBuilder::adopt(const StoredNetworks& all) {
    const StoredNetworks::OfAsset& own = all.assets.at(network_.asset_id());
    network_.stretch_ = own.rows;
    network_.total_ = own.total;
    if (data_->options_->finds_repeats()) network_.repeats_ = own.repeats;
    network_.name_of_vertex_ = all.name_of_vertex.stored_rows(own.vertices);
    network_.first_rows_ = all.first_rows.stored_rows(own.vertices);
    network_.vertex_of_name_ = all.vertex_of_name.stored_rows({0, all.vertex_of_name.size()});
    network_.stored_positions_ = data_->options_->index->file().bytes(own.positions);
    if (!data_->has_assets()) return;
    for (const NameId name : network_.name_of_vertex_)
        network_.few_vertices_.intern(holding_key(name, network_.asset_id()));
}

} // namespace cli
