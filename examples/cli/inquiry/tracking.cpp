// How an inquiry gets rows through its engines, and what it does when one refuses.
#include "base/text.hpp"
#include "inquiry/inquiry.hpp"
#include "inquiry/plan.hpp"

#include <tinprov/rejected.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <future>
#include <new>
#include <stdexcept>

namespace cli {
namespace {

constexpr std::size_t short_step = 4096;
constexpr std::size_t long_step = 32'768; // Pays for starting a thread.

} // namespace

void Inquiry::use_up_rows() {
    constexpr std::size_t step = std::size_t{1} << 18U;
    const auto is_sparse = [](const Kind& kind) { return kind.policy == Policy::sparse; };
    const bool may_replay = can_use_history(request()) && std::ranges::any_of(engines_.kinds(), is_sparse);
    while (done_ < end_) {
        advance_to(std::min(done_ + step, end_));
        if (!may_replay && !request().input.is_sorted) network_->give_up(done_);
    }
}

void Inquiry::advance_to(std::size_t row) {
    while (done_ < row) {
        const Clock::time_point before = Clock::now();
        track(std::min(done_ + (may_count_totals_aside() ? long_step : short_step), row));
        tracking_ += Clock::now() - before;
        if (!request().input.is_sorted)
            notes().show_progress("tracking", static_cast<double>(done_) / static_cast<double>(end_));
        count_memory();
        context_.upkeep->pause();
    }
}

void Inquiry::count_memory() {
    const std::size_t bytes = engines_.memory_used() + network_->bytes() + progress_.bytes() + verb_bytes_ +
                              (roles_.size() * 64) + sizeof(Inquiry) + sizeof(Network) + (engines_.size() * 1024);
    context_.upkeep->count_bytes(std::exchange(counted_bytes_, bytes), bytes);
    if (context_.upkeep->spare_bytes() == 0) throw OutOfMemory(memory_problem(engines_.kinds().front(), true));
}

void Inquiry::introduce(std::size_t vertices) {
    try {
        for (auto role = roles_.lower_bound(static_cast<VertexId>(introduced_));
             role != roles_.end() && role->first < vertices; ++role)
            for (std::size_t i = 0; i < engines_.size(); ++i) engines_[i].assign(role->first, role->second);
    } catch (const std::invalid_argument&) { // The roles are sound, so it is for lack of memory.
        throw OutOfMemory(memory_problem(engines_.kinds().front(), true));
    }
    introduced_ = std::max(introduced_, vertices);
}

void Inquiry::feed(Engine& engine, std::size_t first, std::size_t end) const {
    const Width width = engines_.size() == 0 ? network_->width() : engines_.kinds().front().width;
    network_->for_each_batch(width, first, end, [&](const Batch& batch) { engine.process(batch); });
}

void Inquiry::replay(Engine& engine, std::size_t end) const {
    for (const auto& [v, role] : roles_) engine.assign(v, role);
    feed(engine, 0, end);
}

/// Among many vertices the totals wait for memory half as long as a policy does, so they do it on a second core. A
/// state needs them to stop at the policy's row.
bool Inquiry::may_count_totals_aside() const {
    constexpr std::size_t many_vertices = std::size_t{1} << 16U;
    return engines_.totals() != nullptr && engines_.policies() > 0 && !request().has_state() && seen_ > many_vertices;
}

void Inquiry::track(std::size_t end) {
    introduce(network_->vertices_in(done_, end));
    std::size_t index = 0;
    try {
        std::future<void> totals;
        if (may_count_totals_aside() && end - done_ > short_step)
            totals = std::async(&Inquiry::feed, this, std::ref(engines_[engines_.policies()]), done_, end);
        for (; index < (totals.valid() ? engines_.policies() : engines_.size()); ++index) track_with(index, end);
        if (totals.valid()) totals.get();
    } catch (const std::bad_alloc&) {
        engines_.discard();
        throw InputError(memory_problem(engines_.kinds()[index], false));
    }
    record(end);
}

void Inquiry::track_with(std::size_t index, std::size_t end) {
    using Reason = tinprov::Rejected::Reason;
    const Kind kind = engines_.kinds()[index];
    const std::size_t before = engines_[index].processed();
    try {
        feed(engines_[index], done_, end);
    } catch (const tinprov::Rejected& rejected) {
        const std::size_t row = done_ + (engines_[index].processed() - before);
        if (rejected.reason() == Reason::overdraft) fail_for_overdraft(engines_[index], row);
        if (rejected.reason() != Reason::memory_limit) throw;
        if (kind.policy == Policy::sparse && can_use_history(request())) return turn_to_history(index, end);
        if (engines_.policies() > 1) throw InputError(memory_problem(kind, true));
        if (request().has_state()) feed(engines_[1], done_, row);
        record(row);
        throw OutOfMemory(memory_problem(kind, true));
    }
}

void Inquiry::turn_to_history(std::size_t index, std::size_t end) {
    Setup fresh = setup();
    fresh.max_bytes += std::min(counted_bytes_, engines_[index].memory_used());
    const Kind history{.policy = Policy::history, .width = network_->width()};
    try {
        engines_.replace(index, history, fresh);
        replay(engines_[index], end);
    } catch (const tinprov::Rejected& rejected) {
        if (rejected.reason() == tinprov::Rejected::Reason::overdraft)
            fail_for_overdraft(engines_[index], rejected.position());
        throw InputError(memory_problem(history, true));
    }
}

void Inquiry::record(std::size_t end) {
    seen_ = std::max(seen_, network_->vertices_in(done_, end));
    if (request().has_state()) progress_.add(*network_, done_, end, request().input.is_distinct);
    tracked_ += end - done_;
    done_ = end;
}

std::string Inquiry::memory_problem(const Kind& kind, bool is_limit) const {
    const std::string limit = fmt::format("would need more than the {} {}", bytes_text(request().input.memory.limit()),
                                          request().max_memory ? "of --max-memory" : "that the machine can spare");
    return fmt::format("after {}{} interactions, tracking {}. These need less: {}{}", tracked_,
                       request().input.is_sorted ? "" : fmt::format(" of {}", end_),
                       is_limit ? limit : "needs more memory than the system gives",
                       network_->dataset().bytes() > request().input.memory.limit() / 4 && !request().input.is_sorted
                           ? "--sorted, which keeps no rows; "
                           : "",
                       ways_to_need_less(request(), kind));
}

void Inquiry::fail_for_overdraft(const Engine& engine, std::size_t row) const {
    const VertexId source = (*network_)[row].source;
    throw InputError(
        fmt::format("{}: {} sends {} but holds {}, an overdraft that --strict refuses. Rows may be missing; "
                    "if not, give it an --opening balance, or make it a --terminal",
                    network_->place(row), quote(network_->name(source)),
                    spelling_.amount(network_->quantity(row)).plain, spelling_.amount(engine.balance(source)).plain));
}

} // namespace cli
