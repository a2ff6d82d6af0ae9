// The tinprov program: file, rows, interactions, tracker, answer, output.
#include "base/errors.hpp"
#include "request.hpp"
#include "verbs/verbs.hpp"

#include <cstdio>
#include <exception>
#include <initializer_list>
#include <new>

namespace {

void answer(const cli::Request& request) {
    cli::Inquiry inquiry(request);
    switch (request.verb) {
    case cli::Verb::origins: cli::origins(inquiry); break;
    case cli::Verb::balances: cli::balances(inquiry); break;
    case cli::Verb::paths: cli::paths(inquiry); break;
    case cli::Verb::alerts: cli::alerts(inquiry); break;
    case cli::Verb::timeline: cli::timeline(inquiry); break;
    }
}

int fail(int status, const char* message) {
    for (const char* part : {"error: ", message, "\n"}) std::fputs(part, stderr);
    return status;
}

} // namespace

int main(int count, char** words) {
    try {
        if (const auto request = cli::parse_arguments({words, static_cast<std::size_t>(count)})) answer(*request);
        return 0;
    } catch (const cli::UsageError& error) {
        return fail(2, error.what());
    } catch (const std::bad_alloc&) {
        return fail(1, "out of memory for the file or the answer; cut the file, or ask less with --vertex or --top");
    } catch (const std::exception& error) {
        return fail(1, error.what());
    }
}
