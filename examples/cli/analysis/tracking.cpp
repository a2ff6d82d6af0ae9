// How an analysis gets rows through its engines, and what it does when one refuses.
#include "analysis/analysis.hpp"
#include "analysis/engine_choice.hpp"
#include "base/side_by_side.hpp"
#include "base/text.hpp"

#include <tinprov/rejected.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <new>
#include <stdexcept>

namespace cli {
namespace {

constexpr std::size_t short_step = 4096;
constexpr std::size_t long_step = 32'768; // Pays for starting a thread.

/// Several policies are worth a thread each. So are the totals among many vertices, where they wait for memory half as
/// long as a policy does. But a state needs all to stop at one row, and a trace's engines write as they go.
bool may_run_side_by_side(const Analysis& analysis) {
    constexpr std::size_t many_vertices = std::size_t{1} << 16U;
    const Engines& engines = analysis.engines();
    if (analysis.plan().input.threads == 1 || engines.size() == 1 || analysis.plan().has_state()) return false;
    if (engines.policies() > 1) return analysis.question().verb != Verb::trace;
    return analysis.position().seen > many_vertices;
}

/// Sharing out origins among threads pays only among many vertices. It takes a little more memory, so there must be
/// room for a few times the worst case, in which each vertex holds from all.
bool may_share_out_origins(const Analysis& analysis) {
    const auto has_rows = [](const EngineKind& kind) {
        return kind.policy == Policy::dense || kind.policy == Policy::sparse;
    };
    const std::size_t vertices = analysis.network().vertices();
    const Engines& engines = analysis.engines();
    return analysis.plan().input.threads > 1 && vertices >= 1500 && std::ranges::any_of(engines.kinds(), has_rows) &&
           analysis.context().memory->spare_bytes() / engines.size() / vertices / vertices >= 4 * sizeof(double);
}

/// Threads that share out origins gain most from long steps. Among very many vertices those would delay a signal.
bool shares_out_quick_rows(const Analysis& analysis) {
    return may_share_out_origins(analysis) && analysis.network().vertices() <= 16'384;
}

std::string memory_problem(const Analysis& analysis, const EngineKind& kind, bool is_limit = true) {
    const InputOptions& input = analysis.plan().input;
    const bool has_many_rows = analysis.network().dataset().bytes() > input.memory.limit() / 4 && !input.is_sorted;
    return fmt::format(
        "after {}{} interactions, tracking {}. These need less: {}{}", analysis.position().tracked,
        input.is_sorted ? "" : fmt::format(" of {}", analysis.position().end),
        is_limit ? "would need more than " + input.memory.text() : "needs more memory than the system gives",
        has_many_rows ? "--sorted, which keeps no rows; " : "", ways_to_need_less(analysis.plan(), kind));
}

/// The rejected transfer or transaction starts at `first`.
[[noreturn]] void fail_for_overdraft(const Analysis& analysis, const Engine& engine, std::size_t first) {
    const Network& network = analysis.network();
    const auto text = [&](const Wide& units) { return decimal_text(units.str(), -network.dataset().scale()); };
    std::map<VertexId, Wide> drawn;
    for (std::size_t row = first, end = network.legs_at(first).end; row < end && !is_output(network.kind(row)); ++row) {
        const VertexId v = network[row].source;
        const Wide held = engine.balance(v) - std::min(engine.balance(v), drawn[v]);
        drawn[v] += network.quantity(row);
        if (network.quantity(row) <= held || analysis.subjects().role(v).terminal) continue;
        const std::optional<NameId> name = network.dataset().names().find(network.name(v));
        const std::string_view cure =
            name && network.dataset().accounts().is_debtor(*name)
                ? "Its running balance shows the overdraft too, so leave out --strict"
                : "Rows may be missing; if not, give it an --opening balance, or make it a --terminal";
        throw InputError(fmt::format("{}: {} sends {} but holds {}, an overdraft that --strict refuses. {}",
                                     network.place(row), quote(network.name(v)), text(network.quantity(row)),
                                     text(held), cure));
    }
    throw InputError(
        fmt::format("{}: this transaction's outputs exceed its inputs, which --strict refuses. A leg may be "
                    "missing, or have the wrong sign",
                    network.place(first)));
}

} // namespace

void Analysis::advance_to(std::size_t row) {
    while (position_.done < row) {
        step(row);
        count_memory();
    }
}

bool Analysis::take_over_from(Analysis& ahead) {
    if (!std::ranges::equal(engines_.kinds(), ahead.engines_.kinds(), {}, &EngineKind::policy, &EngineKind::policy))
        return false;
    std::swap(engines_, ahead.engines_);
    position_ = ahead.position_;
    count_memory();
    return true;
}

void Analysis::count_memory(std::size_t beside) {
    claim_.set(beside + engines_.memory_used() + network_->bytes() + subjects_.bytes() +
               ((engines_.size() + 1) * 1024));
    if (context_.memory->spare_bytes() == 0) throw OutOfMemory(memory_problem(*this, engines_.kinds().front()));
}

bool Analysis::take_shortcut() {
    const auto before = std::chrono::steady_clock::now();
    std::unique_ptr<Positions> positions = shortcut_.try_for(*this);
    if (!positions) return false;
    engines_.give_way_to(std::move(positions));
    move_to(position_.end);
    position_.time += std::chrono::steady_clock::now() - before;
    return true;
}

void Analysis::step(std::size_t limit) {
    if (limit == position_.end && take_shortcut()) return;
    const auto before = std::chrono::steady_clock::now();
    const bool is_side_by_side = may_run_side_by_side(*this) && limit - position_.done > short_step;
    const bool is_long = is_side_by_side || shares_out_quick_rows(*this);
    const std::size_t end = network_->whole_from(std::min(position_.done + (is_long ? long_step : short_step), limit));
    introduce(network_->vertices_in(position_.done, end));
    track(end, is_side_by_side);
    move_to(end);
    position_.time += std::chrono::steady_clock::now() - before;
    if (!plan().input.is_sorted)
        context_.notes->show_progress("tracking", static_cast<double>(end) / static_cast<double>(position_.end));
}

void Analysis::introduce(std::size_t vertices) {
    try {
        for (const VertexId v : subjects_.with_roles(position_.introduced, vertices))
            for (std::size_t i = 0; i < engines_.size(); ++i)
                engines_[i].assign(v, subjects_.role(v, engines_.kinds()[i].policy));
    } catch (const std::invalid_argument&) { // The roles are sound, so it is for lack of memory.
        throw OutOfMemory(memory_problem(*this, engines_.kinds().front()));
    }
    position_.introduced = std::max(position_.introduced, vertices);
}

void Analysis::feed(Engine& engine, std::size_t first, std::size_t end, tinprov::Threads threads, bool may_skip) const {
    const Width width = engines_.size() == 0 ? network_->width() : engines_.kinds().front().width;
    network_->for_each_batch(
        width, first, end, [&](const Batch& batch) { engine.process(batch, threads); },
        {plan().timing, threads.count > 1 ? long_step : short_step, may_skip ? &upstream_ : nullptr});
}

void Analysis::replay(Engine& engine, std::size_t end) const {
    for (const VertexId v : subjects_.with_roles(0, network_->vertices())) engine.assign(v, subjects_.role(v));
    feed(engine, 0, end);
}

/// However the engines run, their failures are met in their order.
void Analysis::track(std::size_t end, bool is_side_by_side) {
    std::vector<std::size_t> before(engines_.size());
    for (std::size_t i = 0; i < before.size(); ++i) before[i] = engines_[i].processed();
    const std::size_t threads = plan().input.threads;
    const std::size_t at_once = is_side_by_side ? engines_.policies() : 1;
    const tinprov::Threads each{may_share_out_origins(*this) ? threads / at_once : 1};
    const auto feed_one = [&](std::size_t index) {
        feed(engines_[index], position_.done, end, each, skips_rows(index));
    };
    std::size_t index = 0;
    try {
        std::vector fed = side_by_side(is_side_by_side ? engines_.size() : 0, threads, feed_one);
        for (; index < engines_.size(); ++index) {
            try {
                is_side_by_side ? fed[index].get() : feed_one(index);
            } catch (const tinprov::Rejected& rejected) {
                recover(rejected, index, engines_[index].processed() - before[index], end);
            }
        }
    } catch (const std::bad_alloc&) {
        engines_.discard();
        throw InputError(memory_problem(*this, engines_.kinds()[index], false));
    }
}

bool Analysis::skips_rows(std::size_t index) const { return plan().stays_upstream && index < engines_.policies(); }

std::size_t Analysis::rejected_row(std::size_t index, std::size_t accepted) const {
    std::size_t row = position_.done;
    for (;; row = network_->row_after(row, 1))
        if ((!skips_rows(index) || upstream_[row]) && accepted-- == 0) return row;
}

/// Throws, unless a history can take the place of the engine, which has accepted so many of the step's interactions.
void Analysis::recover(const tinprov::Rejected& rejected, std::size_t index, std::size_t accepted, std::size_t end) {
    using Reason = tinprov::Rejected::Reason;
    const EngineKind kind = engines_.kinds()[index];
    const std::size_t row = rejected_row(index, accepted);
    if (rejected.reason() == Reason::overdraft) fail_for_overdraft(*this, engines_[index], row);
    if (rejected.reason() != Reason::memory_limit) throw tinprov::Rejected(rejected);
    if (may_turn_to_history(index)) return turn_to_history(index, end);
    const bool is_alone = engines_.policies() <= 1;
    if (is_alone && plan().has_state()) feed(engines_[1], position_.done, row); // The totals, which are saved with it.
    move_to(row);
    if (!is_alone) throw InputError(memory_problem(*this, kind));
    throw OutOfMemory(memory_problem(*this, kind));
}

bool Analysis::may_turn_to_history(std::size_t index) const {
    return plan().allows_replay && engines_.kinds()[index].policy == Policy::sparse &&
           plan().engines[index].policy == Policy::proportional;
}

bool Analysis::may_replay() const {
    if (shortcut_.needs_rows(*this)) return true;
    for (std::size_t i = 0; i < engines_.policies(); ++i)
        if (may_turn_to_history(i)) return true;
    return false;
}

void Analysis::turn_to_history(std::size_t index, std::size_t end) {
    Setup fresh = setup(Policy::history);
    fresh.max_bytes += std::min(claim_.bytes(), engines_[index].memory_used());
    const EngineKind history{.policy = Policy::history, .width = network_->width()};
    try {
        engines_.replace(index, history, fresh);
        replay(engines_[index], end);
    } catch (const tinprov::Rejected& rejected) {
        if (rejected.reason() == tinprov::Rejected::Reason::overdraft)
            fail_for_overdraft(*this, engines_[index], network_->row_after(0, rejected.position()));
        throw InputError(memory_problem(*this, history));
    }
}

void Analysis::move_to(std::size_t row) {
    position_.seen = std::max(position_.seen, network_->vertices_in(position_.done, row));
    position_.tracked += row - std::exchange(position_.done, row);
}

} // namespace cli
