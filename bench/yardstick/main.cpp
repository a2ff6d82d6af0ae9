// tinprov beside the paper's algorithms: the same stream, the same core and the same answers.
#include "parts.hpp"

#include <CLI/CLI.hpp>

#include <cstdio>
#include <iostream>
#include <map>

int main(int count, char** words) try {
    using namespace yardstick;
    const std::map<std::string, void (*)(const Settings&)> parts{
        {"policies", compare_policies}, {"peel", compare_sizes}, {"past", compare_pasts}, {"threads", compare_threads}};
    std::string part = "policies";
    Settings settings;
    CLI::App app("Times tinprov beside the paper's algorithms, and compares their answers.");
    app.option_defaults()->always_capture_default();
    app.add_option("part", part)->check(CLI::IsMember(parts));
    app.add_option("--only", settings.only, "Only the rows whose policy/stream has this in it, such as fifo/ctu");
    app.add_option("--file", settings.file,
                   "Your own stream: lines of \"source destination quantity\", with ids from 0")
        ->check(CLI::ExistingFile);
    app.add_option("--scale", settings.scale, "Multiplies the length of each synthetic stream")
        ->check(CLI::PositiveNumber);
    app.add_option("--rounds", settings.rounds)->check(CLI::PositiveNumber);
    app.add_option("--threads", settings.threads, "For the part of that name")->check(CLI::PositiveNumber);
    app.add_option("--seed", settings.seed);
    CLI11_PARSE(app, count, words);

    // A child that fails would otherwise print its copy of the buffer.
    if (std::setvbuf(stdout, nullptr, _IONBF, 0) != 0) return 1;
    parts.at(part)(settings);
} catch (const std::exception& error) {
    std::cerr << "yardstick: " << error.what() << '\n';
    return 1;
}
