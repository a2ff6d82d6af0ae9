#include "engine/factory.hpp"

namespace cli {

std::unique_ptr<Engine> narrow_engine(const EngineKind& kind, const Setup& setup) {
    return Factory<std::int64_t>::make(kind, setup);
}

} // namespace cli
