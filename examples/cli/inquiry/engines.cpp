#include "inquiry/engines.hpp"

#include "base/codecs.hpp"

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

void Engines::start(const std::vector<Kind>& kinds, Setup setup) {
    kinds_ = kinds;
    engines_.clear();
    answered_.assign(kinds.size(), {});
    const std::size_t each =
        setup.max_bytes / std::max<std::size_t>(1, kinds.size() - (kinds.back().keeps == Keeps::totals ? 1 : 0));
    for (const Kind& kind : kinds) {
        setup.max_bytes = kind.keeps == Keeps::totals ? Setup().max_bytes : each;
        engines_.push_back(make_engine(kind, setup));
    }
}

void Engines::replace(std::size_t index, const Kind& kind, const Setup& setup) {
    append(answered_[index], engines_[index]->answers());
    engines_[index].reset();
    engines_[index] = make_engine(kinds_[index] = kind, setup);
}

void Engines::convert(Width width, unsigned more_decimals, std::size_t spare_bytes) {
    std::stringstream state;
    save(state);
    std::vector<Kind> kinds = kinds_;
    for (Kind& kind : kinds) kind.width = std::max(kind.width, width);
    start(kinds, {.checkpoint = &state, .more_decimals = more_decimals, .max_bytes = spare_bytes + memory_used()});
}

void Engines::save(std::ostream& stream) const {
    for (const auto& engine : engines_) engine->save(stream);
}

std::size_t Engines::memory_used() const {
    std::size_t bytes = 0;
    for (const auto& engine : engines_) bytes += engine->memory_used();
    return bytes;
}

const Engine* Engines::totals() const {
    return !kinds_.empty() && kinds_.back().keeps == Keeps::totals ? engines_.back().get() : nullptr;
}

void Engines::ask(VertexId v, bool received) {
    for (std::size_t i = 0; i < policies(); ++i) engines_[i]->ask(v, received);
}

std::vector<std::vector<Portions>> Engines::answers() {
    std::vector<std::vector<Portions>> all;
    for (std::size_t i = 0; i < policies(); ++i) {
        std::vector<Portions> own = std::exchange(answered_[i], {});
        append(own, engines_[i]->answers());
        if (is_shard_)
            for (Portions& portions : own)
                std::erase_if(portions, [](const Portion& portion) { return portion.origin == Origin::unknown(); });
        std::vector<Portions>& merged = all.emplace_back(own.size());
        for (std::vector<Portions>& shard : team_->gather(std::move(own)))
            for (std::size_t question = 0; question < merged.size(); ++question)
                append(merged[question], std::move(shard[question]));
    }
    return all;
}

std::vector<std::vector<Spread>> Engines::spreads(std::span<const Origin> origins, Spread::Aspect aspect) const {
    std::vector<std::vector<Spread>> all;
    for (std::size_t i = 0; i < policies(); ++i) {
        std::vector<Spread>& merged = all.emplace_back(origins.size());
        for (std::vector<Spread>& shard : team_->gather(engines_[i]->spread(origins, aspect))) {
            for (std::size_t origin = 0; origin < origins.size(); ++origin) {
                append(merged[origin].places, std::move(shard[origin].places));
                merged[origin].whole += shard[origin].whole;
            }
        }
    }
    return all;
}

Lots Engines::lots(VertexId v, std::span<const Origin> origins) const {
    Lots held = engines_.front()->lots(v);
    Portions portions;
    std::vector<std::size_t> indexes;
    for (std::size_t i = 0; i < held.portions.size(); ++i) {
        const Origin origin = held.portions[i].origin;
        if (origin == Origin::unknown() || (!origins.empty() && !std::ranges::binary_search(origins, origin))) continue;
        portions.push_back(held.portions[i]);
        indexes.push_back(i);
    }
    if (team_->part().count == 1)
        return {std::move(portions),
                [indexes, path = std::move(held.path)](std::size_t i) { return path(indexes[i]); }};

    std::vector<tinprov::Path<Instant>> paths;
    std::ranges::transform(indexes, std::back_inserter(paths), held.path);
    auto shards = team_->gather(std::pair(std::exchange(portions, {}), std::exchange(paths, {})));
    for (auto& [more_portions, more_paths] : shards) {
        append(portions, std::move(more_portions));
        append(paths, std::move(more_paths));
    }
    return {std::move(portions), [paths = std::move(paths)](std::size_t i) { return paths[i]; }};
}

} // namespace cli
