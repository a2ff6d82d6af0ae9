#include "run/run.hpp"

#include "base/codecs.hpp"
#include "base/stop.hpp"
#include "base/text.hpp"
#include "plan/label_tests.hpp"
#include "plan/name_check.hpp"
#include "request/checks.hpp"
#include "run/statistics.hpp"
#include "run/swap_notice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <iterator>

namespace cli {
namespace {

/// Saving takes a twentieth of the time at most, unless the user says otherwise.
std::chrono::nanoseconds save_interval(const StateOptions& state, std::chrono::nanoseconds last_save) {
    using namespace std::chrono;
    if (!state.save_every) return std::max<nanoseconds>(seconds(5), 20 * last_save);
    return seconds(std::min<std::int64_t>(state.save_every->whole, 1'000'000'000)) +
           nanoseconds(state.save_every->fraction / 1'000'000'000);
}

void warn_of_span_unit(const Question& question, const Dataset& data, Notes& notes) {
    if (!question.every_has_unit || data.time_form() != TimeForm::number) return;
    if (const TimeUnit unit = likely_unit(data.first_time().value_or(Instant{})).value_or(TimeUnit::s);
        unit != TimeUnit::s)
        notes.warn(fmt::format("--every takes the times as seconds, but they look like {}; if so, give --time-unit {}",
                               describe(unit), name_of(unit)));
}

bool tracks_by_itself(const Question& question) {
    return question.verb == Verb::inspect || question.verb == Verb::rank;
}

void note_trips(const Plan& plan, const Dataset& data, Notes& notes) {
    const Verb verb = plan.question.verb;
    if (verb == Verb::inspect || verb == Verb::balances ||
        std::ranges::none_of(data.reading().files, &Reading::OfFile::has_trips))
        return;
    if (plan.rules.direct && (plan.question.received || verb == Verb::trace || verb == Verb::flows))
        notes.note("a trip that ends where it began moves nothing, so this answer leaves such trips out");
    if (!plan.rules.direct)
        notes.note("these rows look like trips, and this answer assumes that those who arrive at a place leave again "
                   "on its later trips; to see where each trip itself began, give --direct");
}

std::optional<std::string> why_no_rows(const Plan& plan, const Dataset& data) {
    const std::optional<Instant> first = data.first_time();
    if (!first) return fmt::format("{} has no interaction with a quantity above zero", data.title());
    if (plan.question.at && data.instant("--at", *plan.question.at) < *first)
        return fmt::format("--at is before the first interaction, at {}", time_text(*first, data.time_form()));
    if (plan.question.answers_on_the_way() && plan.input.files.empty())
        return "this verb answers about new rows, and no FILE is given";
    return std::nullopt;
}

} // namespace

Run::Run(Plan& plan, const OutputOptions& output, const Command& command, const MpiGroup& group, Notes& notes,
         SavedState* state)
    : plan_(&plan), shows_statistics_(output.shows_statistics), roles_(plan), answer_(plan, output, notes),
      source_(plan, roles_, state != nullptr ? state->counts() : InputCounts{}, notes), memory_(source_.dataset()),
      context_{&plan, &roles_, &group, &notes, &memory_}, repeats_(plan.input.is_distinct, notes),
      next_save_(Clock::now() + save_interval(plan.state, {})),
      awaits_labels_(plan.has_all_rows() && has_label_tests(plan)), was_midway_(state != nullptr && state->is_midway()),
      is_midway_(was_midway_) {
    if (plan.state.saves()) catch_stops();
    if (plan.question.verb == Verb::report) report_.emplace(context_, command);
    if (state == nullptr) return;
    state->load(source_.dataset(), [&](NameId asset, std::istream& stream) {
        AssetRows& rows = source_.add_saved_asset(asset);
        run_of(rows.network()).load(stream, state->version(), rows);
    });
}

void Run::go() {
    const StateOptions& state = plan_->state;
    try {
        while (const std::optional<Chunk> chunk = source_.next()) {
            take(*chunk);
            if (!state.saves() && is_stop_asked()) break; // A verb has answered as far as it came.
        }
    } catch (const Stopped&) {
        std::error_code ignored;
        if (has_unsaved_rows_ || state.resumes() || !std::filesystem::exists(state.save, ignored)) save();
        context_.notes->warn(fmt::format("stopped; give --resume {} to go on", shell_word(state.save)));
        throw;
    } catch (const UnreadableInput& problem) { // The rows before a bad one are saved: a pipe will not give them again.
        if (!state.saves() || !has_unsaved_rows_) throw;
        save();
        throw InputError(fmt::format("{}. The state so far is saved", problem.what()));
    } catch (const OutOfMemory& problem) {
        if (!state.saves()) throw;
        is_midway_ = true;
        save();
        throw InputError(fmt::format("{}. The state so far is saved, to --resume with more memory", problem.what()));
    } catch (const ClosedPipe&) {
        if (!state.saves() || has_saved_all_) throw;
        throw InputError(
            fmt::format("the answer's reader has stopped before the end, so {} lacks the rest of the input; "
                        "write the answer to a file with -o",
                        printable(state.save)));
    }
    finish();
    release_stops();
}

void Run::take(const Chunk& chunk) {
    if (std::exchange(awaits_labels_, false)) resolve_labels();
    check_input(chunk);
    if (report_) {
        for (const Network* network : chunk.networks) report_->add(*network);
        return;
    }
    for (const Network* network : chunk.networks) {
        AssetRun& run = run_of(*network);
        answer_.turn_to({*network, roles_});
        run.turn_to_chunk(answer_);
        if (run.analysis().position().end < network->size()) source_.dataset().stop_early();
    }
    if (chunk.is_last && plan_->state.resumes()) check_resumption();
    if (!tracks_by_itself(plan_->question))
        for (const Network* network : chunk.networks) track(*network);
    if (chunk.ends_assets) return conclude(chunk);
    if (plan_->question.answers_on_the_way()) answer_.publish();
    keep_up();
}

/// The input's own labels are known only now, and no analysis has begun yet.
void Run::resolve_labels() {
    expand_label_tests(*plan_, source_.dataset().directory(), &source_.dataset());
    check_count_of_subjects(plan_->question);
    roles_ = VertexRoles(*plan_);
}

void Run::check_input(const Chunk& chunk) {
    const Dataset& data = source_.dataset();
    warn_of_span_unit(plan_->question, data, *context_.notes);
    if (!chunk.ends_assets) return;
    if (!std::exchange(has_checked_input_, true)) {
        note_trips(*plan_, data, *context_.notes);
        context_.group->agree(data.reading().digest,
                              "the ranks have read different rows under one name; give them the same "
                              "files, or for each to give an answer of its own, add --shard 1/1");
        if (!plan_->input.is_sorted) check_names(*plan_, roles_, data, *context_.notes);
    }
    for (const Network* network : chunk.networks) repeats_.add(*network);
    if (chunk.is_last) repeats_.finish();
}

/// Ranks save on their own, so after a failure only the input can bring them level.
void Run::check_resumption() const {
    std::vector<std::pair<std::string, std::uint64_t>> rows;
    std::size_t passed_over = 0;
    for (const auto& [asset, run] : assets_) {
        const Network& network = run.analysis().network();
        const SeenRows& seen = source_.rows_of(network).seen;
        rows.emplace_back(network.asset().value_or(""), seen.rows());
        for (std::size_t i = 0; i < run.analysis().position().end; ++i)
            rows.back().second += network.is_added(i) ? 0U : 1U;
        passed_over += seen.passed_over();
    }
    context_.group->agree(
        rows, "the ranks' states have stopped at different rows; resume with the input on which they stopped");
    if (passed_over > 0)
        context_.notes->note(fmt::format("the saved state already had {} of the input",
                                         counted(passed_over, "interaction", "interactions")));
    else if (was_midway_)
        context_.notes->warn(
            "the state was saved before the end of its input, so the rest of that is missing unless it is given again");
}

AssetRun& Run::run_of(const Network& network) {
    return assets_.try_emplace(network.asset_id(), context_, source_.rows_of(network)).first->second;
}

void Run::track(const Network& network) {
    AssetRun& run = run_of(network);
    Analysis& analysis = run.analysis();
    answer_.turn_to({network, roles_});
    head_starts_.advance(analysis, source_);
    for (std::size_t stop = run.catch_up(); analysis.position().done < stop;) {
        try {
            analysis.step(stop);
        } catch (const OutOfMemory&) { // It has tracked a part of the step.
            source_.mark_tracked(network, analysis.position().done, false);
            throw;
        }
        source_.mark_tracked(network, analysis.position().done, !plan_->rereads_rows() && !analysis.may_replay());
        has_unsaved_rows_ = is_midway_ = true;
        stop = run.catch_up();
        run.count_memory();
        keep_up();
    }
}

void Run::conclude(const Chunk& chunk) {
    if (plan_->state.saves()) {
        is_midway_ = is_midway_ && plan_->input.files.empty();
        save();
        has_saved_all_ = true;
        release_stops();
    }
    if (plan_->input.is_sorted) check_names(*plan_, roles_, source_.dataset(), *context_.notes);
    const bool may_fail_yet =
        context_.group->part().count > 1 || tracks_by_itself(plan_->question) || plan_->input.index;
    for (const Network* network : chunk.networks) {
        AssetRun& run = run_of(*network);
        answer_.turn_to({*network, roles_});
        if (chunk.is_last && network == chunk.networks.back() && !may_fail_yet) answer_.allow_output();
        run.conclude(answer_);
        if (shows_statistics_ && run.analysis().position().seen > 0)
            std::ranges::move(statistics_of(run.analysis()), std::back_inserter(statistics_));
        assets_.erase(network->asset_id());
    }
}

/// With --sorted it is the reader that stops, once all that it has read is tracked.
void Run::keep_up() {
    if (plan_->state.saves() && !plan_->input.is_sorted) check_stop();
    if (plan_->state.saves() && has_unsaved_rows_ && Clock::now() >= next_save_) save();
}

/// A resumed run will not repeat the records so far, so they go out first.
void Run::save() {
    const Clock::time_point before = Clock::now();
    std::vector<NameId> saved;
    for (auto& [asset, run] : assets_) {
        if (run.analysis().position().seen > 0) saved.push_back(asset);
        run.prepare_to_save();
    }
    if (plan_->question.answers_on_the_way()) answer_.commit();
    const bool has_tracked_all = source_.dataset().is_last_chunk() && !is_midway_ && !plan_->question.at;
    save_state(*plan_, source_.dataset(), saved, is_midway_, source_.counts(has_tracked_all),
               [&](std::ostream& stream) {
                   for (const NameId asset : saved) assets_.at(asset).save(stream);
               });
    has_unsaved_rows_ = false;
    next_save_ = Clock::now() + save_interval(plan_->state, Clock::now() - before);
}

void Run::finish() {
    const Dataset& data = source_.dataset();
    context_.group->meet(); // No rank has failed.
    if (report_) answer_.write_whole(report_->page(data));
    answer_.finish(data, why_no_rows(*plan_, data));
    if (const Verb verb = plan_->question.verb; verb != Verb::balances && verb != Verb::inspect)
        note_unfollowed_swaps(data, answer_, *context_.notes);
    if (!shows_statistics_) return;
    Statistics lines = statistics_of(source_);
    for (const Statistics& of_rank : context_.group->gather(statistics_))
        lines.insert(lines.end(), of_rank.begin(), of_rank.end());
    if (context_.group->leads())
        for (const auto& [name, value] : lines) fmt::print(stderr, "{:<18}{}\n", name + ':', value);
}

} // namespace cli
