#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>

namespace cli {

/// Runs a function a piece at a time. Unlike a C++20 coroutine, it can yield from deep inside a library's callbacks,
/// since it has a thread's stack. It and its caller never run at once, so they share data freely.
class Coroutine {
public:
    using Yield = std::function<void()>;

    /// `body` starts at the first `resume`.
    explicit Coroutine(std::function<void(const Yield&)> body) : body_(std::move(body)) {}
    Coroutine(const Coroutine&) = delete;
    Coroutine(Coroutine&&) = delete;
    Coroutine& operator=(const Coroutine&) = delete;
    Coroutine& operator=(Coroutine&&) = delete;

    /// Unwinds the body, if that has not ended.
    ~Coroutine();

    /// Runs the body to its next yield and returns true, or to its end. Throws what the body throws.
    bool resume();

private:
    enum class Turn : bool { caller, body };

    void run();
    void pass_and_wait(Turn other);

    std::function<void(const Yield&)> body_;
    std::thread thread_;
    std::mutex mutex_;
    std::condition_variable turn_changed_;
    Turn turn_ = Turn::caller;
    bool has_ended_ = false;
    bool is_abandoned_ = false;
    std::exception_ptr failure_;
};

} // namespace cli
