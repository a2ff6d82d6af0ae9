#include "engine/adapter.hpp"

namespace cli {

std::unique_ptr<Engine> paths_engine(const Setup& setup) {
    const auto with_paths = [&]<class Order>(Order /*order*/) {
        return engine_of<PlainEngine>(scoped<tinprov::WithPaths<Order>>(setup), setup);
    };
    if (setup.policy == Policy::fifo) return with_paths(tinprov::Fifo{});
    if (setup.policy == Policy::lifo) return with_paths(tinprov::Lifo{});
    if (setup.policy == Policy::lrb) return with_paths(tinprov::LeastRecentlyBorn{});
    return with_paths(tinprov::MostRecentlyBorn{});
}

} // namespace cli
