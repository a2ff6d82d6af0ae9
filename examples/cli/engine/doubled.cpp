#include "engine/factory.hpp"

namespace cli {

std::unique_ptr<Engine> doubled_engine(const EngineKind& kind, const Setup& setup) {
    return Factory<Uint128>::make(kind, setup);
}

} // namespace cli
