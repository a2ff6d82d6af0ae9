// How an analysis starts, and learns of each chunk. tracking.cpp has what it does with the rows.
#include "analysis/analysis.hpp"

#include "analysis/engine_choice.hpp"
#include "analysis/upstream.hpp"
#include "engine/clusters.hpp"

#include <tinprov/rejected.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

namespace cli {
namespace {

/// The number of the chunk's rows up to --at.
std::size_t rows_to_track(const Analysis& analysis) {
    const Network& network = analysis.network();
    const std::optional<Instant> at = end_time(analysis);
    if (!at) return network.size();
    expect_not_past(analysis, "--at", at);
    const std::size_t count = network.count_through(*at);
    const bool is_midnight =
        network.dataset().time_form() != TimeForm::number && at->whole % day_seconds == 0 && at->fraction == 0;
    if (is_midnight && count < network.size() && network[count].time.whole < at->whole + day_seconds)
        analysis.context().notes->note(
            "--at is the first moment of its day; add T23:59:59 to take in that day's interactions");
    return count;
}

/// Whether the question is about vertices or origins, of which the network has none.
bool lacks_subjects(const Analysis& analysis) {
    if (!analysis.question().vertices.empty()) return analysis.subjects().vertices().empty();
    return !analysis.question().origins.empty() && analysis.subjects().origins().empty();
}

/// `first_new` is the first vertex that the engines have not been told of.
void follow_flows(const Analysis& analysis, VertexId first_new) {
    tinprov::Follow more = analysis.context().roles->followed(analysis.network());
    if (analysis.plan().rules.followed.all_receivers)
        for (VertexId v = first_new; v < analysis.network().vertices(); ++v) more.receivers.push_back(v);
    const Engines& engines = analysis.engines();
    for (std::size_t i = 0; i < engines.size(); ++i)
        if (engines.kinds()[i].keeps == Keeps::flows) engines[i].as<FlowQueries>().follow(more);
}

} // namespace

std::optional<Instant> end_time(const Analysis& analysis) {
    const std::optional<WrittenTime>& at = analysis.question().at;
    return at ? std::optional(analysis.network().dataset().instant("--at", *at)) : std::nullopt;
}

std::optional<Instant> start_time(const Analysis& analysis) {
    const std::optional<WrittenTime>& start = analysis.question().start;
    return start ? std::optional(analysis.network().dataset().instant("--start", *start)) : std::nullopt;
}

void expect_not_past(const Analysis& analysis, std::string_view option, std::optional<Instant> time) {
    if (!time || analysis.engines().size() == 0 || analysis.position().tracked > 0) return;
    if (const std::optional<Instant> last = analysis.engines()[0].last_time(); last && *time < *last)
        throw InputError(fmt::format("{} is earlier than the saved state, which is as of {}", option,
                                     time_text(*last, analysis.network().dataset().time_form())));
}

Analysis::Analysis(const Context& context, const Network& network)
    : context_(context), network_(&network), subjects_(*context.roles, network, plan().rules.direct),
      engines_(*context.group, plan().rules.shard.count > 1), claim_(*context.memory) {}

void Analysis::resume(const Position& saved, const std::vector<EngineKind>& kinds,
                      const std::vector<std::uint32_t>& clusters, std::istream& engines) {
    position_ = saved;
    engines_.start(kinds, [&](Policy /*any*/) {
        return Setup{.checkpoint = &engines, .max_bytes = context_.memory->spare_bytes()};
    });
    subjects_.catch_up();
    for (VertexId v = 0; v < clusters.size(); ++v) subjects_.role_to_set(v).group = clusters[v];
    count_memory();
}

void Analysis::turn_to_chunk() {
    position_.done = 0;
    position_.end = rows_to_track(*this);
    const VertexId first_new = subjects_.catch_up();
    const int scale = network_->written_scale();
    if (engines_.size() == 0) {
        if (lacks_subjects(*this) && !plan().needs_every_row()) position_.end = 0;
        start_engines();
    } else if (scale > position_.scale || network_->width() > engines_.kinds().front().width) {
        engines_.convert(network_->width(), static_cast<unsigned>(scale - position_.scale),
                         context_.memory->spare_bytes());
    }
    position_.scale = scale;
    if (plan().stays_upstream) upstream_ = upstream_rows(*network_, subjects_.vertices(), position_.end);
    if (plan().rules.keeps == Keeps::flows) follow_flows(*this, first_new);
    count_memory();
}

Setup Analysis::setup(Policy policy) const {
    Setup setup = setup_for(plan(), *context_.roles, *network_, policy);
    setup.openings = subjects_.openings();
    for (OpeningBalance& opening : setup.openings) opening.role = subjects_.role(opening.vertex, policy);
    setup.max_bytes = context_.memory->spare_bytes();
    return setup;
}

/// The scopes that are found from the rows become roles. A saved state must have them all, so they are told at once.
void Analysis::start_engines() {
    const Rules& rules = plan().rules;
    const std::size_t end = position_.end;
    if (rules.select_top && network_->links_assets())
        throw UsageError("--select-top would compare quantities of different assets; name the origins with --select");
    if (rules.select_top) {
        Setup lenient = setup(Policy::fifo);
        lenient.strict = false;
        lenient.max_bytes = Setup::unlimited;
        const auto totals = make_engine({.keeps = Keeps::totals, .width = network_->width()}, lenient);
        replay(*totals, end);
        for (const VertexId v : totals->as<TotalQueries>().top_origins(*rules.select_top))
            subjects_.role_to_set(v).selected = true;
    }
    if (rules.clusters)
        for (VertexId v = 0; const std::uint32_t group : find_clusters(*network_, end, *rules.clusters))
            subjects_.role_to_set(v++).group = group;
    try {
        engines_.start(choose_engines(plan(), *context_.roles, *network_, end),
                       [this](Policy policy) { return setup(policy); });
    } catch (const tinprov::Rejected&) {
        throw InputError("the opening balances need more memory than there is, or than --max-memory allows");
    } catch (const std::invalid_argument&) { // A role.
        throw OutOfRoom();
    }
    std::size_t& seen = position_.seen;
    for (const OpeningBalance& opening : subjects_.openings()) seen = std::max(seen, std::size_t{opening.vertex} + 1);
    introduce(rules.select_top || rules.clusters ? std::max(seen, network_->vertices_in(0, end)) : seen);
}

} // namespace cli
