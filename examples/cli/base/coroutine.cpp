#include "base/coroutine.hpp"

#include <utility>

namespace cli {
namespace {

struct Abandoned : std::exception {};

} // namespace

Coroutine::~Coroutine() {
    if (!thread_.joinable()) return;
    is_abandoned_ = true;
    while (!has_ended_) pass_and_wait(Turn::body);
    thread_.join();
}

bool Coroutine::resume() {
    if (!thread_.joinable()) thread_ = std::thread(&Coroutine::run, this);
    if (!has_ended_) pass_and_wait(Turn::body);
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
    return !has_ended_;
}

void Coroutine::run() {
    std::unique_lock lock(mutex_);
    turn_changed_.wait(lock, [this] { return turn_ == Turn::body; });
    lock.unlock();
    try {
        body_([this] {
            pass_and_wait(Turn::caller);
            if (is_abandoned_) throw Abandoned();
        });
    } catch (...) {
        failure_ = std::current_exception();
    }
    lock.lock();
    has_ended_ = true;
    turn_ = Turn::caller;
    turn_changed_.notify_one();
}

void Coroutine::pass_and_wait(Turn other) {
    std::unique_lock lock(mutex_);
    turn_ = other;
    turn_changed_.notify_one();
    turn_changed_.wait(lock, [&] { return turn_ != other; });
}

} // namespace cli
