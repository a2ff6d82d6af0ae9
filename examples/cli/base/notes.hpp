#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// What the program says beside the answer, on standard error. It says nothing twice.
class Notes {
public:
    enum class Level : std::uint8_t { nothing, warnings, all };

    explicit Notes(Level level);
    Notes(const Notes&) = delete;
    Notes(Notes&&) = delete;
    Notes& operator=(const Notes&) = delete;
    Notes& operator=(Notes&&) = delete;
    ~Notes() { hide_progress(); }

    void note(std::string_view text);

    /// For what may make the answer other than the user meant. `--quiet` does not hide it.
    void warn(std::string_view text);

    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

    /// Draws a bar, on a terminal and once the run has proved long. `done` is from 0 to 1, if known.
    void show_progress(std::string_view activity, std::optional<double> done);
    void hide_progress();

private:
    using Clock = std::chrono::steady_clock;

    void say(std::string_view kind, std::string_view text);

    Level level_;
    bool draws_;
    bool is_drawn_ = false;
    Clock::time_point next_draw_;
    std::set<std::string, std::less<>> said_;
    std::vector<std::string> warnings_;
};

} // namespace cli
