#pragma once

#include "base/notes.hpp"
#include "engine/engine.hpp"
#include "input/network.hpp"
#include "output/spelling.hpp"
#include "request.hpp"
#include "verbs/question.hpp"

#include <chrono>
#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

namespace cli {

/// A question put to one asset's network: what all verbs share. A verb starts it, advances it and asks its engine.
class Inquiry {
public:
    /// Throws `InputError`.
    Inquiry(const Request& request, const Question& question, Network& network, Notes& notes);

    [[nodiscard]] const Request& request() const { return *request_; }
    [[nodiscard]] const Question& question() const { return *question_; }
    [[nodiscard]] const Network& network() const { return *network_; }
    [[nodiscard]] Notes& notes() const { return *notes_; }
    [[nodiscard]] const Setup& setup() const { return setup_; }
    [[nodiscard]] const Spelling& spell() const { return spelling_; }
    [[nodiscard]] const Engine& engine() const { return *engine_; }

    /// The number of rows up to --at, or 0 if the network has none of the vertices asked about.
    [[nodiscard]] std::size_t end() const { return end_; }

    /// Those of --vertex that the network has, in the order given.
    [[nodiscard]] const std::vector<VertexId>& asked() const { return asked_; }

    /// Those asked about, or else all that are seen up to the end, largest balance first.
    [[nodiscard]] std::vector<VertexId> subjects() const;

    /// Gives the inquiry the engine that its verb and policy need.
    void begin(std::optional<AlarmSetup> alarms = {});

    /// Processes the rows before this one. Throws `InputError` if they do not fit in memory.
    void advance_to(std::size_t row);

    /// The same for all that are left, which the network gives up to make room for the tracker.
    void use_up_rows();

    [[nodiscard]] Statistics statistics() const;

private:
    using Clock = std::chrono::steady_clock;

    /// Sets the scope, and returns the names of its groups.
    std::vector<std::string> choose_scope();
    void choose_layout();
    void note_rest_of_day() const;
    [[noreturn]] void fail_for_memory(std::string_view problem);

    const Request* request_;
    const Question* question_;
    Network* network_;
    Notes* notes_;
    Clock::duration tracking_{};
    std::vector<VertexId> asked_;
    std::size_t end_;
    std::size_t vertices_; // In the rows before `end_`.
    Setup setup_;
    std::unique_ptr<Engine> engine_;
    Spelling spelling_;
};

} // namespace cli
