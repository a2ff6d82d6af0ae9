#include "engine/adapter.hpp"

namespace cli {

std::unique_ptr<Engine> receipt_engine(const Setup& setup) {
    if (setup.policy == Policy::fifo) return alarm_or_plain_engine(scoped<tinprov::Fifo>(setup), setup);
    return alarm_or_plain_engine(scoped<tinprov::Lifo>(setup), setup);
}

} // namespace cli
