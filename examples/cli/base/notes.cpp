#include "base/notes.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

namespace cli {
namespace {

using namespace std::chrono_literals;

constexpr const char* erase_line = "\r\x1B[K";

} // namespace

Notes::Notes(Level level)
    : level_(level), draws_(level == Level::all && isatty(STDERR_FILENO) != 0), next_draw_(Clock::now() + 500ms) {}

void Notes::note(std::string_view text) {
    if (level_ == Level::all && said_.emplace(text).second) say("note", text);
}

void Notes::warn(std::string_view text) {
    if (!said_.emplace(text).second) return;
    warnings_.emplace_back(text);
    if (level_ != Level::nothing) say("warning", text);
}

void Notes::say(std::string_view kind, std::string_view text) {
    hide_progress();
    std::fputs(fmt::format("{}: {}\n", kind, text).c_str(), stderr);
}

void Notes::show_progress(std::string_view activity, std::optional<double> done) {
    if (!draws_ || Clock::now() < next_draw_) return;
    constexpr std::size_t width = 30;
    const double part = std::clamp(done.value_or(0), 0.0, 1.0);
    const std::string filled(static_cast<std::size_t>(part * width), '#');
    const std::string bar = done ? fmt::format(" [{:<{}}] {:3.0f}%", filled, width, 100 * part) : "";
    std::fputs(fmt::format("{}{}{}", erase_line, activity, bar).c_str(), stderr);
    is_drawn_ = true;
    next_draw_ = Clock::now() + 100ms;
}

void Notes::hide_progress() {
    if (is_drawn_) std::fputs(erase_line, stderr);
    is_drawn_ = false;
}

} // namespace cli
