// How an analysis gets rows through its engines, and what it does when one refuses.
#include "analysis/analysis.hpp"
#include "analysis/engine_choice.hpp"
#include "base/text.hpp"

#include <tinprov/rejected.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <new>
#include <stdexcept>

namespace cli {
namespace {

constexpr std::size_t short_step = 4096;
constexpr std::size_t long_step = 32'768; // Pays for starting a thread.

/// Among many vertices the totals wait for memory half as long as a policy does, so they do it on a second core. A
/// state needs them to stop at the policy's row.
bool may_count_totals_aside(const Analysis& analysis) {
    constexpr std::size_t many_vertices = std::size_t{1} << 16U;
    return analysis.engines().totals() != nullptr && analysis.engines().policies() > 0 &&
           !analysis.plan().has_state() && analysis.position().seen > many_vertices;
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

[[noreturn]] void fail_for_overdraft(const Network& network, const Engine& engine, std::size_t row) {
    const VertexId source = network[row].source;
    const auto text = [&](const Wide& units) { return decimal_text(units.str(), -network.dataset().scale()); };
    throw InputError(fmt::format(
        "{}: {} sends {} but holds {}, an overdraft that --strict refuses. Rows may be missing; "
        "if not, give it an --opening balance, or make it a --terminal",
        network.place(row), quote(network.name(source)), text(network.quantity(row)), text(engine.balance(source))));
}

} // namespace

void Analysis::advance_to(std::size_t row) {
    while (position_.done < row) {
        step(row);
        count_memory();
    }
}

void Analysis::count_memory(std::size_t beside) {
    claim_.set(beside + engines_.memory_used() + network_->bytes() + subjects_.bytes() +
               ((engines_.size() + 1) * 1024));
    if (context_.memory->spare_bytes() == 0) throw OutOfMemory(memory_problem(*this, engines_.kinds().front()));
}

void Analysis::step(std::size_t limit) {
    const auto before = std::chrono::steady_clock::now();
    const bool is_aside = may_count_totals_aside(*this) && limit - position_.done > short_step;
    const std::size_t end = std::min(position_.done + (is_aside ? long_step : short_step), limit);
    introduce(network_->vertices_in(position_.done, end));
    std::size_t index = 0;
    try {
        std::future<void> totals;
        if (is_aside) totals = std::async([&] { feed(engines_[engines_.policies()], position_.done, end); });
        for (; index < (is_aside ? engines_.policies() : engines_.size()); ++index) track_with(index, end);
        if (is_aside) totals.get();
    } catch (const std::bad_alloc&) {
        engines_.discard();
        throw InputError(memory_problem(*this, engines_.kinds()[index], false));
    }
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

void Analysis::feed(Engine& engine, std::size_t first, std::size_t end) const {
    const Width width = engines_.size() == 0 ? network_->width() : engines_.kinds().front().width;
    network_->for_each_batch(width, first, end, [&](const Batch& batch) { engine.process(batch); }, plan().timing);
}

void Analysis::replay(Engine& engine, std::size_t end) const {
    for (const VertexId v : subjects_.with_roles(0, network_->vertices())) engine.assign(v, subjects_.role(v));
    feed(engine, 0, end);
}

void Analysis::track_with(std::size_t index, std::size_t end) {
    using Reason = tinprov::Rejected::Reason;
    const EngineKind kind = engines_.kinds()[index];
    const std::size_t before = engines_[index].processed();
    try {
        feed(engines_[index], position_.done, end);
    } catch (const tinprov::Rejected& rejected) {
        const std::size_t row = position_.done + (engines_[index].processed() - before);
        if (rejected.reason() == Reason::overdraft) fail_for_overdraft(*network_, engines_[index], row);
        if (rejected.reason() != Reason::memory_limit) throw;
        if (may_turn_to_history(index)) return turn_to_history(index, end);
        if (engines_.policies() > 1) throw InputError(memory_problem(*this, kind));
        if (plan().has_state()) feed(engines_[1], position_.done, row); // The totals, which are saved with it.
        move_to(row);
        throw OutOfMemory(memory_problem(*this, kind));
    }
}

bool Analysis::may_turn_to_history(std::size_t index) const {
    return plan().allows_replay && engines_.kinds()[index].policy == Policy::sparse &&
           plan().engines[index].policy == Policy::proportional;
}

bool Analysis::may_replay() const {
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
            fail_for_overdraft(*network_, engines_[index], rejected.position());
        throw InputError(memory_problem(*this, history));
    }
}

void Analysis::move_to(std::size_t row) {
    position_.seen = std::max(position_.seen, network_->vertices_in(position_.done, row));
    position_.tracked += row - std::exchange(position_.done, row);
}

} // namespace cli
