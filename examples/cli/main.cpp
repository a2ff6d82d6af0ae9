// The tinprov program: arguments, request, plan, analysis, results, output.
#include "base/errors.hpp"
#include "base/stop.hpp"
#include "engine/mpi_group.hpp"
#include "request/arguments.hpp"
#include "run/launch.hpp"

#include <chrono>
#include <clocale>
#include <cstdio>
#include <exception>
#include <initializer_list>
#include <new>
#include <thread>

namespace {

/// All ranks meet most errors alike, so the others give the first the time to report one and end them.
int fail(const cli::MpiGroup& group, int status, const char* message) {
    if (!group.leads()) std::this_thread::sleep_for(std::chrono::seconds(2));
    for (const char* part : {"error: ", message, "\n"}) std::fputs(part, stderr);
    group.abort(status);
    return status;
}

} // namespace

int main(int count, char** words) {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): no thread has started.
    std::setlocale(LC_CTYPE, "C.UTF-8"); // For the names in archives.
    cli::MpiGroup group;
    try {
        if (auto request = cli::parse_arguments({words, static_cast<std::size_t>(count)}))
            cli::launch(std::move(*request), group);
        return 0;
    } catch (const cli::ClosedPipe&) {
        group.abort(0);
        return 0;
    } catch (const cli::Stopped&) {
        cli::release_stops();
        return 1;
    } catch (const cli::UsageError& error) {
        return fail(group, 2, error.what());
    } catch (const std::bad_alloc&) {
        return fail(group, 1,
                    "out of memory for the file or the answer; try --sorted, or ask less with --vertex or --top");
    } catch (const std::exception& error) {
        return fail(group, 1, error.what());
    }
}
