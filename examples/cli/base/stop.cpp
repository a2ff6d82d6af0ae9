#include "base/stop.hpp"

#include <atomic>
#include <csignal>
#include <initializer_list>

namespace cli {
namespace {

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables): a signal handler takes no other argument.
std::atomic<int> stop_signal = 0;

extern "C" void note_stop(int signal) { stop_signal = signal; }

/// Under nohup, SIGHUP stays ignored.
void handle_stops(void (*handler)(int)) {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP})
        if (std::signal(signal, handler) == SIG_IGN && signal == SIGHUP) std::signal(signal, SIG_IGN);
}

} // namespace

void catch_stops() { handle_stops(note_stop); }

bool is_stop_asked() { return stop_signal != 0; }

void check_stop() {
    if (is_stop_asked()) throw Stopped();
}

void release_stops() {
    handle_stops(SIG_DFL);
    if (stop_signal != 0) std::raise(stop_signal);
}

} // namespace cli
