#include "analysis/engines.hpp"

#include "base/codecs.hpp"

#include <tinprov/algorithm/merge_shards.hpp>

#include <algorithm>
#include <iterator>
#include <sstream>
#include <utility>

namespace cli {
namespace {

template <class T>
void append(std::vector<T>& all, std::vector<T> more) {
    all.insert(all.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

} // namespace

void Engines::start(const std::vector<EngineKind>& kinds, const std::function<Setup(Policy)>& setup_for) {
    kinds_ = kinds;
    engines_.clear();
    answered_.assign(kinds.size(), {});
    const std::size_t sharing = kinds.size() - (kinds.back().keeps == Keeps::totals ? 1 : 0);
    for (const EngineKind& kind : kinds) {
        Setup setup = setup_for(kind.policy);
        setup.max_bytes = kind.keeps == Keeps::totals ? Setup::unlimited : setup.max_bytes / sharing;
        engines_.push_back(make_engine(kind, setup));
    }
    if (kinds.back().keeps == Keeps::totals) totals_ = &engines_.back()->as<TotalQueries>();
}

void Engines::replace(std::size_t index, const EngineKind& kind, const Setup& setup) {
    append(answered_[index], engines_[index]->as<OriginQueries>().answers());
    engines_[index].reset();
    engines_[index] = make_engine(kinds_[index] = kind, setup);
}

void Engines::give_way_to(std::unique_ptr<Positions> positions) {
    positions_ = std::move(positions);
    if (totals_ != nullptr) totals_ = positions_.get();
    engines_.clear();
}

void Engines::convert(Width width, unsigned more_decimals, std::size_t spare_bytes) {
    std::stringstream state;
    save(state);
    std::vector<EngineKind> kinds = kinds_;
    for (EngineKind& kind : kinds) kind.width = std::max(kind.width, width);
    const Setup setup{.checkpoint = &state, .more_decimals = more_decimals, .max_bytes = spare_bytes + memory_used()};
    start(kinds, [&](Policy /*any*/) -> const Setup& { return setup; });
}

void Engines::save(std::ostream& stream) const {
    for (const auto& engine : engines_) engine->save(stream);
}

std::size_t Engines::memory_used() const {
    std::size_t bytes = positions_ ? positions_->memory_used() : 0;
    for (const auto& engine : engines_) bytes += engine->memory_used();
    return bytes;
}

std::vector<Shares> Engines::answers(std::size_t index) {
    std::vector<Shares> answers = std::exchange(answered_[index], {});
    append(answers, origin_queries(index).answers());
    if (!is_shard_) return answers;
    std::vector<std::vector<Shares>> shards = group_->gather(answers);
    for (std::size_t query = 0; query < answers.size(); ++query) {
        std::vector<Shares> parts;
        parts.reserve(shards.size());
        for (std::vector<Shares>& shard : shards) parts.push_back(std::move(shard[query]));
        answers[query] = tinprov::merge_shards(std::move(parts));
    }
    return answers;
}

Shares Engines::shares(std::size_t index, const VertexQuery& query) {
    ask(index, query);
    return std::move(answers(index).back());
}

std::vector<Spread> Engines::spreads(std::size_t index, std::span<const Origin> origins, Aspect aspect) const {
    std::vector<Spread> own;
    if (aspect == Aspect::held) {
        own = origin_queries(index).holders(origins);
    } else {
        const auto& flows = engines_[index]->as<FlowQueries>();
        for (const Origin origin : origins)
            own.push_back(aspect == Aspect::edges ? flows.edges(origin) : flows.receivers(origin));
    }
    std::vector<Spread> merged(origins.size()); // Each origin is in one shard.
    for (std::vector<Spread>& shard : group_->gather(std::move(own))) {
        for (std::size_t origin = 0; origin < origins.size(); ++origin) {
            append(merged[origin].places, std::move(shard[origin].places));
            merged[origin].whole += shard[origin].whole;
        }
    }
    return merged;
}

Lots Engines::lots(VertexId v, std::span<const Origin> origins) const {
    Lots held = engines_.front()->as<PathQueries>().lots(v);
    Shares shares;
    std::vector<std::size_t> indexes;
    for (std::size_t i = 0; i < held.shares.size(); ++i) {
        const Origin origin = held.shares[i].origin;
        if (origin == Origin::unknown() || (!origins.empty() && !std::ranges::binary_search(origins, origin))) continue;
        shares.push_back(held.shares[i]);
        indexes.push_back(i);
    }
    if (group_->part().count == 1)
        return {std::move(shares), [indexes, path = std::move(held.path)](std::size_t i) { return path(indexes[i]); }};

    std::vector<Path> paths;
    std::ranges::transform(indexes, std::back_inserter(paths), held.path);
    auto shards = group_->gather(std::pair(std::exchange(shares, {}), std::exchange(paths, {})));
    for (auto& [more_shares, more_paths] : shards) {
        append(shares, std::move(more_shares));
        append(paths, std::move(more_paths));
    }
    return {std::move(shares), [paths = std::move(paths)](std::size_t i) { return paths[i]; }};
}

} // namespace cli
