#pragma once

#include "base/notes.hpp"
#include "engine/engine.hpp"
#include "input/network.hpp"
#include "output/spelling.hpp"
#include "output/writer.hpp"
#include "request.hpp"

#include <chrono>
#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

namespace cli {

/// A request bound to its file: what all verbs share. A verb starts it, advances it and asks its engine.
class Inquiry {
public:
    /// Reads the file and any side tables. Throws `InputError`.
    explicit Inquiry(Request request);
    Inquiry(const Inquiry&) = delete;
    Inquiry(Inquiry&&) = delete;
    Inquiry& operator=(const Inquiry&) = delete;
    Inquiry& operator=(Inquiry&&) = delete;
    ~Inquiry() = default;

    [[nodiscard]] const Request& request() const { return request_; }
    [[nodiscard]] const Network& network() const { return network_; }
    [[nodiscard]] const Notes& notes() const { return notes_; }
    [[nodiscard]] const Setup& setup() const { return setup_; }
    [[nodiscard]] const Spelling& spell() const { return spelling_; }
    [[nodiscard]] const Engine& engine() const { return *engine_; }

    /// The number of rows up to --at.
    [[nodiscard]] std::size_t end() const { return end_; }
    [[nodiscard]] std::optional<Instant> at() const;
    [[nodiscard]] std::optional<Instant> start() const;

    /// Those of --vertex, each once, in the order given.
    [[nodiscard]] const std::vector<VertexId>& asked() const { return asked_; }

    /// Those asked about, or else all seen so far, largest balance first.
    [[nodiscard]] std::vector<VertexId> subjects() const;

    /// Gives the inquiry the engine that its verb and policy need.
    void begin(std::optional<AlarmSetup> alarms = {});

    /// Processes the rows before this one. Throws `InputError` if they do not fit in memory.
    void advance_to(std::size_t row);

    /// Writes the rest of the answer, the reason if it is empty, and the statistics.
    void finish(Writer& writer, std::string_view why_empty) const;

private:
    using Clock = std::chrono::steady_clock;

    /// Sets the scope, and returns the names of its groups.
    std::vector<std::string> choose_scope();
    void choose_layout();
    void note_rest_of_day() const;
    [[noreturn]] void fail_for_memory(std::string_view problem);
    void print_statistics() const;

    Clock::time_point began_ = Clock::now();
    Request request_;
    Notes notes_;
    Network network_;
    Clock::duration reading_ = Clock::now() - began_;
    Clock::duration tracking_{};
    std::size_t end_;
    std::vector<VertexId> asked_;
    Setup setup_;
    std::unique_ptr<Engine> engine_;
    Spelling spelling_;
};

} // namespace cli
