#include "verbs/inquiry.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "engine/clusters.hpp"
#include "engine/free_memory.hpp"
#include "input/side_tables.hpp"

#include <tinprov/rejected.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <limits>
#include <new>
#include <numeric>
#include <unordered_set>

namespace cli {
namespace {

std::size_t rows_through(const Network& network, const std::optional<WrittenTime>& at) {
    return at ? network.rows().count_through(network.instant("--at", *at)) : network.rows().size();
}

std::vector<VertexId> vertices_named(const Network& network, const std::vector<std::string>& names) {
    std::vector<VertexId> vertices;
    std::unordered_set<VertexId> seen;
    for (const std::string& name : expand_lists(names))
        if (const VertexId v = network.vertex("--vertex", name); seen.insert(v).second) vertices.push_back(v);
    return vertices;
}

/// A fifth of what is free is left for the answer, and for the rest of the machine.
Setup unscoped_setup(const Request& request, const Network& network) {
    Setup setup;
    setup.policy = request.policy;
    setup.is_wide = network.rows().is_wide();
    setup.max_bytes =
        request.max_memory.value_or(free_memory().value_or(std::numeric_limits<std::size_t>::max()) / 5 * 4);
    return setup;
}

std::string_view ways_to_need_less(const Request& request, const Setup& setup) {
    const ScopeChoice& scope = request.scope;
    if (request.verb == Verb::balances) return "an earlier --at";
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

Inquiry::Inquiry(Request request)
    : request_(std::move(request)), notes_(request_.quiet), network_(request_.file, request_.columns, notes_),
      end_(rows_through(network_, request_.at)), asked_(vertices_named(network_, request_.vertices)),
      setup_(unscoped_setup(request_, network_)), spelling_(network_, choose_scope()) {
    choose_layout();
    note_rest_of_day();
}

void Inquiry::note_rest_of_day() const {
    const std::optional<Instant> time = at();
    if (!time || network_.time_form() == TimeForm::number || time->whole % day_seconds != 0 || time->fraction != 0)
        return;
    if (end_ < network_.rows().size() && network_.rows()[end_].time.whole < time->whole + day_seconds)
        notes_.note("--at is the first moment of its day; add T23:59:59 to take in that day's interactions");
}

std::optional<Instant> Inquiry::at() const {
    return request_.at ? std::optional(network_.instant("--at", *request_.at)) : std::nullopt;
}

std::optional<Instant> Inquiry::start() const {
    return request_.start ? std::optional(network_.instant("--start", *request_.start)) : std::nullopt;
}

std::vector<std::string> Inquiry::choose_scope() {
    const ScopeChoice& choice = request_.scope;
    if (!choice.select.empty())
        setup_.scope = tinprov::Selective{known_vertices("--select", expand_lists(choice.select), network_)};
    if (choice.select_top) {
        engine_ = totals_engine(setup_);
        advance_to(end_);
        setup_.scope = tinprov::Selective{engine_->top_generators(*choice.select_top)};
    }
    if (choice.window) setup_.scope = tinprov::Windowed{*choice.window};
    if (choice.budget) {
        tinprov::Budget budget{*choice.budget};
        budget.keep = choice.keep.value_or(budget.keep);
        if (!choice.priority.empty()) budget.priorities = read_priorities(choice.priority, network_, notes_);
        setup_.scope = std::move(budget);
    }
    if (choice.groups.empty() && !choice.clusters) return {};
    Groups groups = choice.clusters ? find_clusters(network_, end_, *choice.clusters)
                                    : read_groups(choice.groups, choice.group_column, network_, notes_);
    setup_.scope = std::move(groups.scope);
    return groups.names;
}

/// Rows pay while they are short. Past that lists are safer, and those that fill up become rows anyway.
void Inquiry::choose_layout() {
    constexpr std::size_t short_row = 64;
    std::size_t origins = network_.vertices();
    if (const auto* selective = std::get_if<tinprov::Selective>(&setup_.scope)) origins = selective->ids.size();
    if (std::holds_alternative<tinprov::Grouped>(setup_.scope)) origins = spelling_.groups();
    if (setup_.policy == Policy::proportional) setup_.policy = origins <= short_row ? Policy::dense : Policy::sparse;
    if (request_.scope.window || request_.scope.budget) setup_.policy = Policy::sparse;
}

std::vector<VertexId> Inquiry::subjects() const {
    if (!asked_.empty()) return asked_;
    std::vector<VertexId> vertices(network_.vertices_in(engine_->processed()));
    std::iota(vertices.begin(), vertices.end(), VertexId{0});
    std::ranges::stable_sort(vertices, std::greater{}, [this](VertexId v) { return engine_->balance(v); });
    return vertices;
}

void Inquiry::begin(std::optional<AlarmSetup> alarms) {
    setup_.alarms = std::move(alarms);
    if (request_.verb == Verb::balances)
        engine_ = totals_engine(setup_);
    else if (request_.verb == Verb::paths)
        engine_ = paths_engine(setup_);
    else if (is_proportional(setup_.policy))
        engine_ = proportional_engine(setup_);
    else
        engine_ = setup_.policy == Policy::fifo || setup_.policy == Policy::lifo ? receipt_engine(setup_)
                                                                                 : birth_engine(setup_);
}

void Inquiry::advance_to(std::size_t row) {
    const Clock::time_point before = Clock::now();
    try {
        engine_->process(network_.rows().batch(engine_->processed(), row));
    } catch (const tinprov::Rejected& rejected) {
        if (rejected.reason() != tinprov::Rejected::Reason::memory_limit) throw;
        fail_for_memory(fmt::format("would need more than the {} {}", bytes_text(setup_.max_bytes),
                                    request_.max_memory ? "of --max-memory" : "that the machine can spare"));
    } catch (const std::bad_alloc&) {
        fail_for_memory("needs more memory than the system gives");
    }
    tracking_ += Clock::now() - before;
}

void Inquiry::fail_for_memory(std::string_view problem) {
    const std::size_t row = engine_->processed();
    engine_.reset();
    throw InputError(fmt::format("after {} of {} interactions, tracking {}. These need less: {}", row, end_, problem,
                                 ways_to_need_less(request_, setup_)));
}

void Inquiry::finish(Writer& writer, std::string_view why_empty) const {
    writer.finish();
    if (network_.rows().size() == 0)
        notes_.note(fmt::format("{} has no interaction with a quantity above zero", network_.file()));
    else if (end_ == 0)
        notes_.note(
            fmt::format("--at is before the first interaction, at {}", spelling_.time(network_.rows()[0].time).plain));
    else if (writer.records() == 0)
        notes_.note(why_empty);
    if (request_.stats) print_statistics();
}

void Inquiry::print_statistics() const {
    const auto seconds = [](Clock::duration span) {
        return fmt::format("{:.3f} s", std::chrono::duration<double>(span).count());
    };
    const Rows& rows = network_.rows();
    Statistics lines{{"rows", fmt::format("{} read, {} of zero quantity, {} used", rows.size() + network_.zero_rows(),
                                          network_.zero_rows(), end_)},
                     {"vertices", std::to_string(network_.vertices_in(end_))},
                     {"amounts", fmt::format("{}-bit integers, {}", rows.is_wide() ? 512 : 64,
                                             counted(static_cast<std::size_t>(rows.scale()), "decimal", "decimals"))},
                     {"policy", std::string(request_.verb == Verb::balances ? "none needed" : name_of(setup_.policy))},
                     {"reading", seconds(reading_)},
                     {"tracking", seconds(tracking_)}};
    std::ranges::move(engine_->statistics(), std::back_inserter(lines));
    for (const auto& [name, value] : lines) fmt::print(stderr, "{:<18}{}\n", name + ':', value);
}

} // namespace cli
