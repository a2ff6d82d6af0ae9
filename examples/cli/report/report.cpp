#include "report/report.hpp"

#include "base/text.hpp"
#include "input/bytes/file.hpp"
#include "output/json_renderer.hpp"
#include "report/json.hpp"
#include "report/page_text.hpp"
#include "report/sections.hpp"

#include <tinprov/version.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <set>

namespace cli {
namespace {

constexpr std::size_t most_assets = 4;

/// The input, and every other file that the command has read.
Value checksums_of(const Command& command, const Dataset& data, Notes& notes) {
    std::vector<std::pair<std::string, std::string>> files;
    for (const Reading::OfFile& file : data.reading().files) files.emplace_back(file.name, file.sha256);
    for (const std::string& path : command.side_files)
        if (std::error_code ignored; std::filesystem::is_regular_file(stored_path(path), ignored))
            files.emplace_back(printable(stored_path(path)), File(path, notes, {.sums = true}).sha256());
    return json_array(files, [](const auto& file) {
        return object_of({{"name", text_value(file.first)}, {"sha256", text_value(file.second)}});
    });
}

/// The assets in which the origin is held at the end, or if it is nowhere, its own.
std::vector<NameId> assets_reached(const Study& study) {
    Pass pass(study.context, *study.network, study.plan(study.question(Verb::destinations), study.rules()));
    pass.analysis().advance_to(pass.analysis().position().end);
    std::set<NameId> assets;
    for (const Spread& spread : pass.analysis().engines().spreads(0, study.subjects, Aspect::held))
        for (const Placed& place : spread.places) assets.insert(study.network->asset_of(place.vertex));
    if (assets.empty() && study.subject().kind == Origin::Kind::vertex)
        return {study.network->asset_of(study.subject().id)};
    return {assets.begin(), assets.end()};
}

/// The one that all files name. A shift of the point makes it another.
Value unit_of(const Reading& reading, int shift) {
    constexpr int to_bitcoins = 8;
    if (reading.counts_satoshis == true && shift == 0) return text_value("satoshis");
    if (reading.counts_satoshis && shift == (*reading.counts_satoshis ? to_bitcoins : 0)) return text_value("BTC");
    std::set<std::string> units;
    for (const Reading::OfFile& file : reading.files) units.insert(file.unit);
    return shift == 0 && units.size() == 1 && !units.contains("") ? Value(text_value(*units.begin())) : Null{};
}

Value amount_columns_of(const Reading& reading) {
    std::vector<std::string> names;
    for (const Reading::OfFile& file : reading.files)
        for (const std::string& name : file.amount_columns)
            if (std::ranges::count(names, name) == 0) names.push_back(name);
    return json_array(names, text_value);
}

/// What numeric times seem to count since 1970.
Value time_unit_of(const Dataset& data) {
    const std::optional<Instant> first = data.time_form() == TimeForm::number ? data.first_time() : std::nullopt;
    const std::optional<TimeUnit> unit = first ? likely_unit(*first) : std::nullopt;
    return unit ? Value(text_value(name_of(*unit))) : Null{};
}

/// No "<" is left, so no name can end the script element or open a comment in it.
std::string safe_in_script(const Value& value) {
    std::string json;
    append_json(json, value);
    std::string text;
    for (const char c : json) c == '<' ? text += "\\u003c" : text += c;
    return text;
}

} // namespace

Report::Report(const Context& context, Command command) : context_(context), command_(std::move(command)) {
    std::vector<std::string_view> lacks;
    if (page_text.empty()) lacks.emplace_back("D3 (node-d3)");
    if (!Checksum::is_available()) lacks.emplace_back("OpenSSL (libssl-dev)");
    if (!lacks.empty())
        throw UsageError(
            fmt::format("this build cannot make reports; install {} and build again", fmt::join(lacks, " and ")));
}

void Report::add(const Network& network) {
    const Question& question = context_.plan->question;
    Study study{context_, &network, {network, *context_.roles}, question.vertices.empty(), {}, network.asset_id()};
    if (!study.looks_forward) {
        for (const VertexId v : context_.roles->asked(network)) {
            study.subjects = {Origin::vertex(v)};
            study.asset = network.asset_of(v);
            add_part(study);
        }
        return;
    }
    study.subjects = context_.roles->origins_named(question.origins.front(), network);
    if (study.subjects.empty()) return;
    for (const NameId asset : network.links_assets() ? assets_reached(study) : std::vector{study.asset}) {
        study.asset = asset;
        add_part(study);
    }
}

void Report::add_part(Study study) {
    if (parts_.size() == most_assets) {
        ++assets_left_out_;
        context_.notes->warn(fmt::format(
            "a report has room for {} assets, and leaves out the others; choose with --where", most_assets));
        return;
    }
    const Value parties = parties_section(study);
    const std::optional<std::string_view> asset = study.network->dataset().asset_name(study.asset);
    if (study.main_parties.empty() && study.looks_forward && asset && study.subject().kind != Origin::Kind::vertex)
        return;
    parts_.emplace_back(object_of({{"asset", asset ? text_value(*asset) : Value(Null{})},
                                   {"subject", json_party(study, study.subject())},
                                   {"parties", parties},
                                   {"timeline", timeline_section(study)},
                                   {"routes", routes_section(study)},
                                   {"alerts", alerts_section(study)},
                                   {"remarks", json_array(study.remarks, text_value)}}));
}

std::string Report::page(const Dataset& data) const {
    const Question& question = context_.plan->question;
    if (parts_.empty())
        throw InputError("there is nothing to report: no interaction with a quantity above zero concerns it");
    std::string command = "tinprov";
    for (const std::string& word : command_.words) command += ' ' + shell_word(word);
    const int shift = data.scale() - data.written_scale();
    const Value all =
        object_of({{"forward", Truth{question.vertices.empty()}},
                   {"policy", text_value(name_of(context_.plan->rules.chosen_policy()))},
                   {"dated", Truth{data.time_form() != TimeForm::number}},
                   {"at", question.at ? text_value(time_text(question.at->instant, question.at->form)) : Value(Null{})},
                   {"time_unit", time_unit_of(data)},
                   {"unit", unit_of(data.reading(), shift)},
                   {"shift", Number{std::to_string(shift)}},
                   {"amount_columns", amount_columns_of(data.reading())},
                   {"shown", json_array(context_.plan->input.columns.shown, text_value)},
                   {"parts", list_of(parts_)},
                   {"assets_left_out", count_value(assets_left_out_)},
                   {"command", text_value(command)},
                   {"version", text_value(tinprov::version)},
                   {"files", checksums_of(command_, data, *context_.notes)},
                   {"warnings", json_array(context_.notes->warnings(), text_value)}});
    constexpr std::string_view gap = "DATA GOES HERE";
    return std::string(page_text).replace(page_text.find(gap), gap.size(), safe_in_script(all));
}

} // namespace cli
