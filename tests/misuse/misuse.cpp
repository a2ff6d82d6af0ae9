// Each case must fail to compile, with the message that tests/CMakeLists.txt names. With none chosen, this compiles.
#include <tinprov/lots.hpp>
#if defined(FRACTIONAL_MOMENT) || defined(LOTS_OF_A_MIXTURE) || defined(ALERTS_UNDER_A_SCOPE) || defined(TRACED_WINDOW)
#include <tinprov/tinprov.hpp>
#endif

#include <chrono>
#include <cstdint>
#include <string>
#include <vector>

using namespace tinprov;

namespace {

template <class Time, class Quantity>
struct Row {
    VertexId source, destination;
    Time time;
    Quantity quantity;
};

} // namespace

int main() try {
#if defined(FRACTION_INTO_INTEGER)
    Tracker<Fifo, std::int64_t>().process(Row<int, double>{});
#elif defined(WIDE_INTEGER_INTO_DOUBLE)
    Tracker<Fifo>().process(Row<int, std::int64_t>{});
#elif defined(FRACTIONAL_INPUT)
    struct Entry {
        int time;
        std::vector<Leg<double>> inputs;
        std::vector<Leg<int>> outputs;
    };
    Tracker<Fifo, std::int64_t>().process(Entry{});
#elif defined(FRACTIONAL_TIME)
    Tracker<Fifo>().process(Row<double, double>{});
#elif defined(FRACTION_IN_BRACES)
    double quantity = 2.9;
    Tracker<Fifo, std::int64_t>().process({0, 1, 1, quantity});
#elif defined(FRACTIONAL_MOMENT)
    return History<>().provenance(1, -1.5).size();
#elif defined(LOTS_OF_A_MIXTURE)
    return Tracker<DenseProportional>().lots(0).size();
#elif defined(PATHS_OF_A_MIXTURE)
    Tracker<WithPaths<SparseProportional>>();
#elif defined(SCOPED_BUDGET)
    Scoped<Budget>();
#elif defined(NO_POLICY)
    Tracker<int>();
#elif defined(ALERTS_UNDER_A_SCOPE)
    Alerts(Tracker<Selective>(), 1);
#elif defined(TRACED_WINDOW)
    Tracer(Tracker<Windowed>(Windowed{1}), {});
#elif defined(STRING_IDS)
    struct Wire {
        std::string source, destination;
        int time, quantity;
    };
    Tracker<Fifo>().process(std::vector<Wire>());
#elif defined(STRING_IDS_IN_BRACES)
    Tracker<Fifo>().process({"alice", "bob", 1, 5});
#elif defined(OTHER_MEMBERS)
    struct Wire {
        int source, destination, time, amount;
    };
    Tracker<Fifo>().process(Wire{});
#elif defined(CHRONO_TIME)
    Tracker<Fifo>().process(Row<std::chrono::sys_seconds, double>{});
#elif defined(CHRONO_TIME_IN_BRACES)
    Tracker<Fifo>().process({0, 1, std::chrono::sys_seconds(), 5});
#elif defined(OTHER_FAMILY)
    Tracker<SparseProportional>();
#else
    Tracker<Fifo>().process(Row<int, float>{});
    Tracker<Fifo, float, unsigned>().process({0, 1, 10, 2.5});
#endif
} catch (const std::exception&) {
    return 1;
}
