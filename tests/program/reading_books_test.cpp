// The rows that legs, statements and conversions are read as, before they are assembled.
#include "base/errors.hpp"
#include "input/reading.hpp"
#include "support/program.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

using namespace test;

namespace {

/// Reads some texts as the files a.csv, b.csv and so on.
struct RawBooks {
    cli::RunInputs options;
    cli::Rows rows;
    cli::Directory directory;
    cli::Reading reading;
    cli::Notes notes{cli::Notes::Level::nothing};

    /// A row is its kind, its ends, its amount, any asset and any transaction. A + joins the rows of a line.
    std::string read(const std::vector<std::string>& texts) {
        const Folder folder;
        for (const std::string& text : texts) {
            const std::string name = fmt::format("{:c}.csv", static_cast<char>('a' + options.files.size()));
            folder.write(name, text);
            options.files.push_back(folder.path() / name);
        }
        cli::read_files(options, rows, directory, reading, notes, {});
        std::string all;
        for (std::size_t row = 0; row < rows.size(); ++row) {
            if (row > 0) all += rows.bookings[row].continues ? " + " : "; ";
            all += text_of(row);
        }
        return all;
    }

    std::string refusal(const std::vector<std::string>& texts) {
        try {
            return "no error, but " + read(texts);
        } catch (const cli::InputError& error) {
            return error.what();
        }
    }

    [[nodiscard]] std::string text_of(std::size_t row) const {
        constexpr std::array kinds{"transfer", "input",  "output",  "paid", "got",
                                   "outflow",  "inflow", "balance", "debt"};
        const auto [source, destination] = rows.ends[row];
        const cli::Booking booking = rows.bookings[row];
        std::string text =
            fmt::format("{} {}", kinds.at(static_cast<std::size_t>(booking.kind)), rows.names.name(source));
        if (source != destination) text += fmt::format(">{}", rows.names.name(destination));
        text += " " + cli::decimal_text(std::to_string(rows.amounts.units<std::uint64_t>(row)), -rows.amounts.scale());
        if (reading.shape.has_assets) text += fmt::format(" {}", rows.assets.name(rows.asset_of[row]));
        return booking.transaction == 0 ? text : fmt::format("{} #{}", text, booking.transaction);
    }

    RawBooks& of_legs() {
        options.columns.transaction = "tx";
        options.columns.account = "who";
        return *this;
    }
};

} // namespace

TEST_CASE("A leg's sign is read as banks write it") {
    const auto minus = GENERATE(as<std::string>{}, "-1", "1-", "(1.00)", "\u22121", "\u20131", "-$1.00", "$-1",
                                "$(1.00)", "1.00 DR", "1.00Dr", "- 1");
    const auto plus = GENERATE(as<std::string>{}, "+1000", "\"$1,000.00\"", "1000.00 CR");
    CHECK(RawBooks().of_legs().read({fmt::format("tx,time,who,amount\nt,1,a,{}\nt,1,b,{}\n", minus, plus)}) ==
          "input a 1 #1; output b 1000 #1");
}

TEST_CASE("A leg with no id continues the transaction above, even one whose first row is dropped") {
    RawBooks books;
    books.options.where = {"who!=a", "time>=2024-01-01"};
    CHECK(books.of_legs().read({"tx,date,who,amount\nt,02/01/2024,a,-1\n,,b,1\nu,13/01/2024,c,2\nu,,d,-2\n,,e,0\n"}) ==
          "output b 1 #1; output c 2 #2; input d 2 #2");
    CHECK(books.rows.times[1] == books.rows.times[2]);
    CHECK_THAT(RawBooks().of_legs().refusal({"tx,time,who,amount\n,1,a,1\n"}),
               says("line 2") && says("no transaction above"));
}

TEST_CASE("Without times, the legs of a transaction have one") {
    RawBooks books;
    books.options.columns.time = "none";
    books.of_legs().read({"tx,who,amount\nt,a,-1\nu,b,1\nt,c,1\n"});
    CHECK(books.rows.times[0] == books.rows.times[2]);
    CHECK(books.rows.times[0] < books.rows.times[1]);
}

TEST_CASE("A leg has a debit or a credit, and one decimal mark holds for both columns") {
    CHECK(RawBooks().of_legs().read({"tx;time;who;Debit;Credit\nt;1;a;1.500;\nt;1;b;0;2,5\n"}) ==
          "output a 1500 #1; input b 2.5 #1");
    CHECK_THAT(RawBooks().of_legs().refusal({"tx,time,who,Debit,Credit\nt,1,a,1,\nt,1,b,2,3\n"}),
               says("line 3") && says("not both") && !says("--skip-bad"));
}

TEST_CASE("Files share the ids of transactions, but not the entry numbers of journals") {
    const std::string journal = "tx,time,who,amount\n1,1,a,-1\nh,1,b,1\n";
    CHECK(RawBooks().of_legs().read({journal, journal}) == "input a 1 #1; output b 1 #2; input a 1 #3; output b 1 #2");

    RawBooks books;
    books.options.columns.in = "got";
    books.options.columns.out = "spent";
    CHECK(books.of_legs().read({"tx,time,who,spent\n1,1,a,2\n", "tx,time,who,got\n1,1,b,2\n"}) ==
          "input a 2 #1; output b 2 #1");
    CHECK(books.reading.shape.has_coins);
}

TEST_CASE("Known journals need no options") {
    const auto journal = GENERATE(
        as<std::string>{},
        "Date,Transaction ID,Full Account Name,Amount With Sym,Amount "
        "Num.\n01/15/2024,f,bank,kr5.00,5.00\n,,pay,-kr5.00,-5.00\n",
        "Date,Transaction ID,Commodity/Currency,Full Account Name,Amount Num.,Value "
        "Num.\n2024-01-15,f,CURRENCY::USD,bank,0.1,5\n,,,pay,-5,-5\n",
        "txnidx,date,account,amount,commodity,credit,debit\n1,2024-01-15,bank,5,$,,5\n1,2024-01-15,pay,-5,$,5,\n",
        "txnidx,date,description,account,amount,total\n1,2024-01-15,x,bank,$5,$5\n1,2024-01-15,x,pay,$-5,0\n",
        "JournalCode|EcritureNum|EcritureDate|CompteNum|Debit|Credit\nV|1|20240115|bank|5,00|0,00\nV|1|20240115|pay|0,"
        "00|5,00\n",
        "JournalCode|EcritureNum|EcritureDate|CompteNum|Montant|Sens\nV|1|20240115|bank|5,00|D\nV|1|20240115|pay|5,00|"
        "C\n",
        "Date,Entry No,Account,Description,Debit,Credit\n2024-01-15,1,bank,x,5,\n,,pay,,,5\n");
    RawBooks books;
    books.options.where = {"time>2024-01-14"};
    CHECK(books.read({journal}) == "output bank 5 #1; input pay 5 #1");
    CHECK(books.rows.times[1].whole == 1'705'276'800);
}

TEST_CASE("Bitcoin's JSON is read a leg a row, by address or by coin") {
    const auto json = GENERATE(
        as<std::string>{},
        R"({"hash":"t","block_timestamp":9,"inputs":[{"spent_transaction_hash":"s","spent_output_index":3,"addresses":["a"],"value":5}],"outputs":[{"addresses":["b"],"value":3},{"addresses":[],"value":1}]})",
        R"({"txid":"t","hash":"w","blocktime":9,"vin":[{"coinbase":"00"},{"txid":"s","vout":3,"prevout":{"value":5.0,"scriptPubKey":{"address":"a"}}}],"vout":[{"value":3.00000000,"scriptPubKey":{"address":"b"}},{"value":1}]})",
        R"([{"txid":"u","vin":[],"vout":[{"value":7}],"status":{"confirmed":false}},{"txid":"t","vin":[{"is_coinbase":true,"prevout":null},{"txid":"s","vout":3,"prevout":{"scriptpubkey_address":"a","value":5}}],"vout":[{"scriptpubkey_address":"b","value":3},{"value":1}],"status":{"confirmed":true,"block_time":9}}])");
    CHECK(RawBooks().read({json}) == "input a 5 #1; output b 3 #1; output t:1 1 #1");

    RawBooks books;
    books.options.has_coins = true;
    CHECK(books.read({json}) == "input s:3 5 #1; output t:0 3 #1; output t:1 1 #1");
    CHECK(books.directory.labelled("b") == std::vector<std::string_view>{"t:0"});
    CHECK_FALSE(books.directory.find("t:1"));
}

TEST_CASE("What cannot name its coins or their values is refused") {
    RawBooks books;
    books.options.has_coins = true;
    CHECK_THAT(books.of_legs().refusal({"tx,time,who,amount\nt,1,a,1\n"}), says("which output each input spends"));
    CHECK_THAT(RawBooks().refusal({R"({"hash":"t","block_timestamp":9,"inputs":[{"value":null}],"outputs":[]})"}),
               says("line 1") && says("an input without a value"));
}

TEST_CASE("A Bitcoin record that lacks its inputs or outputs is refused, unless it is a block") {
    const std::string first =
        R"({"type":"transaction","hash":"t","block_timestamp":9,"inputs":[],"outputs":[{"addresses":["b"],"value":3}]})"
        "\n";
    CHECK(RawBooks().read(
              {R"({"hash":"t","block_timestamp":9,"is_coinbase":true,"inputs":null,"outputs":[{"value":3}]})"}) ==
          "output t:0 3 #1");
    CHECK(RawBooks().read({first + R"({"type":"block","hash":"b"})"}) == "output b 3 #1");
    CHECK_THAT(RawBooks().refusal({first + R"({"error":"rate limit"})"}),
               says("line 2") && says("no JSON array of inputs"));
    CHECK_THAT(RawBooks().refusal({first + R"({"hash":"u","block_timestamp":9,"inputs":[],"outputs":null})"}),
               says("no JSON array of outputs"));
}

TEST_CASE("Blockchair's legs follow their indexes") {
    CHECK(RawBooks().read(
              {"block_id,transaction_hash,index,time,value,recipient\n1,t,1,9,5,b\n1,u,0,9,6,c\n1,t,0,9,4,a\n"}) ==
          "output a 4 #1; output c 6 #2; output b 5 #1");
}

TEST_CASE("Blocks whose times run backwards get a warning, and can be ordered by number") {
    const std::string outputs = "block_id,transaction_hash,index,time,value,recipient\n1,t,0,9,5,a\n2,u,0,8,6,b\n";
    RawBooks by_time;
    by_time.read({outputs});
    CHECK_THAT(by_time.notes.warnings().at(0), says("--time block"));
    CHECK(by_time.reading.newest_first.empty());

    RawBooks by_block;
    by_block.options.columns.time = "block";
    by_block.read({outputs});
    CHECK(by_block.rows.times[1].whole == 2);
    CHECK(by_block.notes.warnings().empty());
}

TEST_CASE("Statements with usual headings need no options") {
    const auto statement = GENERATE(
        as<std::string>{}, "Date,Description,Amount\n2024-01-02,the old firm,9\n2024-01-13,a big shop,-2.5\n",
        "02/01/2024,the old firm,9\n13/01/2024,a big shop,-2.5\n",
        "Date,Account,Payee,Amount\n2024-01-02,a,the old firm,9\n2024-01-13,a,a big shop,-2.5\n",
        "Date,Details,Amount,Type\n2024-01-02,the old firm,9,Credit\n2024-01-13,a big shop,2.5,Debit\n",
        "Date,Name,Money In (GBP),Money Out (GBP)\n2024-01-02,'the old firm,9,\n2024-01-13,a big "
        "shop,,-2.5\nTotal,6.5\n",
        "Konto;1\n\nBuchungstag;Zahlungspflichtige*r;Zahlungsempfänger*in;Betrag (€);Status\n02.01.24;the old "
        "firm;ich;9;\n13.01.24;ich;a big shop;-2,5;\n14.01.24;ich;x;-1;Vorgemerkt\n",
        "Date;LIBELLÉ;Débit euros;Crédit euros\n02/01/2024;the old firm;;9\n13/01/2024;a big shop;2,5;\n",
        "Fecha;Concepto;Importe\n02/01/2024;the old firm;9\n13/01/2024;a big shop;-2,5\n",
        "Datum;Naam / Omschrijving;Af Bij;Bedrag (EUR)\n20240102;the old firm;Bij;9\n20240113;a big shop;Af;2,5\n",
        "Data contabile;Descrizione;Entrate;Uscite\n02/01/2024;the old firm;9;-\n13/01/2024;a big shop;-;2,5\n");
    RawBooks books;
    CHECK(books.read({statement}) == "inflow the old firm>a 9; outflow a>a big shop 2.5");
    CHECK(books.rows.times[0].whole == 1'704'153'600);
    CHECK(books.reading.shape.has_statements);
}

TEST_CASE("A statement's line has its payment, its fee and its balance") {
    const std::string statement = "Product,Started Date,Completed Date,Description,Amount,Fee,State,Balance\n"
                                  "Current,2024-01-01,2024-01-02,,-5,1,COMPLETED,-6\n"
                                  "Current,2024-01-03,,shop,-1,1,PENDING,\n"
                                  "Savings,2024-01-03,2024-01-04,firm,2,0,COMPLETED,2\n";
    RawBooks books;
    CHECK(books.read({statement}) ==
          "outflow a>(unnamed) 5 + transfer a>(fees) 1 + debt a 6; inflow firm>a Savings 2 + balance a Savings 2");
    CHECK(books.rows.digests[0] != books.rows.digests[2]);
    CHECK(books.rows.places[4].line == 4);

    RawBooks unchecked;
    unchecked.options.columns.balance = "none";
    CHECK_THAT(unchecked.read({statement}), !says("balance") && !says("debt"));
}

TEST_CASE("An amount with the other sign than the first of its direction is a reversal") {
    RawBooks books;
    CHECK(books.read({"Date,Name,Debit,Credit\n1,x,5,\n2,x,-5,\n"}) == "outflow a>x 5; inflow x>a 5");
    CHECK_THAT(books.notes.warnings().at(0), says("reversals"));

    RawBooks card;
    card.options.out_if = "Amount>0";
    CHECK(card.read({"Date,Name,Amount\n1,x,5\n2,x,-5\n"}) == "outflow a>x 5; inflow x>a 5");
}

TEST_CASE("A table is not taken for a statement on a guess alone") {
    CHECK_THAT(RawBooks().refusal({"Date,Seller,Name,Amount\n1,x,y,5\n"}), says("--source") && says("--counterparty"));
    CHECK_THAT(RawBooks().refusal({"Date,Name,Amount,D/C\n1,x,5,maybe\n"}), says("line 2") && says("--out-if"));
    CHECK_THAT(error_in("Date,Account,Name,Amount\n1,x,y,-5\n", "--source Account --destination Name"),
               says("--counterparty") && !says("--skip-bad") && !says("swap"));
}

TEST_CASE("Statements in two currencies are not added up") {
    const std::string euros = "Date,Name,Amount (€)\n1,x,-5\n";
    CHECK_THAT(RawBooks().refusal({euros, "Date,Name,Amount,Currency\n1,x,-5,GBP\n"}), says("--asset"));
    CHECK_NOTHROW(RawBooks().read({euros, "Date,Name,Amount,Currency\n1,x,-5,EUR\n"}));
}

TEST_CASE("A conversion is what is paid and what is got") {
    const auto converting = [](RawBooks& books) -> RawBooks& {
        books.options.columns.arrives = "got";
        books.options.columns.arrives_as = "kind";
        return books;
    };
    const std::string header = "from,to,time,amount,asset,got,kind\n";
    RawBooks books;
    books.options.marks = {"from=a"};
    CHECK(converting(books).read({header + "a,b,1,2,x,3,y\nb,c,2,1,y,,\n"}) ==
          "paid a 2 x + got b 3 y; transfer b>c 1 y");
    CHECK(std::pair(books.rows.tags[0], books.rows.tags[1]) == std::pair(0U, 1U));
    RawBooks empty;
    CHECK_THAT(converting(empty).refusal({header + "a,b,1,0,x,3,y\n"}), says("line 2") && says("nothing"));

    CHECK(
        RawBooks().read(
            {"Block "
             "Time,From,Token1,Amount1,TokenDecimals1,Token2,Amount2,TokenDecimals2,Value\n1,w,x,2500,3,y,7,1,9\n"}) ==
        "paid w 2.5 x + got w 0.7 y");
}

TEST_CASE("Transfers have their transactions with --swaps, or where a note may advise it") {
    const std::string transfers = "Txhash,from,to,time,amount,token\nh,a,b,1,2,x\nh,b,a,1,3,y\n,a,c,2,1,y\n";
    const std::string rows = "transfer a>b 2 x #1; transfer b>a 3 y #1; transfer a>c 1 y";
    RawBooks swaps;
    swaps.options.columns.swaps = "Txhash";
    CHECK(swaps.read({transfers}) == rows);
    CHECK(swaps.reading.shape.has_swaps);

    RawBooks plain;
    plain.options.columns.asset = "token";
    CHECK(plain.read({transfers}) == rows);
    CHECK(plain.reading.shape.is_plain());
    CHECK(plain.reading.files.at(0).hash_column == "Txhash");
}

TEST_CASE("Each file is read by its own options, and plain rows before a statement are kept") {
    RawBooks books;
    books.options.of_files.resize(2);
    books.options.of_files[0].where = {"from=x"};
    books.options.of_files[1].columns.counterparty = "who";
    books.options.of_files[1].decimal_mark = cli::DecimalMark::comma;
    CHECK(books.read({"from,to,time,amount\nx,y,1,1.500\nz,y,1,1\n", "time,who,amount\n2,y,-1.500\n"}) ==
          "transfer x>y 1.5; outflow b>y 1500");
    CHECK(books.rows.places.size() == 2);
    CHECK(books.rows.tags.size() == 2);
    CHECK(books.notes.warnings().empty());
}

TEST_CASE("The run stops where the first amount of a direction may itself be the reversal") {
    const std::string start = "Date,Name,Debit,Credit\n1,x,,100\n";
    CHECK_THAT(RawBooks().refusal({start + "2,x,-5,\n3,x,20,\n4,x,30,\n"}),
               says("line 3") && says("goes out is negative") && says("2 of the 3"));
    CHECK_THAT(RawBooks().refusal({start + "2,x,5,\n3,x,-20,\n4,x,-30,\n"}), says("goes out is positive"));
    CHECK_THAT(RawBooks().refusal({start + "2,x,-5,\n3,x,20,\n"}), says("1 of the 2"));
    CHECK(RawBooks().read({start + "2,x,-20,\n3,x,5,\n4,x,-30,\n"}) ==
          "inflow x>a 100; outflow a>x 20; inflow x>a 5; outflow a>x 30");
    CHECK_THAT(RawBooks().read({"Date,Name,Debit,Credit,Balance\n1,x,9,,1\n2,x,-2,,3\n3,x,-4,,7\n"}),
               says("outflow a>x 9") && says("inflow x>a 2") && says("inflow x>a 4"));
}

TEST_CASE("A statement's time is in at most two columns") {
    CHECK_THAT(error_in("Date,X,Time,Name,Debit,Credit\n2024-01-01,x,10:00,shop,5,\n", "--time Date+X+Time"),
               says("at most two columns"));
}
