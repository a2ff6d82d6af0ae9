#include "run/run.hpp"

#include "base/stop.hpp"
#include "base/text.hpp"
#include "inquiry/openings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <iterator>

namespace cli {
namespace {

/// Saving takes a twentieth of the time at most, unless the user says otherwise.
std::chrono::nanoseconds save_interval(const Request& request, std::chrono::nanoseconds last_save) {
    using namespace std::chrono;
    if (!request.save_every) return std::max<nanoseconds>(seconds(5), 20 * last_save);
    return seconds(std::min<std::int64_t>(request.save_every->whole, 1'000'000'000)) +
           nanoseconds(request.save_every->fraction / 1'000'000'000);
}

} // namespace

std::string lack_of_room(const Request& request) {
    return fmt::format(
        "the rows and names would need more than the {} {}, with any labels and side tables. These need less: "
        "--sorted, which keeps no rows; --where; or a part of the files at a time, with --save and --resume",
        bytes_text(request.input.memory.limit()),
        request.max_memory ? "of --max-memory" : "that the machine can spare");
}

Run::Run(const Request& request, const Team& team, Notes& notes, SavedState* state)
    : request_(&request), notes_(&notes), roster_(request), context_{&request, &roster_, &team, &notes, this},
      answer_(request, notes), data_(request.input, notes),
      resumption_(state != nullptr ? state->counts() : InputCounts{}), repeats_(request.input.is_distinct, notes),
      next_save_(began_ + save_interval(request, {})) {
    if (!request.save.empty()) catch_stops();
    if (request.verb == Verb::report) report_.emplace(context_);
    for (const auto& [name, label] : request.labels.rows) data_.add_label(name, label);
    was_midway_ = is_midway_ = state != nullptr && state->is_midway();
    if (state != nullptr)
        state->load(data_, [this, state](NameId asset, std::istream& stream) {
            const auto [place, is_new] = cases_.try_emplace(asset, context_, data_, asset);
            tinprov::detail::verify(is_new);
            place->second.inquiry.load(stream, state->version());
        });
    for (const NameId asset : prepare_openings(request, data_)) opened_assets_.insert(asset);
}

void Run::go() {
    try {
        read();
    } catch (const Stopped&) {
        std::error_code ignored;
        if (has_unsaved_rows_ || !request_->resume.empty() || !std::filesystem::exists(request_->save, ignored)) save();
        notes_->warn(fmt::format("stopped; give --resume {} to go on", shell_word(request_->save)));
        throw;
    } catch (const OutOfMemory& problem) {
        if (request_->save.empty()) throw;
        is_midway_ = true;
        save();
        throw InputError(fmt::format("{}. The state so far is saved, to --resume with more memory", problem.what()));
    } catch (const ClosedPipe&) {
        if (request_->save.empty() || has_saved_all_) throw;
        throw InputError(
            fmt::format("the answer's reader has stopped before the end, so {} lacks the rest of the input; "
                        "write the answer to a file with -o",
                        printable(request_->save)));
    }
    context_.team->meet(); // No rank has failed.
    if (report_) answer_.write_whole(report_->page(data_));
    answer_.finish({data_.scale(), data_.time_form(),
                    request_->verb != Verb::inspect && is_proportional(request_->rules.chosen_policy())},
                   why_no_rows());
    if (!request_->stats) return;
    Statistics lines = reading_statistics();
    for (const Statistics& of_rank : context_.team->gather(statistics_))
        lines.insert(lines.end(), of_rank.begin(), of_rank.end());
    if (context_.team->leads())
        for (const auto& [name, value] : lines) fmt::print(stderr, "{:<18}{}\n", name + ':', value);
}

/// At a bad row, those before it are saved: a pipe will not give them again.
void Run::read() {
    std::optional<Clock::time_point> reading_since = Clock::now();
    const auto save_and_fail = [&](const std::string& problem) {
        if (!reading_since || !has_unsaved_rows_ || request_->save.empty()) throw InputError(problem);
        save();
        throw InputError(fmt::format("{}. The state so far is saved", problem));
    };
    try {
        data_.read([&] {
            reading_ += Clock::now() - std::exchange(reading_since, std::nullopt).value_or(began_);
            const bool wants_more = take_chunk();
            reading_since = Clock::now();
            return wants_more;
        });
    } catch (const OutOfMemory&) {
        throw;
    } catch (const InputError& problem) {
        save_and_fail(problem.what());
    } catch (const OutOfRoom&) {
        save_and_fail(lack_of_room(*request_));
    }
}

/// Assets take turns with the memory, unless they must all be there for a save or for the next chunk.
bool Run::take_chunk() {
    const bool is_last = data_.is_last_chunk();
    std::set<NameId> assets;
    for (const NameId asset : data_.assets()) assets.insert(asset);
    if (is_last) {
        assets.insert(opened_assets_.begin(), opened_assets_.end());
        for (const auto& [asset, one] : cases_) assets.insert(asset);
        if (assets.empty()) assets.insert(0);
    }
    check_input();
    if (!request_->input.is_sorted) roster_.check_names(data_, *notes_);
    if (!request_->has_state() && !request_->input.is_sorted) {
        answer_in_turn(assets);
        return true;
    }

    const bool is_past_end = turn_all_to_chunk(assets);
    if (is_last && !request_->resume.empty()) check_resumption();
    for (const NameId asset : assets) track(cases_.at(asset));
    if (!is_last) {
        if (request_->answers_on_the_way()) answer_.publish();
        keep_up();
        return !is_past_end;
    }
    if (!request_->save.empty()) {
        is_midway_ = is_midway_ && request_->input.files.empty();
        save();
        has_saved_all_ = true;
        release_stops();
    }
    if (request_->input.is_sorted) roster_.check_names(data_, *notes_);
    for (const NameId asset : assets) conclude(cases_.at(asset), asset == *assets.rbegin());
    return true;
}

void Run::answer_in_turn(const std::set<NameId>& assets) {
    for (const NameId asset : assets) {
        Case& one = take_rows(asset);
        repeats_.add(one.network);
        if (asset == *assets.rbegin()) repeats_.finish();
        if (request_->verb != Verb::report) one.inquiry.turn_to_chunk();
        track(one);
        conclude(one, asset == *assets.rbegin());
        cases_.erase(asset);
    }
}

/// Returns whether the chunk goes past --at.
bool Run::turn_all_to_chunk(const std::set<NameId>& assets) {
    for (const NameId asset : assets) take_rows(asset);
    if (request_->has_state()) {
        std::vector<Resumption::Asset> all;
        all.reserve(cases_.size());
        for (auto& [asset, one] : cases_) all.push_back({&one.inquiry.progress(), &one.network});
        resumption_.recognise(all, *notes_);
    }
    bool is_past_end = false;
    for (const NameId asset : assets) {
        Case& one = cases_.at(asset);
        one.inquiry.turn_to_chunk();
        is_past_end = is_past_end || one.inquiry.end() < one.network.size();
        if (data_.is_last_chunk()) repeats_.add(one.network);
    }
    repeats_.finish();
    return is_past_end;
}

void Run::check_input() const {
    if (data_.is_last_chunk())
        context_.team->agree(data_.reading().digest,
                             "the ranks have read different rows under one name; give them the same "
                             "files, or for each to give an answer of its own, add --shard 1/1");
    if (!request_->every_has_unit || data_.time_form() != TimeForm::number) return;
    if (const TimeUnit unit = likely_unit(data_.first_time().value_or(Instant{})).value_or(TimeUnit::s);
        unit != TimeUnit::s)
        notes_->warn(
            fmt::format("--every takes the times as seconds, but they look like {}; if so, give --time-unit {}",
                        describe(unit), name_of(unit)));
}

/// Ranks save on their own, so after a failure only the input can bring them level.
void Run::check_resumption() const {
    std::vector<std::pair<std::string, std::uint64_t>> rows;
    std::size_t passed_over = 0;
    for (const auto& [asset, one] : cases_) {
        rows.emplace_back(one.network.asset().value_or(""), one.inquiry.progress().rows() + one.inquiry.end());
        passed_over += one.inquiry.progress().passed_over();
    }
    context_.team->agree(
        rows, "the ranks' states have stopped at different rows; resume with the input on which they stopped");
    if (passed_over > 0)
        notes_->note(fmt::format("the saved state already had {} of the input",
                                 counted(passed_over, "interaction", "interactions")));
    else if (was_midway_)
        notes_->warn(
            "the state was saved before the end of its input, so the rest of that is missing unless it is given again");
}

Run::Case& Run::take_rows(NameId asset) {
    const auto [place, is_new] = cases_.try_emplace(asset, context_, data_, asset);
    Case& one = place->second;
    if (is_new) add_openings(roster_, one.network);
    one.network.take_rows();
    return one;
}

void Run::track(Case& one) {
    const Verb verb = request_->verb;
    if (verb == Verb::inspect || verb == Verb::report) return;
    answer_.turn_to(one.network.asset());
    if (!request_->answers_on_the_way()) return one.inquiry.use_up_rows();
    if (!one.observer) one.observer = (verb == Verb::alerts ? alerts : timeline)(one.inquiry, answer_);
    one.observer->track();
}

void Run::conclude(Case& one, bool is_last) {
    if (report_) return report_->add(one.network);
    const Team& team = *context_.team;
    answer_.turn_to(one.network.asset());
    if (is_last && team.part().count == 1 && request_->verb != Verb::inspect) answer_.allow_output();
    switch (request_->verb) {
    case Verb::origins: origins(one.inquiry, answer_); break;
    case Verb::destinations: destinations(one.inquiry, answer_); break;
    case Verb::balances: balances(one.inquiry, answer_); break;
    case Verb::paths: paths(one.inquiry, answer_); break;
    case Verb::flows: flows(one.inquiry, answer_); break;
    case Verb::inspect: inspect(one.inquiry, answer_); break;
    case Verb::report:
    case Verb::alerts:
    case Verb::timeline: break;
    }
    if (!request_->stats || one.inquiry.seen() == 0) return;
    if (team.part().count > 1) statistics_.emplace_back("rank", std::to_string(team.part().index));
    std::ranges::move(one.inquiry.statistics(), std::back_inserter(statistics_));
}

std::size_t Run::spare_bytes() const { return data_.spare_bytes() - std::min(data_.spare_bytes(), engine_bytes_); }

void Run::pause() {
    has_unsaved_rows_ = is_midway_ = true;
    keep_up();
}

/// With --sorted it is the reader that stops, once all that it has read is tracked.
void Run::keep_up() {
    if (!request_->input.is_sorted) check_stop();
    if (!request_->save.empty() && has_unsaved_rows_ && Clock::now() >= next_save_) save();
}

/// A resumed run will not repeat the records so far, so they go out first.
void Run::save() {
    const Clock::time_point before = Clock::now();
    std::vector<NameId> assets;
    for (auto& [asset, one] : cases_) {
        if (one.inquiry.seen() > 0) assets.push_back(asset);
        if (one.observer) one.observer->prepare_to_save();
    }
    if (request_->answers_on_the_way()) answer_.commit();
    const bool has_all_rows = data_.is_last_chunk() && !is_midway_ && !request_->at;
    save_state(*request_, data_, assets, is_midway_, resumption_.counts(has_all_rows ? data_.reading().all_rows() : 0),
               [&](std::ostream& stream) {
                   for (const NameId asset : assets) cases_.at(asset).inquiry.save(stream);
               });
    has_unsaved_rows_ = false;
    next_save_ = Clock::now() + save_interval(*request_, Clock::now() - before);
}

std::optional<std::string> Run::why_no_rows() const {
    const std::optional<Instant> first = data_.first_time();
    if (!first) return fmt::format("{} has no interaction with a quantity above zero", data_.title());
    if (request_->at && data_.instant("--at", *request_->at) < *first)
        return fmt::format("--at is before the first interaction, at {}", time_text(*first, data_.time_form()));
    if (request_->answers_on_the_way() && request_->input.files.empty())
        return "this verb answers about new rows, and no FILE is given";
    return std::nullopt;
}

Statistics Run::reading_statistics() const {
    const Reading& reading = data_.reading();
    return {{"rows", fmt::format("{} read, {} of zero quantity, {} filtered, {} skipped", reading.all_rows(),
                                 data_.zero_rows(), reading.filtered, reading.skipped_rows())},
            {"names", fmt::format("{}, in {}", data_.names().size(), bytes_text(data_.names().bytes()))},
            {"reading", seconds_text(reading_)}};
}

} // namespace cli
