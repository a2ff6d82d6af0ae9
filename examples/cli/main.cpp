// The tinprov program: file, rows, interactions, tracker, answer, output.
#include "base/errors.hpp"
#include "base/text.hpp"
#include "request.hpp"
#include "verbs/verbs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <exception>
#include <initializer_list>
#include <new>

namespace cli {
namespace {

void ask(Verb verb, Inquiry& inquiry, Answer& answer) {
    switch (verb) {
    case Verb::origins: return origins(inquiry, answer);
    case Verb::balances: return balances(inquiry, answer);
    case Verb::paths: return paths(inquiry, answer);
    case Verb::alerts: return alerts(inquiry, answer);
    case Verb::timeline: return timeline(inquiry, answer);
    case Verb::inspect: return inspect(inquiry, answer);
    }
}

std::optional<std::string> why_no_rows(const Dataset& data, const Question& question) {
    const std::optional<Instant> first = data.first_time();
    if (!first) return fmt::format("{} has no interaction with a quantity above zero", data.title());
    if (question.at && *question.at < *first)
        return fmt::format("--at is before the first interaction, at {}", time_text(*first, data.time_form()));
    return std::nullopt;
}

Statistics reading_statistics(const Dataset& data, std::chrono::duration<double> taken) {
    const std::size_t filtered = data.reading().filtered;
    const std::size_t skipped = data.reading().skipped_rows();
    return {{"rows", fmt::format("{} read, {} of zero quantity, {} filtered, {} skipped",
                                 data.interactions() + data.zero_rows() + filtered + skipped, data.zero_rows(),
                                 filtered, skipped)},
            {"names", fmt::format("{}, in {}", data.names().size(), bytes_text(data.names().bytes()))},
            {"reading", seconds_text(taken)}};
}

void run(const Request& request) {
    Notes notes(request.quiet);
    Answer answer(request, notes);
    const auto began = std::chrono::steady_clock::now();
    Dataset data(request.input, notes);
    Statistics statistics = reading_statistics(data, std::chrono::steady_clock::now() - began);

    const Question question(request, data, notes);
    const std::optional<std::string> why_empty = why_no_rows(data, question); // Before the rows are given up.
    for (const NameId asset : data.assets()) {
        Network network(data, asset);
        Inquiry inquiry(request, question, network, notes);
        answer.turn_to(network.asset(), asset == data.assets().back());
        ask(request.verb, inquiry, answer);
        if (request.stats && inquiry.end() > 0) std::ranges::move(inquiry.statistics(), std::back_inserter(statistics));
    }
    answer.finish(why_empty);
    if (request.stats)
        for (const auto& [name, value] : statistics) fmt::print(stderr, "{:<18}{}\n", name + ':', value);
}

int fail(int status, const char* message) {
    for (const char* part : {"error: ", message, "\n"}) std::fputs(part, stderr);
    return status;
}

} // namespace
} // namespace cli

int main(int count, char** words) {
    try {
        if (const auto request = cli::parse_arguments({words, static_cast<std::size_t>(count)})) cli::run(*request);
        return 0;
    } catch (const cli::ClosedPipe&) {
        return 0;
    } catch (const cli::UsageError& error) {
        return cli::fail(2, error.what());
    } catch (const std::bad_alloc&) {
        return cli::fail(1,
                         "out of memory for the file or the answer; cut the file, or ask less with --vertex or --top");
    } catch (const std::exception& error) {
        return cli::fail(1, error.what());
    }
}
