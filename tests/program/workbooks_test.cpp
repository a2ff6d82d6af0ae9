#include "support/archives.hpp"
#include "support/program.hpp"

using namespace test;

namespace {

std::string text_cell(const std::string& text) { return "<c t='inlineStr'><is><t>" + text + "</t></is></c>"; }

std::string header_row() {
    return "<row r='3'>" + text_cell("from") + text_cell("to") + text_cell("time") + text_cell("amount") + "</row>";
}

/// The sheets' names and rows. Style 1 shows a date, 2 a date in a format of the workbook's own, and 3 money.
std::string workbook_of(const Members& sheets, const std::string& properties = "") {
    Members members{
        {"[Content_Types].xml", "<Types/>"},
        {"xl/sharedStrings.xml",
         "<sst><si><t>a &amp; co</t></si><si><r><t>b</t></r><rPh><t>bee</t></rPh><r><t>2</t></r></si></sst>"},
        {"xl/styles.xml", "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='dd\\.mm\\.yy hh:mm'/>"
                          "<numFmt numFmtId='165' formatCode='[Red]0.00 &quot;USD&quot;\\d'/></numFmts>"
                          "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf numFmtId='0'/>"
                          "<xf numFmtId='14'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs></styleSheet>"}};
    std::string list;
    std::string links;
    for (const auto& [name, rows] : sheets) {
        const std::string id = std::to_string(members.size());
        list.append("<sheet name='").append(name).append("' r:id='").append(id).append("'/>");
        links.append("<Relationship Id='").append(id).append("' Target='sheet").append(id).append(".xml'/>");
        members.emplace_back("xl/sheet" + id + ".xml",
                             "<x:worksheet><x:sheetData>" + rows + "</x:sheetData></x:worksheet>");
    }
    members.emplace_back("xl/workbook.xml",
                         "<workbook><workbookPr " + properties + "/><sheets>" + list + "</sheets></workbook>");
    members.emplace_back("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
    return packed(members, "zip");
}

std::string payment_row(const std::string& time, const std::string& amount) {
    return "<row><c t='s'><v>0</v></c><c t='s'><v>1</v></c>" + time + amount + "</row>";
}

} // namespace

#ifdef TINPROV_HAS_EXPAT
TEST_CASE_METHOD(Folder, "A workbook's strings, dates and numbers are read as Excel shows them, below its title") {
    const std::string rows =
        "<row r='1'>" + text_cell("Statement") + "</row>" + header_row() +
        payment_row("<c s='1'><v>45352</v></c>", "<c s='3'><v>1234.5599999999999</v></c>") +
        payment_row("<c r='C5' s='2'><v>45352.416678240741</v></c>", "<c><f>1+1</f><v>1.234</v></c>");
    write("in", workbook_of({{"Blank", "<row><c s='1'/></row>"}, {"March", rows}}));
    CHECK(records("timeline in --vertex b2 --decimal-mark comma") ==
          "2024-03-01T00:00:00,1234.56,a & co,vertex,1234.56\n"
          "2024-03-01T10:00:01,1235.794,a & co,vertex,1235.794\n");
    CHECK(records("origins - <in") == "b2,a & co,vertex,1235.794,1\n");
    write("in", workbook_of({{"March", rows}}, "date1904='1'"));
    CHECK(records("timeline in --vertex b2").starts_with("2028-03-02T00:00:00,"));
}

TEST_CASE_METHOD(Folder, "A workbook names its sheets, and the row of a bad value") {
    const std::string good = header_row() + payment_row("<c><v>1</v></c>", "<c><v>5</v></c>");
    write("in",
          workbook_of({{"May 1", good}, {"June", good + payment_row("<c><v>2</v></c>", "<c r='E5'><v>5</v></c>")}}));
    CHECK(records("origins " + advice_in(error(1, "origins in"), "'in/")) == "b2,a & co,vertex,5,1\n");
    CHECK_THAT(error(1, "origins in/June"), says("row 5, column 4 (amount)"));
    CHECK_THAT(error_in(workbook_of({{"A", good + "<row>"}})), says("cannot be read as a workbook"));
    CHECK_THAT(error_in(workbook_of({{"A", good + "<row><c t='s'><v>2</v></c></row>"}})), says("a string is missing"));
    CHECK_THAT(error_in(workbook_of({{"A", good + "<row><c r='ZZZZ9'><v>2</v></c></row>"}})),
               says("more than 16384 columns"));
}

TEST_CASE("A sheet with no header loses no row") {
    CHECK(origins_of(workbook_of({{"A", payment_row("<c><v>1</v></c>", "<c><v>5</v></c>")}}),
                     "--time 3 --quantity 4") == "b2,a & co,vertex,5,1\n");
}
#else
TEST_CASE("Without Expat, a workbook names the package to install") {
    CHECK_THAT(error_in(workbook_of({{"A", header_row() + payment_row("", "")}})), says("libexpat1-dev"));
}
#endif
