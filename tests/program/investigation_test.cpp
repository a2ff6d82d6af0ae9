#include "support/program.hpp"

using namespace test;

namespace {

/// A theft of 6 joins 4 honest units at a mule, who pays a shop and an exchange. The exchange pays out again.
struct Theft : Folder {
    Theft() {
        write("in.csv", "source,destination,time,quantity,gas,note,from_name,to_name\n"
                        "job,mule,1,4,,,,\n"
                        "victim,mule,2,6,0.5,theft,Victim,\n"
                        "mule,shop,3,2,,,,\n"
                        "mule,hot1,4,5,0,,,Exchange\n"
                        "mule,hot2,5,3,,,,Exchange\n"
                        "hot1,user,6,1,,,Exchange,\n");
    }
};

/// `origins` vertices pay a hub, which pays one of them after each.
std::string busy_hub(int origins) {
    std::string rows;
    for (int i = 0; i < origins; ++i) {
        const std::string number = std::to_string(i);
        rows.append("in").append(number).append(",hub,1,2\nhub,out").append(number).append(",1,1\n");
    }
    return with_header(rows);
}

} // namespace

TEST_CASE_METHOD(Theft, "Destinations give each holder's share of the origin, and say which are terminal") {
    CHECK(records("destinations in.csv --origin victim --terminal hot1") ==
          "hot1,victim,vertex,3,0.5,true\nhot2,victim,vertex,3,0.5,false\n");
    CHECK(records("destinations in.csv --origin victim --origin job --vertex shop --policy proportional") ==
          "shop,victim,vertex,1.2,0.2,false\nshop,job,vertex,0.8,0.2,false\n");
    CHECK(records("destinations in.csv --origin victim --received --top 1") == "mule,victim,vertex,6,1,false\n");
    CHECK_THAT(error(2, "destinations in.csv"), says("--origin or --mark"));
    CHECK_THAT(error(1, "destinations in.csv --origin victin"), says(R"(did you mean "victim"?)"));
}

TEST_CASE_METHOD(Theft, "Flows in CSV have the columns that Gephi looks for") {
    CHECK(run("flows in.csv --origin job --format csv").out == "source,destination,quantity,target,weight\n"
                                                               "job,mule,4,mule,4\nmule,shop,2,shop,2\n"
                                                               "mule,hot1,2,hot1,2\nhot1,user,1,user,1\n");
    CHECK(run("flows in.csv --origin job --vertex user --format jsonl").out ==
          R"({"source":"hot1","destination":"user","quantity":1})"
          "\n");
}

TEST_CASE_METHOD(Theft, "A mark is an origin that is spelled as it was typed, and is followed by default") {
    CHECK(records("destinations in.csv --mark note=theft --policy lifo") ==
          "hot1,note=theft,mark,4,0.666666666666667,false\nshop,note=theft,mark,2,0.333333333333333,false\n");
    CHECK(records("origins in.csv --vertex hot2 --mark note=theft --select job --policy fifo") ==
          "hot2,note=theft,mark,3,1\n");
    CHECK(records("paths in.csv --vertex shop --mark source=mule") == "shop,source=mule,mark,2,mule > shop,3\n");
    const std::string notes = run("origins in.csv --mark note=theft --mark source~vic --mark note=none").err;
    CHECK_THAT(notes, says("both hold on line 3") && says(R"(--mark "note=none" holds for no row)"));
}

TEST_CASE_METHOD(Theft, "One file of priorities makes tainted funds leave first, or last") {
    write("first.csv", "note=theft,1\n");
    write("last.csv", "vertex,priority\nnote=theft,-1\n");
    const std::string question = "origins in.csv --vertex shop --mark note=theft --priority ";
    CHECK(records(question + "first.csv") == "shop,note=theft,mark,2,1\n");
    CHECK(records(question + "last.csv") == "shop,job,vertex,2,1\n");
    CHECK_THAT(error(2, "origins in.csv --policy priority"), says("needs --priority"));
    CHECK_THAT(error(2, question + "last.csv --policy lifo"), says("--priority needs"));
}

TEST_CASE_METHOD(Theft, "All policies stand side by side, with how far they part") {
    const Outcome outcome = run("origins in.csv --vertex shop --policy all --format csv");
    CHECK(outcome.out == "vertex,origin,kind,fifo,lifo,lrb,mrb,proportional,spread,least,most\n"
                         "shop,job,vertex,2,0,2,0,0.8,1,0,2\nshop,victim,vertex,0,2,0,2,1.2,1,0,2\n");
    CHECK_THAT(outcome.err, says("the policies agree on 0.00%"));
    CHECK(records("destinations in.csv --origin victim --vertex hot2 --policy all") ==
          "hot2,victim,vertex,3,0,3,0,1.8,0.5,false,3,0,3\n");
    CHECK_THAT(error(2, "flows in.csv --origin job --policy all"), says("origins, destinations and trace"));
}

TEST_CASE_METHOD(Theft, "Labels stand beside names, and add up") {
    const std::string question = "destinations in.csv --origin victim --terminal hot1 --terminal hot2 ";
    CHECK(run(question + "--label-columns from_name,to_name --top 1 --format csv").out ==
          "vertex,vertex_label,origin,origin_label,kind,quantity,share,terminal\nhot1,Exchange,victim,Victim,vertex,3,"
          "0.5,true\n");
    write("labels.csv", "address,name,kind\nhot1,Hot,Exchange\nhot2,Hot 2,Exchange\n");
    CHECK(records(question + "--labels labels.csv --label-columns kind --by label") ==
          "Exchange,victim,vertex,6,1,true\n");
    CHECK(records("balances in.csv --label-columns 7,8 --by label --top 1") == "Exchange,7,8,1,0\n");
    CHECK(records("origins in.csv --label-columns 7,8 --by label --top 1 --at 5") ==
          "Exchange,Victim,group,6,0.75\nshop,job,vertex,2,1\n");
    CHECK_THAT(error(2, question + "--by label"), says("needs --labels"));
    CHECK_THAT(error(1, question + "--labels labels.csv"), says("choose the label with --label-columns"));
}

TEST_CASE_METHOD(Theft, "An empty answer points to --received or --mark") {
    CHECK_THAT(run("origins in.csv --vertex mule").err, says("passed on all 10") && says("--received"));
    CHECK(records("origins in.csv --vertex mule --received") == "mule,victim,vertex,6,0.6\nmule,job,vertex,4,0.4\n");
    for (const std::string verb : {"destinations", "flows"})
        CHECK_THAT(run(verb + " in.csv --origin mule").err, says("nothing was born at") && says("--mark source=mule"));
}

TEST_CASE_METHOD(Folder, "The command in a hint works on the same files, with the same options") {
    write("my rows.csv", "Von;An;Tag;Wert\n@boss;-mule;1;4\n-mule;it's;2;4\n@boss;late;9;1\n");
    write("case.toml",
          "at = 5\n[[input]]\nfile = 'my rows.csv'\nsource = 1\ndestination = 2\ntime = 3\nquantity = 4\n");
    const auto answer_to_hint = [&](const std::string& question) {
        const std::string note = run(question + " --top 1 -o first.csv").err;
        const std::size_t start = note.rfind("use tinprov ");
        REQUIRE(start != std::string::npos);
        const std::string command = note.substr(start + std::string_view("use tinprov ").size());
        return records(command.substr(0, command.find('\n')));
    };
    for (const std::string input :
         {" 'my rows.csv' --source Von --destination An --time Tag --quantity=Wert --at 5 --skip-bad",
          " --case case.toml"}) {
        CAPTURE(input);
        CHECK(answer_to_hint("origins --vertex=-mule" + input) == "'-mule,'@boss,vertex,4,1\n");
        CHECK(answer_to_hint("paths --vertex @@boss" + input) == "it's,'@boss,vertex,4,1,false\n");
        CHECK(answer_to_hint(R"(flows --origin "it's")" + input) == "it's,'@boss,vertex,4,1\n");
    }
    CHECK_THAT(run("origins - --vertex employer <payments.csv").err,
               says("use the verb destinations with --origin employer"));
    CHECK_THAT(run("'my rows.csv'").err, says("use tinprov inspect 'my rows.csv'"));
}

TEST_CASE_METHOD(Folder, "A trace that finds no route to --to gives the command to ask next") {
    CHECK_THAT(run("trace payments.csv --origin victim-b --to employer --policy lifo").err,
               says("use tinprov destinations payments.csv --policy lifo --origin victim-b\n"));
    CHECK_THAT(run("trace payments.csv --to employer").err,
               says("use tinprov origins payments.csv --vertex employer\n"));
}

TEST_CASE_METHOD(Theft, "An origin that is gone, or is only a label, is explained") {
    CHECK_THAT(run("destinations in.csv --origin victim --mark source=mule").err, says("a later --mark has renamed"));
    CHECK_THAT(run("flows in.csv --origin job --born-since 2").err, says("born before --born-since"));
    CHECK_THAT(error(1, "destinations in.csv --origin Victim --label-columns 7,8"),
               says(R"(is a label; give the name of its vertex, "victim")"));
}

TEST_CASE_METHOD(Folder, "An origin that also received is noted with its amounts, unless it is explained") {
    write("in.csv", with_header("a,m,1,4\nm,z,2,10\n"));
    for (const std::string question : {"origins in.csv --vertex z", "paths in.csv", "destinations in.csv --origin m"})
        CHECK_THAT(run(question).err, says("overdraft") && says(R"("m" received 4 and is the origin of 6)"));
    write("open.csv", "m,6\n");
    CHECK(run("origins in.csv --opening open.csv").err.empty());
    CHECK(run("origins in.csv --terminal m").err.empty());
}

TEST_CASE_METHOD(Folder, "Strict names the row of an overdraft, wherever sorting has put it") {
    write("in.csv", with_header("m,z,5,2.5\na,m,1,2\nq,z,6,1\na,z,2,1\n"));
    CHECK_THAT(error(1, "origins in.csv --strict --terminal a"), says(R"(in.csv, line 2: "m" sends 2.5 but holds 2,)"));
    CHECK_THAT(error(1, "balances in.csv --strict"), says("line 3"));
}

TEST_CASE_METHOD(Folder, "Opening balances may be finer and larger than the rows, and are by asset") {
    write("in.csv", "source,destination,time,quantity,token\na,b,1,2,X\na,b,1,2,Y\n");
    write("open.csv", "who,balance,token\na,2.125,X\nc,1e30,Z\n");
    CHECK(records("balances in.csv --asset token --opening open.csv") ==
          "X,b,2,2,0,0\nX,a,0.125,0,2,2.125\nZ,c,1000000000000000000000000000000,0,0,1000000000000000000000000000000\n"
          "Y,b,2,2,0,0\nY,a,0,0,2,2\n");
    CHECK_THAT(error(1, "balances in.csv --where token=X --opening open.csv"), says("give --asset"));
    write("open.csv", "a,-1\n");
    CHECK_THAT(error(1, "balances in.csv --asset none --opening open.csv"),
               says("open.csv, line 1") && says("negative"));
}

TEST_CASE_METHOD(Folder, "A fee follows its row, in a file that runs newest first too, and a zero row pays it") {
    write("in.csv", "source,destination,time,quantity,gas\nm,y,4,0,0.25\nm,z,3,1,1\nb,m,2,2,\na,m,1,1,0\n");
    CHECK(records("origins in.csv --fee gas --vertex z --vertex '(fees)'") ==
          "z,a,vertex,1,1\n(fees),b,vertex,1.25,1\n");
    CHECK(records("destinations in.csv --fee gas --origin b --top 1") == "(fees),b,vertex,1.25,0.625,true\n");
    CHECK(records("destinations in.csv --fee gas --mark source=m") == "z,source=m,mark,1,1,false\n");
    CHECK_THAT(error(1, "origins in.csv --fee quantity"), says("cannot be the fee"));
}

TEST_CASE_METHOD(Folder, "Proportional selection picks its method, and each gives the one answer") {
    write("in.csv", busy_hub(3000));
    const std::string question = "origins in.csv --vertex out2 --policy ";
    const std::string by_lists = records(question + "sparse");
    CHECK(records(question + "proportional") == by_lists);
    CHECK_THAT(run(question + "proportional --stats").err, says("policy:           history"));
    CHECK_THAT(run("destinations in.csv --origin in5 --policy proportional --stats").err,
               says("policy:           dense"));
    CHECK_THAT(run("origins in.csv --at 0 --policy proportional --stats").err, !says("history"));
    CHECK(records("origins in.csv --vertex hub --received --top 2 --policy history") ==
          records("origins in.csv --vertex hub --received --top 2 --policy sparse"));
}

TEST_CASE_METHOD(Folder, "A history takes over where lists run out of memory") {
    std::string rows = busy_hub(3000);
    for (int i = 0; i < 3000; ++i) rows.append("hub,watched,2,").append(i < 300 ? "1\n" : "0\n");
    write("in.csv", rows);
    const std::string question = "timeline in.csv --vertex watched --top 1 --max-memory 12M --policy ";
    CHECK_THAT(error(1, question + "sparse"), says("--policy history"));
    CHECK_THAT(run(question + "proportional --stats").err, says("policy:           history"));
    CHECK(records(question + "proportional") == records(question + "history"));
}

TEST_CASE_METHOD(Folder, "An overdraft is found among so many vertices that the totals take a second core") {
    std::string rows;
    for (int v = 0; v < 120'000; ++v) {
        rows.append("v").append(std::to_string(v)).append(",v").append(std::to_string(v + 1));
        rows.append(v < 100'000 ? ",1,5\n" : ",1,8\n");
    }
    write("in.csv", with_header(rows));
    CHECK_THAT(run("origins in.csv --vertex v120000").err, says("\"v100000\" received 5 and is the origin of 3"));
    CHECK_THAT(error(1, "origins in.csv --vertex v120000 --strict --terminal v0"),
               says("line 100002: \"v100000\" sends 8 but holds 5"));
}

TEST_CASE_METHOD(Folder, "A mark that holds on successive hops counts once in a share") {
    write("in.csv", "from,to,time,amount,tag\nt1,t2,1,100,bad\nt2,t3,2,100,bad\nt3,exchange,3,50,bad\n");
    CHECK(records("destinations in.csv --mark tag=bad --received --vertex exchange") ==
          "exchange,tag=bad,mark,50,0.5,false\n");
}

TEST_CASE_METHOD(Folder, "Tests in a long list hold for the same rows as in a short one") {
    write("in.csv", "from,to,time,amount,hash\na,b,1,1,0xAB12\na,b,2,2,Abc\na,b,3,4,abc\na,b,4,8,xyz\nc,b,5,16,\n");
    std::string idle_marks;
    std::string idle_filters;
    for (int i = 0; i < 20; ++i) {
        idle_marks += (i % 2 == 0 ? " --mark hash=no" : " --mark to~no") + std::to_string(i);
        idle_filters += " --where hash!=no" + std::to_string(i);
    }
    for (const std::string test : {"hash=0xab12", "hash=abc", "hash~b1", "hash~Ab", "hash!=abc", "hash=", "hash~"}) {
        const std::string marked = "origins in.csv --mark '" + test + "' --mark hash=xyz --mark from!=a";
        CHECK(records(marked + idle_marks) == records(marked));
        const std::string filtered = "origins in.csv --where '" + test + "'";
        CHECK(records(filtered + idle_filters) == records(filtered));
    }
    CHECK(records("origins in.csv --where hash~Ab" + idle_filters) == "b,a,vertex,3,1\n");
}
