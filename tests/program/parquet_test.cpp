#include "support/program.hpp"

using namespace test;

#ifdef TINPROV_HAS_PARQUET
#include <arrow/api.h>
#include <arrow/io/api.h>
#include <parquet/arrow/reader.h>
#include <parquet/arrow/writer.h>

#include <optional>
#include <vector>

namespace {

template <class Builder, class T>
std::shared_ptr<arrow::Array> array_of(Builder builder, const std::vector<std::optional<T>>& values) {
    for (const std::optional<T>& value : values) REQUIRE((value ? builder.Append(*value) : builder.AppendNull()).ok());
    return builder.Finish().ValueOrDie();
}

using Arrays = std::vector<std::pair<std::string, std::shared_ptr<arrow::Array>>>;

/// Two rows a group, with checksums and no compression.
std::string parquet_of(const Arrays& columns, bool has_int96 = false) {
    arrow::FieldVector fields;
    arrow::ArrayVector arrays;
    for (const auto& [name, array] : columns) {
        fields.push_back(arrow::field(name, array->type()));
        arrays.push_back(array);
    }
    parquet::ArrowWriterProperties::Builder of_values;
    if (has_int96) of_values.enable_deprecated_int96_timestamps();
    const auto sink = arrow::io::BufferOutputStream::Create().ValueOrDie();
    REQUIRE(parquet::arrow::WriteTable(*arrow::Table::Make(arrow::schema(fields), arrays), arrow::default_memory_pool(),
                                       sink, 2, parquet::WriterProperties::Builder().enable_page_checksum()->build(),
                                       of_values.store_schema()->build())
                .ok());
    return sink->Finish().ValueOrDie()->ToString();
}

std::shared_ptr<arrow::Array> strings(const std::vector<std::optional<std::string>>& values) {
    return array_of(arrow::StringBuilder(), values);
}

std::shared_ptr<arrow::Array> binaries(const std::vector<std::optional<std::string>>& values) {
    return array_of(arrow::BinaryBuilder(), values);
}

/// a pays 5 to b, and b pays 3 to c, but for the columns given here.
Arrays two_payments(const Arrays& instead) {
    Arrays columns{{"from", strings({"a", "b"})},
                   {"to", strings({"b", "c"})},
                   {"time", strings({"1", "2"})},
                   {"value", strings({"5", "3"})}};
    for (const auto& column : instead) *std::ranges::find(columns, column.first, &Arrays::value_type::first) = column;
    return columns;
}

/// Three rows, in two row groups.
std::string parquet_file() {
    arrow::MemoryPool* const pool = arrow::default_memory_pool();
    const auto ids = array_of<arrow::Int32Builder, int>(arrow::Int32Builder(), {1, 2, 3});
    const Arrays columns{
        {"nested", arrow::StructArray::Make({ids, ids}, std::vector<std::string>{"x", "y"}).ValueOrDie()},
        {"from",
         array_of<arrow::StringDictionaryBuilder, std::string>(arrow::StringDictionaryBuilder(), {"a", "b", "a"})},
        {"to", array_of<arrow::BinaryBuilder, std::string>(arrow::BinaryBuilder(), {"\x01\xAB", "\x01\xAB", "text"})},
        {"time", array_of<arrow::TimestampBuilder, std::int64_t>(
                     {arrow::timestamp(arrow::TimeUnit::MICRO, "UTC"), pool}, {-500'000, 86'400'000'001, 0})},
        {"value",
         array_of<arrow::Decimal128Builder, arrow::Decimal128>(
             arrow::Decimal128Builder(arrow::decimal128(38, 18)),
             {arrow::Decimal128("12345678901234567890123456789"), arrow::Decimal128(1), arrow::Decimal128(0)})},
        {"people", array_of<arrow::DoubleBuilder, double>(arrow::DoubleBuilder(), {0.1, std::nullopt, 2})},
        {"day", array_of<arrow::Date32Builder, int>(arrow::Date32Builder(), {0, 1, 2})},
        {"id", ids},
        {"nothing", std::make_shared<arrow::NullArray>(3)}};
    return parquet_of(columns);
}

} // namespace

TEST_CASE_METHOD(Folder, "Parquet's types are read exactly, from a file or a pipe", "[arrow]") {
    write("in", parquet_file());
    CHECK_THAT(records("timeline in --vertex 0x01AB"),
               says("1969-12-31T23:59:59.5Z,12345678901.234567890123456789,a,") &&
                   says("1970-01-02T00:00:00.000001Z,12345678901.23456789012345679,b,vertex,0.000000000000000001"));
    CHECK(records("origins - --quantity people --time day --destination id --skip-bad --at 1970-01-02 <in") ==
          "1,a,vertex,0.1,1\n");
    CHECK(records("origins in --quantity people --where to=0x74657874") == "0x74657874,a,vertex,2,1\n");
    CHECK(records("inspect in").starts_with("2,3,12345678901.23456789012345679,"));
}

TEST_CASE("A null is an empty value, and a damaged Parquet file is refused", "[arrow]") {
    const std::string file = parquet_file();
    CHECK_THAT(error_in(file, "--quantity people"), says("in.csv, row 2, column 6 (people): \"\" is empty"));
    CHECK_THAT(error_in(file.substr(0, file.size() - 9)), says("cannot be read as Parquet"));
}

TEST_CASE("A Parquet number has no decimal comma", "[arrow]") {
    const auto decimals = array_of<arrow::Decimal128Builder, arrow::Decimal128>(
        arrow::Decimal128Builder(arrow::decimal128(9, 3)), {arrow::Decimal128(5125), arrow::Decimal128(2500)});
    const auto doubles = array_of<arrow::DoubleBuilder, double>(arrow::DoubleBuilder(), {5.125, 2.5});
    for (const auto& values : {decimals, doubles})
        CHECK(origins_of(parquet_of(two_payments({{"value", values}})), "--decimal-mark comma") ==
              "b,a,vertex,2.625,1\nc,a,vertex,2.5,1\n");
}

TEST_CASE("A binary column is text in every row or in none", "[arrow]") {
    CHECK(origins_of(parquet_of(two_payments({{"value", binaries({"\xFF\xFF", "12"})}})), "--vertex c") ==
          "c,a,vertex,12594,1\n");
    CHECK_THAT(notes_on(parquet_of(two_payments({{"to", binaries({"\xE9", "c"})}}))), says("could be text"));
    CHECK(origins_of(parquet_of(two_payments({{"to", binaries({"b", "c"})}})), "--vertex c") == "c,a,vertex,3,1\n");
    CHECK(origins_of(parquet_of(two_payments({{"to", binaries({"\x01 ", " a"})}}))) ==
          "0x0120,a,vertex,5,1\n0x2061,b,vertex,3,1\n");
}

TEST_CASE("The members of a struct are columns, and the struct itself is no name", "[arrow]") {
    const auto party =
        arrow::StructArray::Make({strings({"x", "y"}), strings({"b", "c"})}, std::vector<std::string>{"bank", "id"});
    const std::string file = parquet_of(two_payments({{"to", party.ValueOrDie()}}));
    CHECK(origins_of(file, "--destination to.id --time 3 --quantity 4 --vertex c") == "c,a,vertex,3,1\n");
    CHECK_THAT(error_in(file), says("is an array or a structure"));
}

TEST_CASE_METHOD(Folder, "INT96 times keep their nanoseconds, and their order past the year 2262", "[arrow]") {
    const auto times_of = [this](arrow::TimeUnit::type unit, std::int64_t last) {
        const auto times = array_of<arrow::TimestampBuilder, std::int64_t>(
            {arrow::timestamp(unit), arrow::default_memory_pool()}, {0, last});
        write("in", parquet_of(two_payments({{"time", times}}), true));
        return records("paths in --vertex c");
    };
    CHECK_THAT(times_of(arrow::TimeUnit::NANO, 1), says("a > b > c,1970-01-01T00:00:00 1970-01-01T00:00:00.000000001"));
    CHECK_THAT(times_of(arrow::TimeUnit::MILLI, 253'402'214'400'000), says("a > b > c,1970-01-01T00:00:00 9999-12-31"));
}

TEST_CASE("A Parquet page that fails its checksum is refused", "[arrow]") {
    std::string file = parquet_of(two_payments({{"value", strings({"5", "31415"})}}));
    file[file.find("31415")] = '9';
    CHECK_THAT(error_in(file, "--skip-bad"), says("checksum"));
}

TEST_CASE("Rows of Parquet that differ only in a column with no role are no repeats") {
    Arrays twice{{"from", strings({"a", "a"})},
                 {"to", strings({"b", "b"})},
                 {"time", strings({"1", "1"})},
                 {"value", strings({"5", "5"})}};
    CHECK_THAT(notes_on(parquet_of(twice)), says("1 row repeats"));
    twice.emplace_back("id", binaries({"\xFF", "x"}));
    CHECK(notes_on(parquet_of(twice), "--quiet").empty());
}

TEST_CASE_METHOD(Folder, "-o writes .parquet with a type for each field") {
    const auto schema_of = [this](const std::string& question) {
        REQUIRE(run(question + " -o out.parquet").status == 0);
        parquet::arrow::FileReaderBuilder builder;
        REQUIRE(builder.OpenFile(path() / "out.parquet").ok());
        std::shared_ptr<arrow::Schema> schema;
        REQUIRE(builder.Build().ValueOrDie()->GetSchema(&schema).ok());
        return schema->ToString();
    };
    CHECK(schema_of("destinations payments.csv --origin victim-a") ==
          "vertex: string\norigin: string\nkind: string\nquantity: decimal128(38, 2)\nshare: double\nterminal: bool");
    CHECK_THAT(schema_of("origins payments.csv --policy sparse"), says("quantity: double"));
    CHECK_THAT(schema_of("paths payments.csv --utc-offset Z"), says("timestamp[us, tz=UTC]>"));
    CHECK_THAT(schema_of("alerts payments.csv --threshold 3000"),
               says("origins: int64") && says("quantity: decimal128(38, 2)>"));
    CHECK_THAT(schema_of("alerts payments.csv --threshold 1e9"),
               says("time: timestamp[us]") && says("balance: decimal128"));
    CHECK_THAT(schema_of("inspect payments.csv"), says("rows: int64") && says("bytes: int64"));
    write("shown.csv", "source,destination,time,quantity,last\na,b,2024-01-01,5,2024-01-02T10:00:00\n");
    CHECK_THAT(schema_of("trace shown.csv --origin a --show last"), says("time: timestamp") && says("last: string"));

    const auto [amount, type] =
        GENERATE(table<std::string, std::string>({{"7", "int64"},
                                                  {"12345678901234567890.5", "decimal128(38, 1)"},
                                                  {std::string(60, '9'), "decimal256(76, 0)"},
                                                  {std::string(77, '9'), "string"}}));
    write("in.csv", with_header("=a,b,1," + amount + '\n'));
    CHECK_THAT(schema_of("flows in.csv --origin =a"), says("quantity: " + type));
    CHECK(records("origins out.parquet --time none") == "b,'=a,vertex," + amount + ",1\n");
}
#else
TEST_CASE_METHOD(Folder, "Without Arrow, an answer in Parquet is refused before it is worked out") {
    CHECK_THAT(run("origins absent.csv -o out.parquet").err, says("cannot write Parquet") && says("libparquet"));
}

TEST_CASE("Without Arrow, Parquet is refused with the way to add it") {
    CHECK_THAT(error_in("PAR1\x15"), says("this build has no Apache Arrow") && says("docs/building.md"));
}
#endif
