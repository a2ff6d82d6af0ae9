#include "engine/adapter.hpp"

namespace cli {

std::unique_ptr<Engine> birth_engine(const Setup& setup) {
    if (setup.policy == Policy::lrb) return alarm_or_plain_engine(scoped<tinprov::LeastRecentlyBorn>(setup), setup);
    return alarm_or_plain_engine(scoped<tinprov::MostRecentlyBorn>(setup), setup);
}

} // namespace cli
