// How an inquiry begins, and learns of each chunk. tracking.cpp has what it does with the rows.
#include "inquiry/inquiry.hpp"

#include "base/codecs.hpp"
#include "base/text.hpp"
#include "engine/clusters.hpp"
#include "engine/kernels.hpp"
#include "inquiry/plan.hpp"

#include <tinprov/checkpoint.hpp>
#include <tinprov/rejected.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>

namespace cli {
namespace {

/// What a state has of an inquiry, before its tags, its vertices' names and its engines. It never changes.
struct SavedInquiry {
    std::size_t vertices = 0;
    std::size_t seen = 0;
    int scale = 0;
    Wide total;
    int total_scale = 0;
    Progress progress;
    std::vector<Kind> kinds;
    std::vector<std::uint32_t> clusters;

    static auto members(auto& self) {
        return std::tie(self.vertices, self.seen, self.scale, self.total, self.total_scale, self.progress, self.kinds,
                        self.clusters);
    }
};

/// All that decides which records --every lets through.
std::string question_of(const Request& request) {
    const auto text = [](std::optional<Instant> time) { return time ? time_text(*time, TimeForm::number) : "none"; };
    return fmt::format("{} every {} from {}",
                       request.verb == Verb::timeline ? "timeline " + request.vertices.front() : "alerts",
                       text(request.every), text(request.start ? std::optional(request.start->instant) : std::nullopt));
}

} // namespace

Inquiry::Inquiry(const Context& context, Network& network)
    : context_(context), network_(&network), spelling_(network, request(), context.roster->groups()),
      engines_(*context.team, request().rules.shard.count > 1) {}

void Inquiry::save(std::ostream& stream) const {
    SavedInquiry saved{introduced_,      seen_, scale_, network_->total(), network_->written_scale(), progress_,
                       engines_.kinds(), {}};
    for (VertexId v = 0; v < introduced_ && request().rules.clusters; ++v) saved.clusters.push_back(role(v).group);
    tinprov::save(stream, saved);
    Tags tags;
    progress_.save(tags);
    if (bookmark_) tags.put("bookmark", bookmark_);
    tinprov::save(stream, tags);
    constexpr std::size_t names_at_once = 1 << 16;
    for (VertexId v = 0; v < introduced_;) {
        std::vector<std::string> names;
        while (v < introduced_ && names.size() < names_at_once) names.emplace_back(network_->name(v++));
        tinprov::save(stream, names);
    }
    engines_.save(stream);
}

void Inquiry::load(std::istream& stream, int state_version) {
    using tinprov::detail::verify;
    auto saved = tinprov::load<SavedInquiry>(stream);
    verify(saved.seen <= saved.vertices && 0 <= saved.scale && saved.scale <= saved.total_scale &&
           saved.total_scale <= network_->dataset().written_scale() &&
           saved.kinds.size() == policies_of(request().rules).size() + 1 && saved.kinds.back().keeps == Keeps::totals);
    Tags tags = state_version > 1 ? tinprov::load<Tags>(stream) : Tags();
    saved.progress.load(tags);
    tags.take("bookmark", bookmark_);
    tags.expect_no_more();
    while (network_->vertices() < saved.vertices)
        for (const std::string& name : tinprov::load<std::vector<std::string>>(stream))
            verify(network_->add_vertex(name) + std::size_t{1} == network_->vertices());
    network_->add_to_total(saved.total, saved.total_scale);
    introduced_ = saved.vertices;
    seen_ = saved.seen;
    scale_ = saved.scale;
    progress_ = std::move(saved.progress);
    engines_.start(saved.kinds, {.checkpoint = &stream, .max_bytes = context_.upkeep->spare_bytes()});
    find_new_names();
    for (VertexId v = 0; v < saved.clusters.size(); ++v) roles_[v].group = saved.clusters[v];
    count_memory();
}

const Bookmark* Inquiry::bookmark() const {
    if (!bookmark_ || !request().answers_on_the_way()) return nullptr;
    const auto& [question, rows, bookmark] = *bookmark_;
    return question == question_of(request()) && rows == progress_.rows() ? &bookmark : nullptr;
}

void Inquiry::set_bookmark(Bookmark bookmark) {
    bookmark_.emplace(question_of(request()), progress_.rows(), std::move(bookmark));
}

void Inquiry::turn_to_chunk() {
    if (request().has_state()) progress_.pass_over_known(*network_);
    check_times();
    done_ = 0;
    end_ = at() ? network_->count_through(at().value_or(Instant{})) : network_->size();
    const VertexId first_new = looked_up_.value_or(0);
    find_new_names();

    const int scale = network_->written_scale();
    if (engines_.size() == 0) {
        const bool is_absent =
            !request().vertices.empty() ? asked_.empty() : !request().origins.empty() && origins_.empty();
        if (is_absent && !request().has_state() && !request().input.is_sorted && !request().rules.strict) end_ = 0;
        begin();
    } else if (scale > scale_ || network_->width() > engines_.kinds().front().width) {
        engines_.convert(network_->width(), static_cast<unsigned>(scale - scale_), context_.upkeep->spare_bytes());
    }
    scale_ = scale;
    follow_flows(first_new);
    count_memory();
}

std::optional<Instant> Inquiry::instant(std::string_view option, const std::optional<WrittenTime>& time) const {
    return time ? std::optional(network_->dataset().instant(option, *time)) : std::nullopt;
}

void Inquiry::check_times() const {
    const TimeForm form = network_->dataset().time_form();
    const std::optional<Instant> until = at();
    const std::optional<Instant> from =
        request().verb == Verb::timeline && bookmark() == nullptr ? start() : std::nullopt;
    if (const std::optional<Instant> last = progress_.last_time(); last && tracked_ == 0)
        if ((until && until < last) || (from && from < last))
            throw InputError(fmt::format("{} is earlier than the saved state, which is as of {}",
                                         until && until < last ? "--at" : "--start", time_text(*last, form)));
    if (!until || form == TimeForm::number || until->whole % day_seconds != 0 || until->fraction != 0) return;
    const std::size_t next = network_->count_through(*until);
    if (next < network_->size() && (*network_)[next].time.whole < until->whole + day_seconds)
        notes().note("--at is the first moment of its day; add T23:59:59 to take in that day's interactions");
}

void Inquiry::find_new_names() {
    if (looked_up_ == network_->vertices()) return;
    if (!looked_up_)
        for (const auto& [name, amount] : context_.roster->openings(*network_))
            if (const std::optional<VertexId> v = network_->vertex(name)) openings_.emplace_back(*v, amount);
    context_.roster->add_roles(*network_, looked_up_.value_or(0), roles_);
    looked_up_ = static_cast<VertexId>(network_->vertices());
    asked_ = context_.roster->asked(*network_);
    origins_ = context_.roster->origins(*network_);
}

void Inquiry::follow_flows(VertexId first) {
    const Followed& followed = request().rules.followed;
    if (request().rules.keeps != Keeps::flows) return;
    tinprov::Follow more = context_.roster->followed(*network_);
    for (VertexId v = first; v < network_->vertices() && followed.all_receivers; ++v) more.receivers.push_back(v);
    for (std::size_t i = 0; i < engines_.size(); ++i) engines_[i].follow(more);
}

Setup Inquiry::setup() const {
    Setup setup = setup_for(request(), *context_.roster, network_->dataset());
    for (const auto& [v, amount] : openings_)
        setup.openings.push_back({v, role(v), parse_amount(amount).units<Wide>(network_->written_scale())});
    setup.max_bytes = context_.upkeep->spare_bytes();
    return setup;
}

/// The scopes that are found from the rows become roles. A saved state must have them all, so they are told at once.
void Inquiry::begin() {
    const Rules& rules = request().rules;
    if (rules.select_top) {
        Setup lenient = setup();
        lenient.strict = false;
        lenient.max_bytes = Setup().max_bytes;
        const auto totals = make_engine({.keeps = Keeps::totals, .width = network_->width()}, lenient);
        replay(*totals, end_);
        for (const VertexId v : totals->top_origins(*rules.select_top)) roles_[v].selected = true;
    }
    if (rules.clusters)
        for (VertexId v = 0; const std::uint32_t group : find_clusters(*network_, end_, *rules.clusters))
            roles_[v++].group = group;
    try {
        engines_.start(plan_engines(request(), *context_.roster, *network_, end_), setup());
    } catch (const tinprov::Rejected&) {
        throw InputError("the opening balances need more memory than there is, or than --max-memory allows");
    } catch (const std::invalid_argument&) { // A role.
        throw OutOfRoom();
    }
    for (const auto& [v, amount] : openings_) seen_ = std::max(seen_, std::size_t{v} + 1);
    introduce(rules.select_top || rules.clusters ? std::max(seen_, network_->vertices_in(0, end_)) : seen_);
}

tinprov::Role Inquiry::role(VertexId v) const {
    const auto found = roles_.find(v);
    return found == roles_.end() ? tinprov::Role{} : found->second;
}

std::map<VertexId, Wide> Inquiry::opening_balances() const {
    std::map<VertexId, Wide> balances;
    for (const auto& [v, amount] : openings_) balances[v] += parse_amount(amount).units<Wide>(scale_);
    return balances;
}

Statistics Inquiry::statistics() const {
    const auto decimals = static_cast<std::size_t>(network_->dataset().scale());
    std::vector<std::string_view> policies(engines_.policies());
    for (std::size_t i = 0; i < policies.size(); ++i) policies[i] = name_of(engines_.kinds()[i].policy);
    const std::size_t totals = policies.empty() || engines_.totals() == nullptr ? 0 : engines_.totals()->memory_used();
    Statistics lines{{"interactions", std::to_string(tracked_)},
                     {"vertices", std::to_string(seen_)},
                     {"amounts", fmt::format("{}-bit integers, {}", static_cast<int>(engines_.kinds().front().width),
                                             counted(decimals, "decimal", "decimals"))},
                     {"policy", policies.empty() ? "none needed" : fmt::format("{}", fmt::join(policies, ", "))},
                     {"tracking", seconds_text(tracking_)},
                     {"tracker memory", bytes_text(engines_.memory_used() - totals)}};
    if (const auto asset = network_->asset()) lines.emplace(lines.begin(), "asset", printable(*asset));
    if (!policies.empty() && is_proportional(engines_.kinds()[policies.size() - 1].policy))
        lines.emplace_back("kernels", best_kernels().name());
    std::ranges::move(engines_[0].statistics(), std::back_inserter(lines));
    return lines;
}

} // namespace cli
