#include "input/known_layouts.hpp"

#include <algorithm>
#include <array>

namespace cli {
namespace {

constexpr std::string_view no_column = "-";

constexpr Nesting bitcoin_etl_nesting{.id = "hash",
                                      .inputs = "inputs",
                                      .outputs = "outputs",
                                      .address = "/addresses",
                                      .spent = "",
                                      .spent_id = "/spent_transaction_hash",
                                      .spent_index = "/spent_output_index"};
constexpr Nesting bitcoin_core_nesting{.id = "txid",
                                       .inputs = "vin",
                                       .outputs = "vout",
                                       .address = "/scriptPubKey/address",
                                       .spent = "/prevout",
                                       .spent_id = "/txid",
                                       .spent_index = "/vout"};
constexpr Nesting esplora_nesting{.id = "txid",
                                  .inputs = "vin",
                                  .outputs = "vout",
                                  .address = "/scriptpubkey_address",
                                  .spent = "/prevout",
                                  .spent_id = "/txid",
                                  .spent_index = "/vout"};

// The first that fits holds.
constexpr std::array layouts{
    // In Etherscan's exports, "Error(1)" and "Error in Internal Txn" mark a transaction that succeeded although a call
    // inside it failed.
    KnownLayout{.name = "Etherscan's API",
                .headings = "timestamp from to value iserror",
                .failed = "iserror=1|txreceiptstatus=0",
                .call_type = "type"},
    KnownLayout{.name = "Etherscan's export of internal transactions",
                .headings = "blockno txto status errcode",
                .failed = "status=1",
                .call_type = "type"},
    KnownLayout{.name = "Etherscan's export",
                .headings = "blockno from to status",
                .failed = "status=Error(0)|status=Error in Main Txn*|status=Fail*",
                .call_type = "type"},
    KnownLayout{.name = "ethereum-etl's traces",
                .headings = "fromaddress toaddress tracetype calltype",
                .failed = "status=0|error=*",
                .call_type = "calltype"},
    KnownLayout{.name = "ethereum-etl's transactions",
                .headings = "fromaddress toaddress receiptstatus",
                .failed = "receiptstatus=0"},
    KnownLayout{.name = "Solscan's swaps",
                .headings = "from token1 amount1 tokendecimals1 token2 amount2 tokendecimals2",
                .time = "humantime blocktime time",
                .account = "from",
                .amount = "amount1",
                .currency = "token1",
                .decimals = "tokendecimals1",
                .arrives = "amount2",
                .arrives_as = "token2",
                .arrives_decimals = "tokendecimals2",
                .others = "token1=|token2=|action=ADD*|action=REMOVE*|action=TOKEN ADD*|action=TOKEN "
                          "REMOVE*|action=ACTIVITY_TOKEN_ADD*|action=ACTIVITY_TOKEN_REMOVE*"},

    // Bitcoin.
    KnownLayout{.name = "Blockchair's inputs",
                .headings = "transactionhash index value recipient spendingtransactionhash spendingtime",
                .form = Form::legs,
                .transaction = "spendingtransactionhash",
                .time = "spendingtime",
                .account = "recipient",
                .out = "value",
                .coin = "transactionhash index",
                .block = "spendingblockid",
                .leg_index = "spendingindex",
                .is_unordered = true},
    KnownLayout{.name = "Blockchair's outputs",
                .headings = "blockid transactionhash index time value recipient",
                .form = Form::legs,
                .transaction = "transactionhash",
                .time = "time",
                .account = "recipient",
                .in = "value",
                .coin = "transactionhash index",
                .block = "blockid",
                .leg_index = "index",
                .is_unordered = true},
    KnownLayout{.name = "bitcoin-etl's transactions",
                .headings = "hash blocktimestamp inputs outputs",
                .form = Form::legs,
                .nesting = &bitcoin_etl_nesting,
                .transaction = "hash",
                .time = "blocktimestamp",
                .account = "legaddress",
                .in = "legoutput",
                .out = "leginput",
                .coin = "legcoin",
                .block = "blocknumber",
                .index = "index",
                .is_unordered = true},
    KnownLayout{.name = "Esplora's transactions",
                .headings = "txid vin vout statusconfirmed",
                .form = Form::legs,
                .nesting = &esplora_nesting,
                .transaction = "txid",
                .time = "statusblocktime",
                .account = "legaddress",
                .in = "legoutput",
                .out = "leginput",
                .coin = "legcoin",
                .block = "statusblockheight",
                .pending = "statusconfirmed=false"},
    KnownLayout{.name = "Bitcoin Core's transactions",
                .headings = "txid hash vin vout",
                .form = Form::legs,
                .nesting = &bitcoin_core_nesting,
                .transaction = "txid",
                .time = "blocktime",
                .account = "legaddress",
                .in = "legoutput",
                .out = "leginput",
                .coin = "legcoin",
                .counts_whole_coins = true},
    KnownLayout{.name = "taintedtx's inputs or outputs",
                .headings = "outputindex txindex adrindex spentindex",
                .form = Form::legs,
                .transaction = "txindex",
                .time = "txindex",
                .account = "adrindex",
                .in = "outputvalue",
                .out = "inputvalue",
                .coin = "outputindex",
                .is_unordered = true},

    // Journals. GnuCash's value is in the transaction's currency, and its amount in the account's, which may be shares.
    KnownLayout{.name = "GnuCash's export",
                .headings = "transactionid fullaccountname valuenum",
                .form = Form::legs,
                .transaction = "transactionid",
                .time = "date",
                .account = "fullaccountname",
                .amount = "valuenum",
                .currency = "commoditycurrency"},
    KnownLayout{.name = "GnuCash's export",
                .headings = "transactionid fullaccountname amountnum",
                .form = Form::legs,
                .transaction = "transactionid",
                .time = "date",
                .account = "fullaccountname",
                .amount = "amountwithsym amountnum"},
    KnownLayout{.name = "hledger's postings",
                .headings = "txnidx date account amount",
                .form = Form::legs,
                .transaction = "txnidx",
                .time = "date",
                .account = "account",
                .amount = "amount",
                .currency = "commodity",
                .counts_entries = true},
    KnownLayout{.name = "a French FEC",
                .headings = "journalcode ecriturenum ecrituredate comptenum",
                .form = Form::legs,
                .transaction = "journalcode ecriturenum",
                .time = "ecrituredate",
                .account = "comptenum",
                .amount = "montant",
                .in = "debit",
                .out = "credit",
                .direction = "sens",
                .counts_entries = true},

    // The statements of which the usual headings do not tell all.
    KnownLayout{.name = "Revolut's statement",
                .headings = "product starteddate completeddate description amount fee",
                .form = Form::statement,
                .pocket = "product",
                .fee = "fee"},
    // A pending payment is already in its balance.
    KnownLayout{.name = "PayPal's statement",
                .headings = "date time name gross fee net",
                .form = Form::statement,
                .counterparty = "name type description",
                .amount = "net",
                .direction = no_column,
                .pending = no_column,
                .others = "balanceimpact=Memo"},
    KnownLayout{.name = "PayPal's statement",
                .headings = "datum uhrzeit name brutto netto",
                .form = Form::statement,
                .counterparty = "name typ beschreibung",
                .amount = "netto",
                .direction = no_column,
                .balance = "guthaben",
                .pending = no_column,
                .others = "auswirkungaufguthaben=Memo"},
    // Its account number is the counterparty's.
    KnownLayout{.name = "N26's statement",
                .headings = "date payee accountnumber transactiontype paymentreference",
                .form = Form::statement,
                .account = no_column},
    KnownLayout{.name = "GnuCash's simple export",
                .headings = "date accountname fullcategorypath amountnum",
                .form = Form::statement,
                .counterparty = "fullcategorypath",
                .amount = "amountnum"},
    KnownLayout{.name = "Lloyds's statement",
                .headings = "transactiondate sortcode transactiondescription debitamount creditamount",
                .form = Form::statement,
                .date_order = DateOrder::dmy},
    KnownLayout{.name = "Barclays's statement",
                .headings = "number date account amount subcategory memo",
                .form = Form::statement,
                .date_order = DateOrder::dmy},
    KnownLayout{.name = "Monzo's statement",
                .headings = "transactionid date name emoji amount",
                .form = Form::statement,
                .date_order = DateOrder::dmy},
    KnownLayout{.name = "Starling's statement",
                .headings = "date counterparty reference amount spendingcategory",
                .form = Form::statement,
                .date_order = DateOrder::dmy},
    KnownLayout{.name = "Wise's statement",
                .headings = "transferwiseid date amount runningbalance",
                .form = Form::statement,
                .date_order = DateOrder::dmy},
    KnownLayout{.name = "Chase's statement",
                .headings = "details postingdate description amount checkorslip",
                .form = Form::statement,
                .direction = no_column,
                .date_order = DateOrder::mdy},
    KnownLayout{.name = "Chase's card statement",
                .headings = "transactiondate postdate description category type amount",
                .form = Form::statement,
                .date_order = DateOrder::mdy}};

// A running balance follows the day of booking, so that comes before the day of the payment and the value date.
constexpr KnownLayout any_statement{
    .name = "a statement",
    .form = Form::statement,
    .time = "completeddate datecompleted finishedon bookingdate bookeddate postingdate posteddate postdate dateposted "
            "date datetime transactiondate transdate txndate trandate entrydate timestamp created createdon createdat "
            "time valuedate effectivedate buchungstag buchungsdatum buchung datum wertstellung valutadatum "
            "datedecomptabilisation datecomptable dateoperation datedoperation datedeloperation dateop datedefin "
            "datedevaleur datevaleur fecha fechaoperacion fechadeoperacion foperacion fechacontable "
            "fechadefinalizacion fechavalor fvalor boekdatum boekingsdatum transactiedatum datacontabile "
            "dataoperazione dataregistrazione datadicompletamento data datavaluta",
    .account = "accountnumber accountno account accountname accountid auftragskonto ibanauftragskonto konto compte "
               "numerodecompte accountnum cuenta numerodecuenta rekening rekeningnummer ibanbban conto numeroconto",
    .payer = "payername payer sourcename zahlungspflichtiger auftraggeber ordenante ordinante",
    .payee =
        "payeename targetname zahlungsempfaengerin zahlungsempfaenger empfaenger beneficiary beneficiaire beneficiario",
    .counterparty =
        "counterpartyname namedescription name counterparty partnername otherparty party payee merchant merchantname "
        "beguenstigterzahlungspflichtiger auftraggeberempfaenger auftraggeberbeguenstigter beguenstigterauftraggeber "
        "namezahlungsbeteiligter empfaengerzahlungspflichtiger tiers contrepartie naamomschrijving naamtegenpartij "
        "naamvandetegenpartij tegenpartij naam controparte empfaenger beneficiary beneficiaire beneficiario "
        "description transactiondescription description1 narrative narration transactiondetails details particulars "
        "transactionremarks remarks memo reference beschreibung verwendungszweck buchungstext text umsatztext libelle "
        "libellesimplifie libelleoperation label intitule concepto descripcion movimiento omschrijving omschrijving1 "
        "mededelingen descrizione descrizioneoperazione operazione causale",
    .amount = "amount transactionamount netamount amt value betrag umsatz montant montantdeloperation importe monto "
              "cantidad bedrag transactiebedrag importo ammontare quantity",
    .in = "credit creditamount credits amountcredit moneyin paidin deposit deposits depositamount depositamt inflow in "
          "amountin receipts haben gutschrift eingang einnahme einnahmen abono abonos ingreso ingresos haber bij "
          "entrate accrediti accredito avere",
    .out = "debit debitamount debits amountdebit moneyout paidout withdrawal withdrawals withdrawalamount "
           "withdrawalamt outflow out amountout payments soll belastung lastschrift ausgang ausgabe ausgaben cargo "
           "cargos gasto gastos debe af uscite addebiti addebito dare",
    .direction = "debitcredit creditdebit debitorcredit creditordebit creditdebitindicator debitcreditindicator "
                 "cdtdbtind drcr crdr dc cd direction inout side sollhaben sollhabenkennzeichen sh sens debehaber dh "
                 "afbij bijaf debetcredit creditdebet segno dareavere",
    .balance = "balance runningbalance runningbal resultingbalance balanceafter balanceaftertransaction closingbalance "
               "accountbalance ledgerbalance saldo kontostand saldonachbuchung solde soldecomptable saldonamutatie "
               "saldonatrn saldocontabile",
    .currency = "currency currencycode ccy waehrung devise moneda divisa munt muntsoort asset commodity coin token",
    .failed = "state=REVERTED|state=DECLINED|state=FAILED|status=Declined|status=Denied|status=Failed|status=Cancelled|"
              "status=Canceled|status=Abgelehnt",
    .pending = "state=PENDING|status=Pending|status=Vorgemerkt|info=Umsatz vorgemerkt"};

// A debit goes into the account, which is the other way round from a bank's statement.
constexpr KnownLayout any_journal{
    .name = "the legs of transactions",
    .form = Form::legs,
    .transaction = "entry entryid entryno entrynumber journalentry journalid journalno journalnumber jeid jenumber "
                   "voucher voucherno vouchernumber buchungsnummer ecriture asiento boekstuk boekstuknummer",
    .time = any_statement.time,
    .account = "account fullaccountname accountname accountcode accountnumber accountno accountid glaccount address "
               "konto compte cuenta rekening grootboekrekening conto",
    .amount = any_statement.amount,
    .in = "debit debitamount dr soll debe debet dare in inflow",
    .out = "credit creditamount cr haben haber avere out outflow",
    .direction = any_statement.direction,
    .currency = any_statement.currency};

} // namespace

std::span<const KnownLayout> known_layouts() { return layouts; }

const KnownLayout* find_known_layout(const Headings& headings) {
    const auto* const found =
        std::ranges::find_if(layouts, [&](const KnownLayout& each) { return headings.has_all(each.headings); });
    return found == layouts.end() ? nullptr : found;
}

const KnownLayout& usual_statement() { return any_statement; }
const KnownLayout& usual_journal() { return any_journal; }

} // namespace cli
