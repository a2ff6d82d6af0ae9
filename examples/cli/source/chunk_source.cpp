#include "source/chunk_source.hpp"

#include "base/codecs.hpp"
#include "source/openings.hpp"

#include <fmt/format.h>

#include <utility>

namespace cli {

std::string lack_of_room(const Allowance& memory) {
    return fmt::format(
        "the rows and names would need more than {}, with any labels and lookup tables. These need less: "
        "--sorted, which keeps no rows; --where; or a part of the files at a time, with --save and --resume",
        memory.text());
}

ChunkSource::ChunkSource(const Plan& plan, const VertexRoles& roles, InputCounts saved, Notes& notes)
    : plan_(&plan), roles_(&roles), notes_(&notes), data_(plan.input, notes), resumption_(saved) {
    for (const auto& [name, label] : plan.labels.rows) data_.add_label(name, label);
}

AssetRows& ChunkSource::add_saved_asset(NameId asset) {
    const auto [place, is_new] = assets_.try_emplace(asset, data_, asset);
    verify_loaded(is_new);
    return place->second;
}

std::optional<Chunk> ChunkSource::next() {
    if (waiting_.empty() && !read()) return std::nullopt;
    Chunk chunk{{}, data_.is_last_chunk()};
    if (plan_->has_all_rows()) {
        const NameId asset = waiting_.extract(waiting_.begin()).value();
        assets_.erase(assets_.begin(), assets_.lower_bound(asset));
        chunk.networks.push_back(&(assets_.contains(asset) ? assets_.at(asset) : take_rows(asset)).network());
    } else {
        for (const NameId asset : std::exchange(waiting_, {})) chunk.networks.push_back(&take_rows(asset).network());
    }
    if (plan_->has_state()) pass_over_saved_rows(chunk);
    for (const Network* network : chunk.networks) {
        AssetRows& rows = assets_.at(network->asset_id());
        rows.builder.add_rows(rows.seen.passed_over() > 0);
    }
    chunk.is_last = chunk.ends_assets && waiting_.empty();
    return chunk;
}

std::vector<const Network*> ChunkSource::upcoming(std::size_t most) {
    std::vector<const Network*> networks;
    for (auto asset = waiting_.begin(); asset != waiting_.end() && networks.size() < most; ++asset)
        networks.push_back(&take_rows(*asset).network());
    return networks;
}

/// Every asset waits after the last read, be it without rows.
bool ChunkSource::read() {
    if (!opened_) opened_ = prepare_openings(*plan_, data_);
    const auto before = std::chrono::steady_clock::now();
    const Shape shape = data_.shape();
    try {
        if (!data_.read_chunk()) return false;
    } catch (const InputError& problem) {
        throw UnreadableInput(problem.what());
    } catch (const OutOfRoom&) {
        throw UnreadableInput(lack_of_room(plan_->input.memory));
    }
    reading_time_ += std::chrono::steady_clock::now() - before;
    if (!assets_.empty() &&
        (shape.links_assets != data_.shape().links_assets || shape.has_assets != data_.has_assets()))
        throw InputError(
            "a later file has conversions or assets, and the rows before it were tracked without any; give "
            "all the files in one run, without --sorted or --resume");
    for (const NameId asset : data_.assets()) waiting_.insert(asset);
    if (!data_.is_last_chunk()) return true;
    for (const NameId asset : *opened_) waiting_.insert(data_.shape().links_assets ? 0 : asset);
    for (const auto& [asset, rows] : assets_) waiting_.insert(asset);
    if (waiting_.empty()) waiting_.insert(0);
    return true;
}

AssetRows& ChunkSource::take_rows(NameId asset) {
    const auto [place, is_new] = assets_.try_emplace(asset, data_, asset);
    AssetRows& rows = place->second;
    if (is_new) add_openings(*roles_, rows.builder);
    rows.builder.take_rows(rows.tracked);
    rows.tracked = rows.discarded = 0;
    return rows;
}

void ChunkSource::pass_over_saved_rows(const Chunk& chunk) {
    std::vector<AssetRows*> all;
    all.reserve(assets_.size());
    for (auto& [asset, rows] : assets_) all.push_back(&rows);
    resumption_.recognise(all, *notes_);
    for (const Network* network : chunk.networks) {
        AssetRows& rows = assets_.at(network->asset_id());
        rows.seen.pass_over_known(rows.builder);
    }
}

void ChunkSource::mark_tracked(const Network& network, std::size_t rows, bool may_go) {
    constexpr std::size_t worth_discarding = std::size_t{1} << 18U;
    AssetRows& asset = assets_.at(network.asset_id());
    if (plan_->has_state()) asset.seen.add(network, asset.tracked, rows, plan_->input.is_distinct);
    asset.tracked = rows;
    if (may_go && !plan_->input.is_sorted && rows - asset.discarded >= worth_discarding)
        asset.builder.discard(asset.discarded = rows);
}

} // namespace cli
