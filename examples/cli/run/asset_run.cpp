#include "run/asset_run.hpp"

#include "base/codecs.hpp"
#include "base/tags.hpp"
#include "verbs/verbs.hpp"

#include <tinprov/common/checkpoint.hpp>

#include <fmt/format.h>

#include <vector>

namespace cli {
namespace {

/// What a state has of an asset, before its tags, its vertices' names and its engines. It never changes.
struct SavedAsset {
    std::size_t vertices = 0;
    std::size_t seen = 0;
    int scale = 0;
    Wide total;
    int total_scale = 0;
    SeenRows rows;
    std::vector<EngineKind> kinds;
    std::vector<std::uint32_t> clusters;

    static auto members(auto& self) {
        return std::tie(self.vertices, self.seen, self.scale, self.total, self.total_scale, self.rows, self.kinds,
                        self.clusters);
    }
};

/// All that decides which records --every lets through.
std::string bookmark_key(const Question& question) {
    const auto text = [](std::optional<Instant> time) { return time ? time_text(*time, TimeForm::number) : "none"; };
    return fmt::format(
        "{} every {} from {}", question.verb == Verb::timeline ? "timeline " + question.vertices.front() : "alerts",
        question.every ? text(question.every->length) + (question.every->months > 0 ? "mo" : "") : "none",
        text(question.start ? std::optional(question.start->instant) : std::nullopt));
}

/// What the input has shown of the vertices that the engines know.
void save_accounts(Tags& tags, const Network& network, const Position& position) {
    std::vector<VertexId> terminals;
    for (VertexId v = 0; v < position.introduced; ++v)
        if (network.is_terminal(v)) terminals.push_back(v);
    if (!terminals.empty()) tags.put("terminals", terminals);
    Standings::ByAccount standings = network.standings().all_after(position.done);
    std::erase_if(standings, [&](const auto& account) { return account.first >= position.introduced; });
    if (!standings.empty()) tags.put("standings", standings);
}

} // namespace

void AssetRun::turn_to_chunk(Answer& answer) {
    const Question& question = analysis_.question();
    analysis_.turn_to_chunk();
    if (question.answers_on_the_way() && !watcher_) {
        const bool goes_on = bookmark_ && std::get<std::string>(*bookmark_) == bookmark_key(question) &&
                             std::get<std::uint64_t>(*bookmark_) == rows_->seen.rows();
        const Bookmark* const bookmark = goes_on ? &std::get<Bookmark>(*bookmark_) : nullptr;
        watcher_ = question.verb == Verb::trace
                       ? trace(analysis_, answer)
                       : (question.verb == Verb::alerts ? alerts : timeline)(analysis_, answer, bookmark);
    }
    if (watcher_) watcher_->turn_to_chunk();
    count_memory();
}

void AssetRun::count_memory() {
    analysis_.count_memory(rows_->builder.bytes() + rows_->seen.bytes() + (watcher_ ? watcher_->bytes() : 0));
}

void AssetRun::conclude(Answer& answer) {
    if (analysis_.question().by_hops) return exposures(analysis_, answer);
    switch (analysis_.question().verb) {
    case Verb::origins: return origins(analysis_, answer);
    case Verb::destinations: return destinations(analysis_, answer);
    case Verb::bounds: return bounds(analysis_, answer);
    case Verb::reach: return reach(analysis_, answer);
    case Verb::rank: return rank(analysis_, answer);
    case Verb::balances: return balances(analysis_, answer);
    case Verb::paths: return paths(analysis_, answer);
    case Verb::flows: return flows(analysis_, answer);
    case Verb::inspect: return inspect(analysis_, answer);
    case Verb::index:
    case Verb::report:
    case Verb::trace:
    case Verb::alerts:
    case Verb::timeline: return;
    }
}

void AssetRun::prepare_to_save() {
    if (std::optional<Bookmark> bookmark = watcher_ ? watcher_->prepare_to_save() : std::nullopt)
        bookmark_.emplace(bookmark_key(analysis_.question()), rows_->seen.rows(), std::move(*bookmark));
}

void AssetRun::save(std::ostream& stream) const {
    const Network& network = rows_->network();
    const Position& position = analysis_.position();
    SavedAsset saved{position.introduced,
                     position.seen,
                     position.scale,
                     network.total(),
                     network.written_scale(),
                     rows_->seen,
                     analysis_.engines().kinds(),
                     {}};
    for (VertexId v = 0; v < saved.vertices && analysis_.plan().rules.clusters; ++v)
        saved.clusters.push_back(analysis_.subjects().role(v).group);
    tinprov::save(stream, saved);
    Tags tags;
    rows_->seen.save(tags);
    if (bookmark_) tags.put("bookmark", bookmark_);
    save_accounts(tags, network, position);
    tinprov::save(stream, tags);
    constexpr std::size_t names_at_once = 1 << 16;
    for (VertexId v = 0; v < saved.vertices;) {
        std::vector<std::string> names;
        while (v < saved.vertices && names.size() < names_at_once) names.push_back(network.key(v++));
        tinprov::save(stream, names);
    }
    analysis_.engines().save(stream);
}

void AssetRun::load(std::istream& stream, int state_version, AssetRows& rows) {
    const Network& network = rows.network();
    auto saved = tinprov::load<SavedAsset>(stream);
    verify_loaded(saved.seen <= saved.vertices && 0 <= saved.scale && saved.scale <= saved.total_scale &&
                  saved.total_scale <= network.dataset().written_scale() &&
                  saved.kinds.size() == analysis_.plan().engines.size() + 1 &&
                  saved.kinds.back().keeps == Keeps::totals);
    Tags tags = state_version > 1 ? tinprov::load<Tags>(stream) : Tags();
    saved.rows.load(tags);
    tags.take("bookmark", bookmark_);
    std::vector<VertexId> terminals;
    Standings::ByAccount standings;
    tags.take("terminals", terminals);
    tags.take("standings", standings);
    tags.expect_no_more();
    while (network.vertices() < saved.vertices)
        for (const std::string& name : tinprov::load<std::vector<std::string>>(stream))
            verify_loaded(rows.builder.add_saved_vertex(name) + std::size_t{1} == network.vertices());
    rows.builder.add_to_total(saved.total, saved.total_scale);
    for (const VertexId v : terminals) {
        verify_loaded(v < saved.vertices);
        rows.builder.make_terminal(v);
    }
    for (const auto& [v, standing] : standings) verify_loaded(v < saved.vertices);
    rows.builder.go_on_from(standings, saved.total_scale);
    rows.seen = std::move(saved.rows);
    analysis_.resume({.seen = saved.seen, .introduced = saved.vertices, .scale = saved.scale}, saved.kinds,
                     saved.clusters, stream);
}

} // namespace cli
