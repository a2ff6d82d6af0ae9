#include "verbs/inquiry.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "engine/clusters.hpp"

#include <tinprov/rejected.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <new>
#include <numeric>

namespace cli {
namespace {

std::size_t rows_to_track(const Question& question, const Network& network, bool has_asked_vertex) {
    if (!question.vertices.empty() && !has_asked_vertex) return 0;
    return question.at ? network.count_through(*question.at) : network.size();
}

/// From a vector by name to one by vertex.
template <class T>
std::vector<T> by_vertex(const std::vector<T>& by_name, const Network& network) {
    std::vector<T> values(network.vertices());
    for (VertexId v = 0; v < values.size(); ++v) values[v] = by_name[network.name_id(v)];
    return values;
}

std::string_view ways_to_need_less(const Request& request, const Setup& setup) {
    const ScopeChoice& scope = request.scope;
    if (request.verb == Verb::balances || request.verb == Verb::inspect) return "an earlier --at";
    if (scope.window) return "a shorter --window, or --budget";
    if (scope.budget) return "a smaller --budget";
    if (request.verb == Verb::paths) return "an earlier --at, or the verb origins, which keeps no paths";
    if (!is_proportional(setup.policy)) return "an earlier --at, or --policy fifo or lifo with --select or --groups";
    if (request.verb == Verb::alerts) return "--budget 50 or --window 10000, which forget; or --policy fifo";
    if (setup.policy == Policy::dense)
        return "--policy sparse; fewer origins with --select, --select-top, --groups or --clusters; --budget 50 or "
               "--window 10000, which forget; or --policy fifo";
    return "fewer origins with --select, --select-top, --groups or --clusters; --budget 50 or --window 10000, which "
           "forget; or --policy fifo";
}

} // namespace

Inquiry::Inquiry(const Request& request, const Question& question, Network& network, Notes& notes)
    : request_(&request), question_(&question), network_(&network), notes_(&notes),
      asked_(network.vertices_named(question.vertices)), end_(rows_to_track(question, network, !asked_.empty())),
      vertices_(network.vertices_in(end_)),
      setup_{.policy = request.policy, .width = network.width(), .max_bytes = question.max_bytes},
      spelling_(network, choose_scope()) {
    choose_layout();
    note_rest_of_day();
}

void Inquiry::note_rest_of_day() const {
    const std::optional<Instant>& at = question_->at;
    if (!at || network_->dataset().time_form() == TimeForm::number || at->whole % day_seconds != 0 || at->fraction != 0)
        return;
    const std::size_t next = network_->count_through(*at);
    if (next < network_->size() && (*network_)[next].time.whole < at->whole + day_seconds)
        notes_->note("--at is the first moment of its day; add T23:59:59 to take in that day's interactions");
}

std::vector<std::string> Inquiry::choose_scope() {
    const ScopeChoice& choice = request_->scope;
    if (!choice.select.empty()) setup_.scope = tinprov::Selective{network_->vertices_named(question_->selected)};
    if (choice.select_top) {
        engine_ = totals_engine(setup_);
        advance_to(end_);
        setup_.scope = tinprov::Selective{engine_->top_generators(*choice.select_top)};
    }
    if (choice.window) setup_.scope = tinprov::Windowed{*choice.window};
    if (choice.budget) {
        tinprov::Budget budget{*choice.budget};
        budget.keep = choice.keep.value_or(budget.keep);
        if (!choice.priority.empty()) budget.priorities = by_vertex(question_->priorities, *network_);
        setup_.scope = std::move(budget);
    }
    if (choice.groups.empty() && !choice.clusters) return {};
    Groups groups = choice.clusters ? find_clusters(*network_, end_, *choice.clusters)
                                    : Groups{by_vertex(question_->groups.group_of, *network_), question_->groups.names};
    setup_.scope = tinprov::Grouped{std::move(groups.group_of)};
    return groups.names;
}

/// Rows pay while they are short. Past that lists are safer, and those that fill up become rows anyway.
void Inquiry::choose_layout() {
    constexpr std::size_t short_row = 64;
    std::size_t origins = network_->vertices();
    if (const auto* selective = std::get_if<tinprov::Selective>(&setup_.scope)) origins = selective->ids.size();
    if (std::holds_alternative<tinprov::Grouped>(setup_.scope)) origins = spelling_.groups();
    if (setup_.policy == Policy::proportional) setup_.policy = origins <= short_row ? Policy::dense : Policy::sparse;
    if (request_->scope.window || request_->scope.budget) setup_.policy = Policy::sparse;
}

std::vector<VertexId> Inquiry::subjects() const {
    if (!question_->vertices.empty()) return asked_;
    std::vector<VertexId> vertices(vertices_);
    std::iota(vertices.begin(), vertices.end(), VertexId{0});
    std::ranges::stable_sort(vertices, std::greater{}, [this](VertexId v) { return engine_->balance(v); });
    return vertices;
}

void Inquiry::begin(std::optional<AlarmSetup> alarms) {
    setup_.alarms = std::move(alarms);
    if (request_->verb == Verb::balances || request_->verb == Verb::inspect)
        engine_ = totals_engine(setup_);
    else
        engine_ = request_->verb == Verb::paths ? paths_engine(setup_) : origins_engine(setup_);
}

void Inquiry::advance_to(std::size_t row) {
    const Clock::time_point before = Clock::now();
    try {
        network_->for_each_batch(engine_->processed(), row, [&](const Batch& batch) {
            engine_->process(batch);
            notes_->show_progress("tracking", static_cast<double>(engine_->processed()) / static_cast<double>(end_));
        });
    } catch (const tinprov::Rejected& rejected) {
        if (rejected.reason() != tinprov::Rejected::Reason::memory_limit) throw;
        fail_for_memory(fmt::format("would need more than the {} {}", bytes_text(setup_.max_bytes),
                                    request_->max_memory ? "of --max-memory" : "that the machine can spare"));
    } catch (const std::bad_alloc&) {
        fail_for_memory("needs more memory than the system gives");
    }
    tracking_ += Clock::now() - before;
}

void Inquiry::use_up_rows() {
    constexpr std::size_t step = std::size_t{1} << 18U;
    for (std::size_t row = engine_->processed(); row < end_;) {
        row = std::min(row + step, end_);
        advance_to(row);
        network_->give_up(row);
    }
}

void Inquiry::fail_for_memory(std::string_view problem) {
    const std::size_t row = engine_->processed();
    engine_.reset();
    throw InputError(fmt::format("after {} of {} interactions, tracking {}. These need less: {}", row, end_, problem,
                                 ways_to_need_less(*request_, setup_)));
}

Statistics Inquiry::statistics() const {
    const auto decimals = static_cast<std::size_t>(network_->dataset().scale());
    const bool has_policy = request_->verb != Verb::balances && request_->verb != Verb::inspect;
    Statistics lines{{"interactions", std::to_string(end_)},
                     {"vertices", std::to_string(vertices_)},
                     {"amounts", fmt::format("{}-bit integers, {}", static_cast<int>(setup_.width),
                                             counted(decimals, "decimal", "decimals"))},
                     {"policy", std::string(has_policy ? name_of(setup_.policy) : "none needed")},
                     {"tracking", seconds_text(tracking_)}};
    if (const auto asset = network_->asset()) lines.emplace(lines.begin(), "asset", printable(*asset));
    std::ranges::move(engine_->statistics(), std::back_inserter(lines));
    return lines;
}

} // namespace cli
