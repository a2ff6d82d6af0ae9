#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <iomanip>
#include <map>
#include <ostream>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace bench {

/// Prints benchmarks named experiment/network/setting as Markdown: a table for each experiment and counter, with a row
/// for each network. A run that reports no counters did not fit in memory.
class TableReporter final : public benchmark::BenchmarkReporter {
public:
    bool ReportContext(const Context& context) override {
        PrintBasicContext(&GetErrorStream(), context);
        return true;
    }

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            if (run.run_type == Run::RT_Aggregate && run.aggregate_name != "median") continue;
            GetErrorStream() << run.run_name.function_name << '\n';
            std::istringstream name(run.run_name.function_name);
            std::string experiment;
            std::string network;
            std::string setting;
            std::getline(std::getline(std::getline(name, experiment, '/'), network, '/'), setting);
            add_once(order_, experiment);
            Experiment& table = experiments_[experiment];
            add_once(table.networks, network);
            add_once(table.settings, setting);
            for (const auto& [counter, value] : run.counters) table.cells[counter][{network, setting}] = value;
        }
    }

    void Finalize() override {
        for (const std::string& name : order_)
            for (const auto& [counter, cells] : experiments_[name].cells)
                print(std::string(name).append(": ").append(counter), experiments_[name], cells);
    }

private:
    using Cells = std::map<std::pair<std::string, std::string>, double>;

    struct Experiment {
        std::vector<std::string> networks;
        std::vector<std::string> settings;
        std::map<std::string, Cells> cells; // By counter.
    };

    static void add_once(std::vector<std::string>& list, const std::string& item) {
        if (std::ranges::find(list, item) == list.end()) list.push_back(item);
    }

    /// Three digits, or all the whole ones.
    static std::string text_of(double value) {
        std::ostringstream text;
        if (value >= 999.5)
            text << std::fixed << std::setprecision(0) << value;
        else
            text << std::setprecision(3) << value;
        return text.str();
    }

    void print(const std::string& title, const Experiment& table, const Cells& cells) const {
        std::ostream& out = GetOutputStream();
        out << "| " << title << " |";
        for (const std::string& setting : table.settings) out << ' ' << setting << " |";
        out << "\n| --- |";
        for (std::size_t i = 0; i < table.settings.size(); ++i) out << " ---: |";
        for (const std::string& network : table.networks) {
            out << "\n| " << network << " |";
            for (const std::string& setting : table.settings) {
                const auto cell = cells.find({network, setting});
                out << ' ' << (cell == cells.end() ? "-" : text_of(cell->second)) << " |";
            }
        }
        out << "\n\n";
    }

    std::vector<std::string> order_;
    std::map<std::string, Experiment> experiments_;
};

} // namespace bench
