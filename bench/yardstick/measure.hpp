// Runs a contender in a process of its own, so that the time and the peak memory are its alone.
#pragma once

#include <malloc.h>
#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <fstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace yardstick {

/// How many questions each contender answers.
inline constexpr std::size_t probes = 16;

struct Outcome {
    double seconds = 0;
    double question_seconds = 0;
    double mebibytes = 0;
    std::array<double, probes> digests{}; ///< Each answer, folded into a number.

    [[nodiscard]] bool agrees_with(const Outcome& other, double tolerance = 1e-9) const {
        return std::ranges::equal(digests, other.digests,
                                  [&](double a, double b) { return std::abs(a - b) <= tolerance * b; });
    }
};

inline double now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

inline double mebibytes(const std::string& field) {
    std::ifstream status("/proc/self/status");
    for (std::string line; std::getline(status, line);)
        if (line.starts_with(field)) return std::stod(line.substr(field.size())) / 1024;
    throw std::runtime_error("/proc/self/status has no " + field);
}

inline void stay_on_this_core() {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(static_cast<std::size_t>(sched_getcpu()), &one);
    sched_setaffinity(0, sizeof one, &one);
}

enum class Cores : std::uint8_t { one, all };

/// `track()` returns the finished tracker, and `digest(tracker, probe)` asks it a question.
template <std::invocable Track, std::invocable<std::invoke_result_t<Track>, std::size_t> Digest>
Outcome isolated(Track track, Digest digest, Cores cores = Cores::one) {
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) throw std::runtime_error("cannot make a pipe");
    malloc_trim(0); // Or the child fills pages that are resident already, and its peak reads too low.
    Outcome outcome;
    if (fork() == 0) {
        if (cores == Cores::one) stay_on_this_core();
        const double resident = mebibytes("VmRSS:");
        const double start = now();
        const auto tracker = track();
        outcome.seconds = now() - start;
        outcome.mebibytes = mebibytes("VmHWM:") - resident;
        const double asked = now();
        for (std::size_t probe = 0; probe < probes; ++probe) outcome.digests.at(probe) = digest(tracker, probe);
        outcome.question_seconds = (now() - asked) / probes;
        _exit(write(ends[1], &outcome, sizeof outcome) == sizeof outcome ? 0 : 1);
    }
    close(ends[1]);
    const bool is_whole = read(ends[0], &outcome, sizeof outcome) == sizeof outcome;
    close(ends[0]);
    wait(nullptr);
    if (!is_whole) throw std::runtime_error("a contender did not finish; it may have run out of memory");
    return outcome;
}

/// Gives each contender a turn in every round, and returns the run of each whose time is the median.
template <std::invocable... Contenders>
std::array<Outcome, sizeof...(Contenders)> in_turn(std::size_t rounds, Contenders... contenders) {
    std::vector<std::array<Outcome, sizeof...(Contenders)>> runs(rounds);
    for (auto& round : runs) round = {contenders()...};
    std::array<Outcome, sizeof...(Contenders)> medians;
    for (std::size_t i = 0; i < medians.size(); ++i) {
        std::ranges::sort(runs, {}, [&](const auto& round) { return round.at(i).seconds; });
        medians.at(i) = runs[rounds / 2].at(i);
    }
    return medians;
}

} // namespace yardstick
