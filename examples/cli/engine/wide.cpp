#include "engine/factory.hpp"

namespace cli {

std::unique_ptr<Engine> wide_engine(const EngineKind& kind, const Setup& setup) {
    return Factory<Wide>::make(kind, setup);
}

} // namespace cli
