// Lets a run that must save its state outlive a signal to stop.
#pragma once

#include <exception>

namespace cli {

struct Stopped : std::exception {};

/// From now on SIGINT, SIGTERM and SIGHUP only ask for a stop.
void catch_stops();

[[nodiscard]] bool is_stop_asked();

/// Throws `Stopped` if one has been asked for.
void check_stop();

/// Lets those signals end the program again, and ends it now if one has come.
void release_stops();

} // namespace cli
